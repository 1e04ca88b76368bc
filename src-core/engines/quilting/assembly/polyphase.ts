// @inline-calls
// The loop of ../resample.ts. A pixel is one vector, whose spare lanes hold what follows it in memory.
/* eslint-disable prefer-const -- the caller sets these through `setUniforms` */
import { integersOf } from '../../../numeric/assembly/parts/rounding';
import { Ptr } from '../../../runtime/assembly/parts/pointer';
import { PHASE_BITS, TAPS } from '../layout';

export let depth: i32 = 0;
export let channels: i32 = 0;
/** The bytes from a pixel of a line to the next, the line's last pixel, and the bytes from one column's line to the next's. */
export let along: i32 = 0;
export let lastPixel: i32 = 0;
export let across: i32 = 0;
/** `TAPS` for each phase. */
export let weights: Ptr<f32> = 0;
/** A vector of the lowest samples, and one of the highest. */
export let limits: Ptr<f32> = 0;

function pixelAt(at: usize, bits: i32): v128 {
  if (bits === 32) return v128.load(at);
  return f32x4.convert_i32x4_s(bits === 16 ? v128.load16x4_u(at) : i32x4.extend_low_i16x8_u(v128.load8x8_u(at)));
}

/**
 * Writes `count` pixels, and up to a vector past them. Pixel x is read at `places[x] + shift` along its line. `line` is
 * the address that the first line would begin at, which may lie before the rows that are in memory.
 */
export function resampleRow(target: usize, count: i32, line: i32, places: Ptr<f64>, shift: f64): void {
  const bits = depth;
  const step = along;
  const last = lastPixel;
  const pixelBytes = (channels * bits) >> 3;
  const withAlpha = (channels & 1) === 0;
  const toAlpha = i32x4.splat(0x03020100 + 0x04040404 * (channels - 1));
  const isAlpha = i32x4.eq(i32x4(0, 1, 2, 3), i32x4.splat(channels - 1));
  const zero = f32x4.splat(0);
  for (let x = 0; x < count; x++, target += pixelBytes, line += across) {
    // Adding 1.5 * 2^52 leaves the nearest whole number in the low bits.
    const place = <i32>(
      reinterpret<i64>(<f64>(1 << PHASE_BITS) * (load<f64>(places + 8 * x) + shift) + 6755399441055744.0)
    );
    const first = (place >> PHASE_BITS) - (TAPS / 2 - 1);
    const phase = place & ((1 << PHASE_BITS) - 1);
    if (phase === 0) {
      v128.store(target, v128.load(line + step * max(0, min(last, place >> PHASE_BITS))));
      continue;
    }
    const own = weights + 4 * TAPS * phase;
    let sum = zero;
    if (!withAlpha && first >= 0 && first + TAPS <= last) {
      for (let tap = 0, at = line + step * first; tap < TAPS; tap += 2, at += 2 * step) {
        const even = f32x4.mul(v128.load32_splat(own + 4 * tap), pixelAt(at, bits));
        sum = f32x4.add(sum, f32x4.add(even, f32x4.mul(v128.load32_splat(own + 4 * tap, 4), pixelAt(at + step, bits))));
      }
    } else {
      for (let tap = 0; tap < TAPS; tap++) {
        let pixel = pixelAt(line + step * max(0, min(last, first + tap)), bits);
        if (withAlpha) {
          const alpha = v128.swizzle(pixel, toAlpha);
          // Masked as well, as a hidden colour may be no number.
          pixel = v128.and(v128.bitselect(pixel, f32x4.mul(pixel, alpha), isAlpha), f32x4.ne(alpha, zero));
        }
        sum = f32x4.add(sum, f32x4.mul(v128.load32_splat(own + 4 * tap), pixel));
      }
    }
    let isShown = f32x4.eq(zero, zero);
    if (withAlpha) {
      const opacity = v128.swizzle(sum, toAlpha);
      isShown = f32x4.gt(opacity, zero);
      sum = v128.bitselect(sum, f32x4.div(sum, opacity), isAlpha);
    }
    sum = v128.and(isShown, f32x4.pmin(f32x4.pmax(sum, v128.load(limits)), v128.load(limits, 16)));
    if (bits !== 32) {
      const whole = integersOf(sum);
      sum = i16x8.narrow_i32x4_u(whole, whole);
      if (bits === 8) sum = i8x16.narrow_i16x8_u(sum, sum);
    }
    v128.store(target, sum);
  }
}
