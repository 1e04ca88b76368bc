/** Four samples of `depth` bits that lie `step` bytes apart, as floats. */
export function samplesAt(at: usize, step: i32, depth: i32): v128 {
  let bits = v128.load(at);
  if (depth === 8 && step === 1) bits = i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(bits));
  else if (depth === 16 && step === 2) bits = i32x4.extend_low_i16x8_u(bits);
  else {
    bits = v128.load32_lane(at + step, bits, 1);
    bits = v128.load32_lane(at + 2 * step, bits, 2);
    bits = v128.load32_lane(at + 3 * step, bits, 3);
    if (depth !== 32) bits = v128.and(bits, i32x4.splat((1 << depth) - 1));
  }
  return depth === 32 ? bits : f32x4.convert_i32x4_s(bits);
}
