// The loops of ../quilt-blend-blocks.kernel.ts.
import { Ptr } from '../../../runtime/assembly/parts/pointer';
import { integersOf } from '../../../numeric/assembly/parts/rounding';
import { MEMBRANE_LANES } from '../../../numeric/poisson/membrane-layout';

const POINT_BYTES: i32 = MEMBRANE_LANES * sizeof<f32>();

/** What the membrane rises by from a block to the one `step` bytes on, beside the jump at a seam between them. */
function slopeAt(values: Ptr<f32>, jumps: Ptr<f32>, step: i32): v128 {
  return f32x4.sub(f32x4.sub(v128.load(values + step), v128.load(values)), v128.load(jumps));
}

/**
 * Writes the correction of a row of pixels, `pixelFloats` apart, from `count` blocks of a membrane that is `stride`
 * wide. `widths` has each block's pixels. `offsets` has each pixel's distance from its block's middle, and `down` is the
 * row's, in blocks. Each pixel writes a whole vector.
 */
export function expandBlocks(
  target: Ptr<f32>,
  pixelFloats: i32,
  values: Ptr<f32>,
  jumpsAcross: Ptr<f32>,
  jumpsDown: Ptr<f32>,
  stride: i32,
  widths: Ptr<i32>,
  count: i32,
  offsets: Ptr<f32>,
  down: f32,
): void {
  const rowBytes = POINT_BYTES * stride;
  const back = down < 0 ? rowBytes : 0;
  const downs = f32x4.splat(down);
  const zero = f32x4.splat(0);
  let before = slopeAt(values - POINT_BYTES, jumpsAcross - POINT_BYTES, POINT_BYTES);
  for (let i = 0, at = 0; i < count; i++, at += POINT_BYTES) {
    const after = inline.always(slopeAt(values + at, jumpsAcross + at, POINT_BYTES));
    const fall = inline.always(slopeAt(values + at - back, jumpsDown + at - back, rowBytes));
    const middle = f32x4.add(v128.load(values + at), f32x4.mul(fall, downs));
    for (const end = offsets + 4 * load<i32>(widths + 4 * i); offsets < end; offsets += 4, target += 4 * pixelFloats) {
      const offset = v128.load32_splat(offsets);
      v128.store(target, f32x4.add(middle, f32x4.mul(offset, v128.bitselect(before, after, f32x4.lt(offset, zero)))));
    }
    before = after;
  }
}

/** Adds a float to each byte, rounds and clamps, eight at a time. */
export function addFloats(bytes: Ptr<u8>, floats: Ptr<f32>, count: i32): void {
  for (let i = 0; i < count; i += 8) {
    const low = inline.always(integersOf(v128.load(floats + 4 * i)));
    const high = inline.always(integersOf(v128.load(floats + 4 * i, 16)));
    const sums = i16x8.add_sat_s(v128.load8x8_u(bytes + i), i16x8.narrow_i32x4_s(low, high));
    v128.store64_lane(bytes + i, i8x16.narrow_i16x8_u(sums, sums), 0);
  }
}
