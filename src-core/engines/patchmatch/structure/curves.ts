import type { Point } from '../../../numeric/box';
import { project } from '../../../numeric/matrix3';
import type { Analysis } from './analysis';
import { directionOf, distanceBetween, traceEdges, type Chain } from './edges';
import { COLOUR_FLOATS, TRACE_STEP } from './layout';
import { crossesNarrowly, joinEdges } from './pairing';

/** An edge that has been carried through the hole. */
export interface Curve {
  analysis: Analysis;
  chain: Chain;
  /** The points that were not measured, in pixels of the finest level. */
  bridges: Point[];
  /** The mean step in colour from its left to its right, and the mean steepness of that. */
  step: number[];
  contrast: number;
  /** The fraction of its known length on which it was seen, which is low for a dashed edge. */
  solidity: number;
  /** Its contrast over how much its sides change along it, which is low for grain. */
  clarity: number;
  /** How far it usually strays from a smooth course, in pixels of the finest level. */
  roughness: number;
  /** The length that was seen over the length that was bridged, and much less for a dashed edge. */
  evidence: number;
}

/** The clarity from which an edge is no grain. */
export const CLEAR = 3;
/** A tube would draw a dashed edge solid. A faint edge is lost here and there, but a sharp one has real gaps. */
const MIN_SOLIDITY = 0.75;
const MIN_SHARP_SOLIDITY = 0.86;
const SHARP = 5;
/** A curve needs this much evidence times clarity, and more if it has no partner, as nothing else says that it goes on. */
const MIN_SUPPORT = 0.6;
const MIN_LONE_SUPPORT = 1.4;
/** Roughness is measured between points that are this many apart. */
const ROUGH_SPAN = 3;
/** The cosines of 14 and 4 degrees. */
const SIDE_BY_SIDE = 0.97;
const PARALLEL = 0.9976;
/** An edge that is rougher than this many pixels of its level is ragged, as mortar is. */
const RAGGED = 0.2;

/** The curves of each level, from the finest on. A coarser level adds the soft and ragged edges that the finer missed. */
export function findCurves(levels: Analysis[], radius: number, checkpoint: () => void): Curve[] {
  const curves: Curve[] = [];
  for (const analysis of levels) {
    const finer = [...curves];
    const chains = traceEdges(analysis, 40 + (2.2 * radius) / analysis.scale, checkpoint);
    for (const chain of joinEdges(analysis, chains, checkpoint)) {
      const curve = describe(analysis, chain);
      const isExplained = finer.some(
        (other) => runsAlong(curve, other) || crossesNarrowly(curve.bridges, other.bridges),
      );
      if (!isExplained && isSolid(curve) && isBorneOut(curve)) curves.push(curve);
    }
  }
  // A faint edge that would cut a strong one is more likely grain, or ends behind it.
  return curves.filter(
    (curve) =>
      curve.clarity >= CLEAR || !curves.some((other) => other.contrast > 2.2 * curve.contrast && meets(curve, other)),
  );
}

function isSolid({ solidity, clarity }: Curve): boolean {
  return solidity > (clarity >= SHARP ? MIN_SHARP_SOLIDITY : MIN_SOLIDITY);
}

function isBorneOut({ chain, evidence, clarity }: Curve): boolean {
  return evidence * clarity >= (chain[0].sides && chain.at(-1)!.sides ? MIN_SUPPORT : MIN_LONE_SUPPORT);
}

export function isBent(bridges: Point[]): boolean {
  const first = bridges[0];
  const middle = bridges[bridges.length >> 1];
  const chord = directionOf(first, bridges.at(-1)!);
  const sag = Math.abs((middle.x - first.x) * chord.y - (middle.y - first.y) * chord.x);
  return sag > 1 + 0.02 * distanceBetween(first, bridges.at(-1)!);
}

function describe(analysis: Analysis, chain: Chain): Curve {
  const measured = chain.filter(({ sides }) => sides);
  const bridges = chain.filter(({ sides }) => !sides).map(({ x, y }) => project(analysis.toFinest, x, y));
  const length = chain.reduce(
    (sum, point, k) => sum + (k > 0 && point.sides && chain[k - 1].sides ? distanceBetween(point, chain[k - 1]) : 0),
    0,
  );
  const solidity = Math.min(1, (TRACE_STEP * measured.length) / length);
  const contrast = measured.reduce((sum, point) => sum + point.contrast, 0) / measured.length;
  const change =
    measured
      .slice(3)
      .reduce(
        (sum, { sides }, k) =>
          sum +
          Math.abs(sides![0] - measured[k].sides![0]) +
          Math.abs(sides![COLOUR_FLOATS] - measured[k].sides![COLOUR_FLOATS]),
        0,
      ) /
    (measured.length - 3);
  const step = Array.from(
    { length: COLOUR_FLOATS },
    (_, c) => measured.reduce((sum, { sides }) => sum + sides![COLOUR_FLOATS + c] - sides![c], 0) / measured.length,
  );
  return {
    analysis,
    chain,
    bridges,
    step,
    clarity: contrast / change,
    contrast,
    solidity,
    roughness: analysis.scale * roughnessOf(chain),
    evidence: Math.min(3, measured.length / bridges.length) * solidity ** 4,
  };
}

/** The median distance of a point from the cubic through four others, two to each side. A steady bend has none. */
function roughnessOf(chain: Chain): number {
  const misses: number[] = [];
  for (let k = 2 * ROUGH_SPAN; k < chain.length - 2 * ROUGH_SPAN; k++) {
    const points = [-2, -1, 0, 1, 2].map((n) => chain[k + n * ROUGH_SPAN]);
    if (!points.every(({ sides }) => sides)) continue;
    const { x, y } = directionOf(points[1], points[3]);
    const [a, b, c, d, e] = points.map((point) => point.x * y - point.y * x);
    misses.push(Math.abs(c - (4 * (b + d) - a - e) / 6));
  }
  return misses.sort((a, b) => a - b)[misses.length >> 1] ?? 0;
}

function runsAlong({ bridges, analysis }: Curve, other: Curve): boolean {
  const near = [0.25, 0.5, 0.75].filter((t) => {
    const point = bridges[Math.floor(t * bridges.length)];
    return other.bridges.some((own) => distanceBetween(own, point) < 2 * analysis.scale);
  });
  return near.length >= 2;
}

function cosineBetween(a: Curve, b: Curve): number {
  const [p, q] = [a, b].map(({ bridges }) => directionOf(bridges[0], bridges.at(-1)!));
  return Math.abs(p.x * q.x + p.y * q.y);
}

/** Whether it is one of several straight, ragged and parallel edges, as the courses of a wall seen square on are. */
export function isCourse(curve: Curve, all: Curve[]): boolean {
  const isRagged = ({ roughness, analysis }: Curve) => roughness > RAGGED * analysis.scale;
  const beside = all.filter((other) => other !== curve && cosineBetween(curve, other) > SIDE_BY_SIDE);
  if (isBent(curve.bridges) || beside.length === 0) return false;
  // An unclear edge among ragged ones may measure smooth by chance.
  if (!isRagged(curve) && !(curve.clarity < CLEAR && beside.some(isRagged))) return false;
  const parallel = beside.filter((other) => cosineBetween(curve, other) >= PARALLEL);
  return parallel.length > 0.7 * beside.length;
}

export function meets(a: Curve, b: Curve): boolean {
  if (cosineBetween(a, b) > SIDE_BY_SIDE) return false;
  const limit = 3 * Math.max(a.analysis.scale, b.analysis.scale);
  for (let i = 0; i < a.bridges.length; i += 2) {
    for (let j = 0; j < b.bridges.length; j += 2) if (distanceBetween(a.bridges[i], b.bridges[j]) < limit) return true;
  }
  return false;
}
