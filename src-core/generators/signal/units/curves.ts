import { rangeOf } from '../grid';
import type { Unit, Wiring } from '../rig';

export const scale: Unit<{ gain: number; offset: number }> = ({ rig, output, input }, { gain, offset }) => {
  const from = input();
  return () => rig.loops.scale(output, from, rig.bytes, gain, offset);
};

export const threshold: Unit<{ level: number; softness: number }> = ({ rig, output, input }, { level, softness }) => {
  const from = input();
  if (softness < 1e-6) return () => rig.loops.threshold(output, from, rig.bytes, level);
  return () => rig.loops.smoothStep(output, from, rig.bytes, 1 / softness, 0.5 - level / softness);
};

export const peak: Unit<{ centre: number; width: number }> = ({ rig, output, input }, { centre, width }) => {
  const from = input();
  return () => rig.loops.peak(output, from, rig.bytes, centre, 1 / width);
};

export const repeat: Unit<{ form: 'saw' | 'wave'; count: number; phase: number }> = (
  wiring,
  { form, count, phase },
) => {
  const { rig, output } = wiring;
  const from = wiring.input();
  if (form === 'saw') return () => rig.loops.fraction(output, from, rig.bytes, count, phase);
  return mapping(wiring, (value) => 0.5 - 0.5 * Math.cos(2 * Math.PI * (count * value + phase)));
};

/** Straight lines between heights at even steps from 0 to 1. */
export const curve: Unit<{ heights: number[] }> = (wiring, { heights }) => {
  const [table, last] = [Float64Array.from(heights), heights.length - 1];
  return mapping(wiring, (value) => {
    const place = value > 0 ? Math.min(1, value) * last : 0;
    const below = Math.min(last - 1, Math.floor(place));
    return table[below] + (place - below) * (table[below + 1] - table[below]);
  });
};

const BINS = 2 ** 16;

export const levels: Unit<{ spread: 'range' | 'even' }> = ({ rig, output, input }, { spread }) => {
  const from = input();
  const [source, target] = [rig.view(from), rig.view(output)];
  const bins = new Int32Array(target.buffer, output, rig.cells);
  const shares = new Float64Array(spread === 'even' ? BINS : 0);
  return () => {
    const { lowest, highest } = rangeOf(source);
    const span = highest - lowest || 1;
    if (spread === 'range') {
      for (let i = 0; i < target.length; i++) target[i] = (source[i] - lowest) / span;
      return;
    }
    rig.loops.quantise(output, from, rig.bytes, lowest, BINS / span, BINS - 1);
    shares.fill(0);
    for (let i = 0; i < bins.length; i++) shares[bins[i]]++;
    for (let bin = 0, below = 0; bin < BINS; bin++) {
      const count = shares[bin];
      shares[bin] = (below + count / 2) / bins.length;
      below += count;
    }
    for (let i = 0; i < bins.length; i++) target[i] = shares[bins[i]];
  };
};

function mapping({ rig, output, input }: Wiring, change: (value: number) => number): () => void {
  const [source, target] = [rig.view(input()), rig.view(output)];
  const { width } = rig.grid;
  return () =>
    rig.eachRow((_, y) => {
      for (let i = y * width, end = i + width; i < end; i++) target[i] = change(source[i]);
    });
}
