import { Ptr } from '../../../../../runtime/assembly/parts/pointer';
import { PIXEL_BYTES } from '../../../nnf/layout';
import { FEATURE_BYTES } from '../../layout';

/** Rows `from` to `to` of a level's pixels, as bytes. Alpha rides on the second chroma. The masking is left at 0. */
export function computeFeatures(
  pixels: Ptr<i16>,
  width: i32,
  height: i32,
  features: Ptr<u8>,
  from: i32,
  to: i32,
): void {
  const gains = i16x8(16384, 26000, 26000, 16384, 16384, 16384, 16384, 0);
  const middles = i16x8(0, 128, 128, 128, 128, 0, 0, 0);
  for (let y = from; y < to; y++) {
    const up = y > 0 ? PIXEL_BYTES * width : 0;
    const down = y + 1 < height ? PIXEL_BYTES * width : 0;
    for (let x = 0, i = y * width; x < width; x++, i++) {
      const at = pixels + PIXEL_BYTES * i;
      const pixel = v128.load(at);
      const back = x > 0 ? PIXEL_BYTES : 0;
      const on = x + 1 < width ? PIXEL_BYTES : 0;
      const across = load<i16>(at + on) - load<i16>(at - back);
      let lanes = v128.shuffle<i16>(pixel, pixel, 0, 2, 3, 0, 0, 4, 5, 0);
      lanes = i16x8.replace_lane(lanes, 2, load<i16>(at, 6) + (load<i16>(at, 2) >> 2));
      lanes = i16x8.replace_lane(i16x8.replace_lane(lanes, 3, across), 4, load<i16>(at + down) - load<i16>(at - up));
      lanes = i16x8.add(i16x8.q15mulr_sat_s(lanes, gains), middles);
      v128.store64_lane(features + FEATURE_BYTES * i, i8x16.narrow_i16x8_u(lanes, lanes), 0);
    }
  }
}

/**
 * How well each pixel's surroundings hide a seam: the gradient that is left along their main direction. It is high in
 * foliage, and low on a flat wall or among slats. `tensors` is room for a vector for each pixel of a row.
 */
export function measureMasking(
  features: Ptr<u8>,
  width: i32,
  height: i32,
  tensors: Ptr<i32>,
  from: i32,
  to: i32,
): void {
  for (let y = from; y < to; y += 2) {
    // The structure tensor is summed over 4x4 pixels, once for each 2x2.
    for (let x = 0; x < width; x++) {
      let sum = i32x4.splat(0);
      for (let v = y - 1; v < y + 3; v++) {
        const pixel = v128.load8x8_u(features + FEATURE_BYTES * (max(0, min(height - 1, v)) * width + x));
        const centred = i16x8.sub(pixel, i16x8.splat(128));
        const a = v128.shuffle<i16>(centred, centred, 3, 3, 4, 4, 0, 0, 0, 0);
        sum = i32x4.add(sum, i32x4.extmul_low_i16x8_s(a, v128.shuffle<i16>(centred, centred, 3, 4, 4, 4, 0, 0, 0, 0)));
      }
      v128.store(tensors + 16 * x, sum);
    }
    for (let x = 0; x < width; x += 2) {
      let sum = i32x4.splat(0);
      for (let u = x - 1; u < x + 3; u++) sum = i32x4.add(sum, v128.load(tensors + 16 * max(0, min(width - 1, u))));
      const xx = <f32>i32x4.extract_lane(sum, 0);
      const xy = <f32>i32x4.extract_lane(sum, 1);
      const yy = <f32>i32x4.extract_lane(sum, 2);
      const least = max<f32>(0, xx + yy - sqrt<f32>((xx - yy) * (xx - yy) + 4 * xy * xy)) / 32;
      const at = features + FEATURE_BYTES * (y * width + x);
      const grain = <f32>min(load<u8>(at, 5), load<u8>(at, 6));
      const masking = min(255, <i32>(sqrt<f32>(least) + 0.003 * grain * grain));
      for (let v = y; v < min(height, y + 2); v++)
        for (let u = x; u < min(width, x + 2); u++) store<u8>(features + FEATURE_BYTES * (v * width + u), masking, 7);
    }
  }
}

/** Gives each pixel outside a box the value of the nearest one inside it. */
export function repeatEdges(
  pixels: Ptr<i16>,
  width: i32,
  height: i32,
  left: i32,
  top: i32,
  boxWidth: i32,
  boxHeight: i32,
): void {
  for (let y = 0, at = pixels; y < height; y++) {
    const row = pixels + PIXEL_BYTES * width * max(top, min(top + boxHeight - 1, y));
    for (let x = 0; x < width; x++, at += PIXEL_BYTES)
      v128.store(at, v128.load(row + PIXEL_BYTES * max(left, min(left + boxWidth - 1, x))));
  }
}
