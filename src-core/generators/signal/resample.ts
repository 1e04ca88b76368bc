import type { Size } from '../../numeric/box';
import { fold } from '../../numeric/edges';
import type { SignalGrid } from './grid';

/** Filter kernels, by distance in cells. The tent is linear interpolation, and the bell is the quadratic B-spline. */
const FILTERS = {
  nearest: { support: 0.5, weigh: (distance: number) => Number(distance > -0.5 && distance <= 0.5) },
  tent: { support: 1, weigh: (distance: number) => Math.max(0, 1 - Math.abs(distance)) },
  bell: {
    support: 1.5,
    weigh: (distance: number) =>
      Math.abs(distance) < 0.5 ? 0.75 - distance ** 2 : Math.max(0, 1.5 - Math.abs(distance)) ** 2 / 2,
  },
};

type Filter = keyof typeof FILTERS;

/** Separable resampling. At the same size, it returns the same array. */
export function resample(values: Float32Array, from: SignalGrid, to: Size, filter: Filter, checkpoint: () => void) {
  if (from.width === to.width && from.height === to.height) return values;
  const across = tapsOf(from.width, to.width, from.wrapsAcross, filter);
  const down = tapsOf(from.height, to.height, from.wrapsDown, filter);
  const result = new Float32Array(to.width * to.height);
  const row = new Float64Array(from.width);
  for (let y = 0, at = 0; y < to.height; y++) {
    checkpoint();
    row.fill(0);
    for (let tap = down.starts[y]; tap < down.starts[y + 1]; tap++) {
      const start = down.cells[tap] * from.width;
      const weight = down.weights[tap];
      for (let x = 0; x < row.length; x++) row[x] += weight * values[start + x];
    }
    const { starts, cells, weights } = across;
    for (let x = 0; x < to.width; x++) {
      let sum = 0;
      for (let tap = starts[x]; tap < starts[x + 1]; tap++) sum += weights[tap] * row[cells[tap]];
      result[at++] = sum;
    }
  }
  return result;
}

/** The normalised taps of output `i` are the entries from `starts[i]` up to `starts[i + 1]`. */
function tapsOf(from: number, to: number, wraps: boolean, filter: Filter) {
  const { support, weigh } = FILTERS[filter];
  // When shrinking, the kernel widens so as not to alias.
  const scale = Math.max(1, from / to);
  const starts = [0];
  const cells: number[] = [];
  const weights: number[] = [];
  for (let i = 0; i < to; i++) {
    const centre = ((i + 0.5) * from) / to - 0.5;
    let total = 0;
    for (let cell = Math.floor(centre - support * scale); cell <= centre + support * scale; cell++) {
      const weight = weigh((cell - centre) / scale);
      if (weight === 0) continue;
      cells.push(fold(cell, from, wraps));
      weights.push(weight);
      total += weight;
    }
    for (let tap = starts[i]; tap < weights.length; tap++) weights[tap] /= total;
    starts.push(weights.length);
  }
  return { starts: Int32Array.from(starts), cells: Int32Array.from(cells), weights: Float64Array.from(weights) };
}
