import type { HealTask } from '../heal-task';
import type { Raster } from '../../image/raster';

/** Whether the photo has good data at (x, y), which may lie outside it. */
export function isKnown({ hole, hidden }: HealTask, x: number, y: number): boolean {
  if (x < 0 || y < 0 || x >= hole.width || y >= hole.height) return false;
  const at = y * hole.width + x;
  return !hole.samples[at] && !hidden?.samples[at];
}

/** The squared Euclidean distance between two pixels, in rasters of one format. */
export function squaredDistance(a: Raster, inA: number, b: Raster, inB: number): number {
  const { channels } = a;
  let sum = 0;
  for (let c = 0; c < channels; c++) sum += (a.samples[inA * channels + c] - b.samples[inB * channels + c]) ** 2;
  return sum;
}
