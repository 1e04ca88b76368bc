import { rangeOf } from '../grid';
import type { Unit, Wiring } from '../context';

export const scale: Unit<{ gain: number; offset: number }> = ({ context, output, input }, { gain, offset }) => {
  const from = input();
  return () => context.wasm.scale(output, from, context.bytes, gain, offset);
};

export const threshold: Unit<{ level: number; softness: number }> = (
  { context, output, input },
  { level, softness },
) => {
  const from = input();
  if (softness < 1e-6) return () => context.wasm.threshold(output, from, context.bytes, level);
  return () => context.wasm.smoothStep(output, from, context.bytes, 1 / softness, 0.5 - level / softness);
};

export const peak: Unit<{ centre: number; width: number }> = ({ context, output, input }, { centre, width }) => {
  const from = input();
  return () => context.wasm.peak(output, from, context.bytes, centre, 1 / width);
};

export const repeat: Unit<{ form: 'saw' | 'wave'; count: number; phase: number }> = (
  wiring,
  { form, count, phase },
) => {
  const { context, output } = wiring;
  const from = wiring.input();
  if (form === 'saw') return () => context.wasm.fraction(output, from, context.bytes, count, phase);
  return mapValues(wiring, (value) => 0.5 - 0.5 * Math.cos(2 * Math.PI * (count * value + phase)));
};

/** Straight lines between heights at even steps from 0 to 1. */
export const curve: Unit<{ heights: number[] }> = (wiring, { heights }) => {
  const [table, last] = [Float64Array.from(heights), heights.length - 1];
  return mapValues(wiring, (value) => {
    const place = value > 0 ? Math.min(1, value) * last : 0;
    const below = Math.min(last - 1, Math.floor(place));
    return table[below] + (place - below) * (table[below + 1] - table[below]);
  });
};

const BINS = 2 ** 16;

export const levels: Unit<{ spread: 'range' | 'even' }> = ({ context, output, input }, { spread }) => {
  const from = input();
  const [source, target] = [context.view(from), context.view(output)];
  const bins = new Int32Array(target.buffer, output, context.cells);
  const cdf = new Float64Array(spread === 'even' ? BINS : 0);
  return () => {
    const { lowest, highest } = rangeOf(source);
    const span = highest - lowest || 1;
    if (spread === 'range') {
      for (let i = 0; i < target.length; i++) target[i] = (source[i] - lowest) / span;
      return;
    }
    context.wasm.quantise(output, from, context.bytes, lowest, BINS / span, BINS - 1);
    cdf.fill(0);
    for (let i = 0; i < bins.length; i++) cdf[bins[i]]++;
    for (let bin = 0, below = 0; bin < BINS; bin++) {
      const count = cdf[bin];
      cdf[bin] = (below + count / 2) / bins.length;
      below += count;
    }
    for (let i = 0; i < bins.length; i++) target[i] = cdf[bins[i]];
  };
};

function mapValues({ context, output, input }: Wiring, change: (value: number) => number): () => void {
  const [source, target] = [context.view(input()), context.view(output)];
  const { width } = context.grid;
  return () =>
    context.eachRow((_, y) => {
      for (let i = y * width, end = i + width; i < end; i++) target[i] = change(source[i]);
    });
}
