import type { Wrap } from '../../numeric/edges';
import { hasAlpha, whiteOf, type Raster } from '../../image/raster';
import type { ToneGrid } from './tone-grid';

/** How much more the picture may change over its edge than anywhere inside it. */
const ALLOWANCE = 1.15;
/** This many of the largest inner steps are ignored, as they may be a shadow's edges and say nothing of the texture. */
const RARE_EDGES = 2;
/** The number of rows or columns that are sampled. */
const LINES = 128;

export type Edges = 'auto' | 'wrap' | 'open';

/** What a choice of edges means for a picture. Only Auto asks for its tone grid. */
export async function wrapOfEdges(
  edges: Edges,
  raster: Raster,
  grid: () => ToneGrid | Promise<ToneGrid>,
): Promise<Wrap> {
  return edges === 'auto' ? findTiling(raster, await grid()) : { x: edges === 'wrap', y: edges === 'wrap' };
}

/**
 * The directions in which a picture repeats without a seam. The step over its edge must be like some step inside it,
 * both from pixel to pixel and between broad strips, where a change of light shows that rough grain would hide.
 */
function findTiling(raster: Raster, grid: ToneGrid): Wrap {
  const tiles = (isHorizontal: boolean) =>
    lastIsUsual(pixelSteps(raster, isHorizontal), RARE_EDGES) &&
    grid.tones.every((plane) => lastIsUsual(stripSteps(grid, plane, isHorizontal), 0));
  return { x: tiles(true), y: tiles(false) };
}

function lastIsUsual(steps: Float64Array, ignored: number): boolean {
  const inner = steps.slice(0, -1).sort();
  return steps[inner.length] <= ALLOWANCE * (inner.at(-1 - ignored) ?? 0);
}

/** How much each column, or row, differs from the next. The last is compared with the first. */
function pixelSteps(raster: Raster, isHorizontal: boolean): Float64Array {
  const { samples, width, height, channels } = raster;
  const [length, breadth] = isHorizontal ? [width, height] : [height, width];
  const [step, lineStep] = isHorizontal ? [channels, width * channels] : [width * channels, channels];
  const middle = channels < 3 ? 0 : 1;
  const alphaAt = hasAlpha(raster) ? channels - 1 : 0;
  const shown = (at: number) => samples[at + middle] * (alphaAt ? samples[at + alphaAt] : whiteOf(raster));
  const lines = Math.min(LINES, breadth);
  const steps = new Float64Array(length);
  for (let line = 0; line < lines; line++) {
    const start = Math.floor(((line + 0.5) * breadth) / lines) * lineStep;
    for (let i = 0; i < length; i++) {
      steps[i] += Math.abs(shown(start + i * step) - shown(start + ((i + 1) % length) * step));
    }
  }
  return steps;
}

/** The same between strips of cells. Pairs of strips that lie partly over the edge are left at 0. */
function stripSteps({ width, height, weights }: ToneGrid, plane: Float64Array, isHorizontal: boolean): Float64Array {
  const [length, breadth] = isHorizontal ? [width, height] : [height, width];
  const [step, lineStep] = isHorizontal ? [1, width] : [width, 1];
  const thickness = Math.ceil(length / 16);
  const span = Math.ceil(breadth / 4);
  const blockTone = (first: number, firstLine: number) => {
    let sum = 0;
    let coverage = 0;
    for (let line = firstLine; line < Math.min(breadth, firstLine + span); line++) {
      for (let i = first; i < first + thickness; i++) {
        const cell = line * lineStep + (i % length) * step;
        sum += weights[cell] * plane[cell];
        coverage += weights[cell];
      }
    }
    return sum / coverage;
  };
  return new Float64Array(length).map((_, i) => {
    const next = i + 1;
    if (next < thickness || (next < length && next + thickness > length)) return 0;
    let sum = 0;
    for (let line = 0; line < breadth; line += span) {
      sum += Math.abs(blockTone(next - thickness, line) - blockTone(next, line)) || 0;
    }
    return sum;
  });
}
