import { boxBlur, type Plane } from '../../numeric/plane';

/** What varies less than this nearby, against the whole texture, is grain. */
const GRAIN_VARIANCE = 0.6;

export function softBlur(plane: Plane, radius: number, checkpoint: () => void): Plane {
  return boxBlur(boxBlur(plane, Math.ceil(radius), checkpoint), Math.ceil(radius), checkpoint);
}

/** The guided filter (He, Sun and Tang) on the plane itself: it flattens what varies little, and keeps edges. */
export function withoutGrain(plane: Plane, radius: number, checkpoint: () => void): Plane {
  const blur = (values: Float32Array) => boxBlur({ ...plane, values }, radius, checkpoint).values;
  const means = blur(plane.values);
  const gains = blur(plane.values.map((value) => value * value));
  for (let i = 0; i < means.length; i++) {
    const variance = Math.max(0, gains[i] - means[i] * means[i]);
    gains[i] = variance / (variance + GRAIN_VARIANCE);
    means[i] *= 1 - gains[i];
  }
  const [values, bases] = [blur(gains), blur(means)];
  for (let i = 0; i < values.length; i++) values[i] = values[i] * plane.values[i] + bases[i];
  return { ...plane, values };
}
