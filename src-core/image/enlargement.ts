import type { Raster } from './raster';

/**
 * The whole factor by which pixel art was enlarged: the greatest common divisor of all the coordinates at which the
 * colour changes. It is 0 for a picture of one colour.
 */
export function enlargementOf({ width, height, channels, samples }: Raster): number {
  let size = 0;
  for (let y = 0, at = 0; y < height && size !== 1; y++) {
    for (let i = 0; i < width * channels; i++, at++) {
      if (i >= channels && samples[at] !== samples[at - channels]) size = commonDivisor(size, Math.floor(i / channels));
      if (y > 0 && samples[at] !== samples[at - width * channels]) size = commonDivisor(size, y);
    }
  }
  return size;
}

/** The greatest one, by Euclid's algorithm. */
export function commonDivisor(a: number, b: number): number {
  return b === 0 ? a : commonDivisor(b, a % b);
}
