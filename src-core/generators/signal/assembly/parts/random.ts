// White noise. A cell's value is a hash of its column's key and its row's, so it does not depend on the grid's size.
import { Ptr } from '../../../../runtime/assembly/parts/pointer';
import { VECTOR_BYTES } from '../../layout';

export function noiseRow(to: Ptr<f32>, columnKeys: Ptr<i32>, bytes: i32, rowKey: i32): void {
  for (let i = 0; i < bytes; i += VECTOR_BYTES) v128.store(to + i, hashToUnit(v128.load(columnKeys + i), rowKey));
}

/** Bernoulli noise: 1 where the uniform noise is under `chance` times the weight, and 0 elsewhere. */
export function chanceRow(
  to: Ptr<f32>,
  weights: Ptr<f32>,
  columnKeys: Ptr<i32>,
  bytes: i32,
  rowKey: i32,
  chance: f32,
): void {
  for (let i = 0; i < bytes; i += VECTOR_BYTES) {
    const limit = f32x4.mul(v128.load(weights + i), f32x4.splat(chance));
    v128.store(to + i, v128.and(f32x4.lt(hashToUnit(v128.load(columnKeys + i), rowKey), limit), f32x4.splat(1)));
  }
}

/** A multiply-xorshift hash, whose top 24 bits give a float from 0 up to 1. */
function hashToUnit(columnKeys: v128, rowKey: i32): v128 {
  let bits = i32x4.mul(v128.xor(columnKeys, i32x4.splat(rowKey)), i32x4.splat(0x21f0aaad));
  bits = i32x4.mul(v128.xor(bits, i32x4.shr_u(bits, 15)), i32x4.splat(0x735a2d97));
  return f32x4.mul(f32x4.convert_i32x4_s(i32x4.shr_u(bits, 8)), f32x4.splat(1.0 / 16777216));
}
