// A bid is 8 * (priority + offset) + 7 - texture. So it never ties, and `~bid & 7` is its texture, from 0.
// Priorities are 16-bit and bids 32-bit. Loops take four pixels at a time, and may run up to three past `count`.

/** Enters one texture's bids, keeping the two highest for each pixel. */
export function compete(priorities: usize, base: i32, best: usize, second: usize, count: i32): void {
  const bases = i32x4.splat(base);
  for (let i = 0; i < count; i += 4) {
    const bid = i32x4.add(i32x4.shl(v128.load16x4_s(priorities + 2 * i), 3), bases);
    const leader = v128.load(best + 4 * i);
    v128.store(second + 4 * i, i32x4.max_s(v128.load(second + 4 * i), i32x4.min_s(leader, bid)));
    v128.store(best + 4 * i, i32x4.max_s(leader, bid));
  }
}

/**
 * Turns `owners` from each pixel's paint, or 0, into its texture from 1. Lists the unpainted pixels that were won by at
 * most `band` in `close`, and gives their number. `winners` gets the other unpainted pixels' textures, and else 0.
 */
export function award(
  best: usize,
  second: usize,
  owners: usize,
  winners: usize,
  close: usize,
  band: i32,
  count: i32,
): i32 {
  let length = 0;
  for (let i = 0; i < count; i += 4) {
    const leader = v128.load(best + 4 * i);
    const paint = i32x4.extend_low_i16x8_u(v128.load8x8_u(owners + i));
    const isFree = i32x4.eq(paint, i32x4.splat(0));
    const isClose = i32x4.le_s(i32x4.shr_s(i32x4.sub(leader, v128.load(second + 4 * i)), 3), i32x4.splat(band));
    const winner = v128.and(isFree, i32x4.sub(i32x4.splat(8), v128.and(leader, i32x4.splat(7))));
    store<i32>(owners + i, inline.always(packed(v128.or(paint, winner))));
    store<i32>(winners + i, inline.always(packed(v128.andnot(winner, isClose))));
    for (let lanes = i32x4.bitmask(v128.and(isFree, isClose)); lanes !== 0; lanes &= lanes - 1) {
      if (i + ctz(lanes) < count) store<i32>(close + 4 * length++, i + ctz(lanes));
    }
  }
  return length;
}

function packed(lanes: v128): i32 {
  const halves = i16x8.narrow_i32x4_u(lanes, lanes);
  return i32x4.extract_lane(i8x16.narrow_i16x8_u(halves, halves), 0);
}

/** How many of the bytes are `value`. */
export function tally(bytes: usize, value: i32, count: i32): i32 {
  let total = 0;
  for (let i = 0; i < count; i += 16) {
    const lanes = i8x16.bitmask(i8x16.eq(v128.load(bytes + i), i8x16.splat(<i8>value)));
    total += popcnt(lanes & ((1 << min(16, count - i)) - 1));
  }
  return total;
}

/** Bin `limit + m` counts the pixels that `ours` would just win by rising m. The end bins take all beyond them. */
export function countLeads(ours: usize, rivals: usize, histogram: usize, limit: i32, count: i32): void {
  for (let i = 0; i < count; i++) {
    const needed = ((load<i32>(rivals + 4 * i) - load<i32>(ours + 4 * i)) >> 3) + 1;
    const bin = histogram + 4 * min(2 * limit + 1, max(0, needed + limit));
    store<i32>(bin, load<i32>(bin) + 1);
  }
}
