// The loops that make priorities, on planes of floats. They take whole vectors, so a plane needs room after its end.
// Every lane does the same arithmetic, so a pixel gets the same value in whatever part of the picture it is computed.
import { Ptr } from '../../../runtime/assembly/parts/pointer';
import { CONVOLVED_LANES, MAX_PRIORITY } from '../layout';
import { integersOf } from '../../../numeric/assembly/parts/rounding';

/** Four lanes of the finaliser in numeric/random.ts. */
function scramble(value: v128): v128 {
  value = i32x4.mul(v128.xor(value, i32x4.shr_u(value, 16)), i32x4.splat(0x21f0aaad));
  value = i32x4.mul(v128.xor(value, i32x4.shr_u(value, 15)), i32x4.splat(0x735a2d97));
  return v128.xor(value, i32x4.shr_u(value, 15));
}

/** Writes `scale * (hash(seed, columns[x], rows[y]) | 0)`. It overwrites `columns`. */
export function whiteNoise(
  target: Ptr<f32>,
  columns: Ptr<i32>,
  rows: Ptr<i32>,
  width: i32,
  height: i32,
  seed: i32,
  scale: f32,
): void {
  const start = scramble(i32x4.splat(seed + 0x9e3779b9));
  for (let at = 0; at < 4 * width; at += 16)
    v128.store(columns + at, scramble(v128.xor(start, v128.load(columns + at))));
  for (let y = 0; y < height; y++, target += 4 * width) {
    const row = v128.load32_splat(rows + 4 * y);
    for (let at = 0; at < 4 * width; at += 16) {
      const once = inline.always(scramble(i32x4.add(v128.load(columns + at), row)));
      v128.store(target + at, f32x4.mul(f32x4.convert_i32x4_s(inline.always(scramble(once))), f32x4.splat(scale)));
    }
  }
}

/** Each value is the weighted sum of the source's at `offsets`, in bytes, from the same row and column. */
export function convolve(
  target: Ptr<f32>,
  width: i32,
  height: i32,
  source: Ptr<f32>,
  stride: i32,
  offsets: Ptr<i32>,
  weights: Ptr<f32>,
  taps: i32,
): void {
  for (let y = 0; y < height; y++, target += 4 * width, source += 4 * stride) {
    for (let at = 0; at < 4 * width; at += 4 * CONVOLVED_LANES) {
      let a = f32x4.splat(0);
      let b = a;
      let c = a;
      let d = a;
      for (let tap = 0; tap < 4 * taps; tap += 4) {
        const from = source + at + load<i32>(offsets + tap);
        const weight = v128.load32_splat(weights + tap);
        a = f32x4.add(a, f32x4.mul(weight, v128.load(from)));
        b = f32x4.add(b, f32x4.mul(weight, v128.load(from, 16)));
        c = f32x4.add(c, f32x4.mul(weight, v128.load(from, 32)));
        d = f32x4.add(d, f32x4.mul(weight, v128.load(from, 48)));
      }
      v128.store(target + at, a);
      v128.store(target + at, b, 16);
      v128.store(target + at, c, 32);
      v128.store(target + at, d, 48);
    }
  }
}

/** The four taps of column `x`, each times its weight. */
function weighted(row: Ptr<f32>, firsts: Ptr<i32>, weights: Ptr<f32>, x: i32): v128 {
  return f32x4.mul(v128.load(row + 4 * load<i32>(firsts + 4 * x)), v128.load(weights + 16 * x));
}

/** The sums of the neighbouring lanes of `a`, and then those of `b`. */
function pairSums(a: v128, b: v128): v128 {
  return f32x4.add(v128.shuffle<f32>(a, b, 0, 2, 4, 6), v128.shuffle<f32>(a, b, 1, 3, 5, 7));
}

/**
 * A separable filter of four taps: column x begins at the source's `lefts[x]`, and row y at `tops[y]`, which never falls.
 * The columns' weights are 0 up to the next whole vector. `ring` has room for four rows of whole vectors.
 */
export function upsample(
  target: Ptr<f32>,
  width: i32,
  height: i32,
  adds: bool,
  source: Ptr<f32>,
  stride: i32,
  lefts: Ptr<i32>,
  across: Ptr<f32>,
  tops: Ptr<i32>,
  down: Ptr<f32>,
  ring: Ptr<f32>,
): void {
  const lineBytes = 4 * ((width + 3) & ~3);
  let filtered = 0;
  for (let y = 0; y < height; y++, target += 4 * width, down += 16) {
    const top = load<i32>(tops + 4 * y);
    for (filtered = max(filtered, top); filtered < top + 4; filtered++) {
      const row = source + 4 * filtered * stride;
      const line = ring + lineBytes * (filtered & 3);
      for (let x = 0; x < width; x += 4) {
        const a = inline.always(weighted(row, lefts, across, x));
        const b = inline.always(weighted(row, lefts, across, x + 1));
        const c = inline.always(weighted(row, lefts, across, x + 2));
        const d = inline.always(weighted(row, lefts, across, x + 3));
        v128.store(line + 4 * x, inline.always(pairSums(inline.always(pairSums(a, b)), inline.always(pairSums(c, d)))));
      }
    }
    const a = ring + lineBytes * (top & 3);
    const b = ring + lineBytes * ((top + 1) & 3);
    const c = ring + lineBytes * ((top + 2) & 3);
    const d = ring + lineBytes * ((top + 3) & 3);
    const p = v128.load32_splat(down);
    const q = v128.load32_splat(down, 4);
    const r = v128.load32_splat(down, 8);
    const s = v128.load32_splat(down, 12);
    for (let at = 0; at < lineBytes; at += 16) {
      const upper = f32x4.add(f32x4.mul(p, v128.load(a + at)), f32x4.mul(q, v128.load(b + at)));
      const sum = f32x4.add(upper, f32x4.add(f32x4.mul(r, v128.load(c + at)), f32x4.mul(s, v128.load(d + at))));
      v128.store(target + at, adds ? f32x4.add(sum, v128.load(target + at)) : sum);
    }
  }
}

function floatsOfBytes(bytes: Ptr<u8>): v128 {
  return f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(v128.load32_zero(bytes))));
}

/** Rounds down into the low half of the vector. */
function toWords(value: v128, low: f32, high: f32): v128 {
  const clamped = f32x4.pmin(f32x4.pmax(f32x4.splat(low), f32x4.floor(value)), f32x4.splat(high));
  const whole = inline.always(integersOf(clamped));
  return i16x8.narrow_i32x4_s(whole, whole);
}

/** The weighted sum of the planes, plus `bias`. The two planes of a guide may both be null. */
export function sumPriorities(
  priorities: Ptr<i16>,
  count: i32,
  bias: f32,
  noise: Ptr<f32>,
  noiseWeight: f32,
  heights: Ptr<u8>,
  heightWeight: f32,
  grain: Ptr<u8>,
  grainWeight: f32,
  sharp: Ptr<f32>,
  sharpWeight: f32,
  blurred: Ptr<f32>,
  blurredWeight: f32,
): void {
  for (let i = 0; i < count; i += 4) {
    let sum = f32x4.add(f32x4.splat(bias), f32x4.mul(f32x4.splat(noiseWeight), v128.load(noise + 4 * i)));
    sum = f32x4.add(sum, f32x4.mul(f32x4.splat(heightWeight), inline.always(floatsOfBytes(heights + i))));
    sum = f32x4.add(sum, f32x4.mul(f32x4.splat(grainWeight), inline.always(floatsOfBytes(grain + i))));
    if (sharp !== 0) {
      sum = f32x4.add(sum, f32x4.mul(f32x4.splat(sharpWeight), v128.load(sharp + 4 * i)));
      sum = f32x4.add(sum, f32x4.mul(f32x4.splat(blurredWeight), v128.load(blurred + 4 * i)));
    }
    v128.store64_lane(priorities + 2 * i, inline.always(toWords(sum, <f32>-MAX_PRIORITY, <f32>MAX_PRIORITY)), 0);
  }
}

export function addToPriorities(sums: Ptr<i16>, priorities: Ptr<i16>, count: i32, values: Ptr<f32>, weight: f32): void {
  for (let i = 0; i < count; i += 4) {
    const own = f32x4.convert_i32x4_s(v128.load16x4_s(priorities + 2 * i));
    const sum = f32x4.add(own, f32x4.mul(f32x4.splat(weight), v128.load(values + 4 * i)));
    v128.store64_lane(sums + 2 * i, inline.always(toWords(sum, <f32>-MAX_PRIORITY, <f32>MAX_PRIORITY)), 0);
  }
}

/** Writes `gain * value + bias`, rounded down and clamped. */
export function toBytes(bytes: Ptr<u8>, values: Ptr<f32>, count: i32, gain: f32, bias: f32): void {
  for (let i = 0; i < count; i += 4) {
    const value = f32x4.add(f32x4.splat(bias), f32x4.mul(f32x4.splat(gain), v128.load(values + 4 * i)));
    const words = inline.always(toWords(value, 0, 255));
    v128.store32_lane(bytes + i, i8x16.narrow_i16x8_u(words, words), 0);
  }
}
