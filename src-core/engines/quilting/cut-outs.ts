import type { Size } from '../../numeric/box';
import type { Raster } from '../../image/raster';
import { hiddenPixels } from '../../image/transparency';
import { blockStarts, reducedSize } from './scale';

/** A sample that has been cut out of its surroundings, or has had something erased. */
interface CutOut {
  /** At the scale of the features: not 0 where any pixel of a block is hidden. */
  hidden: Uint8Array;
  /** At that scale, the side of the largest opaque square. */
  widest: number;
}

/** An opaque square must have this share of the side that all that is opaque would have. */
const LEAST_SOLIDITY = 0.3;
const LEAST_SIDE = 8;

/**
 * Where much of a sample is opaque in one piece, that is the texture, and the rest is to be left out. Otherwise, as
 * in a fence or scattered leaves, the transparency is part of the texture, and this gives nothing.
 */
export function findCutOut(sample: Raster, shrink: number, checkpoint: () => void): CutOut | undefined {
  const mask = hiddenPixels(sample);
  if (!mask) return undefined;
  const { width, height } = reducedSize(sample, shrink);
  const [lefts, tops] = [blockStarts(sample.width, width), blockStarts(sample.height, height)];
  // Blocks differ in size, so a piece may reach a pixel further than its own.
  const spill = shrink > 1 ? 2 : 0;
  const hidden = new Uint8Array(width * height);
  for (let j = 0; j < height; j++) {
    checkpoint();
    for (let y = Math.max(0, tops[j] - spill); y < Math.min(sample.height, tops[j + 1] + spill); y++) {
      const row = mask.samples.subarray(y * sample.width, (y + 1) * sample.width);
      for (let i = 0; i < width; i++) {
        const end = Math.min(sample.width, lefts[i + 1] + spill);
        for (let x = Math.max(0, lefts[i] - spill); x < end; x++) hidden[j * width + i] |= row[x];
      }
    }
  }
  const { widest, area } = measureOpaque(hidden, { width, height });
  return widest >= Math.max(LEAST_SIDE, LEAST_SOLIDITY * Math.sqrt(area)) ? { hidden, widest } : undefined;
}

function measureOpaque(hidden: Uint8Array, { width, height }: Size): { widest: number; area: number } {
  // For each pixel of a row, the side of the largest opaque square that ends there.
  const sides = new Int32Array(width + 1);
  let [widest, area] = [0, 0];
  for (let y = 0; y < height; y++) {
    for (let x = 0, diagonal = 0; x < width; x++) {
      const side = hidden[y * width + x] ? 0 : 1 + Math.min(diagonal, sides[x], sides[x + 1]);
      diagonal = sides[x + 1];
      sides[x + 1] = side;
      widest = Math.max(widest, side);
      if (side > 0) area++;
    }
  }
  return { widest, area };
}
