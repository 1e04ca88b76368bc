// Point-wise operations on whole signals. `bytes` is the length of each signal, and `to` may be one of the inputs.
import { Ptr } from '../../../../runtime/assembly/parts/pointer';
import { CELL_BYTES, VECTOR_BYTES } from '../../layout';

export function copy(to: Ptr<f32>, from: Ptr<f32>, bytes: i32): void {
  for (let i = 0; i < bytes; i += VECTOR_BYTES) v128.store(to + i, v128.load(from + i));
}

export function fill(to: Ptr<f32>, bytes: i32, value: f32): void {
  for (let i = 0; i < bytes; i += VECTOR_BYTES) v128.store(to + i, f32x4.splat(value));
}

/** Sums in double precision. Unlike the other loops, it stops exactly at the end. */
export function sum(from: Ptr<f32>, bytes: i32): f64 {
  let low = f64x2.splat(0);
  let high = low;
  let i = 0;
  for (; i + VECTOR_BYTES <= bytes; i += VECTOR_BYTES) {
    low = f64x2.add(low, f64x2.promote_low_f32x4(v128.load64_zero(from + i)));
    high = f64x2.add(high, f64x2.promote_low_f32x4(v128.load64_zero(from + i, 2 * CELL_BYTES)));
  }
  low = f64x2.add(low, high);
  let total = f64x2.extract_lane(low, 0) + f64x2.extract_lane(low, 1);
  for (; i < bytes; i += CELL_BYTES) total += load<f32>(from + i);
  return total;
}

export function add(to: Ptr<f32>, a: Ptr<f32>, b: Ptr<f32>, bytes: i32): void {
  for (let i = 0; i < bytes; i += VECTOR_BYTES) v128.store(to + i, f32x4.add(v128.load(a + i), v128.load(b + i)));
}

export function subtract(to: Ptr<f32>, a: Ptr<f32>, b: Ptr<f32>, bytes: i32): void {
  for (let i = 0; i < bytes; i += VECTOR_BYTES) v128.store(to + i, f32x4.sub(v128.load(a + i), v128.load(b + i)));
}

export function multiply(to: Ptr<f32>, a: Ptr<f32>, b: Ptr<f32>, bytes: i32): void {
  for (let i = 0; i < bytes; i += VECTOR_BYTES) v128.store(to + i, f32x4.mul(v128.load(a + i), v128.load(b + i)));
}

/** Dividing by 0 gives 0. */
export function divide(to: Ptr<f32>, a: Ptr<f32>, b: Ptr<f32>, bytes: i32): void {
  for (let i = 0; i < bytes; i += VECTOR_BYTES) {
    const by = v128.load(b + i);
    v128.store(to + i, v128.and(f32x4.div(v128.load(a + i), by), f32x4.ne(by, f32x4.splat(0))));
  }
}

export function minimum(to: Ptr<f32>, a: Ptr<f32>, b: Ptr<f32>, bytes: i32): void {
  for (let i = 0; i < bytes; i += VECTOR_BYTES) v128.store(to + i, f32x4.pmin(v128.load(a + i), v128.load(b + i)));
}

export function maximum(to: Ptr<f32>, a: Ptr<f32>, b: Ptr<f32>, bytes: i32): void {
  for (let i = 0; i < bytes; i += VECTOR_BYTES) v128.store(to + i, f32x4.pmax(v128.load(a + i), v128.load(b + i)));
}

export function difference(to: Ptr<f32>, a: Ptr<f32>, b: Ptr<f32>, bytes: i32): void {
  for (let i = 0; i < bytes; i += VECTOR_BYTES)
    v128.store(to + i, f32x4.abs(f32x4.sub(v128.load(a + i), v128.load(b + i))));
}

/** Linear interpolation from `a` to `b`, by fractions that are clamped to 0 to 1. */
export function blend(to: Ptr<f32>, a: Ptr<f32>, b: Ptr<f32>, fractions: Ptr<f32>, bytes: i32): void {
  for (let i = 0; i < bytes; i += VECTOR_BYTES) {
    const amount = clamp(v128.load(fractions + i));
    const rest = f32x4.sub(f32x4.splat(1), amount);
    v128.store(to + i, f32x4.add(f32x4.mul(v128.load(a + i), rest), f32x4.mul(v128.load(b + i), amount)));
  }
}

export function scale(to: Ptr<f32>, from: Ptr<f32>, bytes: i32, gain: f32, offset: f32): void {
  for (let i = 0; i < bytes; i += VECTOR_BYTES) v128.store(to + i, affine(v128.load(from + i), gain, offset));
}

export function threshold(to: Ptr<f32>, from: Ptr<f32>, bytes: i32, level: f32): void {
  for (let i = 0; i < bytes; i += VECTOR_BYTES) {
    v128.store(to + i, v128.and(f32x4.ge(v128.load(from + i), f32x4.splat(level)), f32x4.splat(1)));
  }
}

/** 3t² - 2t³, where t is `gain` times the input plus `offset`, clamped to 0 to 1. */
export function smoothStep(to: Ptr<f32>, from: Ptr<f32>, bytes: i32, gain: f32, offset: f32): void {
  for (let i = 0; i < bytes; i += VECTOR_BYTES) {
    const t = clamp(affine(v128.load(from + i), gain, offset));
    v128.store(to + i, f32x4.mul(f32x4.mul(t, t), affine(t, -2, 3)));
  }
}

/** (1 - u²)² within a width of the centre, and 0 beyond. */
export function peak(to: Ptr<f32>, from: Ptr<f32>, bytes: i32, centre: f32, perWidth: f32): void {
  for (let i = 0; i < bytes; i += VECTOR_BYTES) {
    const u = f32x4.mul(f32x4.sub(v128.load(from + i), f32x4.splat(centre)), f32x4.splat(perWidth));
    const root = f32x4.pmax(f32x4.splat(0), f32x4.sub(f32x4.splat(1), f32x4.mul(u, u)));
    v128.store(to + i, f32x4.mul(root, root));
  }
}

export function fraction(to: Ptr<f32>, from: Ptr<f32>, bytes: i32, gain: f32, offset: f32): void {
  for (let i = 0; i < bytes; i += VECTOR_BYTES) {
    const value = affine(v128.load(from + i), gain, offset);
    v128.store(to + i, f32x4.sub(value, f32x4.floor(value)));
  }
}

/** a^b as 2^(b log2 a), with a power series for the logarithm and the exponential. A base of 0 or less gives 0. */
export function power(to: Ptr<f32>, a: Ptr<f32>, b: Ptr<f32>, bytes: i32): void {
  const one = f32x4.splat(1);
  for (let i = 0; i < bytes; i += VECTOR_BYTES) {
    const base = v128.load(a + i);
    const positive = f32x4.gt(base, f32x4.splat(0));
    if (!v128.any_true(positive)) {
      v128.store(to + i, positive);
      continue;
    }
    // Splits the base into 2^log2Whole times a mantissa from √½ to √2. 0x3f3504f3 is the bits of √½.
    const log2Whole = i32x4.shr_s(i32x4.sub(base, i32x4.splat(0x3f3504f3)), 23);
    const mantissa = i32x4.sub(base, i32x4.shl(log2Whole, 23));
    // log2(mantissa) is 2 atanh(s) / ln 2, taken here up to s^7.
    const s = f32x4.div(f32x4.sub(mantissa, one), f32x4.add(mantissa, one));
    const square = f32x4.mul(s, s);
    const series = horner(horner(affine(square, 0.41219858, 0.57707802), square, 0.96179669), square, 2.88539008);
    let exponent = f32x4.mul(v128.load(b + i), f32x4.add(f32x4.convert_i32x4_s(log2Whole), f32x4.mul(s, series)));
    exponent = f32x4.pmin(f32x4.splat(126), f32x4.pmax(f32x4.splat(-100), exponent));
    // The fraction of the exponent goes through e^x's Taylor series, and its whole part into the float's exponent bits.
    const whole = f32x4.nearest(exponent);
    const x = f32x4.mul(f32x4.sub(exponent, whole), f32x4.splat(0.69314718));
    let result = horner(horner(affine(x, 1.0 / 720, 1.0 / 120), x, 1.0 / 24), x, 1.0 / 6);
    result = horner(horner(horner(result, x, 0.5), x, 1), x, 1);
    v128.store(to + i, v128.and(i32x4.add(result, i32x4.shl(i32x4.trunc_sat_f32x4_s(whole), 23)), positive));
  }
}

function affine(value: v128, gain: f32, offset: f32): v128 {
  return f32x4.add(f32x4.mul(value, f32x4.splat(gain)), f32x4.splat(offset));
}

function horner(sum: v128, x: v128, term: f32): v128 {
  return f32x4.add(f32x4.mul(sum, x), f32x4.splat(term));
}

function clamp(value: v128): v128 {
  return f32x4.pmin(f32x4.splat(1), f32x4.pmax(f32x4.splat(0), value));
}
