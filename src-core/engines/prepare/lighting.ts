import type { Point } from '../../numeric/box';
import type { Wrap } from '../../numeric/edges';
import type { Work } from '../../runtime/work';
import { atCentres, type Cells } from './cells';
import { fitLocally, fitTrend } from './surfaces';

/** The trend settles first, so that a large dark or bright thing stands out before the local fit can absorb it. */
const TREND_ROUNDS = 4;
const LOCAL_ROUNDS = 3;
/** One fit leaves part of even a broad blotch. Fitting what is left takes that too (Tukey's twicing). */
const LOCAL_PASSES = 2;
/** A cell that misses the fit by this many times the median miss counts a quarter as much. */
const OUTLIER = 5;
/** However smooth the picture, a miss of this size may still be light. */
const SMALLEST_OUTLIER = 0.06;

/**
 * The logarithm of the light, for each colour channel, at the corners of the cells, and its mean `levels`.
 * `window` is the deviation of the local fit, in cells.
 *
 * A blur would flatten out at the borders and leave them dark, so surfaces are fitted instead. It would also put a
 * halo round anything dark or bright, so cells that miss the fit lose their weight in the next round.
 */
export function fitLighting(cells: Cells, window: Point, wrap: Wrap, work: Work) {
  let trusted = cells;
  let lighting: Float64Array[] = [];
  for (let round = 0; round < TREND_ROUNDS + LOCAL_ROUNDS; round++) {
    work.checkpoint();
    if (round > 0) trusted = { ...cells, weights: trust(cells, lighting) };
    lighting = fitTrend(trusted, wrap);
    if (round < TREND_ROUNDS) continue;
    for (let pass = 0; pass < LOCAL_PASSES; pass++) {
      const local = fitLocally({ ...trusted, tones: misses(cells, lighting) }, window, wrap, work);
      lighting = lighting.map((plane, c) => plane.map((value, node) => value + local[c][node]));
    }
  }
  const cover = cells.weights.reduce((sum, weight) => sum + weight);
  const levels = lighting.map(
    (plane) => atCentres(plane, cells).reduce((sum, value, cell) => sum + cells.weights[cell] * value, 0) / cover,
  );
  return { lighting, levels };
}

function trust(cells: Cells, lighting: Float64Array[]): Float64Array {
  const planes = misses(cells, lighting);
  const squares = cells.weights.map((_, cell) => planes.reduce((sum, plane) => sum + plane[cell] ** 2, 0));
  const seen = squares.filter((_, cell) => cells.weights[cell] > 0).sort();
  const limit = Math.max(OUTLIER ** 2 * seen[seen.length >> 1], planes.length * SMALLEST_OUTLIER ** 2);
  return cells.weights.map((weight, cell) => weight / (1 + squares[cell] / limit) ** 2);
}

function misses(cells: Cells, lighting: Float64Array[]): Float64Array[] {
  return lighting.map((plane, c) => atCentres(plane, cells).map((light, cell) => cells.tones[c][cell] - light));
}
