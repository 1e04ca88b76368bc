import { whiteOf, type Raster } from '../image/raster';
import type { Work } from '../work/work';
import type { Channel } from './channels';

/** Filtered noise is close to Gaussian, so hardly one value in a billion lies further out than this many deviations. */
const REACH = 6;
const BINS = 2 ** 16;

/**
 * The paper's point-wise nonlinearity: writes filtered noise to a channel of `target`, with the samples' mean and
 * contrast or, to `match` them, with their whole histogram. Several samples give the tones halfway between theirs.
 */
export function writeTones(
  noise: Float32Array,
  samples: Channel[],
  match: boolean,
  target: Raster,
  index: number,
  work: Work,
): void {
  const { width, height, channels, samples: out } = target;
  const { lowest, perBin } = rangeOf(noise, width, work);
  const binOf = (value: number) => Math.max(0, Math.min(BINS - 1, ((value - lowest) * perBin) | 0));
  let table: Float64Array;
  if (match) {
    const counts = new Uint32Array(BINS);
    for (let y = 0; y < height; y++) {
      work.progress(y / height / 2);
      for (let i = y * width, end = i + width; i < end; i++) counts[binOf(noise[i])]++;
    }
    table = matchingTable(counts, noise.length, samples);
  } else table = linearTable(samples, perBin > 0);

  const white = whiteOf(target);
  // Floats may pass black or white only as far as the samples do.
  const floor = Math.min(0, ...samples.map(({ sorted }) => sorted[0]));
  const ceiling = Math.max(1, ...samples.map(({ sorted }) => sorted[sorted.length - 1]));
  const rounding = target.depth === 32 ? 0 : 0.5;
  const levels = table.map((tone) => white * Math.max(floor, Math.min(ceiling, tone)) + rounding);
  for (let y = 0; y < height; y++) {
    work.progress(0.5 + y / height / 2);
    for (let i = y * width, end = i + width; i < end; i++) out[i * channels + index] = levels[binOf(noise[i])];
  }
}

/** Where the bins start, and how many there are to a unit. Noise that does not vary all falls in the first. */
function rangeOf(noise: Float32Array, width: number, work: Work) {
  const first = noise[0];
  let sum = 0;
  let squares = 0;
  for (let start = 0; start < noise.length; start += width) {
    work.checkpoint();
    for (let i = start; i < start + width; i++) {
      sum += noise[i] - first;
      squares += (noise[i] - first) ** 2;
    }
  }
  const deviation = Math.sqrt(squares / noise.length - (sum / noise.length) ** 2);
  const lowest = first + sum / noise.length - REACH * deviation;
  return { lowest, perBin: deviation > 0 ? BINS / (2 * REACH * deviation) : 0 };
}

function matchingTable(counts: Uint32Array, total: number, samples: Channel[]): Float64Array {
  const table = new Float64Array(BINS);
  for (let bin = 0, below = 0; bin < BINS; below += counts[bin++]) {
    const rank = (below + counts[bin] / 2) / total;
    for (const { sorted } of samples)
      table[bin] += sorted[Math.min(sorted.length - 1, Math.floor(rank * sorted.length))];
    table[bin] /= samples.length;
  }
  return table;
}

function linearTable(samples: Channel[], varies: boolean): Float64Array {
  const average = (name: 'mean' | 'deviation') => samples.reduce((sum, one) => sum + one[name], 0) / samples.length;
  const [mean, reach] = [average('mean'), varies ? REACH * average('deviation') : 0];
  return new Float64Array(BINS).map((_, bin) => mean + reach * ((2 * bin + 1) / BINS - 1));
}
