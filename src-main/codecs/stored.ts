import type { PixelFormat, Raster } from '#core/image/raster';
import { encodePicture } from './encode';

/** Without the dot. */
export function storedExtension({ depth }: PixelFormat): string {
  return depth === 32 ? 'tif' : 'png';
}

export async function encodeStored(raster: Raster): Promise<Uint8Array> {
  return (await encodePicture(raster, raster.depth === 32 ? 'tiff' : 'png')).bytes;
}
