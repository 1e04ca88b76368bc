import type { Update } from '../../generators/automata/voters/neighbourhood';

/** Each takes in at least one more ring of cells than the one before. */
const RADII = [1, 1.5, 2, 2.3, 3, 3.7, 4.5, 6, 8, 12];
/** The paper's eight neighbours, for when there is nothing to match. */
const DEFAULT_RADIUS = 1.5;
/** Clustering levels off at large radii, where a slightly closer match is not worth colours from much further away. */
const CLUSTERING_TOLERANCE = 0.01;

/**
 * The radius that clusters most. Synchronous updates from four neighbours split the grid into two independent
 * chequerboard halves, which hardly cluster, so they need eight neighbours.
 */
export function tightestRadius(update: Update): number {
  return update === 'synchronous' ? DEFAULT_RADIUS : RADII[0];
}

/** Bisects `RADII` for the fill closest to a cluster probability. Clustering falls as the radius grows. */
export function matchRadius(target: number, update: Update, clusteringAt: (radius: number) => number): number {
  if (Number.isNaN(target)) return DEFAULT_RADIUS;
  const excesses: number[] = [];
  const excess = (index: number) => (excesses[index] ??= clusteringAt(RADII[index]) - target);
  let low = RADII.indexOf(tightestRadius(update));
  let high = RADII.length - 1;
  if (Number.isNaN(excess(low))) return DEFAULT_RADIUS;
  if (excess(low) <= CLUSTERING_TOLERANCE) return RADII[low];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (excess(middle) > CLUSTERING_TOLERANCE) low = middle;
    else high = middle;
  }
  return RADII[excess(low) <= Math.abs(excess(high)) ? low : high];
}
