// A position is a pixel of the atlas, as y * stride + x. Its four bytes are brightness, two of colour, and detail.

export let sharp: usize = 0;
export let soft: usize = 0;
export let usable: usize = 0;
export let stride: i32 = 0;
let glareRate: f32 = 0;

export function useAtlas(sharpPlane: usize, softPlane: usize, usablePlane: usize, width: i32, glare: f32): void {
  sharp = sharpPlane;
  soft = softPlane;
  usable = usablePlane;
  stride = width;
  glareRate = glare;
}

/** What even a perfect match costs, as a squared difference. It keeps seams short, and out of smooth faces. */
const LEAST_COST: f32 = 700;
/** The amount of detail that halves a cost. */
const HALVING_DETAIL: f32 = 12;

/** For four pairs of pixels, how plain it would be if one took the other's place. */
export function contrasts(a: v128, b: v128): v128 {
  const gaps = v128.or(i8x16.sub_sat_u(a, b), i8x16.sub_sat_u(b, a));
  const even = v128.and(gaps, i16x8.splat(255));
  const odd = i16x8.shr_u(gaps, 8);
  const squares = f32x4.convert_i32x4_s(i32x4.add(i32x4.dot_i16x8_s(even, even), i32x4.dot_i16x8_s(odd, odd)));
  const detail = f32x4.convert_i32x4_s(i32x4.shr_u(i8x16.min_u(a, b), 24));
  // The darker of the two counts most: a cut along the joint of one makes its stone lie over the other.
  const light = f32x4.convert_i32x4_s(v128.and(i8x16.avgr_u(i8x16.min_u(a, b), i8x16.avgr_u(a, b)), i32x4.splat(255)));
  const glare = f32x4.pmax(
    f32x4.splat(0.3),
    f32x4.add(f32x4.mul(light, f32x4.splat(glareRate)), f32x4.splat(f32(1) - glareRate * 128)),
  );
  const cost = f32x4.mul(f32x4.add(squares, f32x4.splat(LEAST_COST)), f32x4.mul(glare, glare));
  return f32x4.div(cost, f32x4.add(f32x4.mul(detail, f32x4.splat(1 / HALVING_DETAIL)), f32x4.splat(1)));
}

/** The cost of a seam across a step of `delta`, between two pieces that would put `a` and `b` at the step's start. */
export function seamCost(plane: usize, a: i32, b: i32, delta: i32): i32 {
  if (a === b) return 0;
  const first = v128.load32_lane(plane + 4 * (a + delta), v128.load32_zero(plane + 4 * a), 1);
  const second = v128.load32_lane(plane + 4 * (b + delta), v128.load32_zero(plane + 4 * b), 1);
  const both = inline.always(contrasts(first, second));
  return i32(f32x4.extract_lane(both, 0) + f32x4.extract_lane(both, 1)) >> 1;
}

/** The same between neighbouring pixels, at both scales. */
export function flaw(a: i32, b: i32, delta: i32): i32 {
  return seamCost(sharp, a, b, delta) + 2 * seamCost(soft, a, b, delta);
}
