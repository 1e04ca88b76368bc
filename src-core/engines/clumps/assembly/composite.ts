// Composites a mix in 8-bit RGBA for the live view, sample for sample as `mixture.kernel.ts` does.
// `layers` is a table of the layers' addresses, which pixel indices count from. Pixel `first` goes to `result`.
import { Ptr } from '../../../runtime/assembly/parts/pointer';
import {
  LABEL_BITS,
  OCCLUSION_BITS,
  OCCLUSION_ONE,
  RGBA_BYTES,
  TEXTURE_MASK,
  WEIGHT_BITS,
  WEIGHT_ONE,
} from '../layout';

const ALPHA = 3;
const UNDER_HALF = OCCLUSION_ONE / 2 - 1;

/** Copies `count` pixels, each from the layer of its label. It may write up to three past them. */
export function gather(result: Ptr<u8>, first: i32, layers: Ptr<i32>, labels: Ptr<u8>, count: i32): void {
  for (let i = 0; i < count; i += 4) {
    const four = load<u32>(labels + i);
    const at = RGBA_BYTES * (first + i);
    let pixels = v128.load(inline.always(layerOf(layers, four)) + at);
    pixels = v128.load32_lane(inline.always(layerOf(layers, four >> 8)) + at, pixels, 1, RGBA_BYTES);
    pixels = v128.load32_lane(inline.always(layerOf(layers, four >> 16)) + at, pixels, 2, 2 * RGBA_BYTES);
    pixels = v128.load32_lane(inline.always(layerOf(layers, four >> 24)) + at, pixels, 3, 3 * RGBA_BYTES);
    v128.store(result + RGBA_BYTES * i, pixels);
  }
}

/** Only the low bits of `label` count, so a caller need not mask off what is packed above them. */
function layerOf(layers: Ptr<i32>, label: u32): Ptr<u8> {
  return load<usize>(layers + 4 * ((label - 1) & TEXTURE_MASK));
}

function channelsAt(pixel: Ptr<u8>): v128 {
  return i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(v128.load32_zero(pixel)));
}

/** Blends each listed pixel with the layer across its border. */
export function feather(
  result: Ptr<u8>,
  first: i32,
  layers: Ptr<i32>,
  pixels: Ptr<i32>,
  blends: Ptr<u16>,
  count: i32,
): void {
  for (let i = 0; i < count; i++) {
    const pixel = load<i32>(pixels + 4 * i);
    const blend = <i32>load<u16>(blends + 2 * i);
    const own = result + RGBA_BYTES * (pixel - first);
    const other = inline.always(layerOf(layers, blend)) + RGBA_BYTES * pixel;
    if (load<u8>(own, ALPHA) !== load<u8>(other, ALPHA)) {
      blendByOpacity(own, other, <f64>(blend >> LABEL_BITS) / WEIGHT_ONE);
      continue;
    }
    const from = inline.always(channelsAt(own));
    const delta = i32x4.mul(i32x4.sub(inline.always(channelsAt(other)), from), i32x4.splat(blend >> LABEL_BITS));
    const blended = i32x4.add(from, i32x4.shr_s(i32x4.add(delta, i32x4.splat(WEIGHT_ONE / 2)), WEIGHT_BITS));
    const halves = i16x8.narrow_i32x4_u(blended, blended);
    v128.store32_lane(own, i8x16.narrow_i16x8_u(halves, halves), 0);
  }
}

/** Interpolates with premultiplied alpha, for two pixels whose opacity differs. */
function blendByOpacity(own: Ptr<u8>, other: Ptr<u8>, weight: f64): void {
  const alpha = <f64>load<u8>(own, ALPHA) + weight * (<f64>load<u8>(other, ALPHA) - <f64>load<u8>(own, ALPHA));
  store<u8>(own, <i32>(alpha + 0.5), ALPHA);
  if (alpha > 0) weight *= <f64>load<u8>(other, ALPHA) / alpha;
  for (let c = 0; c < 3; c++) {
    const from = <f64>load<u8>(own + c);
    store<u8>(own + c, <i32>(from + (weight * (<f64>load<u8>(other + c) - from) + 0.5)));
  }
}

/** Darkens each pixel's colours by its occlusion. It may write up to three pixels past `count`. */
export function shade(result: Ptr<u8>, occlusion: Ptr<u8>, count: i32): void {
  const toColours = i8x16(0, 0, 0, -1, 1, 1, 1, -1, 2, 2, 2, -1, 3, 3, 3, -1);
  const half = i16x8.splat(<i16>UNDER_HALF);
  for (let i = 0; i < count; i += 4) {
    const pixels = v128.load(result + RGBA_BYTES * i);
    const occluded = v128.swizzle(v128.load32_zero(occlusion + i), toColours);
    // The amount subtracted rounds halves down, so that the result rounds them up as the kernel does.
    const low = i16x8.shr_u(i16x8.add(i16x8.extmul_low_i8x16_u(pixels, occluded), half), OCCLUSION_BITS);
    const high = i16x8.shr_u(i16x8.add(i16x8.extmul_high_i8x16_u(pixels, occluded), half), OCCLUSION_BITS);
    v128.store(result + RGBA_BYTES * i, i8x16.sub(pixels, i8x16.narrow_i16x8_u(low, high)));
  }
}
