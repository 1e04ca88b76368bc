import { boxBlur } from '../../numeric/blur';
import type { Plane } from '../../numeric/plane';

/** The guided filter's epsilon: a local variance well under this, where the whole texture's is 1, is smoothed away. */
const GRAIN_VARIANCE = 0.6;

/**
 * The guided filter (He, Sun and Tang), with the plane as its own guide: it flattens what varies little, and keeps
 * edges.
 */
export function guidedFilter(plane: Plane, radius: number, checkpoint: () => void): Plane {
  const blur = (values: Float32Array) => boxBlur({ ...plane, values }, radius, checkpoint).values;
  const means = blur(plane.values);
  const gains = blur(plane.values.map((value) => value * value));
  for (let i = 0; i < means.length; i++) {
    const variance = Math.max(0, gains[i] - means[i] * means[i]);
    gains[i] = variance / (variance + GRAIN_VARIANCE);
    means[i] *= 1 - gains[i];
  }
  const values = blur(gains);
  const intercepts = blur(means);
  for (let i = 0; i < values.length; i++) values[i] = values[i] * plane.values[i] + intercepts[i];
  return { ...plane, values };
}
