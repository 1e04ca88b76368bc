import type { Box } from '../../numeric/box';
import { wrapCell, centred, isFiniteGrid } from './grid';
import type { Universe, CellTile } from './universe';

/** One ghost cell (`to`), and the cell that it copies. */
interface Link {
  from: CellTile;
  fromIndex: number;
  to: CellTile;
  toIndex: number;
}

/**
 * Ghost cells lie just beyond the grid's edges, so that the steppers need no boundary cases. This returns the function
 * that refreshes them, before each step, from the cells that the topology joins them to. On a bounded plane they keep
 * the state `outside`.
 */
export function ghostCellUpdater(universe: Universe, outside = 0): () => void {
  const { grid } = universe.layout;
  if (grid.topology === 'P') {
    if (outside > 0) forEachGhostCell(universe, centred(grid), (x, y) => universe.set(x, y, outside));
    return () => {};
  }
  let links: Link[] = [];
  let linked = { tiles: -1, extent: '' };
  return () => {
    if (universe.tiles.size !== linked.tiles) {
      const extent = extentOf(universe);
      if (JSON.stringify(extent) !== linked.extent) links = linksOf(universe, extent);
      linked = { tiles: universe.tiles.size, extent: JSON.stringify(extent) };
    }
    for (const { from, fromIndex, to, toIndex } of links) universe.write(to, toIndex, universe.read(from, fromIndex));
  };
}

/** The grid's box. For a cylinder, which is infinite along one axis, only the part that has tiles. */
function extentOf({ layout: { grid }, tiles, side }: Universe): Box {
  const box = centred(grid);
  if (isFiniteGrid(grid) || tiles.size === 0) return box;
  const starts = [...tiles.values()].map(({ x, y }) => (grid.width === 0 ? x : y)).sort((a, b) => a - b);
  const start = starts[0];
  const length = starts[starts.length - 1] + side - start;
  return grid.width === 0 ? { ...box, x: start, width: length } : { ...box, y: start, height: length };
}

function linksOf(universe: Universe, extent: Box): Link[] {
  const links: Link[] = [];
  forEachGhostCell(universe, extent, (x, y) => {
    const cell = wrapCell(universe.layout.grid, { x, y });
    if (!cell) return;
    const [from, to] = [universe.tileAt(cell.x, cell.y), universe.tileAt(x, y)];
    links.push({ from, fromIndex: universe.indexIn(from, cell.x, cell.y), to, toIndex: universe.indexIn(to, x, y) });
  });
  return links;
}

/** Visits the positions beyond the grid's edges that lie in the neighbourhood of a cell of `box`. */
function forEachGhostCell(
  { layout: { grid, range } }: Universe,
  box: Box,
  visit: (x: number, y: number) => void,
): void {
  const [across, down] = [grid.width > 0 ? range : 0, grid.height > 0 ? range : 0];
  for (let y = box.y - down; y < box.y + box.height + down; y++) {
    const isBeside = y >= box.y && y < box.y + box.height;
    for (let x = box.x - across; x < box.x + box.width + across; x++) {
      if (isBeside && x === box.x) x += box.width;
      if (x < box.x + box.width + across) visit(x, y);
    }
  }
}
