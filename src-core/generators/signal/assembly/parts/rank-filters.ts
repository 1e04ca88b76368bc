// Order statistics in a window that slides along a row of whole-numbered levels, with a histogram that follows it.
// A window is its odd number of rows, and then for each the byte offsets of its first cell and the one after its last.

/** Levels from 0 to `last`. Whatever is not a number gives 0. */
export function quantise(to: usize, from: usize, bytes: i32, lowest: f32, perLevel: f32, last: i32): void {
  for (let i = 0; i < bytes; i += 16) {
    const place = f32x4.mul(f32x4.sub(v128.load(from + i), f32x4.splat(lowest)), f32x4.splat(perLevel));
    v128.store(to + i, i32x4.min_s(i32x4.splat(last), i32x4.max_s(i32x4.splat(0), i32x4.trunc_sat_f32x4_s(place))));
  }
}

// A level's count is the sum of two tables, which the rows of a window take in turn. In a flat area they all change one
// count, and each change would have to wait for the last.
const SECOND = 4 * 256;

/**
 * The most frequent of up to 256 levels. `choices` holds each cell's index into `windows`, a list of addresses.
 * Of tied levels, the first from the cell's own upwards wins, going round, so that no level is favoured.
 * `counts` has room for two tables of 256.
 */
export function modeRow(
  to: usize,
  from: usize,
  bytes: i32,
  choices: usize,
  windows: usize,
  counts: usize,
  levels: i32,
): void {
  let window: usize = 0;
  let area = 0;
  for (let i = 0; i < bytes; i += 4) {
    const at = from + i;
    const wanted = load<usize>(windows + 4 * load<i32>(choices + i));
    const end = wanted + 4 + 8 * load<i32>(wanted);
    if (wanted === window) {
      slide(counts, at - 4, window + 4);
      for (let row = window + 12; row < end; row += 16) {
        slide(counts + SECOND, at - 4, row);
        slide(counts, at - 4, row + 8);
      }
    } else {
      window = wanted;
      area = 0;
      for (let level = 0; level < ((levels + 15) & ~15); level += 4) {
        v128.store(counts + 4 * level, i32x4.splat(0));
        v128.store(counts + 4 * level, i32x4.splat(0), SECOND);
      }
      for (let row = window + 4; row < end; row += 8) {
        for (let cell = load<i32>(row); cell < load<i32>(row, 4); cell += 4, area++) {
          count(counts, load<i32>(at + cell), 1);
        }
      }
    }
    const own = load<i32>(at);
    const alike = load<i32>(counts + 4 * own) + load<i32>(counts + 4 * own, SECOND);
    const mode = 2 * alike >= area ? own : commonest(counts, levels, own);
    store<f32>(to + i, (<f32>mode + 0.5) / <f32>levels);
  }
}

/** Moves one row of the window on from the cell at `from`. Testing for equal ends would cost more than it saves. */
function slide(counts: usize, from: usize, row: usize): void {
  const leaving = load<i32>(from + load<i32>(row));
  const entering = load<i32>(from + load<i32>(row, 4));
  count(counts, leaving, -1);
  count(counts, entering, 1);
}

function commonest(counts: usize, levels: i32, own: i32): i32 {
  let best = i32x4.splat(0);
  let order = i32x4.sub(i32x4.splat(own), i32x4(1, 2, 3, 4));
  for (let at = counts; at < counts + 4 * levels; at += 64) {
    const low = i32x4.max_s(scores(at, order, 0), scores(at, order, 4));
    const high = i32x4.max_s(scores(at, order, 8), scores(at, order, 12));
    best = i32x4.max_s(best, i32x4.max_s(low, high));
    order = i32x4.sub(order, i32x4.splat(16));
  }
  best = i32x4.max_s(best, v128.shuffle<i32>(best, best, 2, 3, 0, 1));
  return (own - 1 - max(i32x4.extract_lane(best, 0), i32x4.extract_lane(best, 1))) & 255;
}

/** Four levels from `first` on, each as its count above a byte that settles ties. */
function scores(counts: usize, order: v128, first: i32): v128 {
  const tieBreak = v128.and(i32x4.sub(order, i32x4.splat(first)), i32x4.splat(255));
  const totals = i32x4.add(v128.load(counts + 4 * first), v128.load(counts + 4 * first, SECOND));
  return v128.or(i32x4.shl(totals, 8), tieBreak);
}

// The counts of 65536 levels are followed by those of groups of 32, and of 1024, which make a search short.
const GROUPS = 4 * 65536;
const BLOCKS = GROUPS + 4 * 2048;

/** Writes the entry in `values` of the level with `rank` cells before it. `counts` is empty before and after. */
export function rankRow(
  to: usize,
  from: usize,
  bytes: i32,
  window: usize,
  counts: usize,
  rank: i32,
  values: usize,
): void {
  const end = window + 4 + 8 * load<i32>(window);
  countWindow(from - 4, window, counts, 1);
  for (let i = 0; i < bytes; i += 4) {
    for (let row = window + 4; row < end; row += 8) {
      const leaving = load<i32>(from + i - 4 + load<i32>(row));
      const entering = load<i32>(from + i - 4 + load<i32>(row, 4));
      if (leaving === entering) continue;
      countNested(counts, leaving, -1);
      countNested(counts, entering, 1);
    }
    let rest = rank;
    let at = 0;
    for (; rest >= load<i32>(counts + at, BLOCKS); at += 4) rest -= load<i32>(counts + at, BLOCKS);
    for (at <<= 5; rest >= load<i32>(counts + at, GROUPS); at += 4) rest -= load<i32>(counts + at, GROUPS);
    for (at <<= 5; rest >= load<i32>(counts + at); at += 4) rest -= load<i32>(counts + at);
    store<f32>(to + i, load<f32>(values + at));
  }
  countWindow(from + bytes - 4, window, counts, -1);
}

function countWindow(at: usize, window: usize, counts: usize, change: i32): void {
  for (let row = window + 4, end = row + 8 * load<i32>(window); row < end; row += 8) {
    for (let cell = load<i32>(row); cell < load<i32>(row, 4); cell += 4)
      countNested(counts, load<i32>(at + cell), change);
  }
}

function countNested(counts: usize, level: i32, change: i32): void {
  count(counts, level, change);
  count(counts + GROUPS, level >> 5, change);
  count(counts + BLOCKS, level >> 10, change);
}

function count(counts: usize, level: i32, change: i32): void {
  store<i32>(counts + 4 * level, load<i32>(counts + 4 * level) + change);
}
