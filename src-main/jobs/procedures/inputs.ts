import { sameSize } from '#core/numeric/box';
import { commonFormat, convertFormat } from '#core/image/colour';
import { unpackMaterial } from '#core/image/packings';
import { fitMask } from '#core/image/mask-from-picture';
import { holdsColour } from '#core/image/materials';
import { isNormalMap, withMaps, type Picture } from '#core/image/picture';
import { colourChannels, type Raster } from '#core/image/raster';
import { hasStandIn, withStandIns } from '#core/image/stand-ins';
import type { Inputs, Operation } from '#core/operations/operation';
import { convertProfile, sameProfile } from '../../codecs/profiles';
import { resizeRaster } from '#core/image/resize';
import { asMask } from './masks';
import type { Recipe } from '../recipe';

/** Normalises a step's inputs as engines expect them: one colour profile, and maps and masks of their picture's size. */
export async function prepareInputs(operation: Operation, { pictures: files, masks }: Recipe) {
  const ports = Object.entries(operation.inputs);
  const isList = ports[0]?.[1].kind === 'pictures';
  // A picture that comes beside a list of textures is a guide. It is not copied from, so it is not converted.
  const sourcePorts = ports.slice(0, isList ? 1 : undefined).map(([name]) => name);
  const pictures = packedAlike(files, sourcePorts);
  const all = sourcePorts.flatMap((name) => pictures[name] ?? []);
  // All are converted to the first picture's profile. In a list it is the first colour picture's, as grey would lose colour.
  const reference = (isList && all.find((picture) => colourChannels(picture) === 3)) || all[0];
  const inputs: Inputs = {};
  const partial = isList ? partialRoles(all) : [];
  const notices = describePartial(partial, all, operation.inputs.textures ? 'Texture' : 'Picture');
  const complete = async (picture: Picture) =>
    withStandIns(await conform(picture, reference), partial.filter(hasStandIn));
  for (const [name, port] of ports) {
    if (port.kind !== 'mask') {
      const given = pictures[name] ?? [];
      const prepared = sourcePorts.includes(name) ? await Promise.all(given.map(complete)) : given;
      inputs[name] = port.kind === 'pictures' ? prepared : prepared[0];
    } else if (masks[name]) {
      const [over] = port.over.flatMap((target) => pictures[target] ?? []);
      const fitted = fitMask(asMask(masks[name]), over, `The ${port.title.toLowerCase()}`);
      notices.push(...fitted.notices);
      inputs[name] = fitted.mask;
    }
  }
  return { inputs, notices };
}

/** Pictures that are still packed as their files were can be combined as they are only if they are all packed alike. */
function packedAlike(pictures: Recipe['pictures'], ports: string[]): Recipe['pictures'] {
  if (partialRoles(ports.flatMap((name) => pictures[name] ?? [])).length === 0) return pictures;
  const unpack = (picture: Picture) => (picture.maps ? unpackMaterial(picture) : picture);
  return { ...pictures, ...Object.fromEntries(ports.map((name) => [name, pictures[name]?.map(unpack) ?? []])) };
}

/** Scales the picture's maps to its size, and converts it and them to the profiles of `reference`. */
async function conform(picture: Picture, reference: Picture): Promise<Picture> {
  const maps: [string, Raster][] = [];
  for (const [role, map] of Object.entries(picture.maps ?? {})) {
    const scaled = sameSize(map, picture) ? map : await resizeRaster(map, picture);
    maps.push([role, await matchProfile(scaled, role, reference.maps?.[role])]);
  }
  const conformed = withMaps(await matchProfile(picture, picture.role, reference), maps, picture.role);
  if (sameProfile(picture.profile, reference.profile)) return { ...conformed, key: picture.key };
  const { createHash } = await import('node:crypto');
  const target = createHash('sha256')
    .update(reference.profile ?? '')
    .digest('base64');
  return { ...conformed, key: picture.key && `${picture.key} in ${target}` };
}

async function matchProfile(raster: Raster, role: string | undefined, like: Raster | undefined): Promise<Raster> {
  if (!holdsColour(role)) return { ...raster, profile: undefined };
  if (sameProfile(raster.profile, like?.profile)) return raster;
  // Converted to the greater depth first, or 8 bits would band in the other picture's profile.
  const { depth } = commonFormat([raster, like ?? raster]);
  return convertProfile(convertFormat(raster, { channels: raster.channels, depth }), like?.profile);
}

/** The maps that some of the pictures have, and others lack. */
function partialRoles(pictures: Picture[]): string[] {
  const roles = new Set(pictures.flatMap(({ maps }) => Object.keys(maps ?? {})));
  return [...roles].filter((role) => pictures.some(({ maps }) => !maps?.[role]));
}

function describePartial(roles: string[], pictures: Picture[], noun: string): string[] {
  // A surface without a metal map is no metal, so nothing is made up there.
  const made = roles.filter((role) => hasStandIn(role) && role !== 'metallic');
  const lost = roles.filter((role) => !hasStandIn(role));
  return [
    ...pictures.flatMap(({ maps }, k) => {
      // Normals of the other convention are converted, and not made up.
      const hasNormals = Object.keys(maps ?? {}).some(isNormalMap);
      const lacking = made.filter((role) => !maps?.[role] && !(hasNormals && isNormalMap(role)));
      return lacking.length > 0
        ? `${noun} ${k + 1} gets stand-ins for the maps that it lacks: ${lacking.join(', ')}.`
        : [];
    }),
    ...(lost.length > 0 ? [`The result has no ${lost.join(' or ')} map, as not every picture has one.`] : []),
  ];
}
