// Loops that turn exemplars into features (see ../layout.ts), blur those and measure their autocorrelation.
import { Ptr } from '../../../runtime/assembly/parts/pointer';
import { FEATURE_LANES, FLOATS_PER_VECTOR, GRADIENT_LANE, PIXEL_BYTES } from '../layout';

const FLOAT_BYTES: i32 = sizeof<f32>();
/** A pixel with 32 bits in each lane, which is one vector. */
const WIDE_PIXEL_BYTES = FEATURE_LANES * FLOAT_BYTES;
/** The weight of the two colour differences against brightness. */
const COLOUR_WEIGHT: f32 = 0.9;

/** Takes the fourth root of what is brighter than white. Gives 0 for NaN and the infinities. */
function compressRange(value: f32): f32 {
  if (abs(value) <= 1) return value;
  return abs(value) < Infinity ? copysign<f32>(sqrt(sqrt(abs(value))), value) : 0;
}

/**
 * Converts a row of pixels to brightness, two colour differences and blue, and adds them to the `sums` of `count`
 * blocks. Block i has `blockSize` pixels from `lefts[i]` on. `scale` brings white to 1.
 * Transparency counts as darker than black, so that the two do not match.
 */
export function addRowToBlocks(
  row: Ptr<f32>,
  channels: i32,
  scale: f32,
  lefts: Ptr<i32>,
  blockSize: i32,
  sums: Ptr<f32>,
  count: i32,
): void {
  const inputBytes = FLOAT_BYTES * channels;
  // A grey pixel gives its one value for red, green and blue.
  const nextColour = channels > 2 ? FLOAT_BYTES : 0;
  for (let i = 0; i < count; i++, sums += WIDE_PIXEL_BYTES) {
    let sum = v128.load(sums);
    let at = row + inputBytes * load<i32>(lefts + sizeof<i32>() * i);
    for (let k = 0; k < blockSize; k++, at += inputBytes) {
      const alpha: f32 =
        channels & 1 ? 1 : inline.always(compressRange(scale * load<f32>(at + inputBytes - FLOAT_BYTES)));
      const red = alpha * inline.always(compressRange(scale * load<f32>(at)));
      const green = alpha * inline.always(compressRange(scale * load<f32>(at + nextColour)));
      const blue = alpha * inline.always(compressRange(scale * load<f32>(at + 2 * nextColour)));
      const luma = red * 0.299 + green * 0.587 + blue * 0.114 + (alpha - 1) / 2;
      sum = f32x4.add(sum, f32x4(luma, COLOUR_WEIGHT * (red - blue), COLOUR_WEIGHT * (green - (red + blue) / 2), blue));
    }
    v128.store(sums, sum);
  }
}

/** Adds the values in each lane of `count` pixels to that lane of `sums`, and their squares to `sumsOfSquares`. */
export function addMoments(values: Ptr<f32>, count: i32, sums: Ptr<f64>, sumsOfSquares: Ptr<f64>): void {
  for (let lane = 0; lane < FEATURE_LANES; lane++) {
    let sum: f64 = 0;
    let squares: f64 = 0;
    for (let i = 0; i < count; i++) {
      const value = <f64>load<f32>(values + WIDE_PIXEL_BYTES * i + FLOAT_BYTES * lane);
      sum += value;
      squares += value * value;
    }
    const at = sizeof<f64>() * lane;
    store<f64>(sums + at, load<f64>(sums + at) + sum);
    store<f64>(sumsOfSquares + at, load<f64>(sumsOfSquares + at) + squares);
  }
}

/**
 * Packs each lane into a byte: gain * colour[lane] + reliefWeights[lane] * relief + offsets[lane], clamped.
 * `reliefs` has pixels of the same size as `colours`, and points at the one lane of them that is read.
 */
export function packFeatures(
  colours: Ptr<f32>,
  gain: f32,
  reliefs: Ptr<f32>,
  reliefWeights: Ptr<f32>,
  offsets: Ptr<f32>,
  pixels: Ptr<u32>,
  count: i32,
): void {
  for (let i = 0; i < count; i++) {
    const colour = f32x4.mul(v128.load(colours + WIDE_PIXEL_BYTES * i), f32x4.splat(gain));
    const relief = f32x4.mul(v128.load32_splat(reliefs + WIDE_PIXEL_BYTES * i), v128.load(reliefWeights));
    const whole = i32x4.trunc_sat_f32x4_s(f32x4.add(f32x4.add(colour, relief), v128.load(offsets)));
    const words = i16x8.narrow_i32x4_s(whole, whole);
    v128.store32_lane(pixels + PIXEL_BYTES * i, i8x16.narrow_i16x8_u(words, words), 0);
  }
}

/**
 * Sets each pixel's gradient lane to 0.4 times the sum of its differences in brightness from its four neighbours.
 * Unlike brightness, that survives blurring, so thin joints and grain still count in the coarse search.
 */
export function writeGradients(pixels: Ptr<u32>, width: i32, height: i32): void {
  for (let y = 0, at = pixels; y < height; y++) {
    const up = y > 0 ? PIXEL_BYTES * width : 0;
    const down = y + 1 < height ? PIXEL_BYTES * width : 0;
    for (let x = 0; x < width; x++, at += PIXEL_BYTES) {
      const here = <i32>load<u8>(at);
      const left = load<u8>(x > 0 ? at - PIXEL_BYTES : at);
      const right = load<u8>(x + 1 < width ? at + PIXEL_BYTES : at);
      const horizontal = abs(here - left) + abs(here - right);
      const vertical = abs(here - load<u8>(at - up)) + abs(here - load<u8>(at + down));
      store<u8>(at, min(255, (2 * (horizontal + vertical)) / 5), GRADIENT_LANE);
    }
  }
}

/**
 * One row of a box blur with a side of `2 * radius + 1`. It reads `radius` rows above and below `row`, and does not
 * write the `radius` pixels at each end. `columnSums` is scratch, with `FEATURE_LANES` values for each column.
 */
export function boxBlurRow(row: Ptr<u32>, width: i32, radius: i32, into: Ptr<u32>, columnSums: Ptr<i32>): void {
  for (let x = 0; x < width; x++) {
    let sum = i32x4.splat(0);
    for (let dy = -radius; dy <= radius; dy++) {
      sum = i32x4.add(sum, inline.always(unpack(row + PIXEL_BYTES * (dy * width + x))));
    }
    v128.store(columnSums + WIDE_PIXEL_BYTES * x, sum);
  }
  const side = 2 * radius + 1;
  // 1 / area in 16.16 fixed point, rounded up.
  const reciprocal = i32x4.splat(65535 / (side * side) + 1);
  let sum = i32x4.splat(0);
  for (let x = 0; x < width; x++) {
    sum = i32x4.add(sum, v128.load(columnSums + WIDE_PIXEL_BYTES * x));
    if (x < side - 1) continue;
    const mean = i32x4.shr_u(i32x4.mul(sum, reciprocal), 16);
    const words = i16x8.narrow_i32x4_s(mean, mean);
    v128.store32_lane(into + PIXEL_BYTES * (x - radius), i8x16.narrow_i16x8_u(words, words), 0);
    sum = i32x4.sub(sum, v128.load(columnSums + WIDE_PIXEL_BYTES * (x + 1 - side)));
  }
}

function unpack(pixel: Ptr<u32>): v128 {
  return i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(v128.load32_zero(pixel)));
}

/** Adds the line's dot product with itself at each lag to `sums`. Zeros must follow it, as vectors are read. */
export function autocorrelate(line: Ptr<f32>, length: i32, sums: Ptr<f32>, lags: i32): void {
  for (let lag = 0; lag < lags; lag++) {
    let sum = f32x4.splat(0);
    for (let i = 0; i < length - lag; i += FLOATS_PER_VECTOR) {
      sum = f32x4.add(sum, f32x4.mul(v128.load(line + FLOAT_BYTES * i), v128.load(line + FLOAT_BYTES * (i + lag))));
    }
    const pairs = f32x4.add(sum, v128.shuffle<f32>(sum, sum, 2, 3, 0, 1));
    const at = sums + FLOAT_BYTES * lag;
    store<f32>(at, load<f32>(at) + f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1));
  }
}
