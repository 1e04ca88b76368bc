import { sameSize, type Size } from '../numeric/box';
import type { Wrap } from '../numeric/edges';
import { checkSize } from './limits';
import { createRaster, hasAlpha, whiteOf, type Raster, type Samples } from './raster';

/** For each result position along one axis, `count` source positions and their weights, which sum to 1. */
interface Taps {
  count: number;
  sources: Int32Array;
  weights: Float32Array;
}

const LOBES = 3;

/** The weight of a fully transparent pixel's colour, so that it is kept where no visible pixel is near. */
const HIDDEN_WEIGHT = 2 ** -30;

/**
 * Separable Lanczos-3 resampling, weighted by alpha and with no conversion to linear light. Along `wrap`, each edge
 * continues at the opposite one. sharp is not used: it can neither wrap nor keep floats, it rounds colours under low
 * alpha, and it differs between its builds.
 */
export async function resizeRaster(raster: Raster, size: Size, { wrap }: { wrap?: Wrap } = {}): Promise<Raster> {
  if (sameSize(raster, size)) return raster;
  checkSize(size, 'The resized picture');
  const { channels } = raster;
  const result = createRaster(size, raster);
  const horizontal = tapsFor(raster.width, size.width, wrap?.x);
  const vertical = tapsFor(raster.height, size.height, wrap?.y);
  const limits = clampRanges(raster);
  const blendedRows = new Float64Array(raster.width * channels);
  const row = new Float64Array(size.width * channels);
  for (let y = 0; y < size.height; y++) {
    blendedRows.fill(0);
    for (let tap = y * vertical.count; tap < (y + 1) * vertical.count; tap++) {
      const source = raster.samples.subarray(vertical.sources[tap] * blendedRows.length);
      if (vertical.weights[tap] === 0) continue;
      if (hasAlpha(raster)) addWeightedByAlpha(blendedRows, source, vertical.weights[tap], channels);
      else add(blendedRows, source, vertical.weights[tap]);
    }
    resampleRow(blendedRows, horizontal, channels, row);
    if (hasAlpha(raster)) divideByAlpha(row, channels);
    store(row, limits, result.samples.subarray(y * row.length), raster.depth === 32 ? 0 : 0.5);
  }
  return result;
}

function tapsFor(from: number, to: number, wrap = false): Taps {
  // When reducing, the kernel widens by the same factor, which prevents aliasing.
  const stretch = Math.max(1, from / to);
  const count = from === to ? 1 : Math.ceil(2 * LOBES * stretch);
  const sources = new Int32Array(to * count);
  const weights = new Float32Array(to * count);
  for (let i = 0; i < to; i++) {
    const centre = ((i + 0.5) * from) / to - 0.5;
    const first = Math.ceil(centre - count / 2);
    const kernel = Array.from({ length: count }, (_, tap) => lanczos((first + tap - centre) / stretch));
    const total = kernel.reduce((sum, weight) => sum + weight);
    kernel.forEach((weight, tap) => {
      const at = first + tap;
      sources[i * count + tap] = wrap ? ((at % from) + from) % from : Math.min(from - 1, Math.max(0, at));
      weights[i * count + tap] = weight / total;
    });
  }
  return { count, sources, weights };
}

function lanczos(distance: number): number {
  if (distance === 0) return 1;
  const angle = Math.PI * distance;
  return Math.abs(distance) < LOBES ? (LOBES * Math.sin(angle) * Math.sin(angle / LOBES)) / angle ** 2 : 0;
}

/** For each channel, the range to which the filter's ringing is clamped. Floats keep to the range of the source. */
function clampRanges(raster: Raster): [lowest: number, highest: number][] {
  const { samples, channels, depth } = raster;
  return Array.from({ length: channels }, (_, channel) => {
    if (depth !== 32) return [0, whiteOf(raster)];
    let [lowest, highest] = [Infinity, -Infinity];
    for (let i = channel; i < samples.length; i += channels) {
      if (samples[i] < lowest) lowest = samples[i];
      if (samples[i] > highest) highest = samples[i];
    }
    return [lowest, highest];
  });
}

function add(sums: Float64Array, source: Samples, weight: number): void {
  for (let i = 0; i < sums.length; i++) sums[i] += weight * source[i];
}

function addWeightedByAlpha(sums: Float64Array, source: Samples, weight: number, channels: number): void {
  const colours = channels - 1;
  for (let i = 0; i < sums.length; i += channels) {
    const alphaWeight = weight * (source[i + colours] + HIDDEN_WEIGHT);
    for (let c = i; c < i + colours; c++) sums[c] += alphaWeight * source[c];
    sums[i + colours] += alphaWeight;
  }
}

function resampleRow(source: Float64Array, { count, sources, weights }: Taps, channels: number, row: Float64Array) {
  for (let first = 0, o = 0; o < row.length; first += count) {
    for (let c = 0; c < channels; c++) {
      let sum = 0;
      for (let tap = first; tap < first + count; tap++) sum += weights[tap] * source[sources[tap] * channels + c];
      row[o++] = sum;
    }
  }
}

function divideByAlpha(row: Float64Array, channels: number): void {
  for (let i = 0, alpha = channels - 1; i < row.length; i += channels, alpha += channels) {
    const scale = row[alpha] && 1 / row[alpha];
    for (let c = i; c < alpha; c++) row[c] *= scale;
    row[alpha] -= HIDDEN_WEIGHT;
  }
}

function store(row: Float64Array, limits: [number, number][], target: Samples, rounding: number): void {
  limits.forEach(([lowest, highest], channel) => {
    for (let i = channel; i < row.length; i += limits.length) {
      const value = row[i];
      target[i] = (value < lowest ? lowest : value > highest ? highest : value) + rounding;
    }
  });
}
