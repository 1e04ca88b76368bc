import type { Raster } from '../../../image/raster';
import type { Work } from '../../../runtime/work';
import { writeMachine } from '../convert';
import type { Kind } from '../description';
import { expand } from '../expand';
import { depthWeights } from '../grid';
import type { Machine } from '../machine';
import type { FractalFile } from '../text/file';
import { readCells, type Cells } from './cells';
import { matchSquares, type Search } from './match';
import { mean, pyramidOf, reductionsFor } from './pyramid';

/** A picture that takes more states than this has no law to find, and is only stored. */
const MAX_LAWFUL_STATES = 128;
/** The search for a tolerance ends when it is known to within this factor. */
const PRECISION = 1.1;

export interface Inference {
  kind: Kind;
  maxStates: number;
  base?: number;
  colours?: number;
}

interface Inferred extends Required<FractalFile> {
  /** The share of cells that get the colour that they have in the picture. */
  agreement: number;
}

/** A small automaton that draws the picture: exactly if that fits in `maxStates`, and otherwise as nearly as does. */
export function inferFractal(picture: Raster, inference: Inference, work: Work): Inferred {
  const cells = readCells(picture, inference, work.checkpoint);
  const { depth, ramp } = cells;
  const machine = findLaw(cells, inference.maxStates, work) ?? approximate(cells, inference.maxStates, work);
  const text = writeMachine(machine, inference.kind, ramp.length - 1, work.checkpoint);
  return { text, depth, ramp, agreement: agreementOf(machine, cells) };
}

function findLaw({ base, depth, colours, ramp }: Cells, limit: number, work: Work): Machine | undefined {
  const reductions = reductionsFor(base);
  const search = { base, topColour: ramp.length - 1, tolerance: 0, maxStates: Math.min(limit, MAX_LAWFUL_STATES) };
  let best: Machine | undefined;
  reductions.forEach((reduce, i) => {
    work.progress((0.3 * i) / reductions.length);
    const found = matchSquares({ ...search, pyramid: pyramidOf(colours, base, depth, reduce) }, work.checkpoint);
    if (found && found.colours.length < (best?.colours.length ?? Infinity)) best = found;
  });
  return best;
}

function approximate({ base, depth, colours, ramp }: Cells, maxStates: number, work: Work): Machine {
  const topColour = ramp.length - 1;
  const search: Search = { base, topColour, maxStates, tolerance: 0, pyramid: pyramidOf(colours, base, depth, mean) };
  const attempt = (tolerance: number) => matchSquares({ ...search, tolerance }, work.checkpoint);
  const exact = attempt(0);
  if (exact) return exact;

  // At the upper end, one flat colour does for the whole picture.
  let [low, high] = [0.1, colours.length * topColour ** 2];
  let best = attempt(high) as Machine;
  const rounds = Math.ceil(Math.log2(Math.log(high / low) / Math.log(PRECISION)));
  for (let round = 0; round < rounds; round++) {
    work.progress(0.3 + (0.7 * round) / rounds);
    const middle = Math.sqrt(low * high);
    const found = attempt(middle);
    if (found) [best, high] = [found, middle];
    else low = middle;
  }
  return best;
}

function agreementOf(machine: Machine, { depth, colours }: Cells): number {
  const { side, row } = expand(machine, depthWeights(depth, 0), depth, 0);
  let same = 0;
  for (let y = 0; y < side; y++) {
    const drawn = row(y);
    for (let x = 0; x < side; x++) if (drawn[x] === colours[y * side + x]) same++;
  }
  return same / colours.length;
}
