import type { Raster } from './raster';

/** What an operation takes and gives: a raster, with the other maps of its material if it has any. */
export interface Picture extends Raster {
  /**
   * A material's other maps by role, such as `height` or `normal`. Each has the picture's size, and its own format.
   * A `normal` map has green pointing up, as in OpenGL. Files that are edited as they are, by `--maps` or in an older
   * project, keep the roles of packings.ts, such as `normal-dx`.
   */
  maps?: Record<string, Raster>;
  /** The picture's own role, where it is data rather than colour. */
  role?: string;
  /** Names the content, maps included: equal keys mean equal pixels. Set on an operation's inputs, for `memoKey`. */
  key?: string;
}

/** The same change made to the picture and to each of its maps. */
export function changeAllMaps(picture: Picture, change: (raster: Raster, role?: string) => Raster): Picture {
  const maps = Object.entries(picture.maps ?? {}).map(([role, map]) => [role, change(map, role)] as const);
  return withMaps(change(picture, picture.role), maps, picture.role);
}

export function withMaps(
  raster: Raster,
  maps: readonly (readonly [role: string, map: Raster])[],
  role?: string,
): Picture {
  const { width, height, channels, depth, samples, profile, palette } = raster;
  const lead = {
    width,
    height,
    channels,
    depth,
    samples,
    ...(profile && { profile }),
    ...(palette && { palette }),
    ...(role && { role }),
  };
  return maps.length > 0 ? { ...lead, maps: Object.fromEntries(maps) } : lead;
}

export function isNormalMap(role: string | undefined): boolean {
  return role === 'normal' || role === 'normal-dx';
}
