// Sets up a canvas from a window of a level. The window's rows are `stride` pixels apart, and it may end before the
// canvas does, at `insideWidth` and `insideHeight`.
import { CELL_MATCH, CELL_WORDS, CERTAIN, IDLE, SIDE } from '../../nnf/layout';

/** A coarse pixel with less cover is open. */
const LEAST_KNOWN = 128;
/** All pixels that are this many steps from a known one, or more, count alike. */
export const FAR = 3;

/** The further a pixel is from a known one, the less it counts, so that what is known leads the way in. */
export function weightAt(steps: i32, isCoarse: bool): i32 {
  if (steps === 0) return CERTAIN;
  const percent = isCoarse ? (steps === 1 ? 50 : steps === 2 ? 30 : 10) : steps === 1 ? 10 : steps === 2 ? 6 : 5;
  return (CERTAIN * percent) / 100;
}

export function copyPixels(
  from: usize,
  stride: i32,
  insideWidth: i32,
  insideHeight: i32,
  pixels: usize,
  width: i32,
  height: i32,
): void {
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++, pixels += 16) {
      v128.store(
        pixels,
        x < insideWidth && y < insideHeight ? v128.load(from + 16 * (y * stride + x)) : i32x4.splat(0),
      );
    }
  }
}

/** Writes which pixels are open, and all weights. Past the window they are open, and count for nothing. */
export function weigh(
  cover: usize,
  stride: i32,
  insideWidth: i32,
  insideHeight: i32,
  open: usize,
  weights: usize,
  width: i32,
  height: i32,
  isCoarse: bool,
): void {
  // The weights first hold the steps from a known pixel.
  for (let y = 0, i = 0; y < height; y++) {
    for (let x = 0, steps = FAR; x < width; x++, i++) {
      const isOpen = x >= insideWidth || y >= insideHeight || <i32>load<u8>(cover + y * stride + x) < LEAST_KNOWN;
      steps = isOpen ? min(FAR, 1 + min(steps, y > 0 ? <i32>load<i16>(weights + 2 * (i - width)) : FAR)) : 0;
      store<u8>(open + i, isOpen);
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
        const known = <i32>load<u8>(cover + y * stride + x);
        // A pixel that is partly in the hole counts less, as its known part would deny a line that runs just inside.
        weight = steps > 0 ? weightAt(steps, isCoarse) : (CERTAIN * known * known) / (255 * 255);
      }
      store<i16>(weights + 2 * i, weight);
    }
  }
}

/** Clears the cells, and rests those whose patch touches nothing that is wanted. */
export function restIdleCells(
  wanted: usize,
  stride: i32,
  insideWidth: i32,
  insideHeight: i32,
  cells: usize,
  columns: i32,
  rows: i32,
  step: i32,
): void {
  for (let top = 0; top < rows * step; top += step) {
    for (let left = 0; left < columns * step; left += step, cells += 4 * CELL_WORDS) {
      const bytes = ((<u64>1) << (8 * max(0, min(SIDE, insideWidth - left)))) - 1;
      let marks: u64 = 0;
      for (let y = top; y < min(top + SIDE, insideHeight); y++) marks |= load<u64>(wanted + y * stride + left);
      v128.store(cells, i32x4.splat(0));
      v128.store(cells, i32x4.splat(0), 16);
      if ((marks & bytes) === 0) store<i32>(cells, IDLE, 4 * CELL_MATCH);
    }
  }
}

/** Weights in which the open pixels count a sixteenth. */
export function ignoreOpen(open: usize, weights: usize, lowered: usize, count: i32): void {
  for (let i = 0; i < count; i++)
    store<i16>(lowered + 2 * i, load<i16>(weights + 2 * i) >> (load<u8>(open + i) ? 4 : 0));
}
