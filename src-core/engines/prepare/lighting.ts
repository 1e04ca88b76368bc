import type { Point } from '../../numeric/box';
import type { Wrap } from '../../numeric/edges';
import type { Work } from '../../runtime/work';
import { atCentres, type ToneGrid } from './tone-grid';
import { fitLocally, fitTrend } from './surfaces';

/** The trend is fitted first, so that a large dark or bright thing stands out before the local fit can absorb it. */
const TREND_ROUNDS = 4;
const LOCAL_ROUNDS = 3;
/** One fit leaves part of even a broad blotch. Fitting what is left takes that too (Tukey's twicing). */
const LOCAL_PASSES = 2;
/** A cell whose residual is this many times the median counts a quarter as much. */
const OUTLIER = 5;
/** However smooth the picture, a residual of this size may still be light. */
const MIN_OUTLIER = 0.06;

/**
 * The logarithm of the light, for each colour channel, at the corners of the cells, and its mean in each.
 * `sigma` is the standard deviation of the local fit's window, in cells.
 *
 * A blur would flatten out at the borders and leave them dark, so surfaces are fitted instead. It would also put a
 * halo round anything dark or bright, so the fit is robust: iteratively reweighted least squares, with Geman-McClure
 * weights.
 */
export function fitLighting(grid: ToneGrid, sigma: Point, wrap: Wrap, work: Work) {
  let reweighted = grid;
  let lighting: Float64Array[] = [];
  for (let round = 0; round < TREND_ROUNDS + LOCAL_ROUNDS; round++) {
    work.checkpoint();
    if (round > 0) reweighted = { ...grid, weights: robustWeights(grid, lighting) };
    lighting = fitTrend(reweighted, wrap);
    if (round < TREND_ROUNDS) continue;
    for (let pass = 0; pass < LOCAL_PASSES; pass++) {
      const local = fitLocally({ ...reweighted, tones: residuals(grid, lighting) }, sigma, wrap, work);
      lighting = lighting.map((plane, c) => plane.map((value, node) => value + local[c][node]));
    }
  }
  const coverage = grid.weights.reduce((sum, weight) => sum + weight);
  const meanLight = lighting.map(
    (plane) => atCentres(plane, grid).reduce((sum, value, cell) => sum + grid.weights[cell] * value, 0) / coverage,
  );
  return { lighting, meanLight };
}

function robustWeights(grid: ToneGrid, lighting: Float64Array[]): Float64Array {
  const planes = residuals(grid, lighting);
  const squares = grid.weights.map((_, cell) => planes.reduce((sum, plane) => sum + plane[cell] ** 2, 0));
  const seen = squares.filter((_, cell) => grid.weights[cell] > 0).sort();
  const limit = Math.max(OUTLIER ** 2 * seen[seen.length >> 1], planes.length * MIN_OUTLIER ** 2);
  return grid.weights.map((weight, cell) => weight / (1 + squares[cell] / limit) ** 2);
}

function residuals(grid: ToneGrid, lighting: Float64Array[]): Float64Array[] {
  return lighting.map((plane, c) => atCentres(plane, grid).map((light, cell) => grid.tones[c][cell] - light));
}
