// A cell's number comes from a key for its column and one for its row, so it does not depend on the plane's size.

export function noiseRow(to: usize, columnKeys: usize, bytes: i32, rowKey: i32): void {
  for (let i = 0; i < bytes; i += 16) v128.store(to + i, unit(v128.load(columnKeys + i), rowKey));
}

/** 1 where the noise is under `chance` times the weight. */
export function chanceRow(to: usize, weights: usize, columnKeys: usize, bytes: i32, rowKey: i32, chance: f32): void {
  for (let i = 0; i < bytes; i += 16) {
    const limit = f32x4.mul(v128.load(weights + i), f32x4.splat(chance));
    v128.store(to + i, v128.and(f32x4.lt(unit(v128.load(columnKeys + i), rowKey), limit), f32x4.splat(1)));
  }
}

function unit(columnKeys: v128, rowKey: i32): v128 {
  let bits = i32x4.mul(v128.xor(columnKeys, i32x4.splat(rowKey)), i32x4.splat(0x21f0aaad));
  bits = i32x4.mul(v128.xor(bits, i32x4.shr_u(bits, 15)), i32x4.splat(0x735a2d97));
  return f32x4.mul(f32x4.convert_i32x4_s(i32x4.shr_u(bits, 8)), f32x4.splat(1.0 / 16777216));
}
