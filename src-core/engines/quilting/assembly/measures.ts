// Loops that turn samples into features, and measure those.

const COLOUR_WEIGHT: f32 = 0.9;

/** Compresses what is brighter than white, and drops what is no number. */
function tame(value: f32): f32 {
  if (abs(value) <= 1) return value;
  return abs(value) < Infinity ? copysign<f32>(sqrt(sqrt(abs(value))), value) : 0;
}

/** Adds a row of samples to `count` blocks, which start at `lefts`. Transparency counts as darker than black. */
export function addRow(row: usize, channels: i32, scale: f32, lefts: usize, span: i32, sums: usize, count: i32): void {
  const next = channels > 2 ? 4 : 0;
  for (let i = 0; i < count; i++, sums += 16) {
    let sum = v128.load(sums);
    for (let k = 0, at = row + 4 * channels * load<i32>(lefts + 4 * i); k < span; k++, at += 4 * channels) {
      const alpha: f32 = channels & 1 ? 1 : inline.always(tame(scale * load<f32>(at + 4 * channels - 4)));
      const red = alpha * inline.always(tame(scale * load<f32>(at)));
      const green = alpha * inline.always(tame(scale * load<f32>(at + next)));
      const blue = alpha * inline.always(tame(scale * load<f32>(at + 2 * next)));
      const light = red * 0.299 + green * 0.587 + blue * 0.114 + (alpha - 1) / 2;
      sum = f32x4.add(
        sum,
        f32x4(light, COLOUR_WEIGHT * (red - blue), COLOUR_WEIGHT * (green - (red + blue) / 2), blue),
      );
    }
    v128.store(sums, sum);
  }
}

/** Adds the sums of each lane, and then of their squares, to eight doubles. */
export function addMoments(values: usize, count: i32, moments: usize): void {
  for (let lane = 0; lane < 4; lane++) {
    let sum: f64 = 0;
    let squares: f64 = 0;
    for (let i = 0; i < count; i++) {
      const value = <f64>load<f32>(values + 16 * i + 4 * lane);
      sum += value;
      squares += value * value;
    }
    store<f64>(moments + 8 * lane, load<f64>(moments + 8 * lane) + sum);
    store<f64>(moments + 8 * lane, load<f64>(moments + 8 * lane, 32) + squares, 32);
  }
}

/** Each byte is `gain` times the colour, plus a weight times the relief, plus an offset. `terms` holds those two. */
export function pack(colours: usize, reliefs: usize, gain: f32, terms: usize, pixels: usize, count: i32): void {
  for (let i = 0; i < count; i++) {
    const colour = f32x4.mul(v128.load(colours + 16 * i), f32x4.splat(gain));
    const relief = f32x4.mul(v128.load32_splat(reliefs + 16 * i), v128.load(terms));
    const whole = i32x4.trunc_sat_f32x4_s(f32x4.add(f32x4.add(colour, relief), v128.load(terms, 16)));
    const words = i16x8.narrow_i32x4_s(whole, whole);
    v128.store32_lane(pixels + 4 * i, i8x16.narrow_i16x8_u(words, words), 0);
  }
}

/** How fast brightness changes. It outlasts blurring, so thin joints and grain still count in a coarse search. */
export function addDetail(pixels: usize, width: i32, height: i32): void {
  for (let y = 0, at = pixels; y < height; y++) {
    const up = y > 0 ? 4 * width : 0;
    const down = y + 1 < height ? 4 * width : 0;
    for (let x = 0; x < width; x++, at += 4) {
      const here = <i32>load<u8>(at);
      const across = abs(here - load<u8>(x > 0 ? at - 4 : at)) + abs(here - load<u8>(x + 1 < width ? at + 4 : at));
      const along = abs(here - load<u8>(at - up)) + abs(here - load<u8>(at + down));
      store<u8>(at, min(255, (2 * (across + along)) / 5), 3);
    }
  }
}

/** The mean of the square of `2 * radius + 1` pixels around each of a row's, but for those near its ends. */
export function soften(row: usize, width: i32, radius: i32, into: usize, room: usize): void {
  for (let x = 0; x < width; x++) {
    let sum = i32x4.splat(0);
    for (let dy = -radius; dy <= radius; dy++) sum = i32x4.add(sum, inline.always(lanes(row + 4 * (dy * width + x))));
    v128.store(room + 16 * x, sum);
  }
  const span = 2 * radius + 1;
  const scale = i32x4.splat(65535 / (span * span) + 1);
  let sum = i32x4.splat(0);
  for (let x = 0; x < width; x++) {
    sum = i32x4.add(sum, v128.load(room + 16 * x));
    if (x < span - 1) continue;
    const mean = i32x4.shr_u(i32x4.mul(sum, scale), 16);
    const words = i16x8.narrow_i32x4_s(mean, mean);
    v128.store32_lane(into + 4 * (x - radius), i8x16.narrow_i16x8_u(words, words), 0);
    sum = i32x4.sub(sum, v128.load(room + 16 * (x + 1 - span)));
  }
}

function lanes(pixel: usize): v128 {
  return i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(v128.load32_zero(pixel)));
}

/** Adds the line's products with itself at each lag to `sums`. Three zeros follow the line. */
export function autocorrelate(line: usize, length: i32, sums: usize, lags: i32): void {
  for (let lag = 0; lag < lags; lag++) {
    let sum = f32x4.splat(0);
    for (let i = 0; i < length - lag; i += 4) {
      sum = f32x4.add(sum, f32x4.mul(v128.load(line + 4 * i), v128.load(line + 4 * (i + lag))));
    }
    const pairs = f32x4.add(sum, v128.shuffle<f32>(sum, sum, 2, 3, 0, 1));
    store<f32>(sums + 4 * lag, load<f32>(sums + 4 * lag) + f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1));
  }
}
