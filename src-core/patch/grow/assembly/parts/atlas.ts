// A position is a pixel of the atlas, as y * stride + x. Its four bytes are brightness, two of colour, and detail.

export let sharp: usize = 0;
export let soft: usize = 0;
export let usable: usize = 0;
export let stride: i32 = 0;

export function useAtlas(sharpPlane: usize, softPlane: usize, usablePlane: usize, width: i32): void {
  sharp = sharpPlane;
  soft = softPlane;
  usable = usablePlane;
  stride = width;
}

/** How plain it would be if one pixel took the other's place. Detail on both sides hides a difference. */
export function contrast(a: u32, b: u32): f32 {
  const difference = i16x8.sub(i16x8.extend_low_i8x16_u(i32x4.splat(a)), i16x8.extend_low_i8x16_u(i32x4.splat(b)));
  const squares = i32x4.dot_i16x8_s(difference, difference);
  const sum = i32x4.extract_lane(squares, 0) + i32x4.extract_lane(squares, 1);
  return (<f32>sum * 32) / (24 + <f32>min(a >> 24, b >> 24)) + 16;
}

/** The cost of a seam across a step of `delta`, between two pieces that would put `a` and `b` at the step's start. */
export function seamCost(plane: usize, a: i32, b: i32, delta: i32): i32 {
  if (a === b) return 0;
  const here = inline.always(contrast(load<u32>(plane + 4 * a), load<u32>(plane + 4 * b)));
  const there = inline.always(contrast(load<u32>(plane + 4 * (a + delta)), load<u32>(plane + 4 * (b + delta))));
  return i32(0.5 * (here + there));
}

/** The same between neighbouring pixels, at both scales. */
export function flaw(a: i32, b: i32, delta: i32): i32 {
  return seamCost(sharp, a, b, delta) + 2 * seamCost(soft, a, b, delta);
}
