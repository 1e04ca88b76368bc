// Builds the levels of a pyramid. `coverage` is a byte per pixel: how much of it is known, from 0 to 255.
// @inline-calls
import { Ptr } from '../../../../runtime/assembly/parts/pointer';
import { GRADIENT_WORDS, OVERLAP_WORDS, PIXEL_BYTES, RADIUS, SIDE } from '../layout';

const GRADIENT_BYTES = 2 * GRADIENT_WORDS;

/**
 * A window of 8-bit samples, whose rows are `stride` pixels apart, to lanes at twice their scale, and a copy of its
 * coverage. Unknown pixels become zero, whatever they held.
 */
export function computeFeatures(
  window: Ptr<u8>,
  channels: i32,
  windowCoverage: Ptr<u8>,
  stride: i32,
  pixels: Ptr<i16>,
  coverage: Ptr<u8>,
  width: i32,
  height: i32,
): void {
  for (let y = 0; y < height; y++, windowCoverage += stride, coverage += width) {
    let samples = window + y * stride * channels;
    for (let x = 0; x < width; x++, samples += channels, pixels += PIXEL_BYTES) {
      const known = load<u8>(windowCoverage + x);
      store<u8>(coverage + x, known);
      v128.store(pixels, i32x4.splat(0));
      if (!known) continue;
      const red = <i32>load<u8>(samples);
      const green = channels > 2 ? <i32>load<u8>(samples, 1) : red;
      const blue = channels > 2 ? <i32>load<u8>(samples, 2) : red;
      store<i16>(pixels, ((red + green + blue) * 171) >> 8);
      if (!(channels & 1)) store<i16>(pixels, load<u8>(samples + channels - 1), 2);
      store<i16>(pixels, ((red - blue) * 209) >> 8, 4);
      store<i16>(pixels, ((2 * green - red - blue) * 121) >> 8, 6);
    }
  }
}

/** The means of `count` square blocks of 8-bit pixels, from `side` rows that lie one after another. `side` is 2 ** n. */
export function boxReduceRows(rows: Ptr<u8>, channels: i32, side: i32, count: i32, means: Ptr<u8>): void {
  const length = count * side * channels;
  const shift = 2 * ctz(side);
  for (let block = 0; block < count; block++, rows += side * channels, means += channels) {
    let sum = i32x4.splat(1 << (shift - 1));
    for (let y = 0; y < side; y++) {
      for (let x = 0; x < side; x++) {
        const pixel = v128.load32_zero(rows + y * length + x * channels);
        sum = i32x4.add(sum, i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(pixel)));
      }
    }
    const words = i16x8.narrow_i32x4_u(i32x4.shr_u(sum, shift), sum);
    let bytes = i32x4.extract_lane(i8x16.narrow_i16x8_u(words, words), 0);
    for (let c = 0; c < channels; c++, bytes >>= 8) store<u8>(means + c, bytes);
  }
}

/** Rows `from` to `to` of the level of half the size: means of what is known in each 2x2 block. */
export function downsample(
  pixels: Ptr<i16>,
  coverage: Ptr<u8>,
  width: i32,
  height: i32,
  halfPixels: Ptr<i16>,
  halfCoverage: Ptr<u8>,
  from: i32,
  to: i32,
): void {
  const halfWidth = (width + 1) >> 1;
  for (let y = from; y < to; y++) {
    const upper = 2 * y * width;
    const lower = min(2 * y + 1, height - 1) * width;
    for (let x = 0; x < halfWidth; x++) {
      const left = 2 * x;
      const right = min(left + 1, width - 1);
      const a = <i32>load<u8>(coverage + upper + left);
      const b = <i32>load<u8>(coverage + upper + right);
      const c = <i32>load<u8>(coverage + lower + left);
      const d = <i32>load<u8>(coverage + lower + right);
      const total = a + b + c + d;
      const scale = total === 1020 ? 8224 : total ? 8388607 / total : 0;
      const mean = i16x8.add(
        i16x8.add(weighted(pixels, upper + left, a * scale), weighted(pixels, upper + right, b * scale)),
        i16x8.add(weighted(pixels, lower + left, c * scale), weighted(pixels, lower + right, d * scale)),
      );
      v128.store(halfPixels + PIXEL_BYTES * (y * halfWidth + x), i16x8.shr_s(i16x8.add(mean, i16x8.splat(8)), 4));
      store<u8>(halfCoverage + y * halfWidth + x, (total + 3) >> 2);
    }
  }
}

/** Sixteen times the pixel, times a fraction of 2 ** 23. */
function weighted(pixels: Ptr<i16>, index: i32, fraction: i32): v128 {
  return i16x8.q15mulr_sat_s(i16x8.shl(v128.load(pixels + PIXEL_BYTES * index), 4), i16x8.splat(<i16>(fraction >> 8)));
}

/** Writes four 16-bit numbers per pixel: the steps in brightness across and down, and for each, whether it is known. */
export function measureGradients(
  pixels: Ptr<i16>,
  coverage: Ptr<u8>,
  width: i32,
  height: i32,
  steps: Ptr<i16>,
  from: i32,
  to: i32,
): void {
  for (let y = from; y < to; y++) {
    for (let x = 0, i = y * width; x < width; x++, i++) {
      const here = <i32>load<i16>(pixels + PIXEL_BYTES * i);
      let across = 0;
      let down = 0;
      if (load<u8>(coverage + i)) {
        if (x + 1 < width && load<u8>(coverage + i + 1))
          across = abs(load<i16>(pixels + PIXEL_BYTES * i, PIXEL_BYTES) - here) | 0x10000;
        if (y + 1 < height && load<u8>(coverage + i + width))
          down = abs(load<i16>(pixels + PIXEL_BYTES * (i + width)) - here) | 0x10000;
      }
      store<i32>(steps + GRADIENT_BYTES * i, across);
      store<i32>(steps + GRADIENT_BYTES * i, down, 4);
    }
  }
}

/**
 * Sets the level's own energy to the root of the mean known step in the 4x4 pixels around, and at full size the fine
 * energy too. The root keeps one strong edge from outweighing all quiet grain.
 */
export function measureEnergy(
  pixels: Ptr<i16>,
  width: i32,
  height: i32,
  steps: Ptr<i16>,
  full: bool,
  from: i32,
  to: i32,
): void {
  const zero = i32x4.splat(0);
  for (let y = from; y < to; y++) {
    const row0 = steps + GRADIENT_BYTES * width * max(y - 2, 0);
    const row1 = steps + GRADIENT_BYTES * width * max(y - 1, 0);
    const row2 = steps + GRADIENT_BYTES * width * y;
    const row3 = steps + GRADIENT_BYTES * width * min(y + 1, height - 1);
    let a = zero;
    let b = zero;
    let c = zero;
    for (let x = -1; x < width; x++) {
      const at = GRADIENT_BYTES * min(x + 1, width - 1);
      const d = i16x8.add(
        i16x8.add(v128.load64_zero(row0 + at), v128.load64_zero(row1 + at)),
        i16x8.add(v128.load64_zero(row2 + at), v128.load64_zero(row3 + at)),
      );
      const sum = i16x8.add(i16x8.add(a, b), i16x8.add(c, d));
      a = b;
      b = c;
      c = d;
      if (x < 0) continue;
      const total = f32x4.convert_i32x4_s(v128.and(sum, i32x4.splat(0xffff)));
      const count = f32x4.convert_i32x4_s(i32x4.max_s(i32x4.shr_u(sum, 16), i32x4.splat(1)));
      const root = f32x4.mul(f32x4.sqrt(f32x4.div(total, count)), f32x4.splat(20));
      // Adding 2 ** 23 leaves the rounded integer in a float's low bits.
      const bits = f32x4.add(root, f32x4.splat(8388608));
      const pair = (i32x4.extract_lane(bits, 0) & 0xffff) | (i32x4.extract_lane(bits, 1) << 16);
      store<i32>(pixels + PIXEL_BYTES * (y * width + x), pair, 12);
      if (full) store<i32>(pixels + PIXEL_BYTES * (y * width + x), pair, 8);
    }
  }
}

/** Gives each wholly unknown pixel of a part at (left, top) the value that the level of half the size has there. */
export function fillFromCoarser(
  pixels: Ptr<i16>,
  coverage: Ptr<u8>,
  width: i32,
  left: i32,
  top: i32,
  halfPixels: Ptr<i16>,
  halfWidth: i32,
  halfHeight: i32,
  from: i32,
  to: i32,
): void {
  for (let y = top + from, i = from * width; y < top + to; y++) {
    const near = halfPixels + PIXEL_BYTES * halfWidth * (y >> 1);
    const far = halfPixels + PIXEL_BYTES * halfWidth * max(0, min(halfHeight - 1, (y >> 1) + 2 * (y & 1) - 1));
    for (let x = left; x < left + width; x++, i++) {
      if (load<u8>(coverage + i)) continue;
      const a = PIXEL_BYTES * (x >> 1);
      const b = PIXEL_BYTES * max(0, min(halfWidth - 1, (x >> 1) + 2 * (x & 1) - 1));
      const sum = mix(mix(v128.load(near + a), v128.load(near + b)), mix(v128.load(far + a), v128.load(far + b)));
      v128.store(pixels + PIXEL_BYTES * i, i16x8.shr_s(i16x8.add(sum, i16x8.splat(8)), 4));
    }
  }
}

function mix(near: v128, far: v128): v128 {
  return i16x8.add(i16x8.add(i16x8.shl(near, 1), near), far);
}

/** For each centre in the rows, how many of its patch's pixels have less than `least` coverage. */
export function countInvalid(
  coverage: Ptr<u8>,
  least: i32,
  width: i32,
  invalidCounts: Ptr<u8>,
  columns: Ptr<u8>,
  from: i32,
  to: i32,
): void {
  const limit = i8x16.splat(<i8>least);
  for (let y = from; y < to; y++) {
    for (let x = 0; x < width; x += 16) {
      let count = i8x16.splat(0);
      for (let k = -RADIUS; k <= RADIUS; k++)
        count = i8x16.sub(count, i8x16.lt_u(v128.load(coverage + (y + k) * width + x), limit));
      v128.store(columns + x, count);
    }
    let sum = 0;
    for (let x = 0; x < SIDE - 1; x++) sum += load<u8>(columns + x);
    for (let x = RADIUS; x < width - RADIUS; x++) {
      sum += load<u8>(columns + x + RADIUS);
      store<u8>(invalidCounts + y * width + x, sum);
      sum -= load<u8>(columns + x - RADIUS);
    }
  }
}

/** Looks at every `stride`th centre: counts them by their invalid pixels, and lists those with at most `maxInvalid` in `validCentres`. */
export function findValidCentres(
  invalidCounts: Ptr<u8>,
  width: i32,
  height: i32,
  stride: i32,
  counts: Ptr<i32>,
  maxInvalid: i32,
  validCentres: Ptr<i32>,
): void {
  for (let y = RADIUS, row = 0; y < height - RADIUS; y += stride, row++) {
    // Rows are staggered, so that no period of a pattern can hide from the sample.
    for (let x = RADIUS + ((row * row) % min(stride, width - 2 * RADIUS)); x < width - RADIUS; x += stride) {
      const count = <i32>load<u8>(invalidCounts + y * width + x);
      store<i32>(counts + 4 * count, load<i32>(counts + 4 * count) + 1);
      if (count > maxInvalid) continue;
      store<i32>(validCentres, (y << 16) | x);
      validCentres += 4;
    }
  }
}

/** Fills a zeroed table with the patches over each place along a side: see `OVERLAP_WORDS`. */
export function listOverlaps(table: Ptr<i32>, nnf: i32, step: i32): void {
  for (let entry = 0; entry < nnf; entry++) {
    for (let offset = 0; offset < SIDE; offset++) {
      const list = table + 4 * OVERLAP_WORDS * (entry * step + offset);
      const count = load<i32>(list) + 1;
      store<i32>(list, count);
      store<i32>(list + 4 * count, (entry << 4) | offset);
    }
  }
}

/** The mean of each 2x2 block, for the level of half the size. */
export function downsampleMask(mask: Ptr<u8>, width: i32, height: i32, half: Ptr<u8>): void {
  const halfWidth = (width + 1) >> 1;
  for (let y = 0; y < (height + 1) >> 1; y++) {
    const upper = mask + 2 * y * width;
    const lower = mask + min(2 * y + 1, height - 1) * width;
    for (let x = 0; x < halfWidth; x++) {
      const right = min(2 * x + 1, width - 1);
      const total =
        <i32>load<u8>(upper + 2 * x) + load<u8>(upper + right) + load<u8>(lower + 2 * x) + load<u8>(lower + right);
      store<u8>(half + y * halfWidth + x, (total + 3) >> 2);
    }
  }
}
