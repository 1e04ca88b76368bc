// The canvas holds a position for each pixel. A piece is worked out on a copy of its window, which does not wrap.
import { flaw, stride } from './atlas';

export const EMPTY = 0;
/** Past the edge of a canvas that does not wrap. */
export const OUTSIDE = -1;

let canvas: usize = 0;
let canvasWidth: i32 = 0;
let canvasHeight: i32 = 0;
let wrapX: bool = false;
let wrapY: bool = false;
let left: i32 = 0;
let top: i32 = 0;

export let window: usize = 0;
export let width: i32 = 0;
export let height: i32 = 0;

export function useCanvas(positions: usize, columns: i32, rows: i32, across: bool, down: bool): void {
  canvas = positions;
  canvasWidth = columns;
  canvasHeight = rows;
  wrapX = across;
  wrapY = down;
}

export function useWindow(copy: usize, x: i32, y: i32, columns: i32, rows: i32): void {
  window = copy;
  left = x;
  top = y;
  width = columns;
  height = rows;
}

export function placed(x: i32, y: i32): i32 {
  return load<i32>(window + 4 * (y * width + x));
}

/** Where a coordinate lies on the canvas, or -1. */
function fold(at: i32, length: i32, wraps: bool): i32 {
  if (<u32>at < <u32>length) return at;
  return wraps ? (at < 0 ? at + length : at - length) : -1;
}

/** Copies the window from the canvas. */
export function lift(): void {
  for (let y = 0, to = window; y < height; y++) {
    const row = fold(top + y, canvasHeight, wrapY);
    for (let x = 0; x < width;) {
      const column = inline.always(fold(left + x, canvasWidth, wrapX));
      const from = canvas + 4 * (row * canvasWidth + column);
      const count = (row | column) >= 0 && column + 4 <= canvasWidth && x + 4 <= width ? 4 : 1;
      if (count === 4) v128.store(to, v128.load(from));
      else store<i32>(to, (row | column) < 0 ? OUTSIDE : load<i32>(from));
      x += count;
      to += 4 * count;
    }
  }
}

/** Writes the piece whose top left is at `origin` onto the canvas, wherever the window's byte in `taken` is 1. */
export function paste(origin: i32, taken: usize): void {
  for (let y = 0; y < height; y++) {
    const row = fold(top + y, canvasHeight, wrapY);
    for (let x = 0; x < width; x++) {
      const column = inline.always(fold(left + x, canvasWidth, wrapX));
      if ((row | column) < 0 || load<u8>(taken + y * width + x) !== 1) continue;
      store<i32>(canvas + 4 * (row * canvasWidth + column), origin + y * stride + x);
    }
  }
}

/** Adds the seams of the canvas's rows `from` to `to` to a float for each square of `side` pixels. */
export function survey(sums: usize, columns: i32, side: i32, from: i32, to: i32): void {
  for (let y = from; y < to; y++) {
    const below = fold(y + 1, canvasHeight, wrapY);
    for (let x = 0; x < canvasWidth; x++) {
      const beside = inline.always(fold(x + 1, canvasWidth, wrapX));
      const here = load<i32>(canvas + 4 * (y * canvasWidth + x));
      const across = beside < 0 ? here : load<i32>(canvas + 4 * (y * canvasWidth + beside)) - 1;
      const down = below < 0 ? here : load<i32>(canvas + 4 * (below * canvasWidth + x)) - stride;
      if (across === here && down === here) continue;
      const at = sums + 4 * ((y / side) * columns + x / side);
      store<f32>(at, load<f32>(at) + f32(flaw(here, across, 1) + flaw(here, down, stride)));
    }
  }
}
