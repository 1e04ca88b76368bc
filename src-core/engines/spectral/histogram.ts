import type { Work } from '../../runtime/work';

/**
 * The bins span this many standard deviations on each side of the mean. Filtered noise is close to Gaussian, so about
 * one value in a billion lies beyond each end.
 */
export const MAX_DEVIATIONS = 6;
export const BINS = 2 ** 16;
/** Values between checkpoints. */
const BATCH = 2 ** 16;

/** Where the bins start, and how many there are to a unit. Noise that does not vary all falls in the first. */
interface Binning {
  lowest: number;
  perBin: number;
}

export function fitBins(noise: Float32Array, work: Work): Binning {
  // The sums are taken relative to one of the values, which keeps the variance of constant noise at exactly 0.
  const first = noise[0];
  let sum = 0;
  let squares = 0;
  for (let start = 0; start < noise.length; start += BATCH) {
    work.checkpoint();
    for (let i = start, end = Math.min(noise.length, start + BATCH); i < end; i++) {
      const offset = noise[i] - first;
      sum += offset;
      squares += offset * offset;
    }
  }
  const deviation = Math.sqrt(squares / noise.length - (sum / noise.length) ** 2);
  const lowest = first + sum / noise.length - MAX_DEVIATIONS * deviation;
  return { lowest, perBin: deviation > 0 ? BINS / (2 * MAX_DEVIATIONS * deviation) : 0 };
}

export function binOf(value: number, { lowest, perBin }: Binning): number {
  return Math.max(0, Math.min(BINS - 1, ((value - lowest) * perBin) | 0));
}

/** For each bin, the fraction of the noise that lies below its middle. */
export function cumulativeHistogram(noise: Float32Array, bins: Binning, work: Work): Float64Array {
  const counts = new Uint32Array(BINS);
  for (let start = 0; start < noise.length; start += BATCH) {
    work.progress(start / noise.length);
    for (let i = start, end = Math.min(noise.length, start + BATCH); i < end; i++) counts[binOf(noise[i], bins)]++;
  }
  const ranks = new Float64Array(BINS);
  for (let bin = 0, below = 0; bin < BINS; below += counts[bin++])
    ranks[bin] = (below + counts[bin] / 2) / noise.length;
  return ranks;
}
