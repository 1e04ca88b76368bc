import type { Box, Size } from '../image/box';
import type { Random } from '../image/random';
import { Turn } from '../image/source-map';
import type { Arena } from '../work/arena';
import {
  CELL_ACROSS,
  CELL_ADDRESS,
  CELL_BIAS,
  CELL_DOWN,
  CELL_SAY,
  CELL_TURN,
  CELL_WORDS,
  CELL_X,
  CELL_Y,
} from './layout';
import { CERTAIN, COVER_WORDS, IDLE, LANES, RADIUS, SIDE } from './layout';
import type { Source } from './source';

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

/** A canvas that is all open, with every cell at work but not yet matched: call `scatter` or `inherit` next. */
export function createCanvas(arena: Arena, box: Box, step: number): Canvas {
  const count = (length: number) => Math.max(1, Math.ceil((length - SIDE + step) / step));
  const [columns, rows] = [count(box.width), count(box.height)];
  const [width, height] = [columns, rows].map((cells) => (cells - 1) * step + SIDE);
  return {
    ...{ box, step, columns, rows, width, height },
    pixels: arena.zeros(Int16Array, LANES * width * height),
    weights: arena.take(Int16Array, width * height).fill(CERTAIN),
    open: arena.take(Uint8Array, width * height).fill(1),
    cells: arena.zeros(Int32Array, CELL_WORDS * columns * rows),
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

function coverTable(arena: Arena, cells: number, step: number): Int32Array {
  const length = (cells - 1) * step + SIDE;
  const table = arena.zeros(Int32Array, COVER_WORDS * length);
  for (let cell = 0; cell < cells; cell++) {
    for (let offset = 0; offset < SIDE; offset++) {
      const at = (cell * step + offset) * COVER_WORDS;
      table[at + ++table[at]] = (cell << 4) | offset;
    }
  }
  return table;
}

/** Matches each cell that is at work with the source patch centred at `place(x, y)` of its own centre in the result. */
export function placeCells(
  canvas: Canvas,
  source: Source,
  place: (x: number, y: number) => [x: number, y: number, turn: number],
): void {
  const { cells, columns, step, box } = canvas;
  const floats = floatsOf(cells);
  for (let cell = 0, at = 0; at < cells.length; cell++, at += CELL_WORDS) {
    if (cells[at + CELL_TURN] === IDLE) continue;
    const [x, y, turn] = place(
      box.x + (cell % columns) * step + RADIUS,
      box.y + Math.floor(cell / columns) * step + RADIUS,
    );
    setMatch(cells, at, source, x, y, turn);
    floats[at + CELL_SAY] = 1;
    floats.fill(0, at + CELL_BIAS, at + CELL_WORDS);
  }
}

/** Matches the cells at random. */
export function scatter(canvas: Canvas, source: Source, random: Random): void {
  placeCells(canvas, source, () => {
    const spot = source.spots[random.below(source.spots.length)];
    return [(spot & 0xffff) >> 2, spot >> 16, 0];
  });
}

/**
 * Carries each cell's match over from the nearest cell of `coarse`, a canvas of the level above that covers this one.
 * Vote next, to draw the pixels.
 */
export function inherit(canvas: Canvas, source: Source, coarse: Canvas): void {
  const { cells, columns, rows, step, box } = canvas;
  const from = coarse.cells;
  const [says, parentSays] = [floatsOf(cells), floatsOf(from)];
  for (let row = 0, at = 0; row < rows; row++) {
    // Centres, in fine pixels from the coarse canvas's corner.
    const y = box.y + row * step + RADIUS - 2 * coarse.box.y;
    for (let column = 0; column < columns; column++, at += CELL_WORDS) {
      if (cells[at + CELL_TURN] === IDLE) continue;
      const x = box.x + column * step + RADIUS - 2 * coarse.box.x;
      const parent = nearestCell(coarse, (x - 0.5) / 2, (y - 0.5) / 2);
      const above = parent * CELL_WORDS;
      const turn = Math.max(0, from[above + CELL_TURN]);
      const dx = x - 2 * ((parent % coarse.columns) * coarse.step + RADIUS);
      const dy = y - 2 * (Math.floor(parent / coarse.columns) * coarse.step + RADIUS);
      const sourceX = 2 * from[above + CELL_X] + (turn & Turn.MIRROR_X ? 1 - dx : dx);
      const sourceY = 2 * from[above + CELL_Y] + (turn & Turn.MIRROR_Y ? 1 - dy : dy);
      setMatch(cells, at, source, sourceX, sourceY, turn);
      // A match that had to be pushed back inside the source is out of step with its piece.
      const inStep = cells[at + CELL_X] === sourceX && cells[at + CELL_Y] === sourceY;
      says[at + CELL_SAY] = parentSays[above + CELL_SAY] * (inStep ? 1 : 1e-3);
      for (let word = CELL_BIAS; word < CELL_WORDS; word++) cells[at + word] = from[above + word];
    }
  }
}

/** The cell whose centre is nearest, or if that is idle, one beside it that is not. */
function nearestCell({ cells, columns, rows, step }: Canvas, x: number, y: number): number {
  const column = clamp(Math.round((x - RADIUS) / step), 0, columns - 1);
  const row = clamp(Math.round((y - RADIUS) / step), 0, rows - 1);
  if (cells[(row * columns + column) * CELL_WORDS + CELL_TURN] !== IDLE) return row * columns + column;
  for (let k = 0; k < 9; k++) {
    const cell =
      clamp(row + Math.floor(k / 3) - 1, 0, rows - 1) * columns + clamp(column + (k % 3) - 1, 0, columns - 1);
    if (cells[cell * CELL_WORDS + CELL_TURN] !== IDLE) return cell;
  }
  return row * columns + column;
}

/** The same words, for those that hold floats. */
export function floatsOf(cells: Int32Array): Float32Array {
  return new Float32Array(cells.buffer, cells.byteOffset, cells.length);
}

function setMatch(cells: Int32Array, at: number, source: Source, x: number, y: number, turn: number): void {
  x = clamp(x, RADIUS, source.width - 1 - RADIUS);
  y = clamp(y, RADIUS, source.height - 1 - RADIUS);
  const across = turn & Turn.MIRROR_X ? -16 : 16;
  const down = (turn & Turn.MIRROR_Y ? -16 : 16) * source.width;
  cells[at + CELL_X] = x;
  cells[at + CELL_Y] = y;
  cells[at + CELL_TURN] = turn;
  cells[at + CELL_ADDRESS] = source.pixels.byteOffset + 16 * (y * source.width + x) - RADIUS * (across + down);
  cells[at + CELL_ACROSS] = across;
  cells[at + CELL_DOWN] = down;
}

function clamp(value: number, lowest: number, highest: number): number {
  return Math.max(lowest, Math.min(highest, value));
}
