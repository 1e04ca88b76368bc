// Weighted least-squares surfaces through a grid of cells. Each is given, for each channel, at the cells' corners.
import { solveLinear } from '../../numeric/linear';
import type { Point } from '../../numeric/box';
import type { Wrap } from '../../numeric/edges';
import type { Work } from '../../runtime/work';
import type { ToneGrid } from './tone-grid';

/** One surface for the whole picture: a slope and a vignette. It has equal values on edges that must tile. */
export function fitTrend({ width, height, tones, weights }: ToneGrid, wrap: Wrap): Float64Array[] {
  const termsAt = (column: number, row: number) => {
    const [x, y] = [(2 * column) / width - 1, (2 * row) / height - 1];
    const [slopeX, slopeY] = [wrap.x ? 0 : x, wrap.y ? 0 : y];
    const squareRadius = ((x * width) ** 2 + (y * height) ** 2) / (width ** 2 + height ** 2);
    return [1, slopeX, slopeY, slopeX * slopeY, x * x, y * y, squareRadius ** 2];
  };
  const count = termsAt(0, 0).length;
  const matrix = new Float64Array(count * count);
  const sums = tones.map(() => new Float64Array(count));
  weights.forEach((weight, cell) => {
    const terms = termsAt((cell % width) + 0.5, Math.floor(cell / width) + 0.5);
    for (let i = 0; i < count; i++) {
      for (let j = 0; j < count; j++) matrix[i * count + j] += weight * terms[i] * terms[j];
      for (let c = 0; c < sums.length; c++) sums[c][i] += weight * terms[i] * tones[c][cell];
    }
  });
  // Ridge regularisation fixes the terms that a thin or mostly transparent picture leaves undetermined.
  for (let i = 1; i < count; i++) matrix[i * count + i] += 1e-4 * matrix[0];
  solveLinear(matrix, sums);
  return sums.map((factors) =>
    new Float64Array((width + 1) * (height + 1)).map((_, node) =>
      termsAt(node % (width + 1), Math.floor(node / (width + 1))).reduce((sum, term, i) => sum + term * factors[i], 0),
    ),
  );
}

/** Local linear regression (LOESS) under a Gaussian window, at each corner. Far from any weight it tends to 0. */
export function fitLocally(grid: ToneGrid, sigma: Point, wrap: Wrap, work: Work): Float64Array[] {
  const { width, height, tones, weights } = grid;
  const across = windowTaps(width, sigma.x, wrap.x);
  const down = windowTaps(height, sigma.y, wrap.y);
  /** The windowed sums of `plane` times x and y to each pair of powers. */
  const moments = (plane: Float64Array, powers: number[][]) => {
    work.checkpoint();
    const rows: Float64Array[] = [];
    return powers.map(([x, y]) => sumLines((rows[x] ??= sumLines(plane, width, across[x])), height, down[y]));
  };
  // prettier-ignore
  const [one, x, y, xx, xy, yy] = moments(weights, [[0, 0], [1, 0], [0, 1], [2, 0], [1, 1], [0, 2]]);
  const weighted = tones.map((plane) => plane.map((tone, cell) => tone * weights[cell]));
  // prettier-ignore
  const sums = weighted.map((plane) => moments(plane, [[0, 0], [1, 0], [0, 1]]));
  const floor = 0.01 * one.reduce((a, b) => Math.max(a, b));
  const surfaces = tones.map(() => new Float64Array(one.length));
  for (let node = 0; node < one.length; node++) {
    const ridge = floor + 0.05 * one[node];
    const a = xx[node] + ridge;
    const b = yy[node] + ridge;
    // The first row of the inverse of the normal matrix, by cofactors.
    const forOne = a * b - xy[node] ** 2;
    const forX = xy[node] * y[node] - b * x[node];
    const forY = xy[node] * x[node] - a * y[node];
    const determinant = (one[node] + floor) * forOne + x[node] * forX + y[node] * forY;
    sums.forEach(([sum, sumX, sumY], c) => {
      surfaces[c][node] = (forOne * sum[node] + forX * sumX[node] + forY * sumY[node]) / determinant;
    });
  }
  return surfaces;
}

/** For powers 0 to 2, the weight of each cell of a line at each corner, times its distance to that power. */
function windowTaps(length: number, wanted: number, wraps: boolean): Float64Array[] {
  const deviation = Math.max(1, wanted);
  const periods = wraps ? Math.min(8, Math.ceil((4 * deviation) / length)) : 0;
  const taps = [0, 1, 2].map(() => new Float64Array((length + 1) * length));
  for (let corner = 0; corner <= length; corner++) {
    const position = wraps ? corner % length : corner;
    for (let cell = -periods * length; cell < (periods + 1) * length; cell++) {
      const distance = (cell + 0.5 - position) / deviation;
      const weight = Math.exp((-distance * distance) / 2);
      const at = corner * length + ((cell + periods * length) % length);
      taps[0][at] += weight;
      taps[1][at] += weight * distance;
      taps[2][at] += weight * distance * distance;
    }
  }
  return taps;
}

/** Applies `taps` along each line of `length` values. The result is transposed, so a second call does the other way. */
function sumLines(plane: Float64Array, length: number, taps: Float64Array): Float64Array {
  const lines = plane.length / length;
  const sums = new Float64Array((length + 1) * lines);
  for (let corner = 0; corner <= length; corner++) {
    for (let line = 0; line < lines; line++) {
      let sum = 0;
      for (let i = 0; i < length; i++) sum += taps[corner * length + i] * plane[line * length + i];
      sums[corner * lines + line] = sum;
    }
  }
  return sums;
}
