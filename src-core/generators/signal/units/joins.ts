import { fold } from '../../../numeric/edges';
import type { Arithmetic, Unit } from '../context';

export const arithmetic: Unit<{ operation: Arithmetic; b: number }> = ({ context, output, input }, settings) => {
  const [a, b, loop] = [input('a'), input('b', settings.b), context.wasm[settings.operation]];
  return () => loop(output, a, b, context.bytes);
};

export const blend: Unit<{ share: number }> = ({ context, output, input }, { share }) => {
  const [a, b, shares] = [input('a'), input('b'), input('share', share)];
  return () => context.wasm.blend(output, a, b, shares, context.bytes);
};

/** Beyond this a push has no fraction left, and what is not a number has no place at all. */
const MAX_DISPLACEMENT = 2 ** 23;

/** A push of 1/2 leaves a cell where it is. */
export const warp: Unit<{ distance: number }> = ({ context, output, input }, { distance }) => {
  const { width, height, wrapsAcross, wrapsDown } = context.grid;
  const [source, target] = [context.view(input()), context.view(output)];
  const [across, down] = [context.view(input('across', 0.5)), context.view(input('down', 0.5))];
  const shift = (push: number) => (Math.abs(push * distance) < MAX_DISPLACEMENT ? 2 * distance * (push - 0.5) : 0);
  return () =>
    context.eachRow((_, y) => {
      for (let x = 0, at = y * width; x < width; x++, at++) {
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
        target[at] = upper + (v - row) * (lower - upper);
      }
    });
};
