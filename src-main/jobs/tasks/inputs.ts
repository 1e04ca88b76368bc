import { sameSize } from '#core/numeric/box';
import { commonFormat, convertFormat } from '#core/image/colour';
import { fitMask } from '#core/image/mask-from-picture';
import { holdsColour } from '#core/image/materials';
import { withMaps, type Picture } from '#core/image/picture';
import { colourChannels, type Raster } from '#core/image/raster';
import { hasStandIn, withStandIns } from '#core/image/stand-ins';
import type { Inputs, Operation } from '#core/operations/operation';
import { convertProfile, sameProfile } from '../../codecs/profiles';
import { resizeRaster } from '#core/image/resize';
import { asMask } from './masks';
import type { Recipe } from './operate';

/** Gives engines what they take for granted: one colour profile, and maps and masks of their picture's size. */
export async function prepareInputs(operation: Operation, { pictures, masks }: Recipe) {
  const ports = Object.entries(operation.inputs);
  const asEquals = ports[0]?.[1].kind === 'pictures';
  // Beside a list of textures, another picture only steers, and its numbers stay as they are.
  const drawnFrom = ports.slice(0, asEquals ? 1 : undefined).map(([name]) => name);
  const all = drawnFrom.flatMap((name) => pictures[name] ?? []);
  // A photo keeps its numbers. Among equals a colour picture leads, since a grey profile has no room for colour.
  const leader = (asEquals && all.find((picture) => colourChannels(picture) === 3)) || all[0];
  const inputs: Inputs = {};
  const partial = asEquals ? partialRoles(all) : [];
  const notices = describePartial(partial);
  const complete = async (picture: Picture) => withStandIns(await conform(picture, leader), partial.filter(hasStandIn));
  for (const [name, port] of ports) {
    if (port.kind !== 'mask') {
      const given = pictures[name] ?? [];
      const prepared = drawnFrom.includes(name) ? await Promise.all(given.map(complete)) : given;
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

async function conform(picture: Picture, leader: Picture): Promise<Picture> {
  const maps: [string, Raster][] = [];
  for (const [role, map] of Object.entries(picture.maps ?? {})) {
    const scaled = sameSize(map, picture) ? map : await resizeRaster(map, picture);
    maps.push([role, await recolour(scaled, role, leader.maps?.[role])]);
  }
  const conformed = withMaps(await recolour(picture, picture.role, leader), maps, picture.role);
  if (sameProfile(picture.profile, leader.profile)) return { ...conformed, key: picture.key };
  const { createHash } = await import('node:crypto');
  const target = createHash('sha256')
    .update(leader.profile ?? '')
    .digest('base64');
  return { ...conformed, key: picture.key && `${picture.key} in ${target}` };
}

async function recolour(raster: Raster, role: string | undefined, like: Raster | undefined): Promise<Raster> {
  if (!holdsColour(role)) return { ...raster, profile: undefined };
  if (sameProfile(raster.profile, like?.profile)) return raster;
  // Deepened first, or 8 bits would band in a deeper picture's profile.
  const { depth } = commonFormat([raster, like ?? raster]);
  return convertProfile(convertFormat(raster, { channels: raster.channels, depth }), like?.profile);
}

/** The maps that some of the pictures have, and others lack. */
function partialRoles(pictures: Picture[]): string[] {
  const roles = new Set(pictures.flatMap(({ maps }) => Object.keys(maps ?? {})));
  return [...roles].filter((role) => pictures.some(({ maps }) => !maps?.[role]));
}

function describePartial(roles: string[]): string[] {
  const [made, lost] = [roles.filter(hasStandIn), roles.filter((role) => !hasStandIn(role))];
  return [
    ...(made.length > 0 ? [`Plain stand-ins are used for the maps that a texture lacks: ${made.join(', ')}.`] : []),
    ...(lost.length > 0 ? [`The result has no ${lost.join(' or ')} map, as not every picture has one.`] : []),
  ];
}
