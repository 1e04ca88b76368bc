// Chooses the patch for one window, in two stages. An exhaustive search of the coarse atlas ranks patches by their mean
// squared error (MSE) over the overlap, times a penalty for overuse. The best few local minima are then refined to the
// pixel, and the one with the cheapest estimated seam wins.
import type { Box } from '../../numeric/box';
import { addressOf } from '../../runtime/wasm';
import { FEATURE_LANES } from './layout';
import { candidateOffsets, MAX_OFFSETS, type CandidateOffset, type Placement } from './offsets';
import type { QuiltWasm } from './quilt';
import type { UsagePenalty } from './usage-penalty';

/** `wasm` has the window loaded, its probes set and its seam estimate prepared. */
export interface PatchSearch extends Placement {
  wasm: QuiltWasm;
  usagePenalty: UsagePenalty;
  /** How many of the window's filled pixels are compared with each patch: see assembly/parts/search.ts. */
  probeCount: number;
  /** Scratch for the sums of squared differences (SSDs) that `scanRow` writes. */
  ssds: Int32Array;
}

interface Candidate {
  column: CandidateOffset;
  row: CandidateOffset;
  /** The mean squared error at the probes, plus `BASE_MSE` or `REPEAT_MSE`. */
  mse: number;
  /** Multiplies the candidate's costs: above 1 where the atlas has been copied often, with a little seeded jitter. */
  costFactor: number;
  /** `mse` times `costFactor`. */
  score: number;
}

/** The results for one atlas entry, row by row. Patches that are ruled out have Infinity. */
interface ScoreTable {
  columns: CandidateOffset[];
  rows: CandidateOffset[];
  mses: Float32Array;
  scores: Float32Array;
}

/** So many of the least used entries are searched, and more only if those have no candidate. */
const ENTRIES_SEARCHED = 2;
const MAX_CANDIDATES = 12;
/** The most that is added at random to a usage penalty. Without it, a patch would always get the same neighbour. */
const JITTER = 0.15;
/** The weight of the MSE against the seam's cost, in the final choice. */
const MSE_WEIGHT = 0.1;
/** Added to the MSE, so that usage still decides between perfect matches. */
const BASE_MSE = 50;
/** Added instead for a patch that continues or mirrors a neighbour. It matches perfectly, but is the last resort. */
const REPEAT_MSE = 1e5;

/** Returns the atlas position of the best patch's top left. */
export function choosePatch(search: PatchSearch): number {
  const { quilt, wasm, window } = search;
  const { cellSize } = quilt.atlas;
  let bestOrigin = 0;
  let leastCost = Infinity;
  for (const { column, row, mse, costFactor } of findCandidates(search)) {
    const [x, y] = [column.cell * cellSize, row.cell * cellSize];
    const origin = wasm.refineOrigin(x, y, cellSize, column.min, row.min, column.max, row.max);
    // Only the seam shows, but a good match over the whole overlap keeps lines and shapes aligned across it.
    // A seam's cost grows with its length, so the MSE is scaled by half the window's perimeter to be comparable.
    const overlapCost = MSE_WEIGHT * costFactor * mse * (window.width + window.height);
    const cost = wasm.estimateSeamCost(origin, costFactor) + overlapCost;
    if (cost < leastCost) {
      bestOrigin = origin;
      leastCost = cost;
    }
  }
  return bestOrigin;
}

function findCandidates(search: PatchSearch): Candidate[] {
  const { quilt, usagePenalty, random } = search;
  const { entries } = quilt.atlas;
  const penalties = entries.map((entry) => usagePenalty.ofEntry(entry) + JITTER * random.unit());
  const leastUsedFirst = entries.map((_, k) => k).sort((a, b) => penalties[a] - penalties[b]);
  const candidates: Candidate[] = [];
  leastUsedFirst.forEach((index, rank) => {
    if (rank < ENTRIES_SEARCHED || candidates.length === 0) shortlist(scoreEntry(search, index, false), candidates);
  });
  for (const index of leastUsedFirst) {
    if (candidates.length === 0) shortlist(scoreEntry(search, index, true), candidates);
  }
  return candidates;
}

/** Scores the patch at each candidate offset in one entry. Coordinates here are cells of the atlas. */
function scoreEntry(search: PatchSearch, entryIndex: number, isFallback: boolean): ScoreTable {
  const { quilt, wasm, usagePenalty, random, window, required, probeCount, ssds } = search;
  const { cellSize, coarse, entries } = quilt.atlas;
  const { bond } = quilt.lattice;
  const entry = entries[entryIndex];
  const columns = candidateOffsets(search, entryIndex, 'x', isFallback);
  const rows = candidateOffsets(search, entryIndex, 'y', isFallback);
  const mses = new Float32Array(columns.length * rows.length).fill(Infinity);
  const scores = mses.slice();
  if (scores.length === 0) return { columns, rows, mses, scores };

  const patchWidth = Math.ceil(window.width / cellSize);
  const patchHeight = Math.ceil(window.height / cellSize);
  // The refinement may move a patch by a cell each way.
  const left = columns[0].cell - 1;
  const top = rows[0].cell - 1;
  const right = columns.at(-1)!.cell + 1;
  const bottom = rows.at(-1)!.cell + 1;
  usagePenalty.prepare(entry, {
    x: left,
    y: top,
    width: right + patchWidth - left,
    height: bottom + patchHeight - top,
  });
  // The cut mostly keeps the middle two thirds of a patch, so usage is judged there.
  const [insetX, insetY] = [Math.floor(patchWidth / 6), Math.floor(patchHeight / 6)];
  const hasHoles = entry.usableArea < entry.width * entry.height;
  const cellsPerRow = quilt.atlas.width / cellSize;
  for (let j = 0, at = 0; j < rows.length; j++) {
    const y = rows[j].cell;
    // `ssds` holds the results for the cells of this row from here on. At first it holds none.
    let scanStart = -MAX_OFFSETS;
    for (let i = 0; i < columns.length; i++, at++) {
      const x = columns[i].cell;
      // This shift would put the joints of one course where those of another belong.
      if (bond && (rows[j].periods - bond.rise * columns[i].periods) % bond.perRepeat !== 0) continue;
      if (hasHoles && !isAllUsable(usagePenalty, cellSize, x, y, required)) continue;
      if (x < scanStart || x >= scanStart + MAX_OFFSETS) {
        scanStart = x;
        const firstCell = addressOf(coarse, FEATURE_LANES * (y * cellsPerRow + x));
        wasm.scanRow(firstCell, Math.min(MAX_OFFSETS, right - x), addressOf(ssds));
      }
      const penalty = usagePenalty.meanIn(x + insetX, y + insetY, patchWidth - 2 * insetX, patchHeight - 2 * insetY);
      const addedMse = usagePenalty.repeatsNeighbour(x, y) ? REPEAT_MSE : BASE_MSE;
      mses[at] = ssds[x - scanStart] / Math.max(1, probeCount) + addedMse;
      scores[at] = mses[at] * costFactorOf(quilt.usageWeight * penalty + JITTER * random.unit());
    }
  }
  return { columns, rows, mses, scores };
}

/**
 * Turns a penalty of either sign into a positive factor, which is 1 for no penalty. It is exp(2 asinh(penalty)): like
 * exp(2 penalty) near 0, but it grows only quadratically.
 */
function costFactorOf(penalty: number): number {
  return (penalty + Math.sqrt(1 + penalty * penalty)) ** 2;
}

/** Whether all of `required` may be copied from the patch at the cell (x, y), wherever the refinement moves it. */
function isAllUsable(usagePenalty: UsagePenalty, cellSize: number, x: number, y: number, required: Box): boolean {
  const left = Math.floor(required.x / cellSize) - 1;
  const top = Math.floor(required.y / cellSize) - 1;
  const width = Math.ceil((required.x + required.width) / cellSize) + 1 - left;
  const height = Math.ceil((required.y + required.height) / cellSize) + 1 - top;
  const halfPixel = 0.5 / cellSize ** 2;
  return usagePenalty.usableCellsIn(x + left, y + top, width, height) > width * height - halfPixel;
}

/** Merges the table's best local minima into `candidates`, which stay sorted by score. */
function shortlist(table: ScoreTable, candidates: Candidate[]): void {
  const { columns, rows, mses, scores } = table;
  for (let j = 0, at = 0; j < rows.length; j++) {
    for (let i = 0; i < columns.length; i++, at++) {
      const score = scores[at];
      const scoreToBeat = candidates.length < MAX_CANDIDATES ? Infinity : candidates[MAX_CANDIDATES - 1].score;
      if (score >= scoreToBeat || !isLocalMinimum(table, i, j)) continue;
      let rank = candidates.length;
      while (rank > 0 && candidates[rank - 1].score > score) rank--;
      const mse = mses[at];
      candidates.splice(rank, 0, { column: columns[i], row: rows[j], mse, costFactor: score / mse, score });
      if (candidates.length > MAX_CANDIDATES) candidates.pop();
    }
  }
}

/** Whether no adjacent cell scores less. On a lattice, neighbours in the table may be a period apart in the atlas. */
function isLocalMinimum({ columns, rows, scores }: ScoreTable, i: number, j: number): boolean {
  const score = scores[j * columns.length + i];
  for (let v = Math.max(0, j - 1); v <= Math.min(rows.length - 1, j + 1); v++) {
    for (let u = Math.max(0, i - 1); u <= Math.min(columns.length - 1, i + 1); u++) {
      const isAdjacent = Math.abs(rows[v].cell - rows[j].cell) < 2 && Math.abs(columns[u].cell - columns[i].cell) < 2;
      if (isAdjacent && scores[v * columns.length + u] < score) return false;
    }
  }
  return true;
}
