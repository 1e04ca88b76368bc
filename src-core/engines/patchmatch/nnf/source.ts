import type { Box, Size } from '../../../numeric/box';
import type { BytePlane } from '../../../numeric/byte-plane';
import type { Arena } from '../../../runtime/arena';
import { RADIUS, SIDE } from './layout';
import { featureLoops, inStrips, type Level } from './pyramid';

/** A match is packed into one word, which bounds a source's sides. */
export const MAX_SOURCE_SIDE = 2 ** 14;

/** A level, or a part of one, that patches are copied from. Matches count from its own top left. */
export interface Source extends Box {
  pixels: Int16Array;
  /** Not zero where a pixel may be copied. */
  usable: Uint8Array;
  /** For each centre, how many of its patch's pixels may not be copied. */
  flaws: Uint8Array;
  /** Zero, unless whole patches are scarce, as among dropouts. */
  flawsAllowed: number;
  /** An even sample of the centres with no more flaws than that, as (y << 16) + x. Never empty. */
  spots: Int32Array;
}

const MOST_SPOTS = 2 ** 13;
/** A coarse pixel may be copied if this much of it, out of 255, may. */
const LEAST_COVER = 160;
/** The share of the usable pixels that must be centres of acceptable patches. */
const LEAST_CHOICE = 0.08;

/** `level` is at least `SIDE` pixels a side, and `allowed` covers the whole of which it may be a part. */
export function createSource(arena: Arena, level: Level, allowed: BytePlane, checkpoint: () => void): Source {
  const { x, y, width, height, pixels } = level;
  const usable = partOf(arena, allowed, level);
  const flaws = arena.take(Uint8Array, width * height);
  const columns = arena.take(Uint8Array, width + 16).byteOffset;
  const { countFlaws } = featureLoops(arena.memory);
  inStrips({ width, height: height - 2 * RADIUS }, checkpoint, (from, to) =>
    countFlaws(usable.byteOffset, LEAST_COVER, width, flaws.byteOffset, columns, from + RADIUS, to + RADIUS),
  );

  const source = { x, y, width, height, pixels, usable, flaws };
  // A sparse look is enough, unless it all but misses a small sample area.
  for (let stride = Math.ceil(Math.sqrt((width * height) / MOST_SPOTS)); ; stride = Math.ceil(stride / 3)) {
    checkpoint();
    const release = arena.mark();
    const found = findSpots(arena, source, stride);
    if (found.spots.length >= 256 || stride === 1) return { ...source, ...found };
    release();
  }
}

function partOf(arena: Arena, plane: BytePlane, { x, y, width, height }: Box): Uint8Array {
  if (width === plane.width) return plane.bytes.subarray(y * width, (y + height) * width);
  const part = arena.take(Uint8Array, width * height);
  for (let row = 0, at = y * plane.width + x; row < height; row++, at += plane.width) {
    part.set(plane.bytes.subarray(at, at + width), row * width);
  }
  return part;
}

function findSpots(arena: Arena, { width, height, flaws }: Size & { flaws: Uint8Array }, stride: number) {
  const loops = featureLoops(arena.memory);
  const counts = arena.zeros(Int32Array, SIDE * SIDE + 1);
  const visit = (mostFlaws: number, spots: number) =>
    loops.findSpots(flaws.byteOffset, width, height, stride, counts.byteOffset, mostFlaws, spots);
  visit(-1, 0);
  const usable = counts.reduce((sum, centres, count) => sum + centres * (1 - count / SIDE ** 2), 0);
  let [flawsAllowed, found] = [0, counts[0]];
  while (found === 0 || found < LEAST_CHOICE * usable) found += counts[++flawsAllowed];

  if (usable === 0) return { flawsAllowed, spots: arena.take(Int32Array, 1).fill((RADIUS << 16) | RADIUS) };
  const spots = arena.take(Int32Array, found);
  visit(flawsAllowed, spots.byteOffset);
  return { flawsAllowed, spots };
}
