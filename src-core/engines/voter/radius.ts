import type { Update } from '../../generators/automata/voters/neighbourhood';

/** Each takes in at least one more ring of cells than the one before. */
const RADII = [1, 1.5, 2, 2.3, 3, 3.7, 4.5, 6, 8, 12];
/** The paper's eight neighbours, for when there is nothing to match. */
const USUAL_RADIUS = 1.5;
/** Clustering levels off at large radii, where a slightly closer match is not worth colours from much further away. */
const NEAR_ENOUGH = 0.01;

/** The radius that clusters most. Updating four neighbours at once splits the grid like a chequerboard, which does not. */
export function tightestRadius(update: Update): number {
  return update === 'synchronous' ? USUAL_RADIUS : RADII[0];
}

/** The radius whose fill comes closest to a cluster probability. Clustering falls as the radius grows. */
export function matchRadius(target: number, update: Update, clusteringAt: (radius: number) => number): number {
  if (Number.isNaN(target)) return USUAL_RADIUS;
  const excesses: number[] = [];
  const excess = (rung: number) => (excesses[rung] ??= clusteringAt(RADII[rung]) - target);
  let [low, high] = [RADII.indexOf(tightestRadius(update)), RADII.length - 1];
  if (Number.isNaN(excess(low))) return USUAL_RADIUS;
  if (excess(low) <= NEAR_ENOUGH) return RADII[low];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (excess(middle) > NEAR_ENOUGH) low = middle;
    else high = middle;
  }
  return RADII[excess(low) <= Math.abs(excess(high)) ? low : high];
}
