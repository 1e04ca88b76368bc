import { addressOf } from '../../../runtime/wasm';
import { rangeOf } from '../grid';
import { asLevels, type Unit, type Wiring } from '../context';

export const scale: Unit<{ gain: number; offset: number }> = ({ context, output, input }, { gain, offset }) => {
  const from = addressOf(input());
  return () => context.wasm.scale(addressOf(output), from, context.bytes, gain, offset);
};

export const threshold: Unit<{ level: number; softness: number }> = (
  { context, output, input },
  { level, softness },
) => {
  const from = addressOf(input());
  if (softness < 1e-6) return () => context.wasm.threshold(addressOf(output), from, context.bytes, level);
  return () => context.wasm.smoothStep(addressOf(output), from, context.bytes, 1 / softness, 0.5 - level / softness);
};

export const peak: Unit<{ centre: number; width: number }> = ({ context, output, input }, { centre, width }) => {
  const from = addressOf(input());
  return () => context.wasm.peak(addressOf(output), from, context.bytes, centre, 1 / width);
};

export const repeat: Unit<{ form: 'saw' | 'wave'; count: number; phase: number }> = (
  wiring,
  { form, count, phase },
) => {
  const { context, output } = wiring;
  const from = addressOf(wiring.input());
  if (form === 'saw') return () => context.wasm.fraction(addressOf(output), from, context.bytes, count, phase);
  return mapValues(wiring, (value) => 0.5 - 0.5 * Math.cos(2 * Math.PI * (count * value + phase)));
};

/** Linear interpolation between heights that are evenly spaced from 0 to 1. */
export const curve: Unit<{ heights: number[] }> = (wiring, { heights }) => {
  const table = Float64Array.from(heights);
  const last = heights.length - 1;
  return mapValues(wiring, (value) => {
    const place = value > 0 ? Math.min(1, value) * last : 0;
    const below = Math.min(last - 1, Math.floor(place));
    return table[below] + (place - below) * (table[below + 1] - table[below]);
  });
};

const BINS = 2 ** 16;

/** Stretches the range to 0 to 1, or equalises the histogram: each value becomes the fraction of cells below it. */
export const levels: Unit<{ spread: 'range' | 'even' }> = ({ context, output, input }, { spread }) => {
  const source = input();
  const bins = asLevels(output);
  const cdf = new Float64Array(spread === 'even' ? BINS : 0);
  return () => {
    const { lowest, highest } = rangeOf(source);
    const span = highest - lowest || 1;
    if (spread === 'range') {
      for (let i = 0; i < output.length; i++) output[i] = (source[i] - lowest) / span;
      return;
    }
    context.wasm.quantise(addressOf(bins), addressOf(source), context.bytes, lowest, BINS / span, BINS - 1);
    cdf.fill(0);
    for (let i = 0; i < bins.length; i++) cdf[bins[i]]++;
    for (let bin = 0, below = 0; bin < BINS; bin++) {
      const count = cdf[bin];
      cdf[bin] = (below + count / 2) / bins.length;
      below += count;
    }
    for (let i = 0; i < bins.length; i++) output[i] = cdf[bins[i]];
  };
};

function mapValues({ context, output, input }: Wiring, change: (value: number) => number): () => void {
  const source = input();
  const { width } = context.grid;
  return () =>
    context.eachRow((start) => {
      for (let i = start, end = i + width; i < end; i++) output[i] = change(source[i]);
    });
}
