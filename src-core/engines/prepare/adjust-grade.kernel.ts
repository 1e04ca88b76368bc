import { colourChannels, hasAlpha, whiteOf, type Raster } from '../../image/raster';
import type { Kernel } from '../../runtime/work';
import { IDENTITY, type Affine } from './affine';

/** An affine map, a power and another affine map, of values with white at 1. */
export interface Grade {
  first: Affine;
  exponent?: number;
  last?: Affine;
}

export const CHUNK_PIXELS = 2 ** 16;

/** Grades a run of pixels. Alpha is copied, and floats are not clipped. */
const kernel: Kernel<Grade & { source: Raster; target: Raster }> = {
  name: 'adjust-grade',
  run({ source, target, first, exponent = 1, last = IDENTITY }, chunk, checkpoint) {
    checkpoint();
    const { samples, channels } = source;
    const white = whiteOf(source);
    const colours = colourChannels(source);
    const step = Number(colours === 3);
    const [low, high, rounding] = source.depth === 32 ? [-Infinity, Infinity, 0] : [0, 1, 0.5];
    const [before, after] = [first, last].map((map) => Float64Array.from(map.flat()));
    const middle = new Float64Array(3);
    const end = Math.min(samples.length, (chunk + 1) * CHUNK_PIXELS * channels);
    for (let at = chunk * CHUNK_PIXELS * channels; at < end; at += channels) {
      const red = samples[at] / white;
      const green = samples[at + step] / white;
      const blue = samples[at + 2 * step] / white;
      for (let c = 0, k = 0; c < 3; c++, k += 4) {
        const value = Math.min(
          high,
          Math.max(low, before[k] * red + before[k + 1] * green + before[k + 2] * blue + before[k + 3]),
        );
        middle[c] = exponent !== 1 && value > 0 ? value ** exponent : value;
      }
      for (let c = 0, k = 0; c < colours; c++, k += 4) {
        const value = after[k] * middle[0] + after[k + 1] * middle[1] + after[k + 2] * middle[2] + after[k + 3];
        target.samples[at + c] = white * Math.min(high, Math.max(low, value)) + rounding;
      }
      if (hasAlpha(source)) target.samples[at + colours] = samples[at + colours];
    }
  },
};

export default kernel;
