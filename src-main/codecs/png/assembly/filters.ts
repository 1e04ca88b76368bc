// PNG's scanline filters (section 9 of the specification), in SIMD. A filter stores each byte less a prediction from
// the bytes to its left, above it and above left. An unfiltered row has `rowBytes` bytes, and a pixel `pixelBytes`, at
// most 8. The unfiltered row above the first must lie just before `raw`.
import { Ptr } from '../../../../src-core/runtime/assembly/parts/pointer';
import { FILTER_TYPE_BYTES, VECTOR_BYTES } from '../layout';

const NONE = 0;
const SUB = 1;
const UP = 2;
const AVERAGE = 3;
const PAETH = 4;

/** Gives false at a row with an unknown filter. */
export function unfilter(filtered: Ptr<u8>, raw: Ptr<u8>, rows: i32, rowBytes: i32, pixelBytes: i32): bool {
  for (let y = 0; y < rows; y++, filtered += rowBytes + FILTER_TYPE_BYTES, raw += rowBytes) {
    const filter = <i32>load<u8>(filtered);
    if (filter > PAETH) return false;
    if (filter === NONE) memory.copy(raw, filtered + FILTER_TYPE_BYTES, rowBytes);
    else if (filter === UP) addAbove(filtered + FILTER_TYPE_BYTES, raw, rowBytes);
    else addPredictions(filter, filtered + FILTER_TYPE_BYTES, raw, rowBytes, pixelBytes);
  }
  return true;
}

/** With Paeth's filter, which suits photos best. */
export function filter(raw: Ptr<u8>, filtered: Ptr<u8>, rows: i32, rowBytes: i32, pixelBytes: i32): void {
  for (let y = 0; y < rows; y++, filtered += rowBytes + FILTER_TYPE_BYTES, raw += rowBytes) {
    store<u8>(filtered, PAETH);
    subtractPredictions(raw, filtered + FILTER_TYPE_BYTES, rowBytes, pixelBytes);
  }
}

/** The Adler-32 checksum of a zlib stream (RFC 1950), continued from `previous`. */
export function adler32(bytes: Ptr<u8>, count: i32, previous: u32): u32 {
  let low = <u64>(previous & 0xffff);
  let high = <u64>(previous >>> 16);
  // In the few megabytes of one call, neither sum can pass 2^64.
  let i = 0;
  for (; i + 4 <= count; i += 4) {
    high += low += load<u8>(bytes + i, 0);
    high += low += load<u8>(bytes + i, 1);
    high += low += load<u8>(bytes + i, 2);
    high += low += load<u8>(bytes + i, 3);
  }
  for (; i < count; i++) high += low += load<u8>(bytes + i);
  return <u32>(((high % 65521) << 16) | (low % 65521));
}

function addAbove(row: Ptr<u8>, raw: Ptr<u8>, rowBytes: i32): void {
  for (let i = 0; i < rowBytes; i += VECTOR_BYTES) {
    v128.store(raw + i, i8x16.add(v128.load(row + i), v128.load(raw - rowBytes + i)));
  }
}

/** A pixel at a time, as each needs the one before. A store writes 8 bytes, and the next overwrites the excess. */
function addPredictions(filter: i32, row: Ptr<u8>, raw: Ptr<u8>, rowBytes: i32, pixelBytes: i32): void {
  let left = i16x8.splat(0);
  let upLeft = left;
  for (let i = 0; i < rowBytes; i += pixelBytes) {
    const up = v128.load8x8_u(raw - rowBytes + i);
    let prediction = left;
    if (filter === AVERAGE) prediction = i16x8.shr_u(i16x8.add(left, up), 1);
    else if (filter !== SUB) prediction = paeth(left, up, upLeft);
    left = i8x16.add(v128.load8x8_u(row + i), prediction);
    upLeft = up;
    v128.store64_lane(raw + i, i8x16.narrow_i16x8_u(left, left), 0);
  }
}

/** Eight bytes at a time. The first pixel has none to its left, so Paeth's predictor gives the one above. */
function subtractPredictions(row: Ptr<u8>, target: Ptr<u8>, rowBytes: i32, pixelBytes: i32): void {
  const above = row - rowBytes;
  for (let i = 0; i < pixelBytes; i++) store<u8>(target + i, load<u8>(row + i) - load<u8>(above + i));
  for (let i = pixelBytes; i < rowBytes; i += 8) {
    const prediction = paeth(
      v128.load8x8_u(row + i - pixelBytes),
      v128.load8x8_u(above + i),
      v128.load8x8_u(above + i - pixelBytes),
    );
    v128.store64_lane(
      target + i,
      i8x16.sub(v128.load64_zero(row + i), i8x16.narrow_i16x8_u(prediction, prediction)),
      0,
    );
  }
}

/** Paeth's predictor, in eight 16-bit lanes: whichever neighbour is nearest to left + up - upLeft. */
function paeth(left: v128, up: v128, upLeft: v128): v128 {
  const down = i16x8.sub(left, upLeft);
  const across = i16x8.sub(up, upLeft);
  const fromLeft = i16x8.abs(across);
  const fromUp = i16x8.abs(down);
  const fromUpLeft = i16x8.abs(i16x8.add(across, down));
  const other = v128.bitselect(upLeft, up, i16x8.gt_s(fromUp, fromUpLeft));
  return v128.bitselect(other, left, i16x8.gt_s(fromLeft, i16x8.min_s(fromUp, fromUpLeft)));
}
