import { expect, test } from 'vitest';
import { fold, wrap } from '#core/numeric/edges';

test('edges fold any distance', () => {
  const folded = (wraps) => [-4, -1, 0, 2, 3, 4, 7].map((at) => fold(at, 3, wraps));
  expect(folded(true)).toEqual([2, 2, 0, 2, 0, 1, 1]);
  expect(folded(false)).toEqual([2, 0, 0, 2, 2, 1, 1]);
});

test('a fraction wraps too', () => {
  expect([-0.25, 1.5, 6.5].map((at) => wrap(at, 3))).toEqual([2.75, 1.5, 0.5]);
});
