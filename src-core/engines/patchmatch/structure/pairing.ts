// Joins the edges that end at the hole in pairs, where one smooth curve explains both (good continuation).
import type { Point } from '../../../numeric/box';
import { frame, invert, project } from '../../../numeric/matrix3';
import type { Analysis } from './analysis';
import { distanceFrom, fitCurves, heightAt, type CurveFit } from './curve-fit';
import { directionOf, distanceBetween, type Chain, type EdgePoint } from './edges';
import { COLOUR_FLOATS, TRACE_STEP } from './layout';

/** Where a chain stops at the hole. */
interface End {
  chain: Chain;
  /** The chain's measured points, from this end away. */
  points: EdgePoint[];
  isLast: boolean;
  /** Into the hole. */
  direction: Point;
  /** The mean colours to the left and right of `direction`. */
  sides: number[];
  /** How much edge was seen, in pixels. */
  length: number;
}

interface Bridge {
  a: End;
  b: End;
  cost: number;
  /** From `a` to `b`. */
  points: EdgePoint[];
}

/** An end counts if the hole begins within this many pixels ahead of it. */
const AHEAD = 20;

/** The chains that were joined across the hole, or carried through it to the photo's edge. */
export function joinEdges(analysis: Analysis, chains: Chain[], checkpoint: () => void): Chain[] {
  const joined = new Set<Chain>();
  const laid: Point[][] = [];
  let ends = chains.flatMap((chain) => endsOf(analysis, chain));
  let fresh = new Set(chains);
  for (let round = 0; round < 4 && fresh.size > 0; round++) {
    const bridges: Bridge[] = [];
    for (const [k, a] of ends.entries()) {
      checkpoint();
      for (let j = k + 1; j < ends.length; j++) {
        const b = ends[j];
        const bridge =
          a.chain !== b.chain && (fresh.has(a.chain) || fresh.has(b.chain)) && bridgeBetween(analysis, a, b);
        if (bridge) bridges.push(bridge);
      }
    }
    // A chain is joined once in a round, and is then judged again with its greater length.
    const used = new Set<Chain>();
    fresh = new Set();
    for (const { a, b, points, cost } of bridges.sort((p, q) => p.cost - q.cost)) {
      if (used.has(a.chain) || used.has(b.chain)) continue;
      if (cost > 0.8 && laid.some((other) => crossesNarrowly(points, other))) continue;
      const chain = [
        ...(a.isLast ? a.chain : reversed(a.chain)),
        ...points,
        ...(b.isLast ? reversed(b.chain) : b.chain),
      ];
      for (const { chain: part } of [a, b]) {
        used.add(part);
        joined.delete(part);
      }
      laid.push(points);
      joined.add(chain);
      fresh.add(chain);
    }
    ends = [...ends.filter(({ chain }) => !used.has(chain)), ...[...fresh].flatMap((chain) => endsOf(analysis, chain))];
  }
  for (const end of ends) {
    const points = toPhotoEdge(analysis, end);
    if (!points || laid.some((other) => crossesNarrowly(points, other))) continue;
    laid.push(points);
    if (end.isLast) end.chain.push(...points);
    else end.chain.unshift(...points.reverse());
    joined.add(end.chain);
  }
  return [...joined];
}

function swapSides(sides: ArrayLike<number>): Float32Array {
  const swapped = new Float32Array(2 * COLOUR_FLOATS);
  for (let c = 0; c < swapped.length; c++) swapped[c] = sides[c ^ COLOUR_FLOATS];
  return swapped;
}

function reversed(chain: Chain): Chain {
  return chain.map(({ x, y, contrast, sides }) => ({ x, y, contrast, sides: sides && swapSides(sides) })).reverse();
}

function endsOf(analysis: Analysis, chain: Chain): End[] {
  const measured = chain.filter(({ sides }) => sides);
  return [false, true].flatMap((isLast) => {
    const points = isLast ? measured.toReversed() : measured;
    const [tip] = points;
    const direction = directionOf(points[Math.min(points.length - 1, 12)], points[1]);
    let isAtHole = false;
    for (let k = 1; k <= AHEAD && !isAtHole; k++) {
      // An edge that grazes the hole is lost before it enters.
      for (let side = -4; side <= 4; side += 4)
        isAtHole ||= analysis.isWanted(
          tip.x + k * direction.x - side * direction.y,
          tip.y + k * direction.y + side * direction.x,
        );
    }
    if (!isAtHole) return [];
    const near = points.slice(0, 16);
    const mean = Array.from(
      { length: 2 * COLOUR_FLOATS },
      (_, c) => near.reduce((sum, { sides }) => sum + sides![c], 0) / near.length,
    );
    const sides = isLast ? mean : [...swapSides(mean)];
    // An edge that leaves the window, or runs into more hole, is longer than what was seen.
    const far = points.at(-1)!;
    const onward = directionOf(points[Math.max(0, points.length - 8)], far);
    const isCutOff = !analysis.isKnown(far.x + 8 * onward.x, far.y + 8 * onward.y);
    return { chain, points, isLast, direction, sides, length: TRACE_STEP * points.length * (isCutOff ? 2 : 1) };
  });
}

/** How unlike two facing ends look: 0 for the same, and about 1 for the most that one edge changes. */
function unlikeness({ sides: a }: End, { sides: b }: End): number {
  let product = 0;
  let squaresA = 0;
  let squaresB = 0;
  let shift = 0;
  for (let c = 0; c < COLOUR_FLOATS; c++) {
    const stepA = a[c + COLOUR_FLOATS] - a[c];
    const stepB = b[c] - b[c + COLOUR_FLOATS];
    product += stepA * stepB;
    squaresA += stepA * stepA;
    squaresB += stepB * stepB;
    shift +=
      Math.min((a[c] - b[c + COLOUR_FLOATS]) ** 2, (a[c + COLOUR_FLOATS] - b[c]) ** 2) +
      0.25 * ((a[c] - b[c + COLOUR_FLOATS]) ** 2 + (a[c + COLOUR_FLOATS] - b[c]) ** 2);
  }
  const both = Math.sqrt(squaresA * squaresB);
  return (1 - product / both) / 0.5 + (Math.log(squaresA / squaresB) / 3) ** 2 + shift / (2 * both + 3000);
}

function bridgeBetween(analysis: Analysis, a: End, b: End): Bridge | undefined {
  const [from, to] = [a.points[0], b.points[0]];
  const gap = distanceBetween(from, to);
  if (gap < 2 * TRACE_STEP || Math.min(a.length, b.length) < 0.15 * gap || a.length + b.length < 20 + 0.6 * gap)
    return undefined;
  const chord = directionOf(from, to);
  const along = (end: End) => end.direction.x * chord.x + end.direction.y * chord.y;
  const across = (end: End) => end.direction.y * chord.x - end.direction.x * chord.y;
  // On a circle both ends leave the chord at the same angle, to the same side.
  if (
    along(a) < 0.35 ||
    along(b) > -0.35 ||
    Math.abs(across(a) - across(b)) > 0.25 + 0.35 * Math.abs(across(a) + across(b))
  )
    return undefined;
  const looks = unlikeness(a, b);
  if (looks > 1) return undefined;

  const half = gap / 2;
  const toLevel = frame({ x: (from.x + to.x) / 2, y: (from.y + to.y) / 2 }, { x: half * chord.x, y: half * chord.y });
  const toFrame = invert(toLevel);
  const sides = [a, b].map(({ points }) => {
    const extent = Math.max(24, 0.7 * gap);
    const count = points.findIndex((point) => distanceBetween(point, points[0]) > extent);
    const near = points.slice(0, count < 0 ? undefined : Math.max(count, 4));
    const stride = Math.ceil(near.length / 24);
    return near.filter((_, k) => k % stride === 0).map(({ x, y }) => project(toFrame, x, y));
  });
  const weightsOf = (side: Point[]) => side.map(() => 1 / side.length);
  const own = sides.map(ownShape);
  const noise = half * Math.sqrt((own[0].error ** 2 + own[1].error ** 2) / 2);
  const fits = fitCurves(sides.flat(), sides.flatMap(weightsOf), [2, 3, 5]);
  const tolerance = 0.3 + 0.5 * noise + 0.001 * gap;
  const excess = ({ error }: CurveFit) => Math.sqrt(Math.max(0, (half * error) ** 2 - noise ** 2)) / tolerance;
  // With more terms, more pairs of unrelated edges fit.
  const bend = Math.abs(fits[1].coefficients[2]);
  // Two straight edges that meet in a corner must not be rounded, so a bend has to show in the edges themselves.
  const sign = Math.sign(fits[1].coefficients[2]);
  const seenBends = [-sign * own[0].bend, sign * own[1].bend];
  const isBent =
    Math.min(...seenBends) > 0.15 * bend &&
    seenBends[0] + seenBends[1] > 0.9 * bend &&
    own[0].length + own[1].length > 1.2;
  const [, , c, d, e] = fits[2].coefficients;
  const isArc = isBent && bend > 0.04 && d * d < 4 * c * (c + e) + 0.02;
  const evidence = Math.min(a.length, b.length) / gap;
  const costs = [
    excess(fits[0]),
    isBent || bend < 0.03 ? excess(fits[1]) + 0.15 + Math.min(0.6, 0.08 / evidence) : Infinity,
    isArc ? excess(fits[2]) + 0.35 + 0.08 / evidence : Infinity,
  ];
  const least = Math.min(...costs);
  if (!(least < 1.2)) return undefined;

  // The closest fit draws the bridge, which is bent a little more to meet both ends exactly.
  const { coefficients } = fits[isArc ? 2 : costs[0] === least && excess(fits[0]) < 0.3 ? 0 : 1];
  const [first, last] = sides.map((side) => {
    const near = side.slice(0, 4);
    return near.reduce((sum, point) => sum + distanceFrom(coefficients, point), 0) / near.length;
  });
  const steps = Math.ceil(gap / TRACE_STEP);
  const points: EdgePoint[] = [];
  let seen = 0;
  let wanted = 0;
  for (let k = 1; k < steps; k++) {
    const t = k / steps;
    const v = heightAt(coefficients, 2 * t - 1) + first + (last - first) * t * t * (3 - 2 * t);
    const point = project(toLevel, 2 * t - 1, v);
    if (analysis.isKnown(point.x, point.y)) seen += TRACE_STEP;
    if (analysis.isWanted(point.x, point.y)) wanted++;
    points.push({ x: point.x, y: point.y, contrast: 0, sides: undefined });
  }
  if (seen > 30 + 0.25 * gap || (wanted === 0 && gap > 30)) return undefined;
  return { a, b, points, cost: least + 0.5 * looks + seen / 60 + gap / (a.length + b.length) / 4 };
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

/** A long, straight edge that finds no partner goes on to the photo's edge, if there is only hole on the way. */
function toPhotoEdge(analysis: Analysis, end: End): EdgePoint[] | undefined {
  const [tip] = end.points;
  if (end.points.length < 12) return undefined;
  const longest = 1.5 * end.length + 16;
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

/** Whether two bridges cross at a small angle, as when parallel lines are paired one off. */
function crossesNarrowly(a: Point[], b: Point[]): boolean {
  if (a.length < 2 || b.length < 2) return false;
  const [p, q] = [directionOf(a[0], a.at(-1)!), directionOf(b[0], b.at(-1)!)];
  if (Math.abs(p.x * q.x + p.y * q.y) < 0.9) return false;
  const along = ({ x, y }: Point) => x * p.x + y * p.y;
  const across = ({ x, y }: Point) => y * p.x - x * p.y;
  const other = along(b[0]) < along(b.at(-1)!) ? b : b.toReversed();
  let lowest = Infinity;
  let highest = -Infinity;
  for (let i = 0, j = 0; i < a.length; i += 2) {
    while (j < other.length && along(other[j]) < along(a[i])) j++;
    if (j === 0 || j === other.length) continue;
    lowest = Math.min(lowest, across(other[j]) - across(a[i]));
    highest = Math.max(highest, across(other[j]) - across(a[i]));
  }
  return lowest < 0.5 && highest > -0.5;
}
