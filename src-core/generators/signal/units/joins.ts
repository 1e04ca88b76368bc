import { fold } from '../../../numeric/edges';
import type { Arithmetic, Unit } from '../rig';

export const arithmetic: Unit<{ operation: Arithmetic; b: number }> = ({ rig, output, input }, settings) => {
  const [a, b, loop] = [input('a'), input('b', settings.b), rig.loops[settings.operation]];
  return () => loop(output, a, b, rig.bytes);
};

export const blend: Unit<{ share: number }> = ({ rig, output, input }, { share }) => {
  const [a, b, shares] = [input('a'), input('b'), input('share', share)];
  return () => rig.loops.blend(output, a, b, shares, rig.bytes);
};

/** Beyond this a push has no fraction left, and what is not a number has no place at all. */
const FURTHEST = 2 ** 23;

/** A push of 1/2 leaves a cell where it is. */
export const warp: Unit<{ distance: number }> = ({ rig, output, input }, { distance }) => {
  const { width, height, wrapsAcross, wrapsDown } = rig.grid;
  const [source, target] = [rig.view(input()), rig.view(output)];
  const [across, down] = [rig.view(input('across', 0.5)), rig.view(input('down', 0.5))];
  const shift = (push: number) => (Math.abs(push * distance) < FURTHEST ? 2 * distance * (push - 0.5) : 0);
  return () =>
    rig.eachRow((_, y) => {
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
