import type { Size } from '../image/box';
import type { Arena } from '../work/arena';
import { RADIUS, SIDE } from './layout';
import { featureLoops, inStrips, type Level, type Plane } from './pyramid';

/** A match is packed into one word, which bounds a source's sides. */
export const MAX_SOURCE_SIDE = 2 ** 14;

/** A level that patches are copied from. */
export interface Source extends Size {
  pixels: Int16Array;
  /** Not zero where a pixel may be copied. */
  usable: Uint8Array;
  /** For each centre, how many of its patch's pixels may not be copied. */
  flaws: Uint8Array;
  /** Zero, unless whole patches are scarce, as among dropouts. */
  flawsAllowed: number;
  /** An even sample of the centres with no more flaws than that, as (y << 16) + (x << 2). Never empty. */
  spots: Int32Array;
}

const MOST_SPOTS = 2 ** 13;
/** A coarse pixel may be copied if this much of it, out of 255, may. */
const LEAST_COVER = 160;
/** The share of the usable pixels that must be centres of acceptable patches. */
const LEAST_CHOICE = 0.08;

/** `level` is at least `SIDE` pixels a side, and `usable` has its size. */
export function createSource(arena: Arena, level: Level, usable: Plane, checkpoint: () => void): Source {
  const { width, height, pixels } = level;
  const flaws = arena.take(Uint8Array, width * height);
  const columns = arena.take(Uint8Array, width + 16).byteOffset;
  const { countFlaws } = featureLoops(arena.memory);
  inStrips({ width, height: height - 2 * RADIUS }, checkpoint, (from, to) =>
    countFlaws(usable.bytes.byteOffset, LEAST_COVER, width, flaws.byteOffset, columns, from + RADIUS, to + RADIUS),
  );

  const source = { width, height, pixels, usable: usable.bytes, flaws };
  // A sparse look is enough, unless it all but misses a small sample area.
  for (let stride = Math.ceil(Math.sqrt((width * height) / MOST_SPOTS)); ; stride = Math.ceil(stride / 3)) {
    checkpoint();
    const { flawsAllowed, centres } = findSpots(source, stride);
    if (centres.length < 256 && stride > 1) continue;
    const spots = arena.take(Int32Array, centres.length);
    spots.set(centres);
    return { ...source, flawsAllowed, spots };
  }
}

function findSpots({ width, height, flaws }: Size & { flaws: Uint8Array }, stride: number) {
  const visit = (see: (x: number, y: number, count: number) => void) => {
    for (let y = RADIUS, row = 0; y < height - RADIUS; y += stride, row++) {
      // Rows are staggered, so that no period of a pattern can hide from the sample.
      const first = RADIUS + ((row * row) % Math.min(stride, width - 2 * RADIUS));
      for (let x = first; x < width - RADIUS; x += stride) see(x, y, flaws[y * width + x]);
    }
  };
  const counts = new Int32Array(SIDE * SIDE + 1);
  visit((_x, _y, count) => counts[count]++);
  const usable = counts.reduce((sum, centres, count) => sum + centres * (1 - count / SIDE ** 2), 0);
  let flawsAllowed = 0;
  for (let found = counts[0]; found === 0 || found < LEAST_CHOICE * usable;) found += counts[++flawsAllowed];

  const centres: number[] = [];
  if (usable === 0) return { flawsAllowed, centres: [(RADIUS << 16) | (RADIUS << 2)] };
  visit((x, y, count) => count <= flawsAllowed && centres.push((y << 16) | (x << 2)));
  return { flawsAllowed, centres };
}
