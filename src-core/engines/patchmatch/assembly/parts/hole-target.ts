// Sets up a target from a window of a level. The window's rows are `stride` pixels apart, and it may end before the
// target does, at `insideWidth` and `insideHeight`.
import { Ptr } from '../../../../runtime/assembly/parts/pointer';
import { FULL_WEIGHT, INACTIVE, NNF_MATCH, NNF_WORDS, PIXEL_BYTES, SIDE } from '../../nnf/layout';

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
