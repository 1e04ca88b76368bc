import { boxBlur, tentBlur, withPadding } from '../../numeric/blur';
import type { Wrap } from '../../numeric/edges';
import { combine, createPlane, momentsOf, type Plane } from '../../numeric/plane';

/** In units of the scale: the radius of the surroundings that a cell is compared with. */
const SURROUNDINGS = 5;
/** Ridge regularisation, as a fraction of each feature's variance. */
const DAMPING = 0.05;

/** How far each channel lies above its surroundings, and how far below, each with a mean of 0. */
export function contrastFeatures(channels: Plane[], scale: number, wrap: Wrap, checkpoint: () => void): Plane[] {
  const radius = SURROUNDINGS * scale;
  const blur = (plane: Plane) => withPadding(plane, 2 * radius, wrap, (padded) => tentBlur(padded, radius, checkpoint));
  return channels.flatMap((channel) => {
    // Outliers weigh little in the surroundings, or the rim of a brick beside a dark joint would look like a pale one.
    const residuals = combine(channel, 1, blur(channel), -1);
    const spread = momentsOf(residuals).deviation || 1;
    const [weights, weighted] = [createPlane(channel), createPlane(channel)];
    for (let i = 0; i < weights.values.length; i++) {
      weights.values[i] = 1 / (1 + (residuals.values[i] / spread) ** 2) ** 2;
      weighted.values[i] = weights.values[i] * channel.values[i];
    }
    const [{ values }, totals] = [blur(weighted), blur(weights)];
    for (let i = 0; i < values.length; i++) values[i] = channel.values[i] - values[i] / totals.values[i];
    return [1, -1].map((sign) => {
      const part = new Float32Array(values.length);
      for (let i = 0; i < part.length; i++) part[i] = Math.max(0, sign * values[i]);
      const smooth = withPadding({ ...channel, values: part }, 1, wrap, (padded) => boxBlur(padded, 1, checkpoint));
      const { mean } = momentsOf(smooth);
      for (let i = 0; i < part.length; i++) smooth.values[i] -= mean;
      return smooth;
    });
  });
}

/**
 * How much each cell looks like the marked joints: 1 on average in them, and 0 elsewhere. It is Fisher's discriminant
 * of the `contrastFeatures`, so one mortar may be pale here and dark there.
 */
export function mortarLikeness(features: Plane[], joints: Uint8Array): Plane {
  const covariances = features.map((a) => features.map((b) => dot(a.values, b.values)));
  const marks = new Float32Array(joints);
  const targets = features.map(({ values }) => dot(values, marks));
  // Gauss-Seidel iteration on the normal equations.
  const weights = features.map(() => 0);
  for (let sweep = 0; sweep < 100; sweep++) {
    covariances.forEach((row, k) => {
      const others = row.reduce((sum, covariance, j) => sum + (j === k ? 0 : covariance * weights[j]), 0);
      weights[k] = (targets[k] - others) / (row[k] * (1 + DAMPING) + 1e-9);
    });
  }
  const fitted = features.reduce((sum, feature, k) => combine(sum, Number(k > 0), feature, weights[k]), features[0]);
  const count = dot(marks, marks);
  const inJoints = dot(fitted.values, marks) / count;
  const elsewhere = (-inJoints * count) / (marks.length - count);
  for (let i = 0; i < marks.length; i++)
    fitted.values[i] = (fitted.values[i] - elsewhere) / (inJoints - elsewhere) || 0;
  return fitted;
}

function dot(a: Float32Array, b: Float32Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}
