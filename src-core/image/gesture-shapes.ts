// What a gesture of a painting tool covers. The window's preview and the stored mask are both drawn from these shapes.
import type { Box, Point, Size } from '../numeric/box';

/** A place where the brush was. Pixel (0, 0) has its centre at (0.5, 0.5). */
export interface Dab extends Point {
  radius: number;
}

/** The first and last dab of a stretch that closes on itself. */
type Loop = [first: number, last: number];

export type Gesture = ({ kind: 'stroke'; points: Dab[]; loops?: Loop[] } | { kind: 'polygon'; points: Point[] }) & {
  erase: boolean;
  /** It was made in a view that repeats a picture of this size, so what passes one edge comes in at the other. */
  period?: Size;
};

/** No view shows more copies than this to either side of the one where a gesture began. */
const MAX_PERIODS = 2;

/** Plain strokes and polygons that together cover the gesture, with its loops and its repeats. */
export function shapesOf(gesture: Gesture): Gesture[] {
  const { erase, points } = gesture;
  const loops = gesture.kind === 'stroke' ? (gesture.loops ?? []) : [];
  const insides = loops.map(([first, last]): Gesture => ({
    kind: 'polygon',
    erase,
    points: points.slice(first, last + 1),
  }));
  return shiftsOf(gesture).flatMap((by) => [gesture, ...insides].map((shape) => shiftGesture(shape, by)));
}

export function shiftGesture(gesture: Gesture, by: Point): Gesture {
  const points = gesture.points.map((point) => ({ ...point, x: point.x + by.x, y: point.y + by.y }));
  return { ...gesture, points } as Gesture;
}

/** The whole pixels that the points, and any radius around them, reach into. */
export function boundsOf(points: readonly (Point & Partial<Dab>)[]): Box {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y, radius = 0 } of points) {
    left = Math.min(left, Math.floor(x - radius));
    top = Math.min(top, Math.floor(y - radius));
    right = Math.max(right, Math.floor(x + radius) + 1);
    bottom = Math.max(bottom, Math.floor(y + radius) + 1);
  }
  return { x: left, y: top, width: right - left, height: bottom - top };
}

/** The stretches of a stroke that leave their own paint and then meet it again. */
export function findLoops(dabs: readonly Dab[]): Loop[] {
  const loops: Loop[] = [];
  for (let last = dabs.length - 1; last > 2; last--) {
    const end = dabs[last];
    for (let first = 1; first < last - 1; first++) {
      const reach = end.radius + dabs[first].radius;
      if (gapBetween(dabs[first - 1], dabs[first], dabs[last - 1], end) > reach) continue;
      if (dabs.slice(first, last - 1).some((dab) => distanceTo(dab, dabs[last - 1], end) > reach)) {
        // From the nearer ends of the two segments, so that tails which cross add no fill of their own.
        const from = distanceTo(dabs[first - 1], dabs[last - 1], end) <= reach ? first - 1 : first;
        loops.push([from, distanceTo(end, dabs[first - 1], dabs[first]) <= reach ? last : last - 1]);
        last = first;
      }
      break;
    }
  }
  return loops;
}

function shiftsOf({ period, points }: Gesture): Point[] {
  if (!period) return [{ x: 0, y: 0 }];
  const box = boundsOf(points);
  const along = (start: number, length: number, side: number) =>
    Array.from({ length: 2 * MAX_PERIODS + 1 }, (_, k) => (k - MAX_PERIODS) * side).filter(
      (shift) => start + shift < side && start + length + shift > 0,
    );
  return along(box.y, box.height, period.height).flatMap((y) =>
    along(box.x, box.width, period.width).map((x) => ({ x, y })),
  );
}

/** The distance between the segments ab and cd. */
function gapBetween(a: Point, b: Point, c: Point, d: Point): number {
  if (sideOf(a, b, c) * sideOf(a, b, d) < 0 && sideOf(c, d, a) * sideOf(c, d, b) < 0) return 0;
  return Math.min(distanceTo(a, c, d), distanceTo(b, c, d), distanceTo(c, a, b), distanceTo(d, a, b));
}

function sideOf(from: Point, to: Point, point: Point): number {
  return (to.x - from.x) * (point.y - from.y) - (to.y - from.y) * (point.x - from.x);
}

function distanceTo(point: Point, from: Point, to: Point): number {
  const dx = to.x - from.x;
  const dy = to.y - from.y;
  const along = Math.min(
    1,
    Math.max(0, ((point.x - from.x) * dx + (point.y - from.y) * dy) / (dx * dx + dy * dy) || 0),
  );
  return Math.sqrt((from.x + along * dx - point.x) ** 2 + (from.y + along * dy - point.y) ** 2);
}
