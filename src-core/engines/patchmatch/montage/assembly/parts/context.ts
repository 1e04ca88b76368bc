// How well each piece fits the ring near each block. `errors` and `context` have a float for each piece, side by side.
import { Ptr } from '../../../../../runtime/assembly/parts/pointer';
import { blockColumns, blockOf, blockRows, cellCount, holeCount, pieceCount } from './grid';
import { addTo, clearScratch, interpolate } from './blocks';

/** This quantile of the pieces' errors is what a fair match has. The fill so far is taken to be one. */
const FAIR: f32 = 0.35;
/** The error where no piece can be tested. */
const UNTESTED: f32 = 30;

/** For each block of the hole and each piece, its mean error on the ring nearby. Where it cannot be tested it counts as fair. */
export function measureContext(errors: Ptr<f32>, kernel: Ptr<f32>, scratch: Ptr<f32>, context: Ptr<f32>): void {
  const blocks = blockRows * blockColumns;
  const ringEnd = errors + 4 * pieceCount * (cellCount - holeCount);
  for (let row = errors; row < ringEnd; row += 4 * pieceCount) {
    const fair = fairError(row);
    store<f32>(row, fair);
    for (let at = row; at < row + 4 * pieceCount; at += 4) if (load<f32>(at) < 0) store<f32>(at, fair);
  }
  for (let piece = 0; piece < pieceCount; piece += 3) {
    const isNeeded = clearScratch(scratch, holeCount);
    for (let slot = holeCount, at = errors + 4 * piece; slot < cellCount; slot++, at += 4 * pieceCount)
      addTo(scratch + 16 * blockOf(slot), f32x4.replace_lane(v128.load(at), 3, 1));
    interpolate(scratch, kernel, isNeeded, scratch + 32 * blocks, scratch + 16 * blocks);
    for (let block = 0; block < blocks; block++)
      for (let k = piece; k < min(pieceCount, piece + 3); k++)
        store<f32>(
          context + 4 * (block * pieceCount + k),
          load<f32>(scratch + 16 * (blocks + block) + 4 * (k - piece)),
        );
  }
}

/** The `FAIR` quantile of a cell's errors, by bisection. */
function fairError(row: Ptr<f32>): f32 {
  const end = row + 4 * pieceCount;
  let count = 0;
  for (let at = row + 4; at < end; at += 4) count += i32(load<f32>(at) >= 0);
  if (count === 0) return UNTESTED;
  const rank = pieceCount - 1 - count + <i32>(FAIR * <f32>count);
  let root: f32 = 0;
  for (let step: f32 = 6.4; step > 0.07; step /= 2) {
    const limit = (root + step) * (root + step);
    let below = 0;
    for (let at = row + 4; at < end; at += 4) below += i32(load<f32>(at) < limit);
    if (below <= rank) root += step;
  }
  return root * root;
}
