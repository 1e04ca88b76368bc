import { expect, test } from 'vitest';
import { fold, mirrorPosition, wrap, wrapOrClamp } from '#core/numeric/edges';

test('edges fold any distance', () => {
  const folded = (wraps) => [-4, -1, 0, 2, 3, 4, 7].map((at) => fold(at, 3, wraps));
  expect(folded(true)).toEqual([2, 2, 0, 2, 0, 1, 1]);
  expect(folded(false)).toEqual([2, 0, 0, 2, 2, 1, 1]);
});

test('a fraction wraps too', () => {
  expect([-0.25, 1.5, 6.5].map((at) => wrap(at, 3))).toEqual([2.75, 1.5, 0.5]);
});

test('an edge that does not wrap can be clamped', () => {
  const addressed = (wraps) => [-4, -1, 0, 2, 3, 7].map((at) => wrapOrClamp(at, 3, wraps));
  expect(addressed(true)).toEqual([2, 2, 0, 2, 0, 1]);
  expect(addressed(false)).toEqual([0, 0, 0, 2, 2, 2]);
});

test('a position mirrors about the outer edges of the pixels', () => {
  expect([-0.25, 3, 3.5, 6.5].map((at) => mirrorPosition(at, 3))).toEqual([0.25, 3, 2.5, 0.5]);
});
