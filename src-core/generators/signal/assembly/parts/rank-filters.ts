// Rank filters by Huang's method: as the window slides along a row of levels, its histogram loses the cells at its left
// end and gains those at its right. layout.ts describes windows and histograms.
import { Ptr } from '../../../../runtime/assembly/parts/pointer';
import {
  CELL_BYTES,
  COARSE_TIER_START,
  ENTRY_BYTES,
  MIDDLE_TIER_START,
  MODE_LEVELS,
  SPAN_BYTES,
  TIER_BITS,
  VECTOR_BYTES,
  VECTOR_CELLS,
  WINDOW_HEADER_BYTES,
} from '../../layout';

/** Maps values to integer levels from 0 to `last`. NaN gives 0. */
export function quantise(to: Ptr<i32>, from: Ptr<f32>, bytes: i32, lowest: f32, perLevel: f32, last: i32): void {
  for (let i = 0; i < bytes; i += VECTOR_BYTES) {
    const position = f32x4.mul(f32x4.sub(v128.load(from + i), f32x4.splat(lowest)), f32x4.splat(perLevel));
    v128.store(to + i, i32x4.min_s(i32x4.splat(last), i32x4.max_s(i32x4.splat(0), i32x4.trunc_sat_f32x4_s(position))));
  }
}

// A level's count is split over two histograms, which the window's rows update alternately. In a flat area every row
// changes the same bin, and with one histogram each update would stall on the store of the last.
const SECOND_HISTOGRAM = ENTRY_BYTES * MODE_LEVELS;
/** `commonest` reads this many bins at a time, so the histograms are cleared up to a multiple of it. */
const BATCH_BINS = 4 * VECTOR_CELLS;
/** A score is a count, above this many bits that break ties. They must hold any level. */
const TIE_BITS = 8;
const TIE_MASK = MODE_LEVELS - 1;

/**
 * Writes the most frequent level in each cell's window, as the middle of that level's range from 0 to 1.
 * `choices` holds each cell's index into `windows`, a list of addresses. When it changes, the histogram is rebuilt.
 * Of tied levels, the first from the cell's own upwards wins, wrapping around, so that no level is favoured.
 */
export function modeRow(
  to: Ptr<f32>,
  from: Ptr<i32>,
  bytes: i32,
  choices: Ptr<i32>,
  windows: Ptr<i32>,
  counts: Ptr<i32>,
  levels: i32,
): void {
  let window: usize = 0;
  let area = 0;
  for (let i = 0; i < bytes; i += CELL_BYTES) {
    const at = from + i;
    const wanted = load<usize>(windows + ENTRY_BYTES * load<i32>(choices + i));
    const end = wanted + WINDOW_HEADER_BYTES + SPAN_BYTES * load<i32>(wanted);
    if (wanted === window) {
      slide(counts, at - CELL_BYTES, window + WINDOW_HEADER_BYTES);
      for (let row = window + WINDOW_HEADER_BYTES + SPAN_BYTES; row < end; row += 2 * SPAN_BYTES) {
        slide(counts + SECOND_HISTOGRAM, at - CELL_BYTES, row);
        slide(counts, at - CELL_BYTES, row + SPAN_BYTES);
      }
    } else {
      window = wanted;
      area = 0;
      for (let level = 0; level < ((levels + BATCH_BINS - 1) & -BATCH_BINS); level += VECTOR_CELLS) {
        v128.store(counts + ENTRY_BYTES * level, i32x4.splat(0));
        v128.store(counts + ENTRY_BYTES * level, i32x4.splat(0), SECOND_HISTOGRAM);
      }
      for (let row = window + WINDOW_HEADER_BYTES; row < end; row += SPAN_BYTES) {
        for (let cell = load<i32>(row); cell < load<i32>(row, ENTRY_BYTES); cell += CELL_BYTES, area++) {
          count(counts, load<i32>(at + cell), 1);
        }
      }
    }
    const own = load<i32>(at);
    const alike = load<i32>(counts + ENTRY_BYTES * own) + load<i32>(counts + ENTRY_BYTES * own, SECOND_HISTOGRAM);
    // A level that fills half the window cannot be beaten, so flat areas skip the search.
    const mode = 2 * alike >= area ? own : commonest(counts, levels, own);
    store<f32>(to + i, (<f32>mode + 0.5) / <f32>levels);
  }
}

/** Slides one span from the cell at `from` to the next. Testing for equal ends would cost more than it saves. */
function slide(counts: Ptr<i32>, from: Ptr<i32>, row: Ptr<i32>): void {
  const leaving = load<i32>(from + load<i32>(row));
  const entering = load<i32>(from + load<i32>(row, ENTRY_BYTES));
  count(counts, leaving, -1);
  count(counts, entering, 1);
}

/** The argmax of the histogram. The tie-breaking bits of the best score also tell which level it was. */
function commonest(counts: Ptr<i32>, levels: i32, own: i32): i32 {
  let best = i32x4.splat(0);
  let order = i32x4.sub(i32x4.splat(own), i32x4(1, 2, 3, 4));
  for (let at = counts; at < counts + ENTRY_BYTES * levels; at += ENTRY_BYTES * BATCH_BINS) {
    const low = i32x4.max_s(scores(at, order, 0), scores(at, order, 4));
    const high = i32x4.max_s(scores(at, order, 8), scores(at, order, 12));
    best = i32x4.max_s(best, i32x4.max_s(low, high));
    order = i32x4.sub(order, i32x4.splat(BATCH_BINS));
  }
  best = i32x4.max_s(best, v128.shuffle<i32>(best, best, 2, 3, 0, 1));
  return (own - 1 - max(i32x4.extract_lane(best, 0), i32x4.extract_lane(best, 1))) & TIE_MASK;
}

/** Four levels from `first` on, each as its count above the bits that break ties. */
function scores(counts: Ptr<i32>, order: v128, first: i32): v128 {
  const tieBreak = v128.and(i32x4.sub(order, i32x4.splat(first)), i32x4.splat(TIE_MASK));
  const totals = i32x4.add(
    v128.load(counts + ENTRY_BYTES * first),
    v128.load(counts + ENTRY_BYTES * first, SECOND_HISTOGRAM),
  );
  return v128.or(i32x4.shl(totals, TIE_BITS), tieBreak);
}

const MIDDLE_TIER = ENTRY_BYTES * MIDDLE_TIER_START;
const COARSE_TIER = ENTRY_BYTES * COARSE_TIER_START;

/** Writes the entry in `values` of the level with `rank` cells below it. `counts` is all zeros before and after. */
export function rankRow(
  to: Ptr<f32>,
  from: Ptr<i32>,
  bytes: i32,
  window: Ptr<i32>,
  counts: Ptr<i32>,
  rank: i32,
  values: Ptr<f32>,
): void {
  const end = window + WINDOW_HEADER_BYTES + SPAN_BYTES * load<i32>(window);
  countWindow(from - CELL_BYTES, window, counts, 1);
  for (let i = 0; i < bytes; i += CELL_BYTES) {
    for (let row = window + WINDOW_HEADER_BYTES; row < end; row += SPAN_BYTES) {
      const leaving = load<i32>(from + i - CELL_BYTES + load<i32>(row));
      const entering = load<i32>(from + i - CELL_BYTES + load<i32>(row, ENTRY_BYTES));
      if (leaving === entering) continue;
      countInTiers(counts, leaving, -1);
      countInTiers(counts, entering, 1);
    }
    // Finds the bin of the wanted rank in the coarse tier, and then within it in each finer one.
    let rest = rank;
    let at = 0;
    for (; rest >= load<i32>(counts + at, COARSE_TIER); at += ENTRY_BYTES) rest -= load<i32>(counts + at, COARSE_TIER);
    for (at <<= TIER_BITS; rest >= load<i32>(counts + at, MIDDLE_TIER); at += ENTRY_BYTES)
      rest -= load<i32>(counts + at, MIDDLE_TIER);
    for (at <<= TIER_BITS; rest >= load<i32>(counts + at); at += ENTRY_BYTES) rest -= load<i32>(counts + at);
    store<f32>(to + i, load<f32>(values + at));
  }
  countWindow(from + bytes - CELL_BYTES, window, counts, -1);
}

function countWindow(at: Ptr<i32>, window: Ptr<i32>, counts: Ptr<i32>, change: i32): void {
  for (
    let row = window + WINDOW_HEADER_BYTES, end = row + SPAN_BYTES * load<i32>(window);
    row < end;
    row += SPAN_BYTES
  ) {
    for (let cell = load<i32>(row); cell < load<i32>(row, ENTRY_BYTES); cell += CELL_BYTES)
      countInTiers(counts, load<i32>(at + cell), change);
  }
}

function countInTiers(counts: Ptr<i32>, level: i32, change: i32): void {
  count(counts, level, change);
  count(counts + MIDDLE_TIER, level >> TIER_BITS, change);
  count(counts + COARSE_TIER, level >> (2 * TIER_BITS), change);
}

function count(counts: Ptr<i32>, level: i32, change: i32): void {
  store<i32>(counts + ENTRY_BYTES * level, load<i32>(counts + ENTRY_BYTES * level) + change);
}
