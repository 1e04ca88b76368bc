import { convertFormat } from './colour';
import { isNormalMap, withMaps, type Picture } from './picture';
import { copyRaster, createRaster, whiteOf, type Channels, type Raster } from './raster';

/** Default values for a map that a material lacks: those of a flat, matt, opaque surface. */
const PLAIN: Record<string, number[] | undefined> = {
  normal: [0.5, 0.5, 1],
  'normal-dx': [0.5, 0.5, 1],
  ao: [1],
  roughness: [0.7],
  gloss: [0.3],
  metallic: [0],
  specular: [0.5],
  emissive: [0],
  opacity: [1],
  cavity: [1],
  curvature: [0.5],
  translucency: [0],
  fuzz: [0],
  orm: [1, 0.7, 0],
};

export function plainValues(role: string): number[] | undefined {
  return PLAIN[role];
}

export function hasStandIn(role: string): boolean {
  return role === 'height' || Object.hasOwn(PLAIN, role);
}

/** The picture with a map for each of `roles`, so that mixing it with a material loses none of that one's maps. */
export function withStandIns(picture: Picture, roles: string[]): Picture {
  const lacking = roles.filter((role) => !picture.maps?.[role]);
  if (lacking.length === 0) return picture;
  const maps = [
    ...Object.entries(picture.maps ?? {}),
    ...lacking.map((role) => [role, standIn(picture, role)] as const),
  ];
  return { ...withMaps(picture, maps, picture.role), key: picture.key && `${picture.key} with ${lacking.join()}` };
}

function standIn(picture: Picture, role: string): Raster {
  if (role === 'height')
    return withMaps({ ...convertFormat(picture, { channels: 1, depth: picture.depth }), profile: undefined }, []);
  const otherKind = isNormalMap(role) && picture.maps?.[role === 'normal' ? 'normal-dx' : 'normal'];
  if (otherKind && otherKind.channels >= 3) return withGreenReversed(otherKind);
  const values = (PLAIN[role] ?? []).map((value) => Math.round(255 * value));
  const map = createRaster(picture, { channels: values.length as Channels, depth: 8 });
  map.samples.set(values);
  // Repeats the first pixel, doubling the filled length each time.
  for (let done = values.length; done < map.samples.length; done *= 2) map.samples.copyWithin(done, 0, done);
  return map;
}

function withGreenReversed(normals: Raster): Raster {
  const reversed = copyRaster(normals);
  const { samples, channels } = reversed;
  for (let at = 1, white = whiteOf(normals); at < samples.length; at += channels) samples[at] = white - samples[at];
  return reversed;
}
