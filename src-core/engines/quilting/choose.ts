import type { Box } from '../../numeric/box';
import { AXES } from './periods';
import type { Loops } from './quilt';
import { MOST_STOPS, stopsAlong, type Placing, type Stop } from './stops';
import type { Wear } from './wear';

/** A window that has been lifted and aimed at. */
export interface Search extends Placing {
  loops: Loops;
  wear: Wear;
  probes: number;
  /** Room for a row of `MOST_STOPS` sums. */
  sums: Int32Array;
}

interface Candidate {
  column: Stop;
  row: Stop;
  /** The mean squared difference at the probes. */
  misfit: number;
  /** What wear and chance multiply its costs by. */
  weight: number;
  score: number;
}

/** The places on one sheet, row by row. */
interface Places {
  columns: Stop[];
  rows: Stop[];
  misfits: Float32Array;
  scores: Float32Array;
}

const SHEETS_SEARCHED = 2;
const CANDIDATES = 12;
/** The most that chance adds to wear. Without it, one piece would always be followed by the same other. */
const CHANCE = 0.15;
/** The weight of the misfit against the outline's cost. */
const CONTEXT = 0.1;
/** Added to every misfit, so that wear still decides between perfect fits. */
const LEAST_MISFIT = 50;
/** Added to the misfit of a piece that would only carry on a neighbour. That is the last resort. */
const ECHO = 1e5;

/** The position of the top left of the best piece for a window. */
export function choosePiece(search: Search): number {
  const { quilt, loops, wear, random, window } = search;
  const { step, sheets } = quilt.atlas;
  const worn = sheets.map((sheet) => wear.ofSheet(sheet) + CHANCE * random.unit());
  const freshestFirst = sheets.map((_, k) => k).sort((a, b) => worn[a] - worn[b]);
  const candidates: Candidate[] = [];
  freshestFirst.forEach((sheet, rank) => {
    if (rank < SHEETS_SEARCHED || candidates.length === 0) shortlist(rate(search, sheet, false), candidates);
  });
  for (const sheet of freshestFirst) if (candidates.length === 0) shortlist(rate(search, sheet, true), candidates);

  let [best, least] = [0, Infinity];
  for (const { column, row, misfit, weight } of candidates) {
    const origin = loops.slide(
      column.cell * step,
      row.cell * step,
      step,
      column.least,
      row.least,
      column.most,
      row.most,
    );
    // The outline is what shows, but a likeness around it keeps lines and shapes on course.
    const score = loops.bestRing(origin, weight) + CONTEXT * weight * misfit * (window.width + window.height);
    if (score < least) [best, least] = [origin, score];
  }
  return best;
}

function rate(search: Search, index: number, isThorough: boolean): Places {
  const { quilt, loops, wear, random, window, needed, probes, sums } = search;
  const { step, coarse, sheets } = quilt.atlas;
  const { bond } = quilt.beats;
  const [columns, rows] = AXES.map((axis) => stopsAlong(search, index, axis, isThorough));
  const [misfits, scores] = [0, 1].map(() => new Float32Array(columns.length * rows.length).fill(Infinity));
  if (scores.length === 0) return { columns, rows, misfits, scores };

  const [across, down] = [Math.ceil(window.width / step), Math.ceil(window.height / step)];
  const [left, top, right] = [columns[0].cell - 1, rows[0].cell - 1, columns.at(-1)!.cell + 1];
  wear.focus(sheets[index], {
    x: left,
    y: top,
    width: right + across - left,
    height: rows.at(-1)!.cell + 1 + down - top,
  });
  // A piece mostly keeps the middle two thirds of its window.
  const [insetX, insetY] = [Math.floor(across / 6), Math.floor(down / 6)];
  const hasHoles = sheets[index].area < sheets[index].width * sheets[index].height;
  for (let j = 0, at = 0; j < rows.length; j++) {
    const y = rows[j].cell;
    for (let i = 0, first = -MOST_STOPS; i < columns.length; i++, at++) {
      const x = columns[i].cell;
      if (bond && (rows[j].beat - bond.rise * columns[i].beat) % bond.count !== 0) continue;
      if (hasHoles && !isSolid(wear, step, x, y, needed)) continue;
      if (x < first || x >= first + MOST_STOPS) {
        first = x;
        const row = coarse.byteOffset + 8 * ((y * quilt.atlas.width) / step + x);
        loops.scan(row, Math.min(MOST_STOPS, right - x), sums.byteOffset);
      }
      const worn = wear.within(x + insetX, y + insetY, across - 2 * insetX, down - 2 * insetY);
      misfits[at] = sums[x - first] / Math.max(1, probes) + (wear.isEcho(x, y) ? ECHO : LEAST_MISFIT);
      scores[at] = misfits[at] * penalty(quilt.thrift * worn + CHANCE * random.unit());
    }
  }
  return { columns, rows, misfits, scores };
}

/** Like an exponential near 0, but tame far from it. */
function penalty(wear: number): number {
  return (wear + Math.sqrt(1 + wear * wear)) ** 2;
}

/** Whether all of `needed` may be copied, wherever the window slides from the cell (x, y). */
function isSolid(wear: Wear, step: number, x: number, y: number, needed: Box): boolean {
  const [left, top] = [Math.floor(needed.x / step) - 1, Math.floor(needed.y / step) - 1];
  const width = Math.ceil((needed.x + needed.width) / step) + 1 - left;
  const height = Math.ceil((needed.y + needed.height) / step) + 1 - top;
  return wear.stockWithin(x + left, y + top, width, height) > width * height - 0.5 / step ** 2;
}

/** Merges the best places into `candidates`, which are sorted. */
function shortlist(places: Places, candidates: Candidate[]): void {
  const { columns, rows, misfits, scores } = places;
  for (let j = 0, at = 0; j < rows.length; j++) {
    for (let i = 0; i < columns.length; i++, at++) {
      const score = scores[at];
      if (
        score >= (candidates.length < CANDIDATES ? Infinity : candidates[CANDIDATES - 1].score) ||
        !isDip(places, i, j)
      )
        continue;
      let rank = candidates.length;
      while (rank > 0 && candidates[rank - 1].score > score) rank--;
      const misfit = misfits[at];
      candidates.splice(rank, 0, { column: columns[i], row: rows[j], misfit, weight: score / misfit, score });
      if (candidates.length > CANDIDATES) candidates.pop();
    }
  }
}

/** Whether no adjacent cell scores less. */
function isDip({ columns, rows, scores }: Places, i: number, j: number): boolean {
  const score = scores[j * columns.length + i];
  for (let v = Math.max(0, j - 1); v <= Math.min(rows.length - 1, j + 1); v++) {
    for (let u = Math.max(0, i - 1); u <= Math.min(columns.length - 1, i + 1); u++) {
      const isAdjacent = Math.abs(rows[v].cell - rows[j].cell) < 2 && Math.abs(columns[u].cell - columns[i].cell) < 2;
      if (isAdjacent && scores[v * columns.length + u] < score) return false;
    }
  }
  return true;
}
