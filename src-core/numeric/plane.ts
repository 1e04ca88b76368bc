import type { Size } from './box';
import { wrapOrClamp, type Wrap } from './edges';
import { sharedArray } from '../runtime/shared-memory';

/** One number for each pixel, row by row. */
export interface Plane extends Size {
  values: Float32Array;
}

export function createPlane({ width, height }: Size): Plane {
  return { width, height, values: sharedArray(Float32Array, width * height) };
}

/** Upsamples a plane to `size`, a row at a time. A cubic B-spline has a smooth slope, so normals show no creases. */
export class BSplineUpsampler {
  /** For each x of the result, where its four taps begin in `line`. */
  private readonly firsts: Int32Array;
  private readonly weights: Float32Array;
  /** A row of the plane after the vertical pass, with two cells of padding at each end. */
  private readonly line: Float32Array;

  constructor(
    private readonly plane: Plane,
    private readonly size: Size,
    private readonly wrap: Wrap,
  ) {
    this.firsts = new Int32Array(size.width);
    this.weights = new Float32Array(4 * size.width);
    this.line = new Float32Array(plane.width + 4);
    for (let x = 0; x < size.width; x++) {
      this.firsts[x] = splineTaps(x, plane.width / size.width, this.weights, 4 * x) + 2;
    }
  }

  /** Adds `strength` times row `y` to `row`. */
  addRow(y: number, strength: number, row: Float32Array): void {
    const { firsts, weights, line, wrap } = this;
    const { width, height, values } = this.plane;
    const taps = new Float32Array(4);
    const top = splineTaps(y, height / this.size.height, taps, 0);
    const [a, b, c, d] = [0, 1, 2, 3].map((tap) => wrapOrClamp(top + tap, height, wrap.y) * width);
    const [p, q, r, s] = taps.map((tap) => tap * strength);
    for (let x = 0; x < width; x++) {
      line[x + 2] = p * values[a + x] + q * values[b + x] + r * values[c + x] + s * values[d + x];
    }
    for (const x of [-2, -1, width, width + 1]) line[x + 2] = line[wrapOrClamp(x, width, wrap.x) + 2];
    for (let x = 0, w = 0; x < firsts.length; x++, w += 4) {
      const at = firsts[x];
      row[x] +=
        weights[w] * line[at] +
        weights[w + 1] * line[at + 1] +
        weights[w + 2] * line[at + 2] +
        weights[w + 3] * line[at + 3];
    }
  }
}

/** Writes the weights of the four cells under a pixel, and returns the index of the first of those cells. */
export function splineTaps(pixel: number, cellsPerPixel: number, weights: Float32Array, at: number): number {
  const position = (pixel + 0.5) * cellsPerPixel - 0.5;
  const t = position - Math.floor(position);
  const s = 1 - t;
  weights[at] = (s * s * s) / 6;
  weights[at + 1] = 2 / 3 - t * t + (t * t * t) / 2;
  weights[at + 2] = 2 / 3 - s * s + (s * s * s) / 2;
  weights[at + 3] = (t * t * t) / 6;
  return Math.floor(position) - 1;
}

/** The mean and the standard deviation, from at most about a million of the values. */
export function momentsOf({ values }: Plane): { mean: number; deviation: number } {
  const stride = 1 + 2 * Math.floor(values.length / 2 ** 21);
  let sum = 0;
  let squares = 0;
  let count = 0;
  for (let i = 0; i < values.length; i += stride, count++) {
    // Subtracting a typical value avoids cancellation in the variance.
    const value = values[i] - values[0];
    sum += value;
    squares += value * value;
  }
  return { mean: values[0] + sum / count, deviation: Math.sqrt(Math.max(0, squares / count - (sum / count) ** 2)) };
}

/** `a` times `p` plus `b` times `q`. */
export function combine(a: Plane, p: number, b: Plane, q: number): Plane {
  const values = new Float32Array(a.values.length);
  for (let i = 0; i < values.length; i++) values[i] = p * a.values[i] + q * b.values[i];
  return { width: a.width, height: a.height, values };
}
