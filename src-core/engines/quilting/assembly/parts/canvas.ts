// The canvas holds an atlas position for each pixel of the result. A patch is chosen and cut on a copy of its window,
// so only the functions that load and paste a window have to wrap around the canvas's edges.
import { Ptr } from '../../../../runtime/assembly/parts/pointer';
import { OUTSIDE } from '../../layout';
import { stride } from './atlas';

/** The label of a window's pixel that the new patch takes. */
export const TAKEN: u8 = 1;

const POSITION_BYTES: i32 = sizeof<i32>();
const POSITIONS_PER_VECTOR: i32 = sizeof<v128>() / sizeof<i32>();

let canvas: Ptr<i32> = 0;
export let canvasWidth: i32 = 0;
let canvasHeight: i32 = 0;
let wrapX: bool = false;
let wrapY: bool = false;

// The copy of the window, and its box on the canvas.
let window: Ptr<i32> = 0;
let left: i32 = 0;
let top: i32 = 0;
export let width: i32 = 0;
export let height: i32 = 0;

export function setCanvas(positions: Ptr<i32>, columns: i32, rows: i32, wrapsAcross: bool, wrapsDown: bool): void {
  canvas = positions;
  canvasWidth = columns;
  canvasHeight = rows;
  wrapX = wrapsAcross;
  wrapY = wrapsDown;
}

function canvasAddress(column: i32, row: i32): Ptr<i32> {
  return canvas + POSITION_BYTES * (row * canvasWidth + column);
}

export function canvasAt(column: i32, row: i32): i32 {
  return load<i32>(inline.always(canvasAddress(column, row)));
}

/** The atlas position at a pixel of the window, `EMPTY` or `OUTSIDE`. Only true positions are above 0. */
export function windowAt(x: i32, y: i32): i32 {
  return load<i32>(window + POSITION_BYTES * (y * width + x));
}

/** Wraps a coordinate that is less than a side past the edge. Gives -1 past an edge that does not wrap. */
function wrapOnce(at: i32, length: i32, wraps: bool): i32 {
  if (<u32>at < <u32>length) return at;
  return wraps ? (at < 0 ? at + length : at - length) : -1;
}

export function canvasColumn(x: i32): i32 {
  return inline.always(wrapOnce(x, canvasWidth, wrapX));
}

export function canvasRow(y: i32): i32 {
  return inline.always(wrapOnce(y, canvasHeight, wrapY));
}

/** Copies a box of the canvas into `copy`, and makes that the window for the calls that follow. */
export function loadWindow(copy: Ptr<i32>, boxX: i32, boxY: i32, boxWidth: i32, boxHeight: i32): void {
  window = copy;
  left = boxX;
  top = boxY;
  width = boxWidth;
  height = boxHeight;
  for (let y = 0, to = window; y < height; y++) {
    const row = canvasRow(top + y);
    for (let x = 0; x < width;) {
      const column = inline.always(canvasColumn(left + x));
      const from = inline.always(canvasAddress(column, row));
      const isInside = (row | column) >= 0;
      if (isInside && column + POSITIONS_PER_VECTOR <= canvasWidth && x + POSITIONS_PER_VECTOR <= width) {
        v128.store(to, v128.load(from));
        x += POSITIONS_PER_VECTOR;
        to += sizeof<v128>();
      } else {
        store<i32>(to, isInside ? load<i32>(from) : OUTSIDE);
        x++;
        to += POSITION_BYTES;
      }
    }
  }
}

/** Writes the patch whose top left is at the atlas position `origin` onto the canvas, wherever its label is `TAKEN`. */
export function pastePatch(origin: i32, labels: Ptr<u8>): void {
  for (let y = 0; y < height; y++) {
    const row = canvasRow(top + y);
    for (let x = 0; x < width; x++) {
      const column = inline.always(canvasColumn(left + x));
      if ((row | column) < 0 || load<u8>(labels + y * width + x) !== TAKEN) continue;
      store<i32>(inline.always(canvasAddress(column, row)), origin + y * stride + x);
    }
  }
}
