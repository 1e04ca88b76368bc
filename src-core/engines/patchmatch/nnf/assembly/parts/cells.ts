// Gives the cells that are at work their first matches, and counts what they use.
import { CELL_BIAS, CELL_SAY, CELL_WORDS, CROWD_SHIFT, IDLE, RADIUS } from '../../layout';
import { randomBelow, seedRandom } from './random';
import * as scene from './scene';
import { cellAt, matchOf, setMatch } from './scene';

export function scatter(seed: u32): void {
  seedRandom(seed);
  for (let k = 0; k < scene.columns * scene.rows; k++) {
    const cell = cellAt(scene.cells, k, 0);
    if (matchOf(cell) !== IDLE) begin(cell, load<i32>(scene.spots + 4 * randomBelow(scene.spotCount)));
  }
}

/** Makes the canvas one piece, whose top left is at (x, y) in the source. */
export function shiftCells(x: i32, y: i32): void {
  for (let row = 0; row < scene.rows; row++) {
    for (let column = 0; column < scene.columns; column++) {
      const cell = cellAt(scene.cells, column, row);
      if (matchOf(cell) === IDLE) continue;
      begin(cell, inside(x + column * scene.step + RADIUS, y + row * scene.step + RADIUS));
    }
  }
}

function begin(cell: usize, match: i32): void {
  setMatch(cell, match);
  store<f32>(cell, 1, 4 * CELL_SAY);
  v128.store(cell, f32x4.splat(0), 4 * CELL_BIAS);
}

/** The nearest match whose patch lies inside the source. */
function inside(x: i32, y: i32): i32 {
  return (within(y, RADIUS, scene.sourceHeight - 1 - RADIUS) << 16) | within(x, RADIUS, scene.sourceWidth - 1 - RADIUS);
}

function within(value: i32, lowest: i32, highest: i32): i32 {
  return max(lowest, min(highest, value));
}

/**
 * Carries matches over from the cells of the level above. This canvas begins (left, top) of its pixels into that one,
 * and its source (sourceLeft, sourceTop) into that one's.
 */
export function inherit(
  parents: usize,
  columns: i32,
  rows: i32,
  step: i32,
  left: i32,
  top: i32,
  sourceLeft: i32,
  sourceTop: i32,
): void {
  for (let row = 0; row < scene.rows; row++) {
    const y = top + row * scene.step + RADIUS;
    for (let column = 0; column < scene.columns; column++) {
      const cell = cellAt(scene.cells, column, row);
      if (matchOf(cell) === IDLE) continue;
      const x = left + column * scene.step + RADIUS;
      const index = nearestAtWork(parents, columns, rows, nearest(x, step, columns), nearest(y, step, rows));
      const parent = parents + 4 * CELL_WORDS * index;
      const match = max(0, matchOf(parent));
      const sourceX = 2 * (match & 0xffff) - sourceLeft + x - 2 * ((index % columns) * step + RADIUS);
      const sourceY = 2 * (match >> 16) - sourceTop + y - 2 * ((index / columns) * step + RADIUS);
      const kept = inside(sourceX, sourceY);
      setMatch(cell, kept);
      // A match that had to be pushed back inside the source is out of step with its piece.
      const inStep = (kept & 0xffff) === sourceX && kept >> 16 === sourceY;
      store<f32>(cell, load<f32>(parent, 4 * CELL_SAY) * (inStep ? 1 : 1e-3), 4 * CELL_SAY);
      v128.store(cell, v128.load(parent, 4 * CELL_BIAS), 4 * CELL_BIAS);
    }
  }
}

/** Along one side, the coarse cell whose centre is nearest to that of a fine pixel. */
function nearest(fine: i32, step: i32, count: i32): i32 {
  return within((2 * fine - 1 - 4 * RADIUS + 2 * step) / (4 * step), 0, count - 1);
}

/** The index of the cell, or if that is idle, of one beside it that is not. */
function nearestAtWork(cells: usize, columns: i32, rows: i32, column: i32, row: i32): i32 {
  const own = row * columns + column;
  if (matchOf(cells + 4 * CELL_WORDS * own) !== IDLE) return own;
  for (let k = 0; k < 9; k++) {
    const index = within(row + k / 3 - 1, 0, rows - 1) * columns + within(column + (k % 3) - 1, 0, columns - 1);
    if (matchOf(cells + 4 * CELL_WORDS * index) !== IDLE) return index;
  }
  return own;
}

export function priceRepeats(crowd: usize, blocks: i32, price: f32, freeUses: f32): void {
  const share = <f32>(scene.step * scene.step) / <f32>(1 << (2 * CROWD_SHIFT));
  const perRow = (scene.sourceWidth >> CROWD_SHIFT) + 1;
  for (let i = 0; i < blocks; i++) store<f32>(crowd + 4 * i, 0);
  for (let k = 0; k < scene.columns * scene.rows; k++) {
    const match = matchOf(cellAt(scene.cells, k, 0));
    if (match === IDLE) continue;
    const block = crowd + 4 * ((match >> (16 + CROWD_SHIFT)) * perRow + ((match & 0xffff) >> CROWD_SHIFT));
    store<f32>(block, load<f32>(block) + share);
  }
  for (let i = 0; i < blocks; i++) {
    const uses = load<f32>(crowd + 4 * i);
    if (uses > 0) store<f32>(crowd + 4 * i, uses > freeUses ? price * (uses - freeUses) : 0);
  }
}
