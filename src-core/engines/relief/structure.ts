import { boxBlur } from '../../numeric/blur';
import { combine, momentsOf, type Plane } from '../../numeric/plane';

/** Blurs of these radii, one after the other, split a plane into octaves. */
const RADII = [1, 2, 4, 8, 16, 32];
/** The fractions of a plane that are taken as its lowest and its highest, in turn. */
const QUANTILES = [0.2, 0.3, 0.4];

/** A difference of box blurs: the plane without its finest grain and its broad slopes. */
export function bandPass(plane: Plane, checkpoint: () => void): Plane {
  return combine(boxBlur(plane, 1, checkpoint), 1, boxBlur(plane, 32, checkpoint), -1);
}

/** The typical radius of a plane's features in pixels: the mean of its octaves, weighted by their energy. */
export function featureSize(plane: Plane, checkpoint: () => void): number {
  let finer = plane;
  let energy = 0;
  let moment = 0;
  RADII.forEach((radius, octave) => {
    const coarser = boxBlur(finer, radius, checkpoint);
    const variance = momentsOf(combine(finer, 1, coarser, -1)).deviation ** 2;
    finer = coarser;
    energy += variance;
    moment += octave * variance;
  });
  return energy > 0 ? 2 ** (moment / energy) : 1;
}

/**
 * How far a plane looks like stones between joints: by how many octaves the connected components of its hollows
 * are larger than those of its heights. Paving gives about 3, clouds and ripples about 0, and inverted paving about -3.
 */
export function jointedness(plane: Plane, checkpoint: () => void): number {
  const { values } = bandPass(plane, checkpoint);
  const sorted = values.filter((_, i) => i % 7 === 0).sort();
  const marks = new Uint8Array(values.length);
  const extentOf = (sign: number, quantile: number) => {
    checkpoint();
    const limit = sign * sorted[Math.floor(sorted.length * (sign > 0 ? 1 - quantile : quantile))];
    for (let i = 0; i < marks.length; i++) marks[i] = Number(sign * values[i] >= limit);
    return meanLogExtent(marks, plane.width);
  };
  return (
    QUANTILES.reduce((sum, quantile) => sum + extentOf(-1, quantile) - extentOf(1, quantile), 0) / QUANTILES.length
  );
}

/**
 * The mean over the marked pixels of log2 of their 8-connected component's diagonal. Its flood fill clears the marks.
 */
function meanLogExtent(marks: Uint8Array, width: number): number {
  const height = marks.length / width;
  const queue = new Int32Array(marks.length);
  let sum = 0;
  let count = 0;
  for (let start = marks.indexOf(1); start >= 0; start = marks.indexOf(1, start)) {
    let left = width;
    let right = 0;
    let bottom = 0;
    let end = 1;
    queue[0] = start;
    marks[start] = 0;
    for (let next = 0; next < end; next++) {
      const x = queue[next] % width;
      const y = (queue[next] - x) / width;
      left = Math.min(left, x);
      right = Math.max(right, x);
      bottom = Math.max(bottom, y);
      for (let v = Math.max(0, y - 1); v <= y + 1 && v < height; v++) {
        for (let u = Math.max(0, x - 1); u <= x + 1 && u < width; u++) {
          if (marks[v * width + u] === 0) continue;
          marks[v * width + u] = 0;
          queue[end++] = v * width + u;
        }
      }
    }
    sum += end * Math.log2(Math.hypot(right - left + 1, bottom - Math.floor(start / width) + 1));
    count += end;
  }
  return count > 0 ? sum / count : 0;
}
