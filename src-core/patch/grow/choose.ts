import type { Box } from '../../image/box';
import type { Random } from '../../image/random';
import type { Beat, Loops, Quilt } from './quilt';
import { T } from './tuning';
import type { Wear } from './wear';

/** A window that has been lifted and aimed at. */
export interface Search {
  quilt: Quilt;
  loops: Loops;
  wear: Wear;
  random: Random;
  window: Box;
  /** The part of the window, in its own coordinates, that must come from inside a sample. */
  needed: Box;
  probes: number;
  /** Room for a row of `MOST_STOPS` sums. */
  sums: Int32Array;
}

/** A cell along one axis at which the window's corner may lie, and the pixels to which it may slide from there. */
interface Stop {
  cell: number;
  least: number;
  most: number;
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

/** A search covers at most this many cells each way, and this many sheets, so its time has a bound. */
export const MOST_STOPS = 96;
const SHEETS_SEARCHED = 2;
/** Added to every misfit, so that wear still decides between perfect fits. */
const LEAST_MISFIT = 20;
/** Added to the misfit of a piece that would only carry on a neighbour. That is the last resort. */
const ECHO = 1e5;

/** The position of the top left of the best piece for a window. */
export function choosePiece(search: Search): number {
  const { quilt, loops, window } = search;
  const { step } = quilt.atlas;
  const candidates: Candidate[] = [];
  const sheets = freshestFirst(search);
  for (const isThorough of [false, true]) {
    for (let k = 0; k < sheets.length && (k < SHEETS_SEARCHED || candidates.length === 0); k++) {
      if (!isThorough || candidates.length === 0) searchSheet(search, sheets[k], isThorough, candidates);
    }
  }
  let [best, least] = [0, Infinity];
  for (const { column, row, misfit, weight } of candidates) {
    const [x, y] = [column.cell * step, row.cell * step];
    const origin = loops.slide(x, y, step, column.least, row.least, column.most, row.most);
    // The outline is what shows, but a likeness around it keeps lines and shapes on course.
    const score = loops.bestRing(origin, weight) + T.context * weight * misfit * (window.width + window.height);
    if (score < least) [best, least] = [origin, score];
  }
  return best;
}

function freshestFirst({ quilt: { atlas }, wear, random }: Search): number[] {
  const { step } = atlas;
  const scores = atlas.sheets.map(
    ({ x, y, width, height }) =>
      wear.within(x / step, y / step, Math.ceil(width / step), Math.ceil(height / step)) + T.noise * random.unit(),
  );
  return scores.map((_, k) => k).sort((a, b) => scores[a] - scores[b]);
}

/** Adds the sheet's best places to `candidates`. A thorough search leaves out none, and is for when all else fails. */
function searchSheet(search: Search, index: number, isThorough: boolean, candidates: Candidate[]): void {
  const { quilt, loops, wear, random, window, needed, probes, sums } = search;
  const { atlas } = quilt;
  const { step, coarse } = atlas;
  const stride = atlas.width / step;
  const [columns, rows] = (['x', 'y'] as const).map((axis) => stopsAlong(search, index, axis, isThorough));
  if (columns.length === 0) return;
  const [left, top] = [Math.round(window.width / 6 / step), Math.round(window.height / 6 / step)];
  const [width, height] = [Math.ceil((window.width * 2) / 3 / step), Math.ceil((window.height * 2) / 3 / step)];
  const [misfits, weights, scores] = [0, 1, 2].map(() => new Float32Array(columns.length * rows.length));
  const hasHoles = atlas.sheets[index].hasHoles;
  rows.forEach(({ cell: y }, j) => {
    for (let i = 0, first = -Infinity; i < columns.length; i++) {
      const x = columns[i].cell;
      if (x >= first + MOST_STOPS) {
        first = x;
        const count = Math.min(MOST_STOPS, columns[columns.length - 1].cell + 1 - x);
        loops.scan(coarse.byteOffset + 8 * (y * stride + x), count, sums.byteOffset);
      }
      const at = j * columns.length + i;
      const cell = y * stride + x;
      const { echoes } = wear;
      const isEcho = echoes[cell] | echoes[cell - 1] | echoes[cell - stride] | echoes[cell - stride - 1];
      misfits[at] = sums[x - first] / Math.max(1, probes) + (isEcho ? ECHO : LEAST_MISFIT);
      weights[at] = penalty(wear.within(x + left, y + top, width, height) + T.noise * random.unit());
      scores[at] = hasHoles && !isSolid(wear, step, x, y, needed) ? Infinity : misfits[at] * weights[at];
    }
  });
  for (let j = 0, at = 0; j < rows.length; j++) {
    for (let i = 0; i < columns.length; i++, at++) {
      const score = scores[at];
      if (score >= (candidates.length < T.K ? Infinity : candidates[T.K - 1].score)) continue;
      if (!isDip(scores, columns, rows, i, j)) continue;
      const rank = candidates.findIndex((other) => other.score > score);
      const candidate = { column: columns[i], row: rows[j], misfit: misfits[at], weight: weights[at], score };
      candidates.splice(rank < 0 ? candidates.length : rank, 0, candidate);
      candidates.length = Math.min(candidates.length, T.K);
    }
  }
}

/** Like an exponential near 0, but tame far from it. */
function penalty(wear: number): number {
  return wear + Math.sqrt(1 + wear * wear);
}

/** Whether all of `needed` may be copied, wherever the window slides from the cell (x, y). */
function isSolid(wear: Wear, step: number, x: number, y: number, needed: Box): boolean {
  const [left, top] = [Math.floor(needed.x / step) - 1, Math.floor(needed.y / step) - 1];
  const width = Math.ceil((needed.x + needed.width) / step) + 1 - left;
  const height = Math.ceil((needed.y + needed.height) / step) + 1 - top;
  return wear.stockWithin(x + left, y + top, width, height) > width * height - 0.5 / step ** 2;
}

/** Whether no adjacent cell scores less. */
function isDip(scores: Float32Array, columns: Stop[], rows: Stop[], i: number, j: number): boolean {
  const score = scores[j * columns.length + i];
  for (let v = Math.max(0, j - 1); v <= Math.min(rows.length - 1, j + 1); v++) {
    for (let u = Math.max(0, i - 1); u <= Math.min(columns.length - 1, i + 1); u++) {
      const isAdjacent = Math.abs(rows[v].cell - rows[j].cell) < 2 && Math.abs(columns[u].cell - columns[i].cell) < 2;
      if (isAdjacent && scores[v * columns.length + u] < score) return false;
    }
  }
  return true;
}

function stopsAlong({ quilt, window, needed, random }: Search, index: number, axis: 'x' | 'y', isThorough: boolean) {
  const { step, sheets } = quilt.atlas;
  const side = axis === 'x' ? 'width' : 'height';
  const sheet = sheets[index];
  let least = sheet[axis] - needed[axis];
  let most = least + sheet[side] - needed[side];
  const span = (MOST_STOPS - 2) * step;
  if (!isThorough && most - least > span) {
    // The range may start or end outside, so that the sheet's edges are seen as often as its middle.
    const start = Math.max(least, Math.min(most - span, least - span + random.below(most - least + span)));
    [least, most] = [start, start + span];
  }
  const beat = isThorough ? undefined : quilt.beats[axis];
  const ranges = beat ? inStep(beat, index, sheet[axis], window[axis], window[side], least, most) : [[least, most]];
  const stops: Stop[] = [];
  for (const [from, to] of ranges) {
    for (let cell = Math.round(from / step); from <= to && cell <= Math.round(to / step); cell++) {
      stops.push({ cell, least: Math.max(from, (cell - 1) * step), most: Math.min(to, (cell + 1) * step) });
    }
  }
  return stops;
}

/** The ranges from `least` to `most` in which a window's corner keeps the beat. */
function inStep(beat: Beat, sheet: number, corner: number, at: number, length: number, least: number, most: number) {
  const { period, canvasPeriod, phases, slack } = beat;
  const exact = corner + phases[sheet] + ((at + length / 2) * period) / canvasPeriod - length / 2;
  const ranges: number[][] = [];
  for (let k = Math.ceil((least - slack - exact) / period); exact + k * period <= most + slack; k++) {
    const centre = Math.round(exact + k * period);
    ranges.push([Math.max(least, centre - slack), Math.min(most, centre + slack)]);
  }
  return ranges;
}
