import type { Arena } from '../../runtime/arena';
import { addressOf } from '../../runtime/wasm';
import bindBands from './bands.generated';

/** The values below which each of `PROBABILITIES` of a plane lies. */
export type Quantiles = number[];

/** Closer together in the tails, where a texture's cracks and highlights are. */
const LOWER_HALF = [0, 0.001, 0.003, 0.008, 0.02, 0.04, 0.07, 0.11, 0.16, 0.22, 0.29, 0.36, 0.43];
const PROBABILITIES = [...LOWER_HALF, 0.5, ...LOWER_HALF.map((p) => 1 - p).reverse()];

const SAMPLES = 2 ** 14;
const BINS = 2048;
const CURVE_STEPS = 512;

export const medianOf = (quantiles: Quantiles) => quantiles[LOWER_HALF.length];
/** From the 7th percentile to the 93rd. */
export const spreadOf = (quantiles: Quantiles) => quantiles.at(-7)! - quantiles[6];

/** The Wasserstein barycentre of some distributions, which in one dimension is the weighted mean of their quantiles. */
export function barycentre(distributions: Quantiles[], shares: number[]): Quantiles {
  return PROBABILITIES.map((_, i) => distributions.reduce((sum, quantiles, k) => sum + shares[k] * quantiles[i], 0));
}

/** Measures and changes the histograms of planes that are in the arena. */
export class Histograms {
  private readonly wasm: ReturnType<typeof bindBands>;
  private readonly samples: Float32Array;
  private readonly bins: Int32Array;
  private readonly range: Float32Array;
  private readonly shifts: Float32Array;

  constructor(arena: Arena) {
    this.wasm = bindBands(arena.memory);
    this.samples = arena.take(Float32Array, SAMPLES);
    this.bins = arena.take(Int32Array, BINS);
    this.range = arena.take(Float32Array, 2);
    this.shifts = arena.zeros(Float32Array, CURVE_STEPS + 2);
  }

  quantilesOf(values: Float32Array): Quantiles {
    const { samples, bins, range } = this;
    const count = Math.min(SAMPLES, values.length);
    bins.fill(0);
    this.wasm.sampleHistogram(
      addressOf(values),
      addressOf(samples),
      addressOf(bins),
      addressOf(range),
      values.length,
      count,
      BINS,
    );
    const [low, high] = range;
    let bin = 0;
    let below = 0;
    return PROBABILITIES.map((probability) => {
      const rank = probability * count;
      while (below + bins[bin] < rank) below += bins[bin++];
      return low + ((high - low) * (bin + (rank - below) / bins[bin])) / BINS;
    });
  }

  /** Histogram matching: puts the values through the rising curve that gives them these quantiles. */
  match(values: Float32Array, wanted: Quantiles): void {
    const { shifts } = this;
    const found = this.quantilesOf(values);
    const last = found.length - 1;
    const step = (found[last] - found[0]) / CURVE_STEPS;
    if (step === 0) shifts[0] = medianOf(wanted) - found[0];
    for (let i = 0, knot = 0; step > 0 && i <= CURVE_STEPS; i++) {
      const value = found[0] + i * step;
      while (knot + 1 < last && found[knot + 1] < value) knot++;
      const along = (value - found[knot]) / (found[knot + 1] - found[knot] || 1);
      shifts[i] = wanted[knot] + along * (wanted[knot + 1] - wanted[knot]) - value;
    }
    this.wasm.shiftValues(addressOf(values), addressOf(shifts), found[0], step && 1 / step, CURVE_STEPS, values.length);
  }
}
