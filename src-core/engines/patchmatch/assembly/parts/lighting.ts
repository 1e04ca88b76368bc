// Works on blocks of a window, which are the cells of a solver's grid. A block has four floats of `colours`, the sums of
// its pixels, and four of `tallies`: how many pixels count, how many of those were filled, their uncertainty, and a spare.
import { Ptr } from '../../../../runtime/assembly/parts/pointer';
import { cellOffset, rowWord } from '../../../../numeric/poisson/assembly/parts/span-grid';
import { CELL_BYTES, LAMBDA_OFFSET, ROW_END, ROW_FIRST } from '../../../../numeric/poisson/layout';

/** Adds a run of pixels, which begins with a block. One that is `skipped` counts only if it was filled. */
export function addToBlocks(
  samples: Ptr<f32>,
  channels: i32,
  colourCount: i32,
  uncertainties: Ptr<u8>,
  skipped: Ptr<u8>,
  side: i32,
  filled: Ptr<u8>,
  count: i32,
  colours: Ptr<f32>,
  tallies: Ptr<f32>,
): void {
  const isColour = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(colourCount));
  for (let first = 0; first < count; first += side, colours += CELL_BYTES, tallies += CELL_BYTES) {
    let sum = v128.load(colours);
    let counted = 0;
    let own = 0;
    let uncertainty = 0;
    for (let i = first, end = min(count, first + side); i < end; i++) {
      if (load<u8>(filled + i)) {
        own++;
        uncertainty += load<u8>(uncertainties + i);
      } else if (load<u8>(skipped + i)) continue;
      counted++;
      sum = f32x4.add(sum, v128.and(v128.load(samples + 4 * channels * i), isColour));
    }
    v128.store(colours, sum);
    v128.store(tallies, f32x4.add(v128.load(tallies), f32x4(<f32>counted, <f32>own, <f32>uncertainty, 0)));
  }
}

/** Whether all of the block was filled. */
function isFree(tally: usize): bool {
  return load<f32>(tally) > 0 && load<f32>(tally, 4) === load<f32>(tally);
}

function uncertaintyOf(tally: usize): f32 {
  return load<f32>(tally, 8) / (255 * load<f32>(tally));
}

/** The block to the right, below, to the left or above. */
function neighbour(rows: Ptr<i32>, x: i32, y: i32, side: i32): i32 {
  const step = side < 2 ? 1 : -1;
  return side & 1 ? cellOffset(rows, x, y + step) : cellOffset(rows, x + step, y);
}

/** Links a free block to its free neighbours, and screens it by `lambda`, plus 1 for each fixed visible neighbour. */
function link(rows: Ptr<i32>, x: i32, y: i32, tallies: Ptr<f32>, weights: Ptr<f32>, lambda: f32): void {
  const at = weights + cellOffset(rows, x, y);
  for (let side = 0; side < 4; side++) {
    const next = tallies + neighbour(rows, x, y, side);
    if (load<f32>(next) === 0) continue;
    if (!isFree(next)) lambda += 1;
    else if (side < 2) store<f32>(at + 4 * side, 1);
  }
  // Keeps the equations definite where the fill touches nothing visible.
  store<f32>(at, lambda + 1e-6, LAMBDA_OFFSET);
}

function meanOf(colours: Ptr<f32>, tallies: Ptr<f32>, block: i32): v128 {
  return f32x4.div(v128.load(colours + block), v128.load32_splat(tallies + block));
}

/** The equations for what would make the free blocks a membrane. Those with less uncertainty than `sure` are held. */
export function buildMembraneSystem(
  rows: Ptr<i32>,
  height: i32,
  tallies: Ptr<f32>,
  weights: Ptr<f32>,
  rhs: Ptr<f32>,
  colours: Ptr<f32>,
  sure: f32,
): void {
  for (let y = 1; y < height - 1; y++) {
    for (let x = rowWord(rows, y, ROW_FIRST); x < rowWord(rows, y, ROW_END); x++) {
      const block = cellOffset(rows, x, y);
      if (!isFree(tallies + block)) continue;
      link(rows, x, y, tallies, weights, max<f32>(0, 1 - uncertaintyOf(tallies + block) / sure));
      let sum = f32x4.splat(0);
      for (let side = 0; side < 4; side++) {
        // The mean of an empty block is not a number, and so is left out too.
        const step = f32x4.sub(meanOf(colours, tallies, neighbour(rows, x, y, side)), meanOf(colours, tallies, block));
        sum = f32x4.add(sum, v128.and(step, f32x4.lt(f32x4.abs(step), f32x4.splat(Infinity))));
      }
      v128.store(rhs + block, sum);
    }
  }
}

/** The screened Poisson equations for a field that is drawn to `target` by `screening` times each block's uncertainty. */
export function buildScreenedSystem(
  rows: Ptr<i32>,
  height: i32,
  tallies: Ptr<f32>,
  weights: Ptr<f32>,
  rhs: Ptr<f32>,
  target: Ptr<f32>,
  screening: f32,
): void {
  for (let y = 1; y < height - 1; y++) {
    for (let x = rowWord(rows, y, ROW_FIRST); x < rowWord(rows, y, ROW_END); x++) {
      const block = cellOffset(rows, x, y);
      if (!isFree(tallies + block)) continue;
      const lambda = screening * uncertaintyOf(tallies + block);
      link(rows, x, y, tallies, weights, lambda);
      v128.store(rhs + block, f32x4.mul(f32x4.splat(lambda), v128.load(target + block)));
    }
  }
}

/** Writes the blocks' field, bilinearly, for `count` pixels of the window from (left, y) on. */
export function enlargeField(
  rows: Ptr<i32>,
  width: i32,
  height: i32,
  field: Ptr<f32>,
  side: i32,
  left: i32,
  y: i32,
  count: i32,
  line: Ptr<f32>,
): void {
  const v = place(y, side, height);
  const above = field + cellOffset(rows, 0, <i32>v);
  const below = field + cellOffset(rows, 0, <i32>v + 1);
  for (let k = 0; k < count; k++) {
    const u = place(left + k, side, width);
    const at = CELL_BYTES * <i32>u;
    const upper = between(v128.load(above + at), v128.load(above + at, CELL_BYTES), u);
    v128.store(
      line + CELL_BYTES * k,
      between(upper, between(v128.load(below + at), v128.load(below + at, CELL_BYTES), u), v),
    );
  }
}

/** Held inside the border, so that the field does not fade towards the picture's edge. */
function place(pixel: i32, side: i32, blocks: i32): f32 {
  const at = (<f32>pixel + 0.5) / <f32>side + 0.5;
  return at < 1 ? 1 : at > <f32>(blocks - 2) ? <f32>(blocks - 2) : at;
}

/** By the fractional part of `at`. */
function between(first: v128, second: v128, at: f32): v128 {
  return f32x4.add(first, f32x4.mul(f32x4.splat(at - floor<f32>(at)), f32x4.sub(second, first)));
}
