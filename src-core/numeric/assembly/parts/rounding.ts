/**
 * The nearest whole numbers, up to 2^22 each way. Adding 1.5 * 2^23 leaves them in a float's low bits, which takes a
 * fraction of the time of a saturating conversion.
 */
export function integersOf(floats: v128): v128 {
  const rounder = f32x4.splat(12582912);
  return i32x4.sub(f32x4.add(floats, rounder), rounder);
}
