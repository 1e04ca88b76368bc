import type { Point } from '../../../numeric/box';
import { solveLinear } from '../../../numeric/linear';

/**
 * The curve v = a + b u + c (u² + v²) + d u v + e v², in a frame where a gap runs from u = -1 to 1. With two terms it is
 * a line, with three a circle, and with five any conic.
 */
export interface CurveFit {
  coefficients: Float64Array;
  /** The root mean square distance of the points, in the frame's units. */
  error: number;
}

const TERMS = 5;

/** Least-squares fits with each of `termCounts`. `weights` has one for each point. */
export function fitCurves(points: Point[], weights: number[], termCounts: number[]): CurveFit[] {
  const normal = new Float64Array(TERMS * TERMS);
  const right = new Float64Array(TERMS);
  const terms = new Float64Array(TERMS);
  for (let k = 0; k < points.length; k++) {
    const { x: u, y: v } = points[k];
    terms[0] = 1;
    terms[1] = u;
    terms[2] = u * u + v * v;
    terms[3] = u * v;
    terms[4] = v * v;
    for (let i = 0; i < TERMS; i++) {
      const term = weights[k] * terms[i];
      right[i] += term * v;
      for (let j = i; j < TERMS; j++) normal[i * TERMS + j] += term * terms[j];
    }
  }
  return termCounts.map((count) => {
    const matrix = new Float64Array(count * count);
    for (let i = 0; i < count; i++) {
      for (let j = i; j < count; j++) matrix[i * count + j] = matrix[j * count + i] = normal[i * TERMS + j];
      // The last two terms are all but undetermined on a shallow arc, and the ridge keeps them at 0 there.
      matrix[i * count + i] += normal[0] * (i >= 3 ? 2e-4 : 1e-9);
    }
    const coefficients = new Float64Array(TERMS);
    coefficients.set(right.subarray(0, count));
    solveLinear(matrix, [coefficients.subarray(0, count)]);
    let sum = 0;
    for (let k = 0; k < points.length; k++) sum += weights[k] * distanceFrom(coefficients, points[k]) ** 2;
    return { coefficients, error: Math.sqrt(sum / normal[0]) };
  });
}

/** The signed distance of a point from the curve, to first order (Sampson's). */
export function distanceFrom(k: Float64Array, { x: u, y: v }: Point): number {
  const value = v - (k[0] + k[1] * u + k[2] * (u * u + v * v) + k[3] * u * v + k[4] * v * v);
  const alongU = k[1] + 2 * k[2] * u + k[3] * v;
  const alongV = 1 - k[3] * u - 2 * (k[2] + k[4]) * v;
  return value / Math.sqrt(alongU * alongU + alongV * alongV);
}

/** The curve's v at `u`, on the branch that is nearer to the u axis. */
export function heightAt(k: Float64Array, u: number): number {
  const constant = k[0] + k[1] * u + k[2] * u * u;
  const linear = 1 - k[3] * u;
  return (2 * constant) / (linear + Math.sqrt(Math.max(0, linear * linear - 4 * (k[2] + k[4]) * constant)));
}
