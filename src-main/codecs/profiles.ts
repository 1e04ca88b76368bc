import { convertFormat } from '#core/image/colour';
import { createRaster, type Channels, type Raster } from '#core/image/raster';
import { SRGB_PROFILE } from './colour/build';
import { modelOf, profileChannels } from './colour/icc';
import { areEquivalent, transform } from './colour/transform';

export function sameProfile(a: Uint8Array | undefined, b: Uint8Array | undefined): boolean {
  return a === b || (a !== undefined && b !== undefined && Buffer.compare(a, b) === 0);
}

/**
 * The same colours under another profile, where undefined means sRGB, at the same depth and with the same alpha.
 * Grey becomes RGB under a profile for RGB. RGB stays RGB: of a grey profile, only the tone curve is used.
 * Between profiles that differ in name only, the result uses the same array of samples.
 */
export async function convertProfile(raster: Raster, profile: Uint8Array | undefined): Promise<Raster> {
  if (sameProfile(raster.profile, profile)) return raster;
  const source = readableOrSrgb(raster.profile);
  const target = readableOrSrgb(profile);
  const from = modelOf(source);
  const to = modelOf(target);
  const greyToRgb = raster.channels < 3 && target === profile && profileChannels(target) === 3;
  const format = { depth: raster.depth, channels: (raster.channels + (greyToRgb ? 2 : 0)) as Channels, profile };
  const bothMatrixTrc = typeof from === 'object' && typeof to === 'object';
  if (bothMatrixTrc && areEquivalent(from, to)) return retag(convertFormat(raster, format), profile);
  const result = createRaster(raster, format);
  if (bothMatrixTrc) transform(raster, from, result, to);
  else await (await import('./colour/tables')).transformByTables(raster, source, result, target);
  return result;
}

/** A profile that cannot be read counts as sRGB. `decodePicture` has said so. */
function readableOrSrgb(profile: Uint8Array | undefined): Uint8Array {
  return profile && modelOf(profile) !== 'unreadable' ? profile : SRGB_PROFILE;
}

function retag({ width, height, channels, depth, samples }: Raster, profile: Uint8Array | undefined): Raster {
  return { width, height, channels, depth, samples, ...(profile && { profile }) };
}
