// Rows are `length` bytes and pixels `step`, at most 8. In a filtered row the filter's number comes first.
// The plain row above the first lies just before `plain`. Loops may read and write up to 16 bytes past the last row.

const NONE = 0;
const SUB = 1;
const UP = 2;
const AVERAGE = 3;
const PAETH = 4;

/** Gives false at a row with an unknown filter. */
export function unfilter(filtered: usize, plain: usize, rows: i32, length: i32, step: i32): bool {
  for (let y = 0; y < rows; y++, filtered += length + 1, plain += length) {
    const filter = <i32>load<u8>(filtered);
    if (filter > PAETH) return false;
    if (filter === NONE) memory.copy(plain, filtered + 1, length);
    else if (filter === UP) addAbove(filtered + 1, plain, length);
    else addGuesses(filter, filtered + 1, plain, length, step);
  }
  return true;
}

/** With Paeth's filter, which suits photos best. */
export function filter(plain: usize, filtered: usize, rows: i32, length: i32, step: i32): void {
  for (let y = 0; y < rows; y++, filtered += length + 1, plain += length) {
    store<u8>(filtered, PAETH);
    subtractGuesses(plain, filtered + 1, length, step);
  }
}

/** The checksum of a zlib stream (RFC 1950), carried on from `previous`. */
export function adler32(bytes: usize, length: i32, previous: u32): u32 {
  let low = <u64>(previous & 0xffff);
  let high = <u64>(previous >>> 16);
  // In the few megabytes of one call, neither sum can pass 2^64.
  let i = 0;
  for (; i + 4 <= length; i += 4) {
    high += low += load<u8>(bytes + i, 0);
    high += low += load<u8>(bytes + i, 1);
    high += low += load<u8>(bytes + i, 2);
    high += low += load<u8>(bytes + i, 3);
  }
  for (; i < length; i++) high += low += load<u8>(bytes + i);
  return <u32>(((high % 65521) << 16) | (low % 65521));
}

function addAbove(row: usize, plain: usize, length: i32): void {
  for (let i = 0; i < length; i += 16) {
    v128.store(plain + i, i8x16.add(v128.load(row + i), v128.load(plain - length + i)));
  }
}

/** A pixel at a time, as each needs the one before. Its spare lanes are overwritten by the next. */
function addGuesses(filter: i32, row: usize, plain: usize, length: i32, step: i32): void {
  let left = i16x8.splat(0);
  let corner = left;
  for (let i = 0; i < length; i += step) {
    const up = v128.load8x8_u(plain - length + i);
    let guess = left;
    if (filter === AVERAGE) guess = i16x8.shr_u(i16x8.add(left, up), 1);
    else if (filter !== SUB) guess = paeth(left, up, corner);
    left = i8x16.add(v128.load8x8_u(row + i), guess);
    corner = up;
    v128.store64_lane(plain + i, i8x16.narrow_i16x8_u(left, left), 0);
  }
}

function subtractGuesses(row: usize, target: usize, length: i32, step: i32): void {
  const above = row - length;
  for (let i = 0; i < step; i++) store<u8>(target + i, load<u8>(row + i) - load<u8>(above + i));
  for (let i = step; i < length; i += 8) {
    const guess = paeth(v128.load8x8_u(row + i - step), v128.load8x8_u(above + i), v128.load8x8_u(above + i - step));
    v128.store64_lane(target + i, i8x16.sub(v128.load64_zero(row + i), i8x16.narrow_i16x8_u(guess, guess)), 0);
  }
}

/** Whichever neighbour is nearest to left + up - corner. */
function paeth(left: v128, up: v128, corner: v128): v128 {
  const down = i16x8.sub(left, corner);
  const across = i16x8.sub(up, corner);
  const fromLeft = i16x8.abs(across);
  const fromUp = i16x8.abs(down);
  const fromCorner = i16x8.abs(i16x8.add(across, down));
  const other = v128.bitselect(corner, up, i16x8.gt_s(fromUp, fromCorner));
  return v128.bitselect(other, left, i16x8.gt_s(fromLeft, i16x8.min_s(fromUp, fromCorner)));
}
