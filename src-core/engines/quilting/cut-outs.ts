import type { Size } from '../../numeric/box';
import type { Raster } from '../../image/raster';
import { hiddenPixels } from '../../image/transparency';
import { blockStarts, reducedSize } from './scale';

/** An exemplar that has been cut out of its surroundings, or has had something erased. */
export interface CutOut {
  /** For each reduced pixel: not 0 if any of the pixels that it stands for is transparent. */
  hidden: Uint8Array;
  /** The side of the largest opaque square, in reduced pixels. */
  largestSquare: number;
}

/** The least side of a cut-out's largest square: relative to the root of the opaque area, and in reduced pixels. */
const MIN_SOLIDITY = 0.3;
const MIN_SQUARE = 8;

/**
 * If the opaque part of an exemplar is solid enough, it is the texture and the rest must not be copied. Otherwise, as
 * in a fence or scattered leaves, the transparency is part of the texture, and this returns undefined.
 */
export function findCutOut(exemplar: Raster, reduction: number, checkpoint: () => void): CutOut | undefined {
  const mask = hiddenPixels(exemplar);
  if (!mask) return undefined;
  const { width, height } = reducedSize(exemplar, reduction);
  const lefts = blockStarts(exemplar.width, width);
  const tops = blockStarts(exemplar.height, height);
  // Blocks differ in size, so at full size a patch may copy slightly beyond its own blocks.
  const margin = reduction > 1 ? 2 : 0;
  const hidden = new Uint8Array(width * height);
  for (let j = 0; j < height; j++) {
    checkpoint();
    for (let y = Math.max(0, tops[j] - margin); y < Math.min(exemplar.height, tops[j + 1] + margin); y++) {
      const row = mask.samples.subarray(y * exemplar.width, (y + 1) * exemplar.width);
      for (let i = 0; i < width; i++) {
        const end = Math.min(exemplar.width, lefts[i + 1] + margin);
        for (let x = Math.max(0, lefts[i] - margin); x < end; x++) hidden[j * width + i] |= row[x];
      }
    }
  }
  const { largestSquare, area } = measureOpaque(hidden, { width, height });
  return largestSquare >= Math.max(MIN_SQUARE, MIN_SOLIDITY * Math.sqrt(area)) ? { hidden, largestSquare } : undefined;
}

function measureOpaque(hidden: Uint8Array, { width, height }: Size): { largestSquare: number; area: number } {
  // For each pixel of a row, the side of the largest opaque square whose bottom right corner is there.
  const sides = new Int32Array(width + 1);
  let largestSquare = 0;
  let area = 0;
  for (let y = 0; y < height; y++) {
    for (let x = 0, diagonal = 0; x < width; x++) {
      const side = hidden[y * width + x] ? 0 : 1 + Math.min(diagonal, sides[x], sides[x + 1]);
      diagonal = sides[x + 1];
      sides[x + 1] = side;
      largestSquare = Math.max(largestSquare, side);
      if (side > 0) area++;
    }
  }
  return { largestSquare, area };
}
