// The loops of a blend, on planes of floats. A row's last vector may read past it, but nothing is written there.
import { Ptr } from '../../../runtime/assembly/parts/pointer';
import { integersOf } from '../../../numeric/assembly/parts/rounding';
import { samplesAt } from '../../../numeric/assembly/parts/samples';

/** Whole samples that lie `step` bytes apart. `values` has room for whole vectors. */
export function readSamples(values: Ptr<f32>, samples: usize, step: i32, depth: i32, count: i32): void {
  for (let at = 0; at < 4 * count; at += 16, samples += 4 * step)
    v128.store(values + at, inline.always(samplesAt(samples, step, depth)));
}

/** Replaces each value by the nearest whole number from 0 to `white`, with halves rounded up. */
export function roundValues(values: Ptr<f32>, white: f32, count: i32): void {
  const half = f32x4.splat(0.5);
  for (let at = values; at < values + 4 * count; at += 16) {
    const clamped = f32x4.pmin(f32x4.pmax(f32x4.splat(0), v128.load(at)), f32x4.splat(white));
    v128.store(at, inline.always(integersOf(f32x4.floor(f32x4.add(clamped, half)))));
  }
}

/** One channel of 8-bit RGBA pixels. `values` has room for whole vectors. */
export function unpackChannel(values: Ptr<f32>, pixels: Ptr<u8>, channel: i32, count: i32): void {
  for (let at = 0; at < 4 * count; at += 16) {
    const bytes = v128.and(i32x4.shr_u(v128.load(pixels + at), 8 * channel), i32x4.splat(255));
    v128.store(values + at, f32x4.convert_i32x4_s(bytes));
  }
}

/** The reverse, rounded and clamped. A sample is multiplied by `spread`, which puts it in one channel or in several. */
export function packChannel(pixels: Ptr<u8>, values: Ptr<f32>, spread: i32, count: i32): void {
  // Adding 2^23 leaves the nearest whole number in a float's low bits.
  const rounder = f32x4.splat(8388608);
  const others = i32x4.splat(~(255 * spread));
  for (let at = 0; at < 4 * count; at += 16) {
    const clamped = f32x4.pmin(f32x4.pmax(v128.load(values + at), f32x4.splat(0)), f32x4.splat(255));
    const bytes = i32x4.mul(v128.and(f32x4.add(clamped, rounder), i32x4.splat(255)), i32x4.splat(spread));
    v128.store(pixels + at, v128.or(v128.and(v128.load(pixels + at), others), bytes));
  }
}

/** Adds `weight * (value - mean)` to the sums, in whole vectors. */
export function accumulate(sums: Ptr<f32>, values: Ptr<f32>, mean: f32, weight: f32, count: i32): void {
  for (let at = 0; at < 4 * count; at += 16) {
    const term = f32x4.mul(f32x4.sub(v128.load(values + at), f32x4.splat(mean)), f32x4.splat(weight));
    v128.store(sums + at, f32x4.add(v128.load(sums + at), term));
  }
}

function ramp(rank: v128, from: f32, slope: f32): v128 {
  const rising = f32x4.mul(f32x4.sub(rank, f32x4.splat(from)), f32x4.splat(slope));
  return f32x4.pmin(f32x4.pmax(rising, f32x4.splat(0)), f32x4.splat(1));
}

/** The same with the weight `inside` where a pixel's rank is from `from` to `to`, and `outside` elsewhere. */
export function accumulateByRank(
  sums: Ptr<f32>,
  values: Ptr<f32>,
  ranks: Ptr<u8>,
  mean: f32,
  inside: f32,
  outside: f32,
  from: f32,
  to: f32,
  slope: f32,
  count: i32,
): void {
  for (let i = 0; i < count; i += 4) {
    const rank = f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(v128.load32_zero(ranks + i))));
    const within = f32x4.sub(inline.always(ramp(rank, from, slope)), inline.always(ramp(rank, to, slope)));
    const weight = f32x4.add(f32x4.splat(outside), f32x4.mul(within, f32x4.splat(inside - outside)));
    const term = f32x4.mul(f32x4.sub(v128.load(values + 4 * i), f32x4.splat(mean)), weight);
    v128.store(sums + 4 * i, f32x4.add(v128.load(sums + 4 * i), term));
  }
}

function binomial(a: v128, b: v128, c: v128, d: v128): v128 {
  return f32x4.add(f32x4.mul(f32x4.add(a, d), f32x4.splat(0.125)), f32x4.mul(f32x4.add(b, c), f32x4.splat(0.375)));
}

/** Gives a line one value before its start and two after its end. */
function padLine(line: Ptr<f32>, width: i32, wraps: bool): void {
  store<f32>(line - 4, load<f32>(line + 4 * (wraps ? width - 1 : 0)));
  for (let x = width; x < width + 2; x++)
    store<f32>(line + 4 * x, load<f32>(line + 4 * (wraps ? x % width : width - 1)));
}

/** A row of the next coarser level from four rows, by the filter 1 3 3 1. `line` is scratch, with room on both sides. */
export function reduceRow(
  coarse: Ptr<f32>,
  a: Ptr<f32>,
  b: Ptr<f32>,
  c: Ptr<f32>,
  d: Ptr<f32>,
  line: Ptr<f32>,
  width: i32,
  wraps: bool,
): void {
  for (let at = 0; at < 4 * width; at += 16) {
    const sum = inline.always(binomial(v128.load(a + at), v128.load(b + at), v128.load(c + at), v128.load(d + at)));
    v128.store(line + at, sum);
  }
  padLine(line, width, wraps);
  // Rows are made in order, so the next one replaces what is written past this one. The last has room to spare.
  for (let x = 0; 2 * x < width; x += 4) {
    const p = v128.load(line + 8 * x - 4);
    const q = v128.load(line + 8 * x + 12);
    const r = v128.load(line + 8 * x + 4);
    const s = v128.load(line + 8 * x + 20);
    const sum = inline.always(
      binomial(
        v128.shuffle<f32>(p, q, 0, 2, 4, 6),
        v128.shuffle<f32>(p, q, 1, 3, 5, 7),
        v128.shuffle<f32>(r, s, 0, 2, 4, 6),
        v128.shuffle<f32>(r, s, 1, 3, 5, 7),
      ),
    );
    v128.store(coarse + 4 * x, sum);
  }
}

function nearAndFar(near: v128, far: v128): v128 {
  return f32x4.add(f32x4.mul(near, f32x4.splat(0.75)), f32x4.mul(far, f32x4.splat(0.25)));
}

/** Adds `sign` times the bilinear enlargement of the coarser level, from its two nearest rows, to a row of `width`. */
export function expandRow(
  fine: Ptr<f32>,
  near: Ptr<f32>,
  far: Ptr<f32>,
  line: Ptr<f32>,
  sign: f32,
  width: i32,
  wraps: bool,
): void {
  const half = (width + 1) >> 1;
  for (let at = 0; at < 4 * half; at += 16) {
    const between = inline.always(nearAndFar(v128.load(near + at), v128.load(far + at)));
    v128.store(line + at, f32x4.mul(between, f32x4.splat(sign)));
  }
  padLine(line, half, wraps);
  let x = 0;
  for (; x + 8 <= width; x += 8) {
    const own = v128.load(line + 2 * x);
    const even = inline.always(nearAndFar(own, v128.load(line + 2 * x - 4)));
    const odd = inline.always(nearAndFar(own, v128.load(line + 2 * x + 4)));
    const at = fine + 4 * x;
    v128.store(at, f32x4.add(v128.load(at), v128.shuffle<f32>(even, odd, 0, 4, 1, 5)));
    v128.store(at, f32x4.add(v128.load(at, 16), v128.shuffle<f32>(even, odd, 2, 6, 3, 7)), 16);
  }
  for (; x < width; x++) {
    const own = line + 4 * (x >> 1);
    const between = <f32>0.75 * load<f32>(own) + <f32>0.25 * load<f32>(x & 1 ? own + 4 : own - 4);
    store<f32>(fine + 4 * x, load<f32>(fine + 4 * x) + between);
  }
}

/**
 * The histogram of `sampleCount` values: one from each of as many equal runs, at a place in it that varies, so that no
 * period of the texture is favoured. Writes their least and greatest to `range`, which the bins divide evenly.
 */
export function sampleHistogram(
  values: Ptr<f32>,
  samples: Ptr<f32>,
  bins: Ptr<i32>,
  range: Ptr<f32>,
  count: i32,
  sampleCount: i32,
  binCount: i32,
): void {
  const run = <f64>count / <f64>sampleCount;
  const spread = <u64>run;
  let least = f32x4.splat(Infinity);
  let greatest = f32x4.splat(-Infinity);
  for (let i = 0; i < sampleCount; i++) {
    const jitter = <i32>((<u64>(<u32>i * 0x9e3779b9) * spread) >> 32);
    const value = v128.load32_splat(values + 4 * (<i32>(run * <f64>i) + jitter));
    v128.store32_lane(samples + 4 * i, value, 0);
    least = f32x4.pmin(least, value);
    greatest = f32x4.pmax(greatest, value);
  }
  v128.store32_lane(range, least, 0);
  v128.store32_lane(range, greatest, 0, 4);
  const low = load<f32>(range);
  const width = load<f32>(range, 4) - low;
  const scale: f32 = width > 0 ? <f32>binCount / width : 0;
  for (let i = 0; i < sampleCount; i++) {
    const bin = bins + 4 * min(binCount - 1, <i32>((load<f32>(samples + 4 * i) - low) * scale));
    store<i32>(bin, load<i32>(bin) + 1);
  }
}

/** Adds to each value what `shifts` has at `(value - low) * scale`, interpolated. It has `last + 2` entries. */
export function shiftValues(values: Ptr<f32>, shifts: Ptr<f32>, low: f32, scale: f32, last: i32, count: i32): void {
  const rounder = f32x4.splat(8388608);
  for (let at = values; at < values + 4 * count; at += 16) {
    const value = v128.load(at);
    const scaled = f32x4.mul(f32x4.sub(value, f32x4.splat(low)), f32x4.splat(scale));
    // In this order of operands, a NaN beyond the plane's end becomes 0.
    const position = f32x4.pmin(f32x4.pmax(f32x4.splat(0), scaled), f32x4.splat(<f32>last));
    const whole = f32x4.floor(position);
    const entry = i32x4.add(i32x4.shl(f32x4.add(whole, rounder), 2), i32x4.splat(<i32>shifts - (0x4b000000 << 2)));
    const a = v128.load64_lane(i32x4.extract_lane(entry, 1), v128.load64_zero(i32x4.extract_lane(entry, 0)), 1);
    const b = v128.load64_lane(i32x4.extract_lane(entry, 3), v128.load64_zero(i32x4.extract_lane(entry, 2)), 1);
    const below = v128.shuffle<f32>(a, b, 0, 2, 4, 6);
    const rise = f32x4.sub(v128.shuffle<f32>(a, b, 1, 3, 5, 7), below);
    v128.store(at, f32x4.add(value, f32x4.add(below, f32x4.mul(rise, f32x4.sub(position, whole)))));
  }
}
