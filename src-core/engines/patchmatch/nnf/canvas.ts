import type { Box, Size } from '../../../numeric/box';
import type { Arena } from '../../../runtime/arena';
import { CELL_MATCH, CELL_WORDS, COVER_WORDS, IDLE, LANES, SIDE } from './layout';
import { featureLoops } from './pyramid';

/**
 * The result at one scale, and a grid of overlapping patches on it, the cells, each matched with a source patch.
 * Cell (column, row) has its top left at `step` times that. The planes are as large as the cells need, which is a
 * little more than `box`.
 */
export interface Canvas extends Size {
  /** Where it lies in the whole result, in pixels of its level. */
  box: Box;
  step: number;
  columns: number;
  rows: number;
  /** `LANES` to a pixel: what is known, and elsewhere the latest vote. */
  pixels: Int16Array;
  /** How much each pixel counts in a match, from 0 to `CERTAIN`. */
  weights: Int16Array;
  /** 1 where the vote decides the pixel. */
  open: Uint8Array;
  /** `CELL_WORDS` to a cell. */
  cells: Int32Array;
  cellsBefore: Int32Array;
  /** For each x, and each y, the cells over it: see `COVER_WORDS`. */
  coverAcross: Int32Array;
  coverDown: Int32Array;
}

/** A canvas whose planes and cells are all yet to be written. */
export function createCanvas(arena: Arena, box: Box, step: number): Canvas {
  const count = (length: number) => Math.max(1, Math.ceil((length - SIDE + step) / step));
  const [columns, rows] = [count(box.width), count(box.height)];
  const [width, height] = [columns, rows].map((cells) => (cells - 1) * step + SIDE);
  return {
    ...{ box, step, columns, rows, width, height },
    pixels: arena.take(Int16Array, LANES * width * height),
    weights: arena.take(Int16Array, width * height),
    open: arena.take(Uint8Array, width * height),
    cells: arena.take(Int32Array, CELL_WORDS * columns * rows),
    cellsBefore: arena.take(Int32Array, CELL_WORDS * columns * rows),
    coverAcross: coverTable(arena, columns, step),
    coverDown: coverTable(arena, rows, step),
  };
}

/** Another canvas with the same known pixels and weights, for a second attempt. */
export function copyCanvas(arena: Arena, canvas: Canvas): Canvas {
  const pixels = arena.take(Int16Array, canvas.pixels.length);
  const cells = arena.take(Int32Array, canvas.cells.length);
  pixels.set(canvas.pixels);
  cells.set(canvas.cells);
  return { ...canvas, pixels, cells };
}

/** The box around the centres of the source patches that the cells are matched with. */
export function matchedBox({ cells }: Canvas): Box {
  let [left, top, right, bottom] = [0xffff, 0xffff, 0, 0];
  for (let at = CELL_MATCH; at < cells.length; at += CELL_WORDS) {
    if (cells[at] === IDLE) continue;
    left = Math.min(left, cells[at] & 0xffff);
    right = Math.max(right, cells[at] & 0xffff);
    top = Math.min(top, cells[at] >> 16);
    bottom = Math.max(bottom, cells[at] >> 16);
  }
  return { x: left, y: top, width: right - left + 1, height: bottom - top + 1 };
}

function coverTable(arena: Arena, cells: number, step: number): Int32Array {
  const table = arena.zeros(Int32Array, COVER_WORDS * ((cells - 1) * step + SIDE));
  featureLoops(arena.memory).listCovers(table.byteOffset, cells, step);
  return table;
}
