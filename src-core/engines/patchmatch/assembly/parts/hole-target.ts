// Sets up a target from a window of a level. The window's rows are `stride` pixels apart, and it may end before the
// target does, at `insideWidth` and `insideHeight`.
import { Ptr } from '../../../../runtime/assembly/parts/pointer';
import { FULL_WEIGHT, INACTIVE, LANES, NNF_MATCH, NNF_WORDS, PIXEL_BYTES, SIDE } from '../../nnf/layout';

/** A coarse pixel with less coverage is unknown. */
const MIN_KNOWN = 128;
/** All pixels that are this many steps from a known one, or more, count alike. */
export const FAR = 3;

/** The further a pixel is from a known one, the less it counts, so that what is known leads the way in. */
export function weightAt(steps: i32, isCoarse: bool): i32 {
  if (steps === 0) return FULL_WEIGHT;
  const percent = isCoarse ? (steps === 1 ? 50 : steps === 2 ? 30 : 10) : steps === 1 ? 10 : steps === 2 ? 6 : 5;
  return (FULL_WEIGHT * percent) / 100;
}

export function copyPixels(
  from: Ptr<i16>,
  stride: i32,
  insideWidth: i32,
  insideHeight: i32,
  pixels: Ptr<i16>,
  width: i32,
  height: i32,
): void {
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++, pixels += PIXEL_BYTES) {
      v128.store(
        pixels,
        x < insideWidth && y < insideHeight ? v128.load(from + PIXEL_BYTES * (y * stride + x)) : i32x4.splat(0),
      );
    }
  }
}

/** Writes which pixels are unknown, and all weights. Past the window they are unknown, and count for nothing. */
export function computeWeights(
  coverage: Ptr<u8>,
  stride: i32,
  insideWidth: i32,
  insideHeight: i32,
  isUnknown: Ptr<u8>,
  weights: Ptr<i16>,
  width: i32,
  height: i32,
  isCoarse: bool,
): void {
  // The weights first hold the steps from a known pixel.
  for (let y = 0, i = 0; y < height; y++) {
    for (let x = 0, steps = FAR; x < width; x++, i++) {
      const unknown = x >= insideWidth || y >= insideHeight || <i32>load<u8>(coverage + y * stride + x) < MIN_KNOWN;
      steps = unknown ? min(FAR, 1 + min(steps, y > 0 ? <i32>load<i16>(weights + 2 * (i - width)) : FAR)) : 0;
      store<u8>(isUnknown + i, unknown);
      store<i16>(weights + 2 * i, steps);
    }
  }
  for (let y = height - 1, i = width * height - 1; y >= 0; y--) {
    for (let x = width - 1, steps = FAR; x >= 0; x--, i--) {
      const below = y + 1 < height ? <i32>load<i16>(weights + 2 * (i + width)) : FAR;
      steps = min(<i32>load<i16>(weights + 2 * i), 1 + min(steps, below));
      store<i16>(weights + 2 * i, steps);
    }
  }
  for (let y = 0, i = 0; y < height; y++) {
    for (let x = 0; x < width; x++, i++) {
      const steps = <i32>load<i16>(weights + 2 * i);
      let weight = 0;
      if (x < insideWidth && y < insideHeight) {
        const known = <i32>load<u8>(coverage + y * stride + x);
        // A pixel that is partly in the hole counts less, as its known part would deny a line that runs just inside.
        weight = steps > 0 ? weightAt(steps, isCoarse) : (FULL_WEIGHT * known * known) / (255 * 255);
      }
      store<i16>(weights + 2 * i, weight);
    }
  }
}

/** Clears the NNF, and marks as inactive the patches that touch nothing which is wanted. */
export function markInactivePatches(
  wanted: Ptr<u8>,
  stride: i32,
  insideWidth: i32,
  insideHeight: i32,
  nnf: Ptr<i32>,
  columns: i32,
  rows: i32,
  step: i32,
): void {
  for (let top = 0; top < rows * step; top += step) {
    for (let left = 0; left < columns * step; left += step, nnf += 4 * NNF_WORDS) {
      const bytes = ((<u64>1) << (8 * max(0, min(SIDE, insideWidth - left)))) - 1;
      let marks: u64 = 0;
      for (let y = top; y < min(top + SIDE, insideHeight); y++) marks |= load<u64>(wanted + y * stride + left);
      v128.store(nnf, i32x4.splat(0));
      v128.store(nnf, i32x4.splat(0), 16);
      if ((marks & bytes) === 0) store<i32>(nnf, INACTIVE, 4 * NNF_MATCH);
    }
  }
}

/** Weights in which the unknown pixels count a sixteenth. */
export function lowerUnknownWeights(isUnknown: Ptr<u8>, weights: Ptr<i16>, lowered: Ptr<i16>, count: i32): void {
  for (let i = 0; i < count; i++)
    store<i16>(lowered + 2 * i, load<i16>(weights + 2 * i) >> (load<u8>(isUnknown + i) ? 4 : 0));
}

/**
 * Turns the unknown pixels that count into a membrane between the known ones, by successive over-relaxation.
 * `values` is room for a float for each lane.
 */
export function relaxUnknown(
  pixels: Ptr<i16>,
  isUnknown: Ptr<u8>,
  weights: Ptr<i16>,
  width: i32,
  height: i32,
  iterations: i32,
  values: Ptr<f32>,
): void {
  const bytes = 4 * LANES;
  for (let half = 0; half < 2 * width * height; half++)
    v128.store(values + 16 * half, f32x4.convert_i32x4_s(v128.load16x4_s(pixels + 8 * half)));
  for (let iteration = 0; iteration < iterations; iteration++) {
    for (let y = 0, i = 0; y < height; y++) {
      for (let x = 0; x < width; x++, i++) {
        if (!load<u8>(isUnknown + i) || !load<i16>(weights + 2 * i)) continue;
        // A neighbour that counts for nothing stands for the photo's edge, and the pixel takes its place.
        const left = x > 0 && load<i16>(weights + 2 * (i - 1)) ? i - 1 : i;
        const right = x + 1 < width && load<i16>(weights + 2 * (i + 1)) ? i + 1 : i;
        const up = y > 0 && load<i16>(weights + 2 * (i - width)) ? i - width : i;
        const down = y + 1 < height && load<i16>(weights + 2 * (i + width)) ? i + width : i;
        for (let at = values; at < values + bytes; at += 16) {
          const across = f32x4.add(v128.load(at + bytes * left), v128.load(at + bytes * right));
          const mean = f32x4.mul(
            f32x4.splat(0.25),
            f32x4.add(across, f32x4.add(v128.load(at + bytes * up), v128.load(at + bytes * down))),
          );
          const own = v128.load(at + bytes * i);
          v128.store(at + bytes * i, f32x4.add(own, f32x4.mul(f32x4.splat(1.7), f32x4.sub(mean, own))));
        }
      }
    }
  }
  for (let i = 0; i < width * height; i++, values += bytes) {
    const low = i32x4.trunc_sat_f32x4_s(f32x4.nearest(v128.load(values)));
    v128.store(
      pixels + PIXEL_BYTES * i,
      i16x8.narrow_i32x4_s(low, i32x4.trunc_sat_f32x4_s(f32x4.nearest(v128.load(values, 16)))),
    );
  }
}
