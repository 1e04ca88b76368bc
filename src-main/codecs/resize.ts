import type { Size } from '#core/image/box';
import { createRaster, type Raster } from '#core/image/raster';

/** Nearest neighbour, which tiles as it is. */
export async function resizeRaster(raster: Raster, size: Size, options?: { wrap?: boolean }): Promise<Raster> {
  void options;
  const { channels } = raster;
  const result = createRaster(size, raster);
  for (let y = 0, o = 0; y < size.height; y++) {
    const row = Math.floor(((y + 0.5) * raster.height) / size.height) * raster.width;
    for (let x = 0; x < size.width; x++) {
      const at = (row + Math.floor(((x + 0.5) * raster.width) / size.width)) * channels;
      for (let c = 0; c < channels; c++) result.samples[o++] = raster.samples[at + c];
    }
  }
  return result;
}
