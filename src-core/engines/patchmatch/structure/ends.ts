import type { Point } from '../../../numeric/box';
import type { Analysis } from './analysis';
import { directionOf, type Chain, type EdgePoint } from './edges';
import { COLOUR_FLOATS, TRACE_STEP } from './layout';

/** Where a chain stops at the hole. */
export interface End {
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

/** An end counts if the hole begins within this many pixels ahead of it. */
export const AHEAD = 20;

function swapSides(sides: ArrayLike<number>): Float32Array {
  const swapped = new Float32Array(2 * COLOUR_FLOATS);
  for (let c = 0; c < swapped.length; c++) swapped[c] = sides[c ^ COLOUR_FLOATS];
  return swapped;
}

export function reversed(chain: Chain): Chain {
  return chain.map(({ x, y, contrast, sides }) => ({ x, y, contrast, sides: sides && swapSides(sides) })).reverse();
}

export function endsOf(analysis: Analysis, chain: Chain): End[] {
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
export function unlikeness({ sides: a }: End, { sides: b }: End): number {
  let product = 0;
  let squaresA = 0;
  let squaresB = 0;
  let shift = 0;
  for (let c = 0; c < COLOUR_FLOATS; c++) {
    // The ends face each other, so the left of one is the right of the other.
    const stepA = a[c + COLOUR_FLOATS] - a[c];
    const stepB = b[c] - b[c + COLOUR_FLOATS];
    product += stepA * stepB;
    squaresA += stepA * stepA;
    squaresB += stepB * stepB;
    const left = (a[c] - b[c + COLOUR_FLOATS]) ** 2;
    const right = (a[c + COLOUR_FLOATS] - b[c]) ** 2;
    // One side may change more, as the background does behind an object's outline.
    shift += Math.min(left, right) + (left + right) / 4;
  }
  const both = Math.sqrt(squaresA * squaresB);
  const turn = 2 * (1 - product / both);
  const fade = (Math.log(squaresA / squaresB) / 3) ** 2;
  return turn + fade + shift / (2 * both + 3000);
}
