// PatchMatch and the claims leave seams of their own, which a large piece has not.
import { Ptr } from '../../../../../runtime/assembly/parts/pointer';
import { CELL, ORIGIN_FLOATS } from '../../layout';
import {
  canCopy,
  columnOf,
  columns,
  fillAt,
  holeCount,
  left,
  rowOf,
  slotAt,
  sourceAt,
  squaredLength,
  top,
} from './grid';
import { visibility } from './seam';

/** A fill may differ from its source by this many levels before that counts as a smudge. */
const FREE_TINT: f32 = 4;

/** Adds to the cost of keeping the fill so far its seams, in itself and against the rim, and the tint that hides them. */
export function addOwnSeams(origins: Ptr<f32>, seamCost: f32, tintCost: f32, unary: Ptr<f32>): void {
  const stride = CELL * columns;
  for (let slot = 0; slot < holeCount; slot++) {
    let sum: f32 = 0;
    let tint = i16x8.splat(0);
    for (let k = 0; k < 4 * CELL * CELL; k++) {
      const x = CELL * columnOf(slot) + (k & 1);
      const y = CELL * rowOf(slot) + ((k >> 1) & 1);
      const side = k >> 2;
      const nextX = x + (side < 2 ? 2 * side - 1 : 0);
      const nextY = y + (side < 2 ? 0 : 2 * side - 5);
      const own = origins + 4 * ORIGIN_FLOATS * (y * stride + x);
      const next = origins + 4 * ORIGIN_FLOATS * (nextY * stride + nextX);
      const dx = load<f32>(own);
      const dy = load<f32>(own, 4);
      const patch = load<f32>(own, 8);
      if (side === 0 && canCopy(<f32>(left + x) + dx, <f32>(top + y) + dy))
        tint = i16x8.add(
          tint,
          i16x8.sub(sourceAt(<f32>(left + x) + dx, <f32>(top + y) + dy), v128.load8x8_u(fillAt(x, y))),
        );
      if ((dx === 0 && dy === 0) || slotAt(nextX / CELL, nextY / CELL) < 0) continue;
      if (abs(dx - load<f32>(next)) + abs(dy - load<f32>(next, 4)) < 0.9) continue;
      if (patch > 0 && patch === load<f32>(next, 8)) continue;
      const u = <f32>(left + nextX);
      const v = <f32>(top + nextY);
      if (!canCopy(u + dx, v + dy)) continue;
      const nextU = u + load<f32>(next);
      const nextV = v + load<f32>(next, 4);
      const isRim = nextU === u && nextV === v;
      const carriedOn = sourceAt(u + dx, v + dy);
      const actual = !isRim && canCopy(nextU, nextV) ? sourceAt(nextU, nextV) : v128.load8x8_u(fillAt(nextX, nextY));
      const forgiven = i16x8(23000, 23000, 23000, 32767, 32767, 32767, 32767, 0);
      const difference = sqrt<f32>(squaredLength(i16x8.q15mulr_sat_s(i16x8.sub(carriedOn, actual), forgiven)));
      const masking = 0.5 * <f32>i16x8.extract_lane_s(i16x8.add(carriedOn, actual), 7);
      // A seam inside the hole is met from both of its sides.
      sum += seamCost * (isRim ? <f32>1 : <f32>0.5) * visibility(difference, <f32>masking);
    }
    sum +=
      tintCost *
      max<f32>(
        0,
        sqrt<f32>(squaredLength(v128.and(tint, i16x8(-1, -1, -1, 0, 0, 0, 0, 0)))) / <f32>(CELL * CELL) - FREE_TINT,
      );
    store<f32>(unary + 4 * slot, load<f32>(unary + 4 * slot) + sum);
  }
}
