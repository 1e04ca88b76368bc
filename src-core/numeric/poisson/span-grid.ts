import type { Arena } from '../../runtime/arena';
import { addressOf, type Address } from '../../runtime/wasm';
import type { Size } from '../box';
import type { BytePlane } from '../byte-plane';
import { ROW_BASE, ROW_END, ROW_FIRST, ROW_STORED_END, ROW_STORED_FIRST, ROW_WORDS } from './layout';
import bindMultigrid from './multigrid.generated';

/**
 * A sparse grid with a border of one cell. Each row stores only one span of unknowns and the cells that touch a span,
 * so a slanting stroke costs its area and not its bounding box.
 */
export interface SpanGrid extends Size {
  /** `ROW_WORDS` to a row: see layout.ts. */
  rows: Int32Array;
  /** How many cells are stored. */
  cells: number;
}

/** A grid whose spans cover the non-zero bytes of `marks`. Cell (1, 1) is the top left square of `side` pixels. */
export function spanGridOver(arena: Arena, marks: BytePlane, side = 1): SpanGrid {
  const size = { width: Math.ceil(marks.width / side) + 2, height: Math.ceil(marks.height / side) + 2 };
  const { findSpans } = bindMultigrid(arena.memory);
  return createGrid(arena, size, (rows) =>
    findSpans(rows, size.height, addressOf(marks.bytes), marks.width, marks.height, side),
  );
}

/** The next coarser grid, with a cell for each 2x2 block. */
export function halveGrid(arena: Arena, fine: SpanGrid): SpanGrid {
  const size = { width: ((fine.width - 1) >> 1) + 2, height: ((fine.height - 1) >> 1) + 2 };
  const { halveSpans } = bindMultigrid(arena.memory);
  return createGrid(arena, size, (rows) => halveSpans(rows, size.height, addressOf(fine.rows), fine.height));
}

/** Cell x of the row has the index `base` + x. */
export function rowOf({ rows }: SpanGrid, y: number) {
  const at = ROW_WORDS * y;
  return {
    base: rows[at + ROW_BASE],
    first: rows[at + ROW_FIRST],
    end: rows[at + ROW_END],
    storedFirst: rows[at + ROW_STORED_FIRST],
    storedEnd: rows[at + ROW_STORED_END],
  };
}

function createGrid(arena: Arena, { width, height }: Size, writeSpans: (rows: Address<Int32Array>) => void): SpanGrid {
  const rows = arena.take(Int32Array, ROW_WORDS * height);
  writeSpans(addressOf(rows));
  return { width, height, rows, cells: bindMultigrid(arena.memory).packRows(addressOf(rows), height) };
}
