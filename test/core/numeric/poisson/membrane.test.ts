import { expect, test } from 'vitest';
import { createMembrane, solveMembrane } from '#core/numeric/poisson/membrane';
import { MEMBRANE_LANES } from '#core/numeric/poisson/membrane-layout';
import { Arena } from '#core/runtime/arena';

test('a membrane takes up a step of 100, and differs from the exact solution only by a small, smooth error', () => {
  const arena = new Arena();
  for (const [decayLength, seam] of [
    [4, 100],
    [13, 97],
    [20, 104],
  ]) {
    const membrane = createMembrane(arena, { width: 200, height: 200 }, decayLength);
    const at = (x, y = 100) => MEMBRANE_LANES * (y * membrane.width + x);
    for (let y = 1; y < 200; y++) [membrane.rhs[at(seam, y)], membrane.rhs[at(seam + 1, y)]] = [-100, 100];
    solveMembrane(arena, membrane);
    const row = Array.from({ length: 199 }, (_, x) => membrane.values[at(x)]);
    const errors = row.map(
      (value, x) => value - 50 * Math.sign(x - seam - 0.5) * Math.exp(-Math.abs(x - seam - 0.5) / decayLength),
    );
    expect(Math.max(...errors.map(Math.abs))).toBeLessThan(20);
    expect(Math.max(...errors.slice(1).map((error, x) => Math.abs(error - errors[x])))).toBeLessThan(5);
  }
  arena.close();
});
