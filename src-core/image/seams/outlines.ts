import type { BytePlane } from '../../numeric/byte-plane';
import { rowOf, type SpanGrid } from '../../numeric/poisson/span-grid';
import type { Arena } from '../../runtime/arena';
import { colourChannels, whiteOf, type Raster } from '../raster';

/** An outline is this many times steeper than the mean step, so that a rough surface has none and keeps its contrast. */
const OVER_GRAIN = 5;

/**
 * The brightness of each moved cell's pixel in the guides, as a fraction of white, and the step between two of them that
 * counts as an outline, which is at least `least`.
 */
export function brightnessOf(
  arena: Arena,
  guides: Raster[],
  grid: SpanGrid,
  inputs: BytePlane,
  positions: Uint32Array,
  least: number,
): { values: Float32Array; outlineStep: number } {
  const values = arena.take(Float32Array, grid.cells);
  const steps = { roots: 0, count: 1 };
  guides.forEach((guide, k) => {
    const { samples, channels } = guide;
    const next = colourChannels(guide) > 1 ? 1 : 0;
    const scale = 1 / (3 * whiteOf(guide));
    for (let y = 0; y < inputs.height; y++) {
      const { base, first, end } = rowOf(grid, y + 1);
      for (let x = first, from = y * inputs.width - 1; x < end; x++) {
        if (inputs.bytes[from + x] !== k + 1) continue;
        const at = positions[base + x] * channels;
        values[base + x] = scale * (samples[at] + samples[at + next] + samples[at + 2 * next]);
        if (y & 7 || x === first || inputs.bytes[from + x - 1] !== k + 1) continue;
        // The mean is taken of roots, so that the outlines themselves count little.
        steps.roots += Math.sqrt(Math.abs(values[base + x] - values[base + x - 1])) || 0;
        steps.count++;
      }
    }
  });
  return { values, outlineStep: Math.max(least, OVER_GRAIN * (steps.roots / steps.count) ** 2) };
}
