import { fold } from '../../../numeric/edges';
import { addressOf } from '../../../runtime/wasm';
import type { Unit } from '../context';

type Arithmetic = 'add' | 'subtract' | 'multiply' | 'divide' | 'minimum' | 'maximum' | 'difference' | 'power';

export const arithmetic: Unit<{ operation: Arithmetic; b: number }> = ({ context, output, input }, settings) => {
  const a = addressOf(input('a'));
  const b = addressOf(input('b', settings.b));
  const operate = context.wasm[settings.operation];
  return () => operate(addressOf(output), a, b, context.bytes);
};

export const blend: Unit<{ share: number }> = ({ context, output, input }, { share }) => {
  const a = addressOf(input('a'));
  const b = addressOf(input('b'));
  const fractions = addressOf(input('share', share));
  return () => context.wasm.blend(addressOf(output), a, b, fractions, context.bytes);
};

/** From here on an f32 has no fractional bits. Such a displacement counts as none, and so does NaN. */
const MAX_DISPLACEMENT = 2 ** 23;

/** A displacement map, sampled bilinearly. A value of 1/2 leaves a cell where it is. */
export const warp: Unit<{ distance: number }> = ({ context, output, input }, { distance }) => {
  const { width, height, wrapsAcross, wrapsDown } = context.grid;
  const source = input();
  const across = input('across', 0.5);
  const down = input('down', 0.5);
  const shift = (value: number) => (Math.abs(value * distance) < MAX_DISPLACEMENT ? 2 * distance * (value - 0.5) : 0);
  return () =>
    context.eachRow((start, y) => {
      for (let x = 0, at = start; x < width; x++, at++) {
        const u = x - shift(across[at]);
        const v = y - shift(down[at]);
        const column = Math.floor(u) | 0;
        const row = Math.floor(v) | 0;
        const left = fold(column, width, wrapsAcross);
        const right = fold(column + 1, width, wrapsAcross);
        const top = width * fold(row, height, wrapsDown);
        const bottom = width * fold(row + 1, height, wrapsDown);
        const upper = source[top + left] + (u - column) * (source[top + right] - source[top + left]);
        const lower = source[bottom + left] + (u - column) * (source[bottom + right] - source[bottom + left]);
        output[at] = upper + (v - row) * (lower - upper);
      }
    });
};
