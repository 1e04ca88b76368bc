import type { PixelFormat, Raster } from '#core/image/raster';
import { writePng } from './write/png';
import { writeTiff } from './write/tiff';

/** Without the dot. */
export function storedExtension({ depth }: PixelFormat): string {
  return depth === 32 ? 'tif' : 'png';
}

/** A project's own file: `decodePicture` gives back the same samples, format and profile, bit for bit. */
export function encodeStored(raster: Raster): Promise<Uint8Array> {
  return raster.depth === 32 ? writeTiff(raster) : writePng(raster);
}
