import type { Point } from './box';

/** A projective map of the plane, row by row: (x, y) goes to (m0 x + m1 y + m2, m3 x + m4 y + m5) / (m6 x + m7 y + m8). */
export type Matrix3 = readonly number[];

export const MATRIX_LENGTH = 9;

export function translation(x: number, y: number): Matrix3 {
  return [1, 0, x, 0, 1, y, 0, 0, 1];
}

export function scaling(x: number, y = x): Matrix3 {
  return [x, 0, 0, 0, y, 0, 0, 0, 1];
}

/** Takes (0, 0) to `origin`, and (1, 0) to `origin` + `axis`, turning and scaling the rest with them. */
export function frame(origin: Point, axis: Point): Matrix3 {
  return [axis.x, -axis.y, origin.x, axis.y, axis.x, origin.y, 0, 0, 1];
}

/** The product, in which the last is applied first. */
export function compose(...matrices: Matrix3[]): Matrix3 {
  return matrices.reduce((a, b) => {
    const product: number[] = [];
    for (let row = 0; row < MATRIX_LENGTH; row += 3) {
      for (let k = 0; k < 3; k++) product.push(a[row] * b[k] + a[row + 1] * b[k + 3] + a[row + 2] * b[k + 6]);
    }
    return product;
  });
}

export function invert([a, b, c, d, e, f, g, h, i]: Matrix3): Matrix3 {
  const determinant = a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g);
  const rows = [
    [e * i - f * h, c * h - b * i, b * f - c * e],
    [f * g - d * i, a * i - c * g, c * d - a * f],
    [d * h - e * g, b * g - a * h, a * e - b * d],
  ];
  return rows.flat().map((value) => value / determinant);
}

/** The same map for coordinates that `change` has been applied to. */
export function conjugate(matrix: Matrix3, change: Matrix3): Matrix3 {
  return compose(change, matrix, invert(change));
}

export function project(m: ArrayLike<number>, x: number, y: number): Point {
  const w = m[6] * x + m[7] * y + m[8];
  return { x: (m[0] * x + m[1] * y + m[2]) / w, y: (m[3] * x + m[4] * y + m[5]) / w };
}

/** Where a small step across and one down lead at (x, y), for each unit of their length: the Jacobian's columns. */
export function jacobianAt(m: ArrayLike<number>, x: number, y: number): { across: Point; down: Point } {
  const w = m[6] * x + m[7] * y + m[8];
  const to = project(m, x, y);
  return {
    across: { x: (m[0] - to.x * m[6]) / w, y: (m[3] - to.y * m[6]) / w },
    down: { x: (m[1] - to.x * m[7]) / w, y: (m[4] - to.y * m[7]) / w },
  };
}

/** Takes (0, 0), (1, 0), (1, 1) and (0, 1) to the corners, or is undefined if those are not convex. */
export function unitSquareTo(corners: readonly Point[]): Matrix3 | undefined {
  const crosses = cornerCrossProducts(corners);
  if (!crosses.every((cross) => cross * crosses[0] > 0)) return undefined;
  const [origin, right, , below] = corners;
  // A corner's denominator is in proportion to the area of the triangle that the other three make.
  const a = crosses[3] / crosses[2];
  const b = crosses[1] / crosses[2];
  return [
    a * right.x - origin.x,
    b * below.x - origin.x,
    origin.x,
    a * right.y - origin.y,
    b * below.y - origin.y,
    origin.y,
    a - 1,
    b - 1,
    1,
  ];
}

/** The cross product of the two sides at each corner. A convex outline has four of one sign. */
export function cornerCrossProducts(corners: readonly Point[]): number[] {
  return corners.map((corner, i) => {
    const next = corners[(i + 1) % 4];
    const previous = corners[(i + 3) % 4];
    return (next.x - corner.x) * (previous.y - corner.y) - (next.y - corner.y) * (previous.x - corner.x);
  });
}
