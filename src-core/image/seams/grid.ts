import type { Arena } from '../../runtime/arena';
import { wasmModule } from '../../runtime/wasm';
import type { Loops } from '../../runtime/loops';
import type { Size } from '../../numeric/box';
import type { BytePlane } from '../../numeric/byte-plane';
import { whiteOf, type Raster } from '../raster';
import { ROW_BASE, ROW_END, ROW_FIRST, ROW_STORED_END, ROW_STORED_FIRST, ROW_WORDS } from './layout';
import { bytes } from './seams.generated';

export const seamLoops =
  wasmModule<
    Loops<
      | ('findSpans' | 'halveSpans' | 'layOut' | 'listCuts' | 'joinCuts' | 'addToSamples')
      | ('invert' | 'coarsen' | 'relax' | 'restrict' | 'prolong' | 'descend')
    >
  >(bytes);

/**
 * Cells in rows, with a border of one. A row stores only its span and the cells that touch a span, so a slanting stroke
 * costs its area and not its box.
 */
export interface Grid extends Size {
  /** `ROW_WORDS` to a row. */
  rows: Int32Array;
  /** How many are stored. */
  cells: number;
}

/** A grid whose spans cover the marks. Cell (1, 1) stands for the top left square of `side` pixels. */
export function gridOver(arena: Arena, marks: BytePlane, side = 1): Grid {
  const size = { width: Math.ceil(marks.width / side) + 2, height: Math.ceil(marks.height / side) + 2 };
  const { findSpans } = seamLoops(arena.memory);
  return createGrid(arena, size, (rows) =>
    findSpans(rows, size.height, marks.bytes.byteOffset, marks.width, marks.height, side),
  );
}

/** The grid of another's 2x2 blocks. */
export function halveGrid(arena: Arena, fine: Grid): Grid {
  const size = { width: ((fine.width - 1) >> 1) + 2, height: ((fine.height - 1) >> 1) + 2 };
  const { halveSpans } = seamLoops(arena.memory);
  return createGrid(arena, size, (rows) => halveSpans(rows, size.height, fine.rows.byteOffset, fine.height));
}

function createGrid(arena: Arena, { width, height }: Size, writeSpans: (rows: number) => void): Grid {
  const rows = arena.take(Int32Array, ROW_WORDS * height);
  writeSpans(rows.byteOffset);
  return { width, height, rows, cells: seamLoops(arena.memory).layOut(rows.byteOffset, height) };
}

/** Cell x of the row has the index `base` + x. */
export function rowOf({ rows }: Grid, y: number) {
  const at = ROW_WORDS * y;
  return {
    base: rows[at + ROW_BASE],
    first: rows[at + ROW_FIRST],
    end: rows[at + ROW_END],
    storedFirst: rows[at + ROW_STORED_FIRST],
    storedEnd: rows[at + ROW_STORED_END],
  };
}

/**
 * Gives a function that adds a field to `count` pixels of the raster, at most `longest`, from `position` on.
 * `marks` and `field` are addresses: a byte for each pixel, which is zero if it stays, and four floats.
 */
export function fieldAdder(arena: Arena, raster: Raster, longest: number) {
  const { samples, channels } = raster;
  const floats = arena.take(Float32Array, longest * channels);
  const { addToSamples } = seamLoops(arena.memory);
  const white = whiteOf(raster);
  return (position: number, count: number, marks: number, field: number): void => {
    floats.set(samples.subarray(position * channels, (position + count) * channels));
    addToSamples(floats.byteOffset, channels, white, marks, field, count);
    samples.set(floats.subarray(0, count * channels), position * channels);
  };
}
