import { expect, test } from 'vitest';
import { middleOf } from '#core/numeric/box';

test.each([
  [[10, 4], undefined, [3, 0, 4, 4]],
  [[4, 9], undefined, [0, 2, 4, 4]],
  [
    [8, 8],
    [200, 100],
    [0, 2, 8, 4],
  ],
  [
    [3, 3],
    [1, 1000],
    [1, 0, 1, 3],
  ],
])('the middle of %j in the shape of %j is %j', (picture, shape, [x, y, width, height]) => {
  const sizeOf = (sides) => sides && { width: sides[0], height: sides[1] };
  expect(middleOf(sizeOf(picture), sizeOf(shape))).toEqual({ x, y, width, height });
});
