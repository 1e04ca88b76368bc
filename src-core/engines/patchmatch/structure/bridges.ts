// Whether one smooth curve explains two ends of edges, and where it runs between them. Fits are made in a frame in
// which the gap runs from x = -1 to 1.
import type { Point } from '../../../numeric/box';
import { frame, invert, project, type Matrix3 } from '../../../numeric/matrix3';
import type { Analysis } from './analysis';
import { distanceFrom, fitCurves, heightAt, type CurveFit } from './curve-fit';
import { directionOf, distanceBetween, type EdgePoint } from './edges';
import { AHEAD, unlikeness, type End } from './ends';
import { TRACE_STEP } from './layout';

export interface Bridge {
  a: End;
  b: End;
  cost: number;
  /** From `a` to `b`. */
  points: EdgePoint[];
}

/** Each end must have been seen for this fraction of the gap, and both together for that, and `MIN_LENGTH` more. */
const MIN_EACH = 0.15;
const MIN_BOTH = 0.6;
const MIN_LENGTH = 20;
/** Less is enough for two ends that lie in one line, as few do by chance. */
const MIN_BOTH_IN_LINE = 0.3;
/** A fit takes about this many points of each end, from within this fraction of the gap. */
const FIT_POINTS = 24;
const FIT_EXTENT = 0.7;
/** A fit's cost is its error over what noise allows, and more for each further term, as more wrong pairs then fit. */
const CIRCLE_COST = 0.15;
const CONIC_COST = 0.35;
const MAX_COST = 1.2;
/** An edge with no partner is carried on for at most this many times the length that was seen. */
const LONE_GAP = 4;

export function bridgeBetween(analysis: Analysis, a: End, b: End): Bridge | undefined {
  const from = a.points[0];
  const to = b.points[0];
  const gap = distanceBetween(from, to);
  const evidence = Math.min(a.length, b.length) / gap;
  const seen = (a.length + b.length - MIN_LENGTH) / gap;
  if (gap < 2 * TRACE_STEP || evidence < MIN_EACH || seen < MIN_BOTH_IN_LINE) return undefined;
  const looks = areCocircular(a, b) ? unlikeness(a, b) : Infinity;
  if (!(looks <= 1)) return undefined;

  const axis = { x: (to.x - from.x) / 2, y: (to.y - from.y) / 2 };
  const toLevel = frame({ x: from.x + axis.x, y: from.y + axis.y }, axis);
  const sides = [a, b].map((end) => pointsNear(end, Math.max(FIT_POINTS, FIT_EXTENT * gap), invert(toLevel)));
  const { cost, coefficients } = bestFit(sides, gap, evidence, seen >= MIN_BOTH);
  if (!(cost < MAX_COST)) return undefined;

  const points = pointsAlong(coefficients, sides, toLevel, Math.ceil(gap / TRACE_STEP));
  // The edge was not seen on the known pixels that the bridge crosses, so those speak against it.
  const unseen = TRACE_STEP * points.filter(({ x, y }) => analysis.isKnown(x, y)).length;
  if (unseen > 30 + gap / 4 || (gap > 30 && !points.some(({ x, y }) => analysis.isWanted(x, y)))) return undefined;
  return { a, b, points, cost: cost + looks / 2 + unseen / 60 + gap / (a.length + b.length) / 4 };
}

/** On a circle both ends leave the chord at the same angle, and to the same side. This holds that only roughly. */
function areCocircular(a: End, b: End): boolean {
  const chord = directionOf(a.points[0], b.points[0]);
  const along = ({ direction }: End) => direction.x * chord.x + direction.y * chord.y;
  const across = ({ direction }: End) => direction.y * chord.x - direction.x * chord.y;
  if (along(a) < 0.35 || along(b) > -0.35) return false;
  return Math.abs(across(a) - across(b)) <= 0.25 + 0.35 * Math.abs(across(a) + across(b));
}

function pointsNear({ points }: End, extent: number, toFrame: Matrix3): Point[] {
  const count = points.findIndex((point) => distanceBetween(point, points[0]) > extent);
  const near = points.slice(0, count < 0 ? undefined : Math.max(count, 4));
  const stride = Math.ceil(near.length / FIT_POINTS);
  return near.filter((_, k) => k % stride === 0).map(({ x, y }) => project(toFrame, x, y));
}

/** The least cost among a line, a circle and a conic, and the closest of the fits that may be trusted. */
function bestFit(
  sides: Point[][],
  gap: number,
  evidence: number,
  mayBend: boolean,
): { cost: number; coefficients: Float64Array } {
  const own = sides.map(ownShape);
  const noise = (gap / 2) * Math.sqrt((own[0].error ** 2 + own[1].error ** 2) / 2);
  const weights = sides.flatMap((side) => side.map(() => 1 / side.length));
  const [line, circle, conic] = fitCurves(sides.flat(), weights, [2, 3, 5]);
  // In pixels. A lens bends a long line a little.
  const tolerance = 0.3 + noise / 2 + gap / 1000;
  const excess = ({ error }: CurveFit) => Math.sqrt(Math.max(0, ((gap / 2) * error) ** 2 - noise ** 2)) / tolerance;

  // Two straight edges that meet in a corner must not be rounded, so a clear bend has to show in the edges themselves.
  const bend = Math.abs(circle.coefficients[2]);
  const sign = Math.sign(circle.coefficients[2]);
  const seen = [-sign * own[0].bend, sign * own[1].bend];
  const isBent =
    Math.min(...seen) > 0.15 * bend && seen[0] + seen[1] > 0.9 * bend && own[0].length + own[1].length > 1.2;
  const isSlight = bend < (evidence > 1 ? 0.06 : 0.03);
  // A hyperbola would fit any such corner.
  const [, , c, d, e] = conic.coefficients;
  const isEllipse = mayBend && isBent && bend > 0.04 && d * d < 4 * c * (c + e) + 0.02;

  const doubt = 0.08 / evidence;
  const cost = Math.min(
    excess(line),
    mayBend && (isBent || isSlight) ? excess(circle) + CIRCLE_COST + doubt : Infinity,
    isEllipse ? excess(conic) + CONIC_COST + doubt : Infinity,
  );
  const isStraight = cost === excess(line) && cost < 0.3;
  return { cost, coefficients: (isEllipse ? conic : isStraight ? line : circle).coefficients };
}

/** The circle through one side's points: how far they lie from it, half its curvature, and the length that they span. */
function ownShape(side: Point[]): { error: number; bend: number; length: number } {
  const [from, to] = [side[0], side.at(-1)!];
  const axis = { x: (to.x - from.x) / 2, y: (to.y - from.y) / 2 };
  const toFrame = invert(frame({ x: from.x + axis.x, y: from.y + axis.y }, axis));
  const points = side.map(({ x, y }) => project(toFrame, x, y));
  const [{ error, coefficients }] = fitCurves(
    points,
    points.map(() => 1),
    [3],
  );
  const unit = Math.hypot(axis.x, axis.y);
  return { error: error * unit, bend: coefficients[2] / unit, length: 2 * unit };
}

/** The fit between the ends, bent a little more so that it meets both exactly. */
function pointsAlong(coefficients: Float64Array, sides: Point[][], toLevel: Matrix3, steps: number): EdgePoint[] {
  const [first, last] = sides.map((side) => {
    const near = side.slice(0, 4);
    return near.reduce((sum, point) => sum + distanceFrom(coefficients, point), 0) / near.length;
  });
  const points: EdgePoint[] = [];
  for (let k = 1; k < steps; k++) {
    const t = k / steps;
    const height = heightAt(coefficients, 2 * t - 1) + first + (last - first) * t * t * (3 - 2 * t);
    const { x, y } = project(toLevel, 2 * t - 1, height);
    points.push({ x, y, contrast: 0, sides: undefined });
  }
  return points;
}

/** A long, straight edge that finds no partner goes on to the photo's edge, if there is only hole on the way. */
export function toPhotoEdge(analysis: Analysis, end: End): EdgePoint[] | undefined {
  const [tip] = end.points;
  if (end.points.length < 12) return undefined;
  let longest = LONE_GAP * TRACE_STEP * end.points.length + 16;
  if (!analysis.isOutside(tip.x + longest * end.direction.x, tip.y + longest * end.direction.y)) return undefined;
  const near = end.points.slice(0, 80);
  const toLevel = frame(tip, directionOf(near.at(-1)!, tip));
  const toFrame = invert(toLevel);
  const [line] = fitCurves(
    near.map(({ x, y }) => project(toFrame, x, y)),
    near.map(() => 1),
    [2],
  );
  if (line.error > 0.8) return undefined;
  // Only a very straight edge goes all that way.
  if (line.error > 0.4) longest /= 2;
  const points: EdgePoint[] = [];
  for (let u = TRACE_STEP, outside = 0; u < longest; u += TRACE_STEP) {
    const point = project(toLevel, u, heightAt(line.coefficients, u));
    if (u > AHEAD && analysis.isKnown(point.x, point.y)) return undefined;
    points.push({ x: point.x, y: point.y, contrast: 0, sides: undefined });
    if (analysis.isOutside(point.x, point.y) && ++outside > 6)
      return points.some(({ x, y }) => analysis.isWanted(x, y)) ? points : undefined;
  }
  return undefined;
}
