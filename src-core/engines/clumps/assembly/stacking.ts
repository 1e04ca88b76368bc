// The loops of ../strata.ts. Those on planes take whole vectors, so a plane needs room after its end.
// A sample has `depth` bits. Floats hold a 16-bit one to a 256th of a level.
import { Ptr } from '../../../runtime/assembly/parts/pointer';
import { integersOf } from '../../../numeric/assembly/parts/rounding';
import { samplesAt } from '../../../numeric/assembly/parts/samples';

/** How far a texture has risen from its border, by its lead over `best`, the highest score beneath. It joins that. */
export function cover(
  covers: Ptr<f32>,
  best: Ptr<i32>,
  priorities: Ptr<i16>,
  count: i32,
  offset: i32,
  slope: f32,
): void {
  const one = f32x4.splat(1);
  const two = f32x4.splat(2);
  for (let i = 0; i < count; i += 4) {
    const beneath = v128.load(best + 4 * i);
    const highest = i32x4.max_s(beneath, i32x4.add(v128.load16x4_s(priorities + 2 * i), i32x4.splat(offset)));
    v128.store(best + 4 * i, highest);
    const t = f32x4.pmin(one, f32x4.mul(f32x4.convert_i32x4_s(i32x4.sub(highest, beneath)), f32x4.splat(slope)));
    // Steepest at the border, like the rounded edge of a drift.
    v128.store(covers + 4 * i, f32x4.mul(t, f32x4.sub(two, t)));
  }
}

/** Where there is paint, the texture with this label has its full thickness, and any other none. */
export function coverPaint(covers: Ptr<f32>, painted: Ptr<u8>, count: i32, label: i32): void {
  const one = f32x4.splat(1);
  for (let i = 0; i < count; i += 4) {
    const paint = i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(v128.load32_zero(painted + i)));
    const own = v128.and(one, i32x4.eq(paint, i32x4.splat(label)));
    v128.store(covers + 4 * i, v128.bitselect(v128.load(covers + 4 * i), own, i32x4.eq(paint, i32x4.splat(0))));
  }
}

/** Writes the first lane, which has been clamped. */
function storeSample(at: usize, value: v128, depth: i32): void {
  if (depth === 32) v128.store32_lane(at, value, 0);
  else if (depth === 16) v128.store16_lane(at, inline.always(integersOf(value)), 0);
  else v128.store8_lane(at, inline.always(integersOf(value)), 0);
}

/**
 * Moves each height, by its cover, to `max(level, height + thickness) + gain * sample + lift`. Null covers stand for
 * the ground, which is everywhere. The samples lie `step` bytes apart.
 */
export function stack(
  heights: Ptr<f32>,
  covers: Ptr<f32>,
  count: i32,
  samples: usize,
  step: i32,
  depth: i32,
  level: f32,
  thickness: f32,
  gain: f32,
  lift: f32,
): void {
  const zero = f32x4.splat(0);
  for (let at = 0; at < 4 * count; at += 16, samples += 4 * step) {
    const beneath = covers !== 0 ? v128.load(heights + at) : zero;
    const own = f32x4.add(
      f32x4.mul(f32x4.splat(gain), inline.always(samplesAt(samples, step, depth))),
      f32x4.splat(lift),
    );
    let height = f32x4.add(f32x4.pmax(f32x4.splat(level), f32x4.add(beneath, f32x4.splat(thickness))), own);
    if (covers !== 0) {
      const part = v128.load(covers + at);
      // Chosen and not only weighted, so that a NaN stays where its texture is.
      height = v128.bitselect(
        beneath,
        f32x4.add(beneath, f32x4.mul(part, f32x4.sub(height, beneath))),
        f32x4.eq(part, zero),
      );
    }
    v128.store(heights + at, height);
  }
}

/** Writes each height to a sample, `step` bytes apart. Whole samples are rounded and clamped. */
export function writeHeights(samples: usize, step: i32, depth: i32, heights: Ptr<f32>, count: i32): void {
  const white = f32x4.splat(depth === 8 ? 255 : 65535);
  const zero = f32x4.splat(0);
  for (let i = 0; i < count; i++, samples += step) {
    const height = v128.load32_zero(heights + 4 * i);
    inline.always(storeSample(samples, depth === 32 ? height : f32x4.pmin(f32x4.pmax(zero, height), white), depth));
  }
}

/**
 * Tilts a row of normals, `step` bytes apart, down the slope of `covers`, which has a row above and one below. Beyond
 * its ends lie its columns `before` and `after`. `across` and `down` are the heights in pixels of half a cover.
 */
export function tiltRow(
  normals: usize,
  step: i32,
  depth: i32,
  covers: Ptr<f32>,
  width: i32,
  before: i32,
  after: i32,
  across: f32,
  down: f32,
): void {
  const half = f32x4.splat(depth === 8 ? 127.5 : depth === 16 ? 32767.5 : 0.5);
  const zero = f32x4.splat(0);
  const bytes = depth >> 3;
  for (let x = 0; x < width; x += 4) {
    const at = covers + 4 * x;
    let lefts = v128.load(at - 4);
    let rights = v128.load(at + 4);
    if (x === 0) lefts = v128.load32_lane(covers + 4 * before, lefts, 0);
    if (x + 4 >= width) {
      const isLast = i32x4.eq(i32x4(0, 1, 2, 3), i32x4.splat(width - 1 - x));
      rights = v128.bitselect(v128.load32_splat(covers + 4 * after), rights, isLast);
    }
    const fallX = f32x4.sub(lefts, rights);
    const fallY = f32x4.sub(v128.load(at - 4 * width), v128.load(at + 4 * width));
    let sloping = i32x4.bitmask(v128.or(f32x4.ne(fallX, zero), f32x4.ne(fallY, zero))) & ((1 << min(4, width - x)) - 1);
    if (sloping === 0) continue;
    let pixel = normals + x * step;
    let w = f32x4.sub(inline.always(samplesAt(pixel + 2 * bytes, step, depth)), half);
    let u = f32x4.add(
      f32x4.sub(inline.always(samplesAt(pixel, step, depth)), half),
      f32x4.mul(w, f32x4.mul(fallX, f32x4.splat(across))),
    );
    let v = f32x4.add(
      f32x4.sub(inline.always(samplesAt(pixel + bytes, step, depth)), half),
      f32x4.mul(w, f32x4.mul(fallY, f32x4.splat(down))),
    );
    const length = f32x4.sqrt(f32x4.add(f32x4.add(f32x4.mul(u, u), f32x4.mul(v, v)), f32x4.mul(w, w)));
    const scale = v128.and(f32x4.div(half, length), f32x4.gt(length, zero));
    u = inline.always(encoded(u, scale, half));
    v = inline.always(encoded(v, scale, half));
    w = inline.always(encoded(w, scale, half));
    for (; sloping !== 0; sloping >>= 1, pixel += step) {
      if (sloping & 1) {
        inline.always(storeSample(pixel, u, depth));
        inline.always(storeSample(pixel + bytes, v, depth));
        inline.always(storeSample(pixel + 2 * bytes, w, depth));
      }
      u = v128.shuffle<f32>(u, u, 1, 2, 3, 0);
      v = v128.shuffle<f32>(v, v, 1, 2, 3, 0);
      w = v128.shuffle<f32>(w, w, 1, 2, 3, 0);
    }
  }
}

function encoded(part: v128, scale: v128, half: v128): v128 {
  return f32x4.add(half, f32x4.pmin(half, f32x4.pmax(f32x4.neg(half), f32x4.mul(part, scale))));
}
