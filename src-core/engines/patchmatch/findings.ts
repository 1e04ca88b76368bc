// What the engine chose by itself, as the window shows it to the artist. Regions write theirs into shared memory.
import type { Box, Point } from '../../numeric/box';
import { IN_PLACE, type SourceMap } from '../../image/source-map';
import { conjugate, project, translation, type Matrix3 } from '../../numeric/matrix3';
import { sharedArray } from '../../runtime/shared-memory';
import type { Repeat } from './structure/repeats';

/** In the photo's pixels. */
export interface Findings {
  /** The edges that were carried through the hole, each as a few points. */
  lines: Point[][];
  /** The surfaces that were seen to recede, each as the corners of a rectangle on it, clockwise from the top left. */
  planes: Point[][];
  /** The box around all that was copied, in the picture that it was copied from. */
  sourceBox?: Box;
}

const CAPACITY = 2 ** 11;
/** A line's points stray from the edge by at most this many pixels of the level that it was traced in. */
const TOLERANCE = 1;
/** A plane is shown if its scale changes by a fraction between these over the hole's radius. */
const MIN_TILT = 0.015;
const MAX_TILT = 0.3;

export function createFindings(): Float32Array {
  return sharedArray(Float32Array, CAPACITY);
}

/** Each item is its count of points, negative for a plane, and their x and y. A count of 0 ends the list. */
export function writeFindings(
  findings: Float32Array,
  lines: { points: Point[]; toPhoto: Matrix3 }[],
  repeat: Repeat | undefined,
  repeatToPhoto: Matrix3,
): void {
  let at = 0;
  const write = (sign: number, points: Point[], toPhoto: Matrix3) => {
    if (at + 2 * points.length + 1 >= findings.length) return;
    findings[at++] = sign * points.length;
    for (const point of points) {
      ({ x: findings[at], y: findings[at + 1] } = project(toPhoto, point.x, point.y));
      at += 2;
    }
  };
  const corners = repeat && planeOf(repeat);
  if (corners) write(-1, corners, repeatToPhoto);
  for (const { points, toPhoto } of lines) write(1, [points[0], ...simplified(points, 0, points.length - 1)], toPhoto);
}

export function readFindings(regions: Float32Array[]): Findings {
  const findings: Findings = { lines: [], planes: [] };
  for (const values of regions) {
    for (let at = 0; values[at] !== 0; at += 1 + 2 * Math.abs(values[at])) {
      const points = Array.from({ length: Math.abs(values[at]) }, (_, k) => ({
        x: values[at + 1 + 2 * k],
        y: values[at + 2 + 2 * k],
      }));
      (values[at] < 0 ? findings.planes : findings.lines).push(points);
    }
  }
  return findings;
}

/** The points after `first` up to `last`, as Douglas and Peucker keep them. */
function simplified(points: Point[], first: number, last: number): Point[] {
  const from = points[first];
  const dx = points[last].x - from.x;
  const dy = points[last].y - from.y;
  let furthest = first;
  let most = TOLERANCE * Math.hypot(dx, dy);
  for (let k = first + 1; k < last; k++) {
    const distance = Math.abs((points[k].x - from.x) * dy - (points[k].y - from.y) * dx);
    if (distance <= most) continue;
    most = distance;
    furthest = k;
  }
  return furthest === first
    ? [points[last]]
    : [...simplified(points, first, furthest), ...simplified(points, furthest, last)];
}

/** A shift along a plane is the identity plus a matrix of rank 1, whose rows are the plane's vanishing line. */
function planeOf({ transform, centre, radius }: Repeat): Point[] | undefined {
  const m = conjugate(transform, translation(-centre.x, -centre.y));
  const determinant =
    m[0] * (m[4] * m[8] - m[5] * m[7]) - m[1] * (m[3] * m[8] - m[5] * m[6]) + m[2] * (m[3] * m[7] - m[4] * m[6]);
  const [a, b, c, d, e, f] = m.map((value, k) => value / Math.cbrt(determinant) - Number(k % 4 === 0));
  const tiltX = (a * c + d * f) / (c * c + f * f);
  const tiltY = (b * c + e * f) / (c * c + f * f);
  const tilt = radius * Math.hypot(tiltX, tiltY);
  if (!(tilt > MIN_TILT && tilt < MAX_TILT)) return undefined;
  const side = 1.5 * radius;
  return [
    [-side, -side],
    [side, -side],
    [side, side],
    [-side, side],
  ].map(([u, v]) => {
    const w = 1 - tiltX * u - tiltY * v;
    return { x: centre.x + u / w, y: centre.y + v / w };
  });
}

/** From a sample of the map's pixels. */
export function sourceBoxOf({ boxes, input, position, width }: SourceMap, sourceWidth: number): Box | undefined {
  const low = { x: Infinity, y: Infinity };
  const high = { x: -1, y: -1 };
  for (const box of boxes) {
    const step = Math.ceil(Math.min(box.width, box.height) / 48);
    for (let y = box.y; y < box.y + box.height; y += step) {
      for (let at = y * width + box.x, end = at + box.width; at < end; at += step) {
        if (input[at] === IN_PLACE) continue;
        const row = Math.floor(position[at] / sourceWidth);
        const column = position[at] - row * sourceWidth;
        low.x = Math.min(low.x, column);
        low.y = Math.min(low.y, row);
        high.x = Math.max(high.x, column);
        high.y = Math.max(high.y, row);
      }
    }
  }
  return high.x < 0 ? undefined : { ...low, width: high.x - low.x + 1, height: high.y - low.y + 1 };
}
