import type { Box, Size } from '../numeric/box';
import { createRaster, type Raster } from './raster';

/** An 8-bit grey raster of only 0 and `MARKED`, so that it is stored and shown like any other picture. */
export interface Mask extends Raster {
  samples: Uint8Array;
}

export const MARKED = 255;

export function createMask(size: Size): Mask {
  return createRaster(size, { channels: 1, depth: 8 }) as Mask;
}

export function invertMask(mask: Mask): Mask {
  const inverse = createMask(mask);
  for (let i = 0; i < mask.samples.length; i++) inverse.samples[i] = MARKED - mask.samples[i];
  return inverse;
}

/** The box around all that is marked, if anything is. */
export function maskBounds({ samples, width }: Mask): Box | undefined {
  const first = firstMarked(samples, 0);
  if (first < 0) return undefined;
  const top = Math.floor(first / width);
  let bottom = top;
  let [left, right] = [width, 0];
  // Visits only the rows that have a mark, and finds each one's first and last by the built-in searches.
  for (let at = first; at >= 0; at = firstMarked(samples, (bottom + 1) * width)) {
    bottom = Math.floor(at / width);
    left = Math.min(left, at - bottom * width);
    right = Math.max(right, samples.lastIndexOf(MARKED, (bottom + 1) * width - 1) - bottom * width);
  }
  return { x: left, y: top, width: right - left + 1, height: bottom - top + 1 };
}

export function countMarked({ samples, width }: Mask, box: Box): number {
  let count = 0;
  for (let y = box.y; y < box.y + box.height; y++) {
    for (let at = y * width + box.x, end = at + box.width; at < end; at++) count += samples[at] & 1;
  }
  return count;
}

/** The index of the first marked pixel at or after `from`, or -1. */
export function firstMarked(samples: Uint8Array, from: number): number {
  return samples.indexOf(MARKED, from);
}

/** Whether a raster is a `Mask` as it stands. */
export function isPlainMask({ samples, channels, depth }: Raster): boolean {
  return channels === 1 && depth === 8 && isBlackAndWhite(samples as Uint8Array);
}

/** Four pixels at a time, as a large mask is checked before anything can be shown. */
function isBlackAndWhite(samples: Uint8Array): boolean {
  const words =
    samples.byteOffset % 4 ? new Int32Array() : new Int32Array(samples.buffer, samples.byteOffset, samples.length >> 2);
  // In 0 and 255, and no other byte, each bit equals the next.
  for (let i = 0; i < words.length; i++) if ((words[i] ^ (words[i] >> 1)) & 0x7f7f7f7f) return false;
  return samples.subarray(4 * words.length).every((sample) => sample === 0 || sample === 255);
}
