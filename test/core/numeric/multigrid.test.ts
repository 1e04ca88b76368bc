import { createPoissonSystem, solvePoisson } from '#core/numeric/poisson/multigrid';
import { Random } from '#core/numeric/random';
import { Arena } from '#core/runtime/arena';
import { expect, test } from 'vitest';
import { inBox } from '../../support/pictures';
import { table } from '../engines/patchmatch/plain/features';
import { gridWhere, indexIn } from './span-grids';

test.each([
  ['a box', () => true],
  ['a slanting band', (x, y) => Math.abs(x - y - 2) < 4],
  ['two blobs, rows apart', (x, y) => inBox(0, 0, 9, 5)(x, y) || inBox(12, 9, 9, 7)(x, y)],
])('on %s, the multigrid solver agrees with plain Gauss-Seidel', (_, inShape) => {
  const isMarked = (x, y) => inBox(0, 0, 21, 16)(x, y) && inShape(x, y);
  const arena = new Arena();
  const system = createPoissonSystem(arena, gridWhere(arena, 21, 16, isMarked));
  const { grid, weights, rhs } = system;
  const random = new Random(3);
  const cells = table(21, 16, (x, y) => {
    if (!isMarked(x, y)) return [];
    const at = indexIn(grid, x, y);
    const weight = (marked) => (marked ? 0.2 + random.unit() : 0);
    weights.set([weight(isMarked(x + 1, y)), weight(isMarked(x, y + 1)), random.unit() < 0.1 ? 1 : 0], at);
    for (let c = 0; c < 4; c++) rhs[at + c] = 20 * random.unit() - 10;
    return [{ at, above: indexIn(grid, x, y - 1), below: indexIn(grid, x, y + 1) }];
  }).flat();

  const plain = new Float64Array(weights.length);
  for (let pass = 0; pass < 1500; pass++) {
    for (const { at, above, below } of cells) {
      const [right, down, left, up] = [weights[at], weights[at + 1], weights[at - 4], weights[above + 1]];
      for (let c = 0; c < 4; c++) {
        const neighbours =
          right * plain[at + c + 4] + left * plain[at + c - 4] + down * plain[below + c] + up * plain[above + c];
        plain[at + c] = (rhs[at + c] + neighbours) / (right + down + left + up + weights[at + 2]);
      }
    }
  }
  const errors = solvePoisson(arena, system, 8, () => {}).map((value, k) => Math.abs(value - plain[k]));
  expect(Math.max(...plain)).toBeGreaterThan(5);
  expect(Math.max(...errors)).toBeLessThan(0.01);
  arena.close();
});

test('a slanting stroke stores little more than its own pixels', () => {
  const arena = new Arena();
  expect(gridWhere(arena, 300, 300, (x, y) => Math.abs(x - y) < 10).cells).toBeLessThan(300 * 24);
  arena.close();
});
