import type { Box, Size } from '../../../numeric/box';
import type { BytePlane } from '../../../numeric/byte-plane';
import type { Arena } from '../../../runtime/arena';
import { addressOf, NULL_ADDRESS, type Address } from '../../../runtime/wasm';
import bindFeatures from './features.generated';
import { RADIUS, SIDE } from './layout';
import { inStrips, type Level } from './pyramid';

/** A match is packed into one word, which bounds a source's sides. */
export const MAX_SOURCE_SIDE = 2 ** 14;

/** A level, or a part of one, that patches are copied from. Matches count from its own top left. */
export interface Source extends Box {
  pixels: Int16Array;
  /** Not zero where a pixel may be copied. */
  usable: Uint8Array;
  /** For each centre, how many of its patch's pixels may not be copied. */
  invalidCounts: Uint8Array;
  /** Zero, unless whole patches are scarce, as among scattered missing pixels. */
  maxInvalid: number;
  /** An even sample of the centres with no more invalid pixels than that, as (y << 16) + x. Never empty. */
  validCentres: Int32Array;
}

const MAX_VALID_CENTRES = 2 ** 13;
/** A coarse pixel may be copied if this much of it, out of 255, may. */
const MIN_COVERAGE = 160;
/** The fraction of the usable pixels that must be centres of acceptable patches. */
const MIN_VALID_FRACTION = 0.08;

/** `level` is at least `SIDE` pixels a side, and `allowed` covers the whole of which it may be a part. */
export function createSource(arena: Arena, level: Level, allowed: BytePlane, checkpoint: () => void): Source {
  const { x, y, width, height, pixels } = level;
  const usable = partOf(arena, allowed, level);
  const invalidCounts = countInvalid(arena, { width, height, bytes: usable }, checkpoint);

  const source = { x, y, width, height, pixels, usable, invalidCounts };
  // A sparse sample of centres is enough, unless it nearly misses a small sample area.
  for (let stride = Math.ceil(Math.sqrt((width * height) / MAX_VALID_CENTRES)); ; stride = Math.ceil(stride / 3)) {
    checkpoint();
    const release = arena.mark();
    const found = findValidCentres(arena, source, stride);
    if (found.validCentres.length >= 256 || stride === 1) return { ...source, ...found };
    release();
  }
}

/** For each centre at least `RADIUS` from the edges, how many of its patch's pixels may not be copied. */
export function countInvalid(
  arena: Arena,
  { width, height, bytes: usable }: BytePlane,
  checkpoint: () => void,
): Uint8Array {
  const invalidCounts = arena.take(Uint8Array, width * height);
  const columns = addressOf(arena.take(Uint8Array, width + 16));
  const wasm = bindFeatures(arena.memory);
  inStrips({ width, height: height - 2 * RADIUS }, checkpoint, (from, to) =>
    wasm.countInvalid(
      addressOf(usable),
      MIN_COVERAGE,
      width,
      addressOf(invalidCounts),
      columns,
      from + RADIUS,
      to + RADIUS,
    ),
  );
  return invalidCounts;
}

function partOf(arena: Arena, plane: BytePlane, { x, y, width, height }: Box): Uint8Array {
  if (width === plane.width) return plane.bytes.subarray(y * width, (y + height) * width);
  const part = arena.take(Uint8Array, width * height);
  for (let row = 0, at = y * plane.width + x; row < height; row++, at += plane.width) {
    part.set(plane.bytes.subarray(at, at + width), row * width);
  }
  return part;
}

function findValidCentres(
  arena: Arena,
  { width, height, invalidCounts }: Size & { invalidCounts: Uint8Array },
  stride: number,
) {
  const wasm = bindFeatures(arena.memory);
  const counts = arena.zeros(Int32Array, SIDE * SIDE + 1);
  const visit = (maxInvalid: number, validCentres: Address<Int32Array>) =>
    wasm.findValidCentres(addressOf(invalidCounts), width, height, stride, addressOf(counts), maxInvalid, validCentres);
  visit(-1, NULL_ADDRESS);
  const usable = counts.reduce((sum, centres, count) => sum + centres * (1 - count / SIDE ** 2), 0);
  let maxInvalid = 0;
  let found = counts[0];
  while (found === 0 || found < MIN_VALID_FRACTION * usable) found += counts[++maxInvalid];

  if (usable === 0) return { maxInvalid, validCentres: arena.take(Int32Array, 1).fill((RADIUS << 16) | RADIUS) };
  const validCentres = arena.take(Int32Array, found);
  visit(maxInvalid, addressOf(validCentres));
  return { maxInvalid, validCentres };
}
