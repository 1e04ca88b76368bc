// The level that pieces come from, and the cells of a window around the hole. Pixel centres lie at whole numbers.
/* eslint-disable prefer-const -- the caller sets these through `setUniforms` */
import { Ptr } from '../../../../../runtime/assembly/parts/pointer';
import { BLOCK_SHIFT, CELL, CELL_BYTES, FEATURE_BYTES, HOLE, RING } from '../../layout';

export let source: Ptr<u8> = 0;
export let usable: Ptr<u8> = 0;
export let width: i32 = 0;
export let height: i32 = 0;

/** The window's corner in the level, which it may pass, and its size in cells and in blocks. */
export let left: i32 = 0;
export let top: i32 = 0;
export let columns: i32 = 0;
export let rows: i32 = 0;
export let blockColumns: i32 = 0;
export let blockRows: i32 = 0;
/** The window's features: what is known, and in the hole the fill so far. */
export let fill: Ptr<u8> = 0;

/** The cells that matter, as (row << 16) + column, with those of the hole first. `slots` is the way back, or -1. */
export let cells: Ptr<i32> = 0;
export let slots: Ptr<i32> = 0;
export let cellCount: i32 = 0;
export let holeCount: i32 = 0;

/** For each cell, from 0 to 255, how sure it is that the edges of `fill` belong there. */
export let certainty: Ptr<u8> = 0;

/** For each piece and cell, the features that the piece would put there, and whether it can. Piece 0 is `fill`. */
export let samples: Ptr<u8> = 0;
export let isValid: Ptr<u8> = 0;
export let pieceCount: i32 = 0;

/** A coarse pixel is known, or may be copied, if this much of it is, out of 255. */
export const WHOLE = 224;

export function columnOf(slot: i32): i32 {
  return load<u16>(cells + 4 * slot);
}

export function rowOf(slot: i32): i32 {
  return load<u16>(cells + 4 * slot, 2);
}

export function slotAt(column: i32, row: i32): i32 {
  return load<i32>(slots + 4 * (row * columns + column));
}

export function blockOf(slot: i32): i32 {
  return (rowOf(slot) >> BLOCK_SHIFT) * blockColumns + (columnOf(slot) >> BLOCK_SHIFT);
}

export function samplesOf(piece: i32, slot: i32): usize {
  return samples + CELL_BYTES * (piece * cellCount + slot);
}

export function covers(piece: i32, slot: i32): bool {
  return load<u8>(isValid + piece * cellCount + slot) !== 0;
}

export function fillAt(x: i32, y: i32): usize {
  return fill + FEATURE_BYTES * (y * CELL * columns + x);
}

/** Whether the four pixels that `sourceAt` reads may be copied. */
export function canCopy(x: f32, y: f32): bool {
  if (!(x >= 0 && y >= 0 && x < <f32>(width - 1) && y < <f32>(height - 1))) return false;
  const at = usable + <i32>y * width + <i32>x;
  return (load<u16>(at) & load<u16>(at + width) & (0x101 * WHOLE)) === 0x101 * WHOLE;
}

/** Bilinear, in 16-bit lanes. */
export function sourceAt(x: f32, y: f32): v128 {
  const u = <i32>(x * 128);
  const v = <i32>(y * 128);
  const at = source + FEATURE_BYTES * ((v >> 7) * width + (u >> 7));
  const below = at + FEATURE_BYTES * width;
  const across = i16x8.splat(<i16>((u & 127) << 8));
  const upper = lerp(v128.load8x8_u(at), v128.load8x8_u(at, FEATURE_BYTES), across);
  const lower = lerp(v128.load8x8_u(below), v128.load8x8_u(below, FEATURE_BYTES), across);
  return lerp(upper, lower, i16x8.splat(<i16>((v & 127) << 8)));
}

function lerp(a: v128, b: v128, fraction: v128): v128 {
  return i16x8.add(a, i16x8.q15mulr_sat_s(i16x8.sub(b, a), fraction));
}

export function sumOfLanes(values: v128): i32 {
  const halves = i32x4.add(values, v128.shuffle<i32>(values, values, 2, 3, 0, 1));
  return i32x4.extract_lane(halves, 0) + i32x4.extract_lane(halves, 1);
}

/** The squared length of one pixel's difference, in 16-bit lanes. */
export function squaredLength(difference: v128): f32 {
  return <f32>sumOfLanes(i32x4.dot_i16x8_s(difference, i16x8.replace_lane(difference, 7, 0)));
}

function squaredDifferences(a: v128, b: v128): v128 {
  // The masking says how a difference looks, and is not one itself.
  const compared = i64x2.shr_u(i64x2.splat(-1), 8);
  const bytes = v128.and(v128.or(i8x16.sub_sat_u(a, b), i8x16.sub_sat_u(b, a)), compared);
  const low = i16x8.extend_low_i8x16_u(bytes);
  const high = i16x8.extend_high_i8x16_u(bytes);
  return i32x4.add(i32x4.dot_i16x8_s(low, low), i32x4.dot_i16x8_s(high, high));
}

/** The root mean square distance between two cells' pixels. */
export function cellDistance(a: usize, b: usize): f32 {
  const upper = squaredDifferences(v128.load(a), v128.load(b));
  return 0.5 * sqrt<f32>(<f32>sumOfLanes(i32x4.add(upper, squaredDifferences(v128.load(a, 16), v128.load(b, 16)))));
}

/**
 * Marks each cell as `HOLE` if any of it is wanted, or as `RING` if it is known and within `band` cells of the hole.
 * `distances` gets the steps to the nearest known cell, for those of the hole.
 */
export function classifyCells(wanted: Ptr<u8>, coverage: Ptr<u8>, band: i32, kinds: Ptr<u8>, distances: Ptr<u8>): void {
  for (let row = 0, i = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++, i++) {
      let isWanted = false;
      let isKnown = true;
      for (let k = 0; k < CELL * CELL; k++) {
        const x = left + CELL * column + (k & 1);
        const y = top + CELL * row + (k >> 1);
        const isInside = <u32>x < <u32>width && <u32>y < <u32>height;
        if (isInside && load<u8>(wanted + y * width + x)) isWanted = true;
        if (!isInside || <i32>load<u8>(coverage + y * width + x) < WHOLE) isKnown = false;
      }
      store<u8>(kinds + i, isWanted ? HOLE : isKnown ? RING : 0);
    }
  }
  measureSteps(kinds, HOLE, distances);
  for (let i = 0; i < rows * columns; i++) if (<i32>load<u8>(distances + i) > band) store<u8>(kinds + i, 0);
  measureSteps(kinds, RING, distances);
}

/** The steps, across or down, from each cell to the nearest of a kind. */
function measureSteps(kinds: Ptr<u8>, kind: i32, steps: Ptr<u8>): void {
  for (let row = 0, i = 0; row < rows; row++) {
    for (let column = 0, least = 254; column < columns; column++, i++) {
      if (row > 0) least = min(least, <i32>load<u8>(steps + i - columns));
      least = <i32>load<u8>(kinds + i) === kind ? 0 : min(254, least + 1);
      store<u8>(steps + i, least);
    }
  }
  for (let row = rows - 1, i = rows * columns - 1; row >= 0; row--) {
    for (let column = 0, least = 254; column < columns; column++, i--) {
      if (row + 1 < rows) least = min(least, <i32>load<u8>(steps + i + columns));
      least = min(<i32>load<u8>(steps + i), least + 1);
      store<u8>(steps + i, least);
    }
  }
}

/** Adds the cells of a kind to `cells` and `slots`, from slot `count` on, and returns the new count. */
export function listCells(kinds: Ptr<u8>, kind: i32, count: i32): i32 {
  for (let row = 0, i = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++, i++) {
      if (<i32>load<u8>(kinds + i) !== kind) continue;
      store<i32>(cells + 4 * count, (row << 16) | column);
      store<i32>(slots + 4 * i, count++);
    }
  }
  return count;
}
