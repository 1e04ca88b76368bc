// The level that is being analysed. Positions count from its top left corner, so pixel centres lie at halves.
/* eslint-disable prefer-const -- the caller sets these through `setUniforms` */
import { Ptr } from '../../../../../runtime/assembly/parts/pointer';
import { PIXEL_BYTES } from '../../../nnf/layout';
import { UNKNOWN_DETAIL } from '../../layout';

export let pixels: Ptr<i16> = 0;
export let coverage: Ptr<u8> = 0;
/** Brightness less its local mean, which changes of light hardly touch. `UNKNOWN_DETAIL` where nothing is known. */
export let detail: Ptr<i16> = 0;
export let width: i32 = 0;
export let height: i32 = 0;

/** A pixel with less coverage is too much guessed to hold an edge in place. */
export const MIN_COVERAGE = 224;

export function isKnownPixel(index: i32): bool {
  return <i32>load<u8>(coverage + index) >= MIN_COVERAGE;
}

/** Whether all four pixels that `colourAt` would read are known. */
export function isKnown(x: f32, y: f32): bool {
  if (!(x >= 0.5 && y >= 0.5 && x < <f32>width - 0.5 && y < <f32>height - 0.5)) return false;
  const at = coverage + <i32>(y - 0.5) * width + <i32>(x - 0.5);
  return <i32>(load<u8>(at) & load<u8>(at, 1) & load<u8>(at + width) & load<u8>(at + width, 1)) >= MIN_COVERAGE;
}

export function colourOf(index: i32): v128 {
  return f32x4.convert_i32x4_s(v128.load16x4_s(pixels + PIXEL_BYTES * index));
}

export function detailOf(index: i32): f32 {
  return <f32>load<i16>(detail + 2 * index);
}

/** Writes `detail` for a box. `coarse` is the level `shift` above, in which this one's corner is at (x, y) / 2 ** `shift`. */
export function measureDetail(
  left: i32,
  top: i32,
  right: i32,
  bottom: i32,
  coarse: Ptr<i16>,
  coarseWidth: i32,
  coarseHeight: i32,
  shift: i32,
  x: i32,
  y: i32,
): void {
  const half = 1 << shift;
  for (let v = top; v < bottom; v++) {
    const down = max(0, 2 * (y + v) + 1 - half);
    const upper = coarse + PIXEL_BYTES * coarseWidth * min(coarseHeight - 1, down >> (shift + 1));
    const lower = coarse + PIXEL_BYTES * coarseWidth * min(coarseHeight - 1, (down >> (shift + 1)) + 1);
    const t = down & (2 * half - 1);
    for (let u = left, i = v * width + left; u < right; u++, i++) {
      if (!isKnownPixel(i)) continue;
      const across = max(0, 2 * (x + u) + 1 - half);
      const a = PIXEL_BYTES * min(coarseWidth - 1, across >> (shift + 1));
      const b = PIXEL_BYTES * min(coarseWidth - 1, (across >> (shift + 1)) + 1);
      const s = across & (2 * half - 1);
      const above = <i32>load<i16>(upper + a) * (2 * half - s) + <i32>load<i16>(upper + b) * s;
      const below = <i32>load<i16>(lower + a) * (2 * half - s) + <i32>load<i16>(lower + b) * s;
      const mean = (above * (2 * half - t) + below * t) >> (2 * shift + 2);
      // A slight blur keeps thin lines, which the pyramid aliases, alike at every phase.
      const at = pixels + PIXEL_BYTES * i;
      const sideways = u > 0 && u + 1 < width ? PIXEL_BYTES : 0;
      const upward = v > 0 && v + 1 < height ? PIXEL_BYTES * width : 0;
      const around =
        <i32>load<i16>(at - sideways) + load<i16>(at + sideways) + load<i16>(at - upward) + load<i16>(at + upward);
      store<i16>(detail + 2 * i, (((2 * <i32>load<i16>(at) + around) * 171) >> 10) - mean);
    }
  }
}

/** Bilinear. It is far below any detail if a pixel that counts is unknown. */
export function detailAt(x: f32, y: f32): f32 {
  if (!(x >= 0.5 && y >= 0.5 && x < <f32>width - 0.5 && y < <f32>height - 0.5)) return <f32>UNKNOWN_DETAIL;
  const left = <i32>(x - 0.5);
  const top = <i32>(y - 0.5);
  const at = top * width + left;
  const a = detailOf(at);
  const b = detailOf(at + 1);
  const c = detailOf(at + width);
  const d = detailOf(at + width + 1);
  if (a + b + c + d < <f32>UNKNOWN_DETAIL / 2) return <f32>UNKNOWN_DETAIL;
  const s = x - 0.5 - <f32>left;
  const upper = a + s * (b - a);
  return upper + (y - 0.5 - <f32>top) * (c + s * (d - c) - upper);
}

export function lerp(a: v128, b: v128, t: f32): v128 {
  return f32x4.add(a, f32x4.mul(f32x4.splat(t), f32x4.sub(b, a)));
}

/** Bilinear. The position must lie inside the level. */
export function colourAt(x: f32, y: f32): v128 {
  const left = <i32>(x - 0.5);
  const top = <i32>(y - 0.5);
  const at = top * width + left;
  const t = x - 0.5 - <f32>left;
  const upper = inline.always(lerp(inline.always(colourOf(at)), inline.always(colourOf(at + 1)), t));
  const lower = inline.always(lerp(inline.always(colourOf(at + width)), inline.always(colourOf(at + width + 1)), t));
  return inline.always(lerp(upper, lower, y - 0.5 - <f32>top));
}

export function dot(a: v128, b: v128): f32 {
  const products = f32x4.mul(a, b);
  const halves = f32x4.add(products, v128.shuffle<f32>(products, products, 2, 3, 0, 1));
  return f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1);
}
