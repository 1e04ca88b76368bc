import type { Point } from '../../../numeric/box';
import { addressOf } from '../../../runtime/wasm';
import type { Analysis } from './analysis';
import {
  COLOUR_FLOATS,
  POINT_CONTRAST,
  POINT_FLOATS,
  POINT_LEFT,
  POINT_RIGHT,
  POINT_X,
  POINT_Y,
  SEED_FLOATS,
  TRACE_STEP,
} from './layout';

export interface EdgePoint extends Point {
  contrast: number;
  /** The colour on the left of the edge's direction, and then that on its right. None for a point in a gap. */
  sides?: Float32Array;
}

/** An edge as points in order, about `TRACE_STEP` apart. */
export type Chain = EdgePoint[];

const MAX_SEEDS = 2 ** 13;
/** Seeds lie within this many pixels of the hole, and have at least this contrast over two pixels. */
const BAND = 13;
const MIN_CONTRAST = 14;
/** One trace is allowed for so many pixels of the region's outline. */
const OUTLINE_PER_TRACE = 3;
const MIN_POINTS = 6;
/** See `markVisited`. A clear edge of 15 pixels has this much, and a faint one needs 60. */
const MIN_SIGNIFICANCE = 60;

/** The edges that pass near the hole, each followed for about `length` pixels to both sides, the strongest first. */
export function traceEdges(analysis: Analysis, length: number, checkpoint: () => void): Chain[] {
  const { arena, box, features } = analysis;
  const wasm = analysis.wasm();
  const release = arena.mark();
  const seeds = arena.take(Float32Array, SEED_FLOATS * MAX_SEEDS);
  const count = wasm.findSeeds(
    addressOf(analysis.wanted),
    analysis.stride,
    box.x - BAND,
    box.y - BAND,
    box.x + box.width + BAND,
    box.y + box.height + BAND,
    MIN_CONTRAST,
    addressOf(seeds),
    MAX_SEEDS,
  );
  // The high half of a key sorts by falling contrast, and the low half is the seed's index.
  const keys = new Uint32Array(count);
  for (let k = 0; k < count; k++) keys[k] = ((1023 - Math.min(1023, seeds[SEED_FLOATS * k + 4])) << 16) | k;
  keys.sort();
  const typical = 1023 - (keys[count >> 1] >> 16);

  const capacity = Math.ceil(length / TRACE_STEP);
  const profile = addressOf(arena.take(Float32Array, 7 * COLOUR_FLOATS));
  const points = arena.take(Float32Array, POINT_FLOATS * (2 * capacity + 16));
  const visited = arena.zeros(Uint8Array, features.coverage.length);
  const pointAt = (k: number) => ({ x: points[POINT_FLOATS * k + POINT_X], y: points[POINT_FLOATS * k + POINT_Y] });
  /** Traces back from the last point. The filter has converged by the time that it passes the seed again. */
  const turnBack = (found: number, most: number) => {
    const from = pointAt(found - 2);
    const { x, y } = directionOf(from, pointAt(Math.max(0, found - 8)));
    return wasm.traceEdge(from.x, from.y, x, y, 0.1, profile, addressOf(points), most);
  };

  const chains: Chain[] = [];
  let traces = Math.ceil((2 * (box.width + box.height)) / OUTLINE_PER_TRACE);
  for (let k = 0; k < count && traces > 0; k++) {
    const at = SEED_FLOATS * (keys[k] & 0xffff);
    if (visited[(seeds[at + 1] | 0) * features.width + (seeds[at] | 0)]) continue;
    if (traces-- % 64 === 0) checkpoint();
    let found = 0;
    for (let sign = 1; sign >= -1 && found < 4; sign -= 2) {
      found = wasm.traceEdge(
        seeds[at],
        seeds[at + 1],
        sign * seeds[at + 2],
        sign * seeds[at + 3],
        0.2,
        profile,
        addressOf(points),
        16,
      );
    }
    if (found >= 4) found = turnBack(found, found + capacity);
    if (found >= MIN_POINTS) found = turnBack(found, Math.min(found, capacity) + capacity);
    if (
      found >= MIN_POINTS &&
      wasm.markVisited(addressOf(points), found, typical, addressOf(visited)) >= MIN_SIGNIFICANCE
    ) {
      chains.push(chainOf(points.slice(0, POINT_FLOATS * found)));
    }
  }
  release();
  return chains;
}

function chainOf(points: Float32Array): Chain {
  const chain: Chain = [];
  for (let at = 0; at < points.length; at += POINT_FLOATS) {
    const sides = points.subarray(at + POINT_LEFT, at + POINT_RIGHT + COLOUR_FLOATS);
    chain.push({ x: points[at + POINT_X], y: points[at + POINT_Y], contrast: points[at + POINT_CONTRAST], sides });
  }
  return chain;
}

export function distanceBetween(a: Point, b: Point): number {
  return Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);
}

/** The unit vector from one point to another. */
export function directionOf(from: Point, to: Point): Point {
  const length = distanceBetween(from, to) || 1;
  return { x: (to.x - from.x) / length, y: (to.y - from.y) / length };
}
