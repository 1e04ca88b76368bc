import type { Raster } from '#core/image/raster';
import { InputError } from '#core/work/errors';

export function sameProfile(a: Uint8Array | undefined, b: Uint8Array | undefined): boolean {
  return a === b || (a !== undefined && b !== undefined && Buffer.compare(a, b) === 0);
}

export async function convertProfile(raster: Raster, profile: Uint8Array | undefined): Promise<Raster> {
  if (sameProfile(raster.profile, profile)) return raster;
  throw new InputError('Colour profiles cannot be converted yet. Save the picture as sRGB.');
}
