import { enclose, intersect, widen, type Box } from '../../numeric/box';
import { MARKED, type Mask } from '../../image/mask';
import type { BytePlane } from '../../numeric/byte-plane';
import { withArena, type Arena } from '../../runtime/arena';
import { addressOf } from '../../runtime/wasm';
import bindHealing from './healing.generated';

/** A part of the hole that is filled by itself. */
export interface Region {
  /** All of the hole inside this box. No two regions' boxes overlap. */
  box: Box;
  /** The box with enough around it that its patches agree with those of the regions next to it. */
  context: Box;
  /** The pixels to fill. */
  area: number;
  /** About how far the deepest of them is from a known one. */
  radius: number;
}

/** A hole of a smaller radius is a stroke across a surface, more often than a thing to be removed. */
export const NARROW_RADIUS = 32;

/** Holes are grouped on a grid of this many pixels, so those nearer than about this are filled together. */
const BLOCK = 32;
/** A region is cut up when it is this many times longer than its radius, as its ends then have no bearing on each other. */
const SLENDER = 16;
const MIN_TILE = 320;

/** Splits the hole so that the cost follows its area, and not the box around it. */
export function findRegions(hole: Mask, bounds: Box, checkpoint: () => void): Region[] {
  return joinOverlapping(groupBlocks(markedBlocks(hole, bounds, checkpoint))).flatMap((box) => {
    const whole = measure(hole, box, box, checkpoint);
    const side = Math.max(MIN_TILE, SLENDER * whole.radius);
    if (Math.max(box.width, box.height) <= 1.25 * side) return [whole];
    return cut(box, side).flatMap((tile) => {
      const part = markedBlocks(hole, tile, checkpoint);
      if (part.size === 0) return [];
      const tight = [...part.values()].reduce(enclose);
      return [measure(hole, tight, widen(tight, Math.ceil(2 * whole.radius), hole), checkpoint)];
    });
  });
}

const KEY_ROW = 2 ** 12;

/** For each block with some of the hole, by row * `KEY_ROW` + column, the box around that. */
function markedBlocks({ samples, width }: Mask, within: Box, checkpoint: () => void): Map<number, Box> {
  const blocks = new Map<number, Box>();
  for (let y = within.y; y < within.y + within.height; y++) {
    if (y % 64 === 0) checkpoint();
    const row = samples.subarray(y * width, y * width + within.x + within.width);
    for (let x = row.indexOf(MARKED, within.x); x >= 0;) {
      const column = Math.floor(x / BLOCK);
      let last = Math.min(row.length, (column + 1) * BLOCK) - 1;
      while (!row[last]) last--;
      const key = Math.floor(y / BLOCK) * KEY_ROW + column;
      const run = { x, y, width: last - x + 1, height: 1 };
      blocks.set(key, enclose(blocks.get(key) ?? run, run));
      x = row.indexOf(MARKED, last + 1);
    }
  }
  return blocks;
}

/** The boxes around blocks that touch. It empties `blocks`. */
function groupBlocks(blocks: Map<number, Box>): Box[] {
  const groups: Box[] = [];
  for (const [first, firstBox] of blocks) {
    let box = firstBox;
    for (const queue = [first]; queue.length > 0;) {
      const key = queue.pop()!;
      for (let k = 0; k < 9; k++) {
        const next = key + (Math.floor(k / 3) - 1) * KEY_ROW + (k % 3) - 1;
        const other = blocks.get(next);
        if (!other) continue;
        box = enclose(box, other);
        blocks.delete(next);
        queue.push(next);
      }
    }
    groups.push(box);
  }
  return groups;
}

function joinOverlapping(boxes: Box[]): Box[] {
  let apart: Box[] = [];
  for (let box of boxes) {
    for (let met; (met = apart.find((other) => intersect(box, other)));) {
      apart = apart.filter((other) => other !== met);
      box = enclose(box, met);
    }
    apart.push(box);
  }
  return apart;
}

function cut(box: Box, side: number): Box[] {
  const edges = (start: number, length: number) => {
    const count = Math.ceil(length / side);
    return Array.from({ length: count + 1 }, (_, k) => start + Math.round((k * length) / count));
  };
  const [xs, ys] = [edges(box.x, box.width), edges(box.y, box.height)];
  return ys
    .slice(1)
    .flatMap((bottom, j) =>
      xs.slice(1).map((right, i) => ({ x: xs[i], y: ys[j], width: right - xs[i], height: bottom - ys[j] })),
    );
}

/**
 * The radius is taken as 0.6 of the side of the largest square of hole, which is between a square's 0.5 and a disc's
 * 0.7. A square on the picture's edge has known pixels on fewer sides, and counts 0.9.
 */
export function measureHole(
  arena: Arena,
  hole: BytePlane,
  box: Box,
  checkpoint: () => void,
): Pick<Region, 'area' | 'radius'> {
  const release = arena.mark();
  const { growSquares } = bindHealing(arena.memory);
  const row = arena.take(Uint8Array, box.width);
  const squares = arena.zeros(Int32Array, box.width);
  const totals = arena.zeros(Int32Array, 2);
  for (let y = box.y; y < box.y + box.height; y++) {
    if (y % 64 === 0) checkpoint();
    row.set(hole.bytes.subarray(y * hole.width + box.x, y * hole.width + box.x + box.width));
    growSquares(addressOf(row), addressOf(squares), addressOf(totals), box.width, box.x, y, hole.width, hole.height);
  }
  // The second total is twice the largest square's side, or three times on the edge.
  const size = { area: totals[0], radius: 0.3 * totals[1] };
  release();
  return size;
}

function measure({ samples, width, height }: Mask, box: Box, context: Box, checkpoint: () => void): Region {
  return {
    box,
    context,
    ...withArena((arena) => measureHole(arena, { bytes: samples, width, height }, box, checkpoint)),
  };
}

export function largestRadius(regions: Region[]): number {
  return regions.reduce((most, { radius }) => Math.max(most, radius), 0);
}
