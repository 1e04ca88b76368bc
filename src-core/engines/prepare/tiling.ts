import type { Wrap } from '../../numeric/edges';
import { hasAlpha, whiteOf, type Raster } from '../../image/raster';
import type { Cells } from './cells';

/** How much more the picture may change over its edge than anywhere inside it. */
const ALLOWANCE = 1.15;
/** So many sharp edges, such as a shadow's, may be all there are, and do not make one more usual. */
const RARE_EDGES = 2;
const LINES = 128;

export type Edges = 'auto' | 'wrap' | 'open';

/** What a choice of edges means for a picture. Only Auto asks for its cells. */
export async function wrapOfEdges(edges: Edges, raster: Raster, cells: () => Cells | Promise<Cells>): Promise<Wrap> {
  return edges === 'auto' ? findTiling(raster, await cells()) : { x: edges === 'wrap', y: edges === 'wrap' };
}

/**
 * The directions in which a picture repeats without a seam. The step over its edge must be like some step inside it,
 * both from pixel to pixel and between broad strips, where a change of light shows that rough grain would hide.
 */
function findTiling(raster: Raster, cells: Cells): Wrap {
  const tiles = (across: boolean) =>
    lastIsUsual(pixelSteps(raster, across), RARE_EDGES) &&
    cells.tones.every((plane) => lastIsUsual(stripSteps(cells, plane, across), 0));
  return { x: tiles(true), y: tiles(false) };
}

function lastIsUsual(steps: Float64Array, ignored: number): boolean {
  const inner = steps.slice(0, -1).sort();
  return steps[inner.length] <= ALLOWANCE * (inner.at(-1 - ignored) ?? 0);
}

/** How much each column, or row, differs from the next. The last is compared with the first. */
function pixelSteps(raster: Raster, across: boolean): Float64Array {
  const { samples, width, height, channels } = raster;
  const [length, breadth] = across ? [width, height] : [height, width];
  const [step, lineStep] = across ? [channels, width * channels] : [width * channels, channels];
  const [middle, alphaAt] = [channels < 3 ? 0 : 1, hasAlpha(raster) ? channels - 1 : 0];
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
function stripSteps({ width, height, weights }: Cells, plane: Float64Array, across: boolean): Float64Array {
  const [length, breadth] = across ? [width, height] : [height, width];
  const [step, lineStep] = across ? [1, width] : [width, 1];
  const [thickness, span] = [Math.ceil(length / 16), Math.ceil(breadth / 4)];
  const blockTone = (first: number, firstLine: number) => {
    let [sum, cover] = [0, 0];
    for (let line = firstLine; line < Math.min(breadth, firstLine + span); line++) {
      for (let i = first; i < first + thickness; i++) {
        const cell = line * lineStep + (i % length) * step;
        sum += weights[cell] * plane[cell];
        cover += weights[cell];
      }
    }
    return sum / cover;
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
