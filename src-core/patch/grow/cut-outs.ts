import type { Size } from '../../image/box';
import type { Raster } from '../../image/raster';
import { hiddenPixels } from '../../image/transparency';

/** A sample that has been cut out of its surroundings, or has had something erased. */
export interface CutOut {
  /** At the scale of the features: 1 where any pixel of a block is hidden. */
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
  const [width, height] = [Math.floor(sample.width / shrink), Math.floor(sample.height / shrink)];
  const hidden = new Uint8Array(width * height);
  for (let y = 0; y < height * shrink; y++) {
    checkpoint();
    const [from, to] = [y * sample.width, Math.floor(y / shrink) * width];
    for (let x = 0; x < width * shrink; x++) if (mask.samples[from + x]) hidden[to + Math.floor(x / shrink)] = 1;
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
