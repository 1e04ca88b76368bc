import type { Box, Point } from '#core/numeric/box';

export const CORNER_NAMES = ['Top left corner', 'Top right corner', 'Bottom right corner', 'Bottom left corner'];

export function cornersOf({ x, y, width, height }: Box): Point[] {
  return [
    { x, y },
    { x: x + width, y },
    { x: x + width, y: y + height },
    { x, y: y + height },
  ];
}

/** The grid lines of a rectangle under the homography that takes it to these corners. None unless they are convex. */
export function perspectiveGrid(corners: Point[], steps: number): [Point, Point][] {
  const [a, b, c, d] = corners;
  const cross = (p: Point, q: Point, r: Point, s: Point) => (q.x - p.x) * (s.y - r.y) - (q.y - p.y) * (s.x - r.x);
  // The diagonals cross at these fractions of their lengths. A corner's homogeneous weight w, its distance from the
  // camera up to scale, is inversely proportional to its fraction of the diagonal.
  const alongFirst = cross(a, b, b, d) / cross(a, c, b, d);
  const alongSecond = cross(a, b, a, c) / cross(a, c, b, d);
  const weights = [1 / alongFirst, 1 / alongSecond, 1 / (1 - alongFirst), 1 / (1 - alongSecond)];
  if (!weights.every((weight) => weight > 0 && Number.isFinite(weight))) return [];
  // Perspective-correct interpolation: linear in homogeneous coordinates, then divided by w.
  const between = (from: number, to: number, t: number): Point => {
    const u = (1 - t) * weights[from];
    const v = t * weights[to];
    return {
      x: (u * corners[from].x + v * corners[to].x) / (u + v),
      y: (u * corners[from].y + v * corners[to].y) / (u + v),
    };
  };
  return Array.from({ length: steps - 1 }, (_, i) => (i + 1) / steps).flatMap((t): [Point, Point][] => [
    [between(0, 1, t), between(3, 2, t)],
    [between(0, 3, t), between(1, 2, t)],
  ]);
}
