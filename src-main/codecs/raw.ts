import type { Raster } from '#core/image/raster';
import { loadSharp } from './sharp';

export function toSharp({ samples, width, height, channels }: Raster) {
  return loadSharp()(samples, { raw: { width, height, channels }, limitInputPixels: false });
}
