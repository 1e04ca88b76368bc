// Joins the edges that end at the hole in pairs, where one smooth curve explains both (good continuation).
import type { Point } from '../../../numeric/box';
import type { Analysis } from './analysis';
import { bridgeBetween, toPhotoEdge, type Bridge } from './bridges';
import { directionOf, type Chain } from './edges';
import { endsOf, reversed } from './ends';

const ROUNDS = 4;
/** A bridge that costs less than this is so sure that it may cross another at a small angle, as wires do. */
const SURE = 0.8;

/** The chains that were joined across the hole, or carried through it to the photo's edge. */
export function joinEdges(analysis: Analysis, chains: Chain[], checkpoint: () => void): Chain[] {
  const joined = new Set<Chain>();
  const laid: Point[][] = [];
  let ends = chains.flatMap((chain) => endsOf(analysis, chain));
  let fresh = new Set(chains);
  for (let round = 0; round < ROUNDS && fresh.size > 0; round++) {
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
      if (cost > SURE && laid.some((other) => crossesNarrowly(points, other))) continue;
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

/** Whether two bridges cross at a small angle, as when parallel lines are paired one off. */
export function crossesNarrowly(a: Point[], b: Point[]): boolean {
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
