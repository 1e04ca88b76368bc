// The per-pixel argmax over the textures. Priorities are 16-bit and scores 32-bit. A score holds its texture in the low
// bits (see layout.ts), so scores never tie, and the maximum alone tells the argmax: `~score & TEXTURE_MASK`.
// `table` is a priority table with an entry for each texture that takes part.
// Loops take up to sixteen pixels at a time, and may read and write past `count`, into the arena's padding.
import { Ptr } from '../../../runtime/assembly/parts/pointer';
import { SCORE_SHIFT, TEXTURE_MASK } from '../layout';
import { AT_BIAS, AT_PRIORITIES, ENTRY_BYTES } from './parts/records';

const BELOW_ANY_SCORE = -(1 << 28);

/** One texture's scores for four pixels. */
function scoresAt(entry: Ptr<i32>, pixel: i32): v128 {
  const priorities = v128.load16x4_s(load<usize>(entry, AT_PRIORITIES) + 2 * pixel);
  return i32x4.add(i32x4.shl(priorities, SCORE_SHIFT), v128.load32_splat(entry, AT_BIAS));
}

/**
 * Fills `labels` with each pixel's painted label or, where that is 0, its argmax. Lists in `narrowBand` the free pixels
 * whose best texture leads by at most `maxLead`, and returns their number. `clearLabels` gets the labels of the other
 * free pixels, and 0 elsewhere.
 */
export function labelPixels(
  table: Ptr<i32>,
  tableEnd: Ptr<i32>,
  paintedLabels: Ptr<u8>,
  labels: Ptr<u8>,
  clearLabels: Ptr<u8>,
  narrowBand: Ptr<i32>,
  maxLead: i32,
  count: i32,
): i32 {
  const lowest = i32x4.splat(BELOW_ANY_SCORE);
  const maxScoreLead = i32x4.splat((maxLead << SCORE_SHIFT) + TEXTURE_MASK);
  const textureMask = i32x4.splat(TEXTURE_MASK);
  let length = 0;
  for (let i = 0; i < count; i += 8) {
    // The best and second best score of four pixels, and of the next four.
    let leader = lowest;
    let second = lowest;
    let nextLeader = lowest;
    let nextSecond = lowest;
    for (let entry = table; entry < tableEnd; entry += ENTRY_BYTES) {
      const score = inline.always(scoresAt(entry, i));
      const nextScore = inline.always(scoresAt(entry, i + 4));
      second = i32x4.max_s(second, i32x4.min_s(leader, score));
      nextSecond = i32x4.max_s(nextSecond, i32x4.min_s(nextLeader, nextScore));
      leader = i32x4.max_s(leader, score);
      nextLeader = i32x4.max_s(nextLeader, nextScore);
    }
    const painted = v128.load8x8_u(paintedLabels + i);
    const isFree = i16x8.eq(painted, i16x8.splat(0));
    const isClear = i16x8.narrow_i32x4_s(
      i32x4.gt_s(i32x4.sub(leader, second), maxScoreLead),
      i32x4.gt_s(i32x4.sub(nextLeader, nextSecond), maxScoreLead),
    );
    const textures = i16x8.narrow_i32x4_s(v128.andnot(textureMask, leader), v128.andnot(textureMask, nextLeader));
    const winner = v128.and(isFree, i16x8.add(textures, i16x8.splat(1)));
    const bytes = i8x16.narrow_i16x8_u(v128.or(painted, winner), v128.and(winner, isClear));
    v128.store64_lane(labels + i, bytes, 0);
    v128.store64_lane(clearLabels + i, bytes, 1);
    for (let lanes = i16x8.bitmask(v128.andnot(isFree, isClear)); lanes !== 0; lanes &= lanes - 1) {
      if (i + ctz(lanes) < count) store<i32>(narrowBand + 4 * length++, i + ctz(lanes));
    }
  }
  return length;
}

/** The highest score of each pixel. */
export function maxScores(table: Ptr<i32>, tableEnd: Ptr<i32>, best: Ptr<i32>, count: i32): void {
  for (let i = 0; i < count; i += 4) {
    let leader = i32x4.splat(BELOW_ANY_SCORE);
    for (let entry = table; entry < tableEnd; entry += ENTRY_BYTES)
      leader = i32x4.max_s(leader, inline.always(scoresAt(entry, i)));
    v128.store(best + 4 * i, leader);
  }
}

/** How many of the bytes are `value`. */
export function countEqual(bytes: Ptr<u8>, value: i32, count: i32): i32 {
  let total = 0;
  for (let i = 0; i < count; i += 16) {
    const lanes = i8x16.bitmask(i8x16.eq(v128.load(bytes + i), i8x16.splat(<i8>value)));
    total += popcnt(lanes & ((1 << min(16, count - i)) - 1));
  }
  return total;
}

/**
 * Bin `limit + m` counts the pixels that the group first wins when its offsets move by m. The two end bins take all
 * that lies beyond them. It overwrites `rivalScores`.
 */
export function histogramMoves(
  groupScores: Ptr<i32>,
  rivalScores: Ptr<i32>,
  histogram: Ptr<u32>,
  limit: i32,
  count: i32,
): void {
  const lastBin = 2 * limit + 1;
  let counted = 0;
  for (let i = 0; i < count; i += 4) {
    const gaps = i32x4.sub(v128.load(rivalScores + 4 * i), v128.load(groupScores + 4 * i));
    const needed = i32x4.add(i32x4.shr_s(gaps, SCORE_SHIFT), i32x4.splat(limit + 1));
    const bins = i32x4.min_s(i32x4.max_s(needed, i32x4.splat(0)), i32x4.splat(lastBin));
    v128.store(rivalScores + 4 * i, bins);
  }
  // Most pixels lie beyond an end, and counting those one by one would make each wait for the one before.
  let below = 0;
  for (let i = 0; i < count; i++) {
    const bin = load<i32>(rivalScores + 4 * i);
    store<i32>(rivalScores + 4 * counted, bin);
    counted += i32(<u32>(bin - 1) < <u32>(lastBin - 1));
    below += i32(bin === 0);
  }
  for (let i = 0; i < counted; i++) {
    const bin = histogram + 4 * load<i32>(rivalScores + 4 * i);
    store<i32>(bin, load<i32>(bin) + 1);
  }
  store<i32>(histogram, below);
  store<i32>(histogram + 4 * lastBin, count - counted - below);
}
