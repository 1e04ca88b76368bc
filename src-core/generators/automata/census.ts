import type { Box } from '../../numeric/box';
import type { Universe, CellTile } from './universe';
import { formatRle, type Run } from './rle';
import { fullName } from './spec';
import type { Simulation } from './simulation';

/**
 * The population, which is the cells not in state 0, and its bounding box. With `staggered`, the box's x counts the
 * columns in which hexagons are drawn: see `hexRowShift`.
 */
export function censusOf(universe: Universe, staggered = false): { population: number; box: Box } {
  let population = 0;
  let [left, top] = [Infinity, Infinity];
  let [right, bottom] = [-Infinity, -Infinity];
  for (const tile of universe.tiles.values()) {
    for (let row = universe.rowsOf(tile) - 1; row >= 0; row--) {
      const y = tile.y + row;
      const shift = staggered ? hexRowShift(y) : 0;
      forEachLive(universe, tile, row, (x) => {
        population++;
        left = Math.min(left, x - shift);
        right = Math.max(right, x - shift);
        top = Math.min(top, y);
        bottom = Math.max(bottom, y);
      });
    }
  }
  const box = { x: left, y: top, width: right - left + 1, height: bottom - top + 1 };
  return { population, box: population > 0 ? box : { x: 0, y: 0, width: 1, height: 1 } };
}

/**
 * Converts a hexagonal grid's axial coordinates to offset ones: the cell (x, y) is drawn in the column x -
 * `hexRowShift(y)`, and odd rows lie half a cell to the right.
 */
export function hexRowShift(y: number): number {
  return (y + 1) >> 1;
}

export function rleOf(simulation: Simulation): string {
  const { universe, spec, generation } = simulation;
  return formatRle(runsOf(universe), { rule: fullName(spec), states: spec.rule.states, generation });
}

/** The live cells as runs in reading order, which goes through each row of tiles one row of cells at a time. */
function runsOf(universe: Universe): Run[] {
  const bands = new Map<number, CellTile[]>();
  for (const tile of [...universe.tiles.values()].sort((a, b) => a.y - b.y || a.x - b.x)) {
    if (!bands.get(tile.y)?.push(tile)) bands.set(tile.y, [tile]);
  }
  const runs: Run[] = [];
  for (const [top, band] of bands) {
    for (let y = top; y < top + universe.rowsOf(band[0]); y++) {
      for (const tile of band) {
        forEachLive(universe, tile, y - top, (x, state) => {
          const last = runs.at(-1);
          if (last?.y === y && last.x + last.length === x && last.state === state) last.length++;
          else runs.push({ x, y, length: 1, state });
        });
      }
    }
  }
  return runs;
}

/** Visits the live cells in one row of a tile, and skips a word of empty ones at once. */
function forEachLive(universe: Universe, tile: CellTile, row: number, visit: (x: number, state: number) => void): void {
  const perWord = universe.layout.packed ? 32 : 4;
  for (let column = 0, columns = universe.columnsOf(tile); column < columns; column++) {
    const index = row * universe.side + column;
    const state = universe.read(tile, index);
    if (state > 0) visit(tile.x + column, state);
    else if (column % perWord === 0 && tile.words[index / perWord] === 0) column += perWord - 1;
  }
}
