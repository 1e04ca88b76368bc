import { compose, conjugate, frame, invert, jacobianAt, project, unitSquareTo } from '#core/numeric/matrix3';
import { hashUnit } from '#core/numeric/random';
import { describe, expect, test } from 'vitest';

const SQUARE = [
  { x: 0, y: 0 },
  { x: 1, y: 0 },
  { x: 1, y: 1 },
  { x: 0, y: 1 },
];
const near = ({ x, y }) => ({ x: expect.closeTo(x, 4), y: expect.closeTo(y, 4) });
const apply = (matrix, { x, y }) => project(matrix, x, y);

describe.for([1, 2, 3, 4, 5])('a homography from seed %i', (seed) => {
  const corners = SQUARE.map(({ x, y }, k) => ({
    x: 9 * x + 3 * hashUnit(seed, k, 0),
    y: 9 * y + 3 * hashUnit(seed, k, 1),
  }));
  const matrix = unitSquareTo(corners);
  const point = { x: hashUnit(seed, 5, 0), y: hashUnit(seed, 5, 1) };
  const turn = frame({ x: 0.1, y: 0.2 }, { x: 0, y: 0.5 });

  test('takes the unit square to its corners, and its inverse takes them back', () => {
    expect(SQUARE.map((corner) => apply(matrix, corner))).toEqual(corners.map(near));
    expect(corners.map((corner) => apply(invert(matrix), corner))).toEqual(SQUARE.map(near));
  });

  test('is applied after what follows it in a product', () => {
    expect(apply(compose(matrix, turn), point)).toEqual(
      near(apply(matrix, { x: 0.1 - point.y / 2, y: 0.2 + point.x / 2 })),
    );
  });

  test('does the same in other coordinates', () => {
    expect(apply(conjugate(matrix, turn), apply(turn, point))).toEqual(near(apply(turn, apply(matrix, point))));
  });

  test('has the Jacobian that small steps measure', () => {
    const slope = (dx, dy) => {
      const [a, b] = [-1e-4, 1e-4].map((step) => project(matrix, point.x + step * dx, point.y + step * dy));
      return near({ x: (b.x - a.x) / 2e-4, y: (b.y - a.y) / 2e-4 });
    };
    expect(jacobianAt(matrix, point.x, point.y)).toEqual({ across: slope(1, 0), down: slope(0, 1) });
  });

  test('does not exist for corners that cross', () => {
    expect(unitSquareTo([corners[0], corners[2], corners[1], corners[3]])).toBeUndefined();
  });
});
