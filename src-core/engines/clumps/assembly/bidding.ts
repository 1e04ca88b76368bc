// A bid is 8 * (priority + offset) + 7 - texture. So it never ties, and `~bid & 7` is its texture, from 0.
// Priorities are 16-bit and bids 32-bit. Loops take up to eight pixels at a time, and may run past `count`.
// `bidders` lists, for each texture that takes part, the address of its priorities and the rest of its bid.

function bidOf(bidder: usize, pixel: i32): v128 {
  const priorities = v128.load16x4_s(load<usize>(bidder) + 2 * pixel);
  return i32x4.add(i32x4.shl(priorities, 3), v128.load32_splat(bidder, 4));
}

/**
 * Fills `owners` with each pixel's `paint` or, where that is 0, its winner from 1. Lists the unpainted pixels that were
 * won by at most `band` in `close`, and gives their number. `winners` gets the other unpainted pixels' textures, else 0.
 */
export function award(
  bidders: usize,
  end: usize,
  paint: usize,
  owners: usize,
  winners: usize,
  close: usize,
  band: i32,
  count: i32,
): i32 {
  const nobody = i32x4.splat(-(1 << 28));
  const widest = i32x4.splat(8 * band + 7);
  const sevens = i32x4.splat(7);
  let length = 0;
  for (let i = 0; i < count; i += 8) {
    let leader = nobody;
    let second = nobody;
    let nextLeader = nobody;
    let nextSecond = nobody;
    for (let bidder = bidders; bidder < end; bidder += 8) {
      const bid = inline.always(bidOf(bidder, i));
      const nextBid = inline.always(bidOf(bidder, i + 4));
      second = i32x4.max_s(second, i32x4.min_s(leader, bid));
      nextSecond = i32x4.max_s(nextSecond, i32x4.min_s(nextLeader, nextBid));
      leader = i32x4.max_s(leader, bid);
      nextLeader = i32x4.max_s(nextLeader, nextBid);
    }
    const painted = v128.load8x8_u(paint + i);
    const isFree = i16x8.eq(painted, i16x8.splat(0));
    const isClear = i16x8.narrow_i32x4_s(
      i32x4.gt_s(i32x4.sub(leader, second), widest),
      i32x4.gt_s(i32x4.sub(nextLeader, nextSecond), widest),
    );
    const textures = i16x8.narrow_i32x4_s(v128.andnot(sevens, leader), v128.andnot(sevens, nextLeader));
    const winner = v128.and(isFree, i16x8.add(textures, i16x8.splat(1)));
    const bytes = i8x16.narrow_i16x8_u(v128.or(painted, winner), v128.and(winner, isClear));
    v128.store64_lane(owners + i, bytes, 0);
    v128.store64_lane(winners + i, bytes, 1);
    for (let lanes = i16x8.bitmask(v128.andnot(isFree, isClear)); lanes !== 0; lanes &= lanes - 1) {
      if (i + ctz(lanes) < count) store<i32>(close + 4 * length++, i + ctz(lanes));
    }
  }
  return length;
}

/** The highest bid for each pixel. */
export function compete(bidders: usize, end: usize, best: usize, count: i32): void {
  for (let i = 0; i < count; i += 4) {
    let leader = i32x4.splat(-(1 << 28));
    for (let bidder = bidders; bidder < end; bidder += 8) leader = i32x4.max_s(leader, inline.always(bidOf(bidder, i)));
    v128.store(best + 4 * i, leader);
  }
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
