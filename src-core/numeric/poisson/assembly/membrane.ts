// The multigrid steps of ../membrane.ts. The outermost points of every level stay 0, and a coarse level's points are
// the even ones of the next finer level.
import { Ptr } from '../../../runtime/assembly/parts/pointer';
import { MEMBRANE_LANES } from '../membrane-layout';

const POINT_BYTES: i32 = MEMBRANE_LANES * sizeof<f32>();

/** Full-weighting restriction. The weights add up to 4, as the right-hand side grows with the spacing squared. */
export function restrict(fine: Ptr<f32>, width: i32, coarse: Ptr<f32>, coarseWidth: i32, coarseHeight: i32): void {
  const rowBytes = POINT_BYTES * width;
  for (let y = 1; y < coarseHeight - 1; y++) {
    let at = fine + 2 * y * rowBytes + POINT_BYTES;
    let left = inline.always(columnSum(at, rowBytes));
    for (let x = 1; x < coarseWidth - 1; x++, at += 2 * POINT_BYTES) {
      const right = inline.always(columnSum(at + 2 * POINT_BYTES, rowBytes));
      const middle = inline.always(columnSum(at + POINT_BYTES, rowBytes));
      v128.store(coarse + POINT_BYTES * (y * coarseWidth + x), f32x4.add(middle, mean(left, right)));
      left = right;
    }
  }
}

/** A point, plus half of the one above and half of the one below. */
function columnSum(at: Ptr<f32>, rowBytes: i32): v128 {
  return f32x4.add(v128.load(at), inline.always(mean(v128.load(at - rowBytes), v128.load(at + rowBytes))));
}

function mean(a: v128, b: v128): v128 {
  return f32x4.mul(f32x4.add(a, b), f32x4.splat(0.5));
}

/** Interpolates the coarse values where x + y is odd. The first pass of `relax` computes the others from those. */
export function prolong(fine: Ptr<f32>, width: i32, height: i32, coarse: Ptr<f32>, coarseWidth: i32): void {
  for (let y = 1; y < height - 1; y++) {
    const above = coarse + POINT_BYTES * (y >> 1) * coarseWidth;
    const below = coarse + POINT_BYTES * ((y + 1) >> 1) * coarseWidth;
    for (let x = 1 + (y & 1); x < width - 1; x += 2) {
      const before = v128.load(above + POINT_BYTES * (x >> 1));
      const after = v128.load(below + POINT_BYTES * ((x + 1) >> 1));
      v128.store(fine + POINT_BYTES * (y * width + x), inline.always(mean(before, after)));
    }
  }
}

/** Half an iteration of red-black Gauss-Seidel: it updates the points where x + y has the given parity. */
export function relax(values: Ptr<f32>, rhs: Ptr<f32>, width: i32, height: i32, lambda: f32, parity: i32): void {
  const rowBytes = POINT_BYTES * width;
  const inverseDiagonal = f32x4.splat(1 / (lambda + 4));
  for (let y = 1; y < height - 1; y++) {
    const firstX = 2 - ((y + parity) & 1);
    const end = (y + 1) * rowBytes - POINT_BYTES;
    for (let at = y * rowBytes + POINT_BYTES * firstX; at < end; at += 2 * POINT_BYTES) {
      const here = values + at;
      const across = f32x4.add(v128.load(here - POINT_BYTES), v128.load(here, POINT_BYTES));
      const down = f32x4.add(v128.load(here - rowBytes), v128.load(here + rowBytes));
      v128.store(here, f32x4.mul(inverseDiagonal, f32x4.add(f32x4.add(across, down), v128.load(rhs + at))));
    }
  }
}

/** Adds values to a row of 8-bit pixels, rounds and clamps. */
export function addToBytes(pixels: Ptr<u8>, channels: i32, count: i32, values: Ptr<f32>): void {
  // A store of four bytes runs into the next pixel if there are fewer channels, so that pixel is read first.
  let next = v128.load32_zero(pixels);
  for (let i = 0; i < count; i++, pixels += channels) {
    const old = f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(next)));
    next = v128.load32_zero(pixels + channels);
    const sum = i32x4.trunc_sat_f32x4_s(f32x4.nearest(f32x4.add(old, v128.load(values + POINT_BYTES * i))));
    const words = i16x8.narrow_i32x4_s(sum, sum);
    v128.store32_lane(pixels, i8x16.narrow_i16x8_u(words, words), 0);
  }
}
