import type { Raster } from '../../../image/raster';
import type { Work } from '../../../runtime/work';
import { writeDfa } from '../convert';
import type { FractalKind } from '../description';
import { expand } from '../expand';
import { levelWeights } from '../tone-grid';
import type { Dfa } from '../dfa';
import type { FractalFile } from '../text/file';
import { readCellImage, type CellImage } from './cell-image';
import { matchSquares, type Search } from './match';
import { mean, pyramidOf, reductionsFor } from './pyramid';

/** An exact automaton with more states than this has found no self-similarity, and merely stores the picture. */
const MAX_EXACT_STATES = 128;
/** The search for a tolerance ends when it is known to within this factor. */
const PRECISION = 1.1;

export interface Inference {
  kind: FractalKind;
  maxStates: number;
  base?: number;
  colours?: number;
}

interface Inferred extends Required<FractalFile> {
  /** The fraction of cells that are drawn in the colour that they have in the picture. */
  agreement: number;
}

/** Infers a small automaton that draws the picture: exactly if `maxStates` allows, and otherwise approximately. */
export function inferFractal(picture: Raster, inference: Inference, work: Work): Inferred {
  const cells = readCellImage(picture, inference, work.checkpoint);
  const { treeDepth, ramp } = cells;
  const dfa = inferExact(cells, inference.maxStates, work) ?? inferApproximate(cells, inference.maxStates, work);
  const text = writeDfa(dfa, inference.kind, ramp.length - 1, work.checkpoint);
  return { text, depth: treeDepth, ramp, agreement: agreementOf(dfa, cells) };
}

/** Tries each guess at the coarser levels, and keeps the smallest automaton that is exact. */
function inferExact({ base, treeDepth, colours, ramp }: CellImage, limit: number, work: Work): Dfa | undefined {
  const reductions = reductionsFor(base);
  const search = { base, topColour: ramp.length - 1, tolerance: 0, maxStates: Math.min(limit, MAX_EXACT_STATES) };
  let best: Dfa | undefined;
  reductions.forEach((reduce, i) => {
    work.progress((0.3 * i) / reductions.length);
    const found = matchSquares({ ...search, pyramid: pyramidOf(colours, base, treeDepth, reduce) }, work.checkpoint);
    if (found && found.colours.length < (best?.colours.length ?? Infinity)) best = found;
  });
  return best;
}

/** Bisects, on a logarithmic scale, for the least tolerance at which the automaton fits in `maxStates`. */
function inferApproximate({ base, treeDepth, colours, ramp }: CellImage, maxStates: number, work: Work): Dfa {
  const topColour = ramp.length - 1;
  const search: Search = {
    base,
    topColour,
    maxStates,
    tolerance: 0,
    pyramid: pyramidOf(colours, base, treeDepth, mean),
  };
  const attempt = (tolerance: number) => matchSquares({ ...search, tolerance }, work.checkpoint);
  const exact = attempt(0);
  if (exact) return exact;

  // At the upper end, one flat colour matches the whole picture.
  let [low, high] = [0.1, colours.length * topColour ** 2];
  let best = attempt(high) as Dfa;
  const rounds = Math.ceil(Math.log2(Math.log(high / low) / Math.log(PRECISION)));
  for (let round = 0; round < rounds; round++) {
    work.progress(0.3 + (0.7 * round) / rounds);
    const middle = Math.sqrt(low * high);
    const found = attempt(middle);
    if (found) {
      best = found;
      high = middle;
    } else low = middle;
  }
  return best;
}

function agreementOf(dfa: Dfa, { treeDepth, colours }: CellImage): number {
  const { side, row } = expand(dfa, levelWeights(treeDepth, 0), treeDepth, 0);
  let same = 0;
  for (let y = 0; y < side; y++) {
    const drawn = row(y);
    for (let x = 0; x < side; x++) if (drawn[x] === colours[y * side + x]) same++;
  }
  return same / colours.length;
}
