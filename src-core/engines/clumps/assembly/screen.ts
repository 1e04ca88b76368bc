// Draws a mix in 8-bit RGBA, sample for sample as `mixture.kernel.ts` does. `layers` has each texture's address, and a
// pixel's number counts from there. `result` is where the pixel `first` goes.

/** Copies `count` pixels, each from its owner's layer. It may run up to three past them. */
export function gather(result: usize, first: i32, layers: usize, owners: usize, count: i32): void {
  for (let i = 0; i < count; i += 4) {
    const four = load<u32>(owners + i);
    const at = 4 * (first + i);
    let pixels = v128.load(inline.always(layerOf(layers, four)) + at);
    pixels = v128.load32_lane(inline.always(layerOf(layers, four >> 8)) + at, pixels, 1, 4);
    pixels = v128.load32_lane(inline.always(layerOf(layers, four >> 16)) + at, pixels, 2, 8);
    pixels = v128.load32_lane(inline.always(layerOf(layers, four >> 24)) + at, pixels, 3, 12);
    v128.store(result + 4 * i, pixels);
  }
}

/** By the low bits of a texture from 1. `layers` has eight addresses, so that any byte gives one. */
function layerOf(layers: usize, texture: u32): usize {
  return load<usize>(layers + 4 * ((texture - 1) & 7));
}

function channelsAt(pixel: usize): v128 {
  return i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(v128.load32_zero(pixel)));
}

/** Blends the pixels of a rim with the textures beyond. */
export function soften(result: usize, first: i32, layers: usize, pixels: usize, blends: usize, count: i32): void {
  for (let i = 0; i < count; i++) {
    const pixel = load<i32>(pixels + 4 * i);
    const blend = <i32>load<u16>(blends + 2 * i);
    const own = result + 4 * (pixel - first);
    const beyond = inline.always(layerOf(layers, blend)) + 4 * pixel;
    if (load<u8>(own, 3) !== load<u8>(beyond, 3)) {
      blendByOpacity(own, beyond, <f64>(blend >> 4) / 4096);
      continue;
    }
    const from = inline.always(channelsAt(own));
    const way = i32x4.mul(i32x4.sub(inline.always(channelsAt(beyond)), from), i32x4.splat(blend >> 4));
    const blended = i32x4.add(from, i32x4.shr_s(i32x4.add(way, i32x4.splat(2048)), 12));
    const halves = i16x8.narrow_i32x4_u(blended, blended);
    v128.store32_lane(own, i8x16.narrow_i16x8_u(halves, halves), 0);
  }
}

function blendByOpacity(own: usize, beyond: usize, weight: f64): void {
  const alpha = <f64>load<u8>(own, 3) + weight * (<f64>load<u8>(beyond, 3) - <f64>load<u8>(own, 3));
  store<u8>(own, <i32>(alpha + 0.5), 3);
  if (alpha > 0) weight *= <f64>load<u8>(beyond, 3) / alpha;
  for (let c = 0; c < 3; c++) {
    const from = <f64>load<u8>(own + c);
    store<u8>(own + c, <i32>(from + (weight * (<f64>load<u8>(beyond + c) - from) + 0.5)));
  }
}

/** Takes each pixel's loss, of 256, from its colours. It may run up to three past `count`. */
export function shade(result: usize, losses: usize, count: i32): void {
  const toColours = i8x16(0, 0, 0, -1, 1, 1, 1, -1, 2, 2, 2, -1, 3, 3, 3, -1);
  const half = i16x8.splat(127);
  for (let i = 0; i < count; i += 4) {
    const pixels = v128.load(result + 4 * i);
    const loss = v128.swizzle(v128.load32_zero(losses + i), toColours);
    // What is taken rounds down from a half, so that what is left rounds up.
    const low = i16x8.shr_u(i16x8.add(i16x8.extmul_low_i8x16_u(pixels, loss), half), 8);
    const high = i16x8.shr_u(i16x8.add(i16x8.extmul_high_i8x16_u(pixels, loss), half), 8);
    v128.store(result + 4 * i, i8x16.sub(pixels, i8x16.narrow_i16x8_u(low, high)));
  }
}
