// Tints, scales and turns the live view's layers. Pixels are 8-bit RGBA.
/* eslint-disable prefer-const -- the caller sets these through `setUniforms` */
import { Ptr } from '../../../runtime/assembly/parts/pointer';
import { MATRIX_BITS, PLACE_BITS, RGBA_BYTES } from '../layout';

/** Two entries of a matrix in each 32-bit lane. */
function pairOf(low: i32, high: i32): v128 {
  return i32x4.splat((low & 0xffff) | (high << 16));
}

/** Applies three rows of red, green, blue and a constant, as `tint.ts` does. It may write three pixels past `count`. */
export function recolour(target: Ptr<u8>, source: Ptr<u8>, count: i32, matrix: Ptr<i32>): void {
  const evenBytes = i16x8.splat(255);
  for (let at = 0; at < RGBA_BYTES * count; at += 16) {
    const pixels = v128.load(source + at);
    const redAndBlue = v128.and(pixels, evenBytes);
    const greenAndAlpha = i16x8.shr_u(pixels, 8);
    const red = inline.always(channelOf(redAndBlue, greenAndAlpha, matrix));
    const green = inline.always(channelOf(redAndBlue, greenAndAlpha, matrix + 16));
    const blue = inline.always(channelOf(redAndBlue, greenAndAlpha, matrix + 32));
    const planar = i8x16.narrow_i16x8_u(
      i16x8.narrow_i32x4_s(red, green),
      i16x8.narrow_i32x4_s(blue, i32x4.shr_u(pixels, 24)),
    );
    v128.store(target + at, v128.swizzle(planar, i8x16(0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15)));
  }
}

function channelOf(redAndBlue: v128, greenAndAlpha: v128, row: Ptr<i32>): v128 {
  const outer = i32x4.dot_i16x8_s(redAndBlue, inline.always(pairOf(load<i32>(row), load<i32>(row, 8))));
  const middle = i32x4.dot_i16x8_s(greenAndAlpha, inline.always(pairOf(load<i32>(row, 4), 0)));
  return i32x4.shr_s(i32x4.add(i32x4.add(outer, middle), v128.load32_splat(row, 12)), MATRIX_BITS);
}

// The walk through the source along a row of the target, in fixed point. A step is from 0 up to its period. The tables
// give the source's column, and the first pixel of its row, for each whole place from 0 to the period.
export let stepU: i32 = 0;
export let stepV: i32 = 0;
export let periodU: i32 = 0;
export let periodV: i32 = 0;
export let columns: Ptr<i32> = 0;
export let rows: Ptr<i32> = 0;

function advance(place: i32, step: i32, period: i32): i32 {
  return select(place + step - period, place + step, place + step >= period);
}

function twoPixels(row: Ptr<u8>, left: i32, right: i32): v128 {
  return i16x8.extend_low_i8x16_u(
    v128.load32_lane(row + RGBA_BYTES * right, v128.load32_zero(row + RGBA_BYTES * left), 1),
  );
}

function towards(from: v128, to: v128, place: i32): v128 {
  const fraction = i16x8.splat(<i16>((place << (15 - PLACE_BITS)) & 0x7fff));
  return i16x8.add(from, i16x8.q15mulr_sat_s(i16x8.sub(to, from), fraction));
}

/** Samples bilinearly, from the place (u, v) on. */
export function warpPixels(target: Ptr<u8>, source: Ptr<u8>, count: i32, u: i32, v: i32): void {
  for (let i = 0; i < count; i++) {
    const column = columns + 4 * (u >> PLACE_BITS);
    const row = rows + 4 * (v >> PLACE_BITS);
    const upper = inline.always(
      twoPixels(source + RGBA_BYTES * load<i32>(row), load<i32>(column), load<i32>(column, 4)),
    );
    const lower = inline.always(
      twoPixels(source + RGBA_BYTES * load<i32>(row, 4), load<i32>(column), load<i32>(column, 4)),
    );
    const pair = inline.always(towards(upper, lower, v));
    const pixel = inline.always(towards(pair, v128.shuffle<i64>(pair, pair, 1, 1), u));
    v128.store32_lane(target + RGBA_BYTES * i, i8x16.narrow_i16x8_u(pixel, pixel), 0);
    u = inline.always(advance(u, stepU, periodU));
    v = inline.always(advance(v, stepV, periodV));
  }
}

/** Takes the nearest value of a plane of bytes. */
export function warpBytes(target: Ptr<u8>, source: Ptr<u8>, count: i32, u: i32, v: i32): void {
  const half = 1 << (PLACE_BITS - 1);
  for (let i = 0; i < count; i++) {
    const from = load<i32>(rows + 4 * ((v + half) >> PLACE_BITS)) + load<i32>(columns + 4 * ((u + half) >> PLACE_BITS));
    store<u8>(target + i, load<u8>(source + from));
    u = inline.always(advance(u, stepU, periodU));
    v = inline.always(advance(v, stepV, periodV));
  }
}
