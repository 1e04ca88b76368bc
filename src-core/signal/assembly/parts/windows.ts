// Order statistics in a window that slides along a row of whole-numbered levels, with a histogram that follows it.
// A window is its number of rows, and then for each the offsets in bytes of its first cell and of the one after its last.

/** Levels from 0 to `last`. Whatever is not a number gives 0. */
export function quantise(to: usize, from: usize, bytes: i32, lowest: f32, perLevel: f32, last: i32): void {
  for (let i = 0; i < bytes; i += 16) {
    const place = f32x4.mul(f32x4.sub(v128.load(from + i), f32x4.splat(lowest)), f32x4.splat(perLevel));
    v128.store(to + i, i32x4.min_s(i32x4.splat(last), i32x4.max_s(i32x4.splat(0), i32x4.trunc_sat_f32x4_s(place))));
  }
}

/**
 * The most frequent of up to 256 levels. `choices` holds each cell's index into `windows`, a list of addresses.
 * Of tied levels, the first from the cell's own upwards wins, going round, so that no level is favoured.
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
      for (let row = window + 4; row < end; row += 8) {
        const leaving = load<i32>(at - 4 + load<i32>(row));
        const entering = load<i32>(at - 4 + load<i32>(row, 4));
        if (leaving === entering) continue;
        count(counts, leaving, -1);
        count(counts, entering, 1);
      }
    } else {
      window = wanted;
      area = 0;
      for (let level = 0; level < levels; level += 4) v128.store(counts + 4 * level, i32x4.splat(0));
      for (let row = window + 4; row < end; row += 8) {
        for (let cell = load<i32>(row); cell < load<i32>(row, 4); cell += 4, area++) {
          count(counts, load<i32>(at + cell), 1);
        }
      }
    }
    const own = load<i32>(at);
    const mode = 2 * load<i32>(counts + 4 * own) >= area ? own : commonest(counts, levels, own);
    store<f32>(to + i, (<f32>mode + 0.5) / <f32>levels);
  }
}

function commonest(counts: usize, levels: i32, own: i32): i32 {
  let best = i32x4.splat(0);
  let order = i32x4.sub(i32x4.splat(own), i32x4(1, 2, 3, 4));
  for (let level = 0; level < levels; level += 4) {
    best = i32x4.max_s(best, v128.or(i32x4.shl(v128.load(counts + 4 * level), 8), v128.and(order, i32x4.splat(255))));
    order = i32x4.sub(order, i32x4.splat(4));
  }
  best = i32x4.max_s(best, v128.shuffle<i32>(best, best, 2, 3, 0, 1));
  return (own - 1 - max(i32x4.extract_lane(best, 0), i32x4.extract_lane(best, 1))) & 255;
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
