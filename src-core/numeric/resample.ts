import type { Size } from './box';
import type { Edge } from './edges';
import type { Filter } from './filters';
import type { Pixels } from './ringing';

/** The normalised taps of result position `i` are the entries from `starts[i]` up to `starts[i + 1]`. */
interface Taps {
  starts: Int32Array;
  sources: Int32Array;
  weights: Float64Array;
}

/** The weight of a fully transparent pixel's colour, so that it is kept where no visible pixel is near. */
const HIDDEN_WEIGHT = 2 ** -30;

/**
 * Separable resampling to `size`, with colours weighted by alpha. The function that it returns writes row `y` of the
 * result into `row`, neither rounded nor clamped.
 */
export function rowResampler(source: Pixels, size: Size, filter: Filter, edges: { x: Edge; y: Edge }) {
  const { samples, channels } = source;
  const hasAlpha = channels % 2 === 0;
  const across = tapsFor(source.width, size.width, filter, edges.x);
  const down = tapsFor(source.height, size.height, filter, edges.y);
  const blended = new Float64Array(source.width * channels);
  return (y: number, row: Float32Array | Float64Array): void => {
    blended.fill(0);
    for (let tap = down.starts[y]; tap < down.starts[y + 1]; tap++) {
      const line = samples.subarray(down.sources[tap] * blended.length);
      if (hasAlpha) addWeightedByAlpha(blended, line, down.weights[tap], channels);
      else add(blended, line, down.weights[tap]);
    }
    if (channels === 1) resampleGreyRow(blended, across, row);
    else resampleRow(blended, across, channels, row);
    if (hasAlpha) divideByAlpha(row, channels);
  };
}

function tapsFor(from: number, to: number, { support, weigh }: Filter, edge: Edge): Taps {
  // When reducing, the filter widens by the same factor, which prevents aliasing.
  const scale = Math.max(1, from / to);
  const starts = [0];
  const sources: number[] = [];
  const weights: number[] = [];
  for (let i = 0; i < to; i++) {
    const centre = ((i + 0.5) * from) / to - 0.5;
    let total = 0;
    for (let at = Math.floor(centre - support * scale); at <= centre + support * scale; at++) {
      const weight = weigh((at - centre) / scale);
      if (weight === 0) continue;
      sources.push(edge(at, from));
      weights.push(weight);
      total += weight;
    }
    for (let tap = starts[i]; tap < weights.length; tap++) weights[tap] /= total;
    starts.push(weights.length);
  }
  return { starts: Int32Array.from(starts), sources: Int32Array.from(sources), weights: Float64Array.from(weights) };
}

function add(sums: Float64Array, source: Pixels['samples'], weight: number): void {
  for (let i = 0; i < sums.length; i++) sums[i] += weight * source[i];
}

function addWeightedByAlpha(sums: Float64Array, source: Pixels['samples'], weight: number, channels: number): void {
  const colours = channels - 1;
  for (let i = 0; i < sums.length; i += channels) {
    const alphaWeight = weight * (source[i + colours] + HIDDEN_WEIGHT);
    for (let c = i; c < i + colours; c++) sums[c] += alphaWeight * source[c];
    sums[i + colours] += alphaWeight;
  }
}

function resampleGreyRow(source: Float64Array, { starts, sources, weights }: Taps, row: Float32Array | Float64Array) {
  for (let x = 0; x < row.length; x++) {
    let sum = 0;
    for (let tap = starts[x], end = starts[x + 1]; tap < end; tap++) sum += weights[tap] * source[sources[tap]];
    row[x] = sum;
  }
}

function resampleRow(source: Float64Array, taps: Taps, channels: number, row: Float32Array | Float64Array): void {
  const { starts, sources, weights } = taps;
  for (let x = 0, to = 0; to < row.length; x++) {
    const first = starts[x];
    const end = starts[x + 1];
    for (let c = 0; c < channels; c++) {
      let sum = 0;
      for (let tap = first; tap < end; tap++) sum += weights[tap] * source[sources[tap] * channels + c];
      row[to++] = sum;
    }
  }
}

function divideByAlpha(row: Float32Array | Float64Array, channels: number): void {
  for (let i = 0, alpha = channels - 1; i < row.length; i += channels, alpha += channels) {
    const scale = row[alpha] && 1 / row[alpha];
    for (let c = i; c < alpha; c++) row[c] *= scale;
    row[alpha] -= HIDDEN_WEIGHT;
  }
}
