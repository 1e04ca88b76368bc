import type { Box } from '../../numeric/box';
import { cellBehind, centred, isFiniteGrid } from './grid';
import type { Plane, Tile } from './plane';

interface Link {
  from: Tile;
  fromIndex: number;
  to: Tile;
  toIndex: number;
}

/** Gives the function that copies, before each step, the cells at the grid's joined edges to just beyond them. */
export function edgeJoiner(plane: Plane, outside = 0): () => void {
  const { grid } = plane.layout;
  if (grid.topology === 'P') {
    if (outside > 0) forEachBeyond(plane, centred(grid), (x, y) => plane.set(x, y, outside));
    return () => {};
  }
  let links: Link[] = [];
  let linked = { tiles: -1, extent: '' };
  return () => {
    if (plane.tiles.size !== linked.tiles) {
      const extent = extentOf(plane);
      if (JSON.stringify(extent) !== linked.extent) links = linksOf(plane, extent);
      linked = { tiles: plane.tiles.size, extent: JSON.stringify(extent) };
    }
    for (const { from, fromIndex, to, toIndex } of links) plane.write(to, toIndex, plane.read(from, fromIndex));
  };
}

/** The grid, or of an endless tube the part that has tiles. */
function extentOf({ layout: { grid }, tiles, side }: Plane): Box {
  const box = centred(grid);
  if (isFiniteGrid(grid) || tiles.size === 0) return box;
  const starts = [...tiles.values()].map(({ x, y }) => (grid.width === 0 ? x : y)).sort((a, b) => a - b);
  const [start, length] = [starts[0], starts[starts.length - 1] + side - starts[0]];
  return grid.width === 0 ? { ...box, x: start, width: length } : { ...box, y: start, height: length };
}

function linksOf(plane: Plane, extent: Box): Link[] {
  const links: Link[] = [];
  forEachBeyond(plane, extent, (x, y) => {
    const cell = cellBehind(plane.layout.grid, { x, y });
    if (!cell) return;
    const [from, to] = [plane.tileAt(cell.x, cell.y), plane.tileAt(x, y)];
    links.push({ from, fromIndex: plane.indexIn(from, cell.x, cell.y), to, toIndex: plane.indexIn(to, x, y) });
  });
  return links;
}

/** Visits the places that the cells of `box` see beyond the grid's edges. */
function forEachBeyond({ layout: { grid, range } }: Plane, box: Box, visit: (x: number, y: number) => void): void {
  const [across, down] = [grid.width > 0 ? range : 0, grid.height > 0 ? range : 0];
  for (let y = box.y - down; y < box.y + box.height + down; y++) {
    const isBeside = y >= box.y && y < box.y + box.height;
    for (let x = box.x - across; x < box.x + box.width + across; x++) {
      if (isBeside && x === box.x) x += box.width;
      if (x < box.x + box.width + across) visit(x, y);
    }
  }
}
