import { convertFormat } from '#core/image/colour';
import { createRaster, type Channels, type Raster } from '#core/image/raster';
import { SRGB_PROFILE } from './colour/build';
import { modelOf, profileChannels } from './colour/icc';
import { areAlike, transform } from './colour/transform';

export function sameProfile(a: Uint8Array | undefined, b: Uint8Array | undefined): boolean {
  return a === b || (a !== undefined && b !== undefined && Buffer.compare(a, b) === 0);
}

/**
 * The same colours under another profile, where undefined means sRGB, at the same depth and with the same alpha.
 * Grey becomes RGB under a profile for RGB. RGB stays RGB: a grey profile then lends it only its tone curve.
 * Between profiles that differ in name only, the samples are shared and not touched.
 */
export async function convertProfile(raster: Raster, profile: Uint8Array | undefined): Promise<Raster> {
  if (sameProfile(raster.profile, profile)) return raster;
  const [source, target] = [usable(raster.profile), usable(profile)];
  const [from, to] = [modelOf(source), modelOf(target)];
  const widens = raster.channels < 3 && target === profile && profileChannels(target) === 3;
  const format = { depth: raster.depth, channels: (raster.channels + (widens ? 2 : 0)) as Channels, profile };
  const haveSpaces = typeof from === 'object' && typeof to === 'object';
  if (haveSpaces && areAlike(from, to)) return retag(convertFormat(raster, format), profile);
  const result = createRaster(raster, format);
  if (haveSpaces) transform(raster, from, result, to);
  else await (await import('./colour/tables')).transformByTables(raster, source, result, target);
  return result;
}

/** A profile that cannot be read counts as sRGB. `decodePicture` has said so. */
function usable(profile: Uint8Array | undefined): Uint8Array {
  return profile && modelOf(profile) !== 'unreadable' ? profile : SRGB_PROFILE;
}

function retag({ width, height, channels, depth, samples }: Raster, profile: Uint8Array | undefined): Raster {
  return { width, height, channels, depth, samples, ...(profile && { profile }) };
}
