import { widen, type Box, type Size } from '../../numeric/box';
import { countMarked, firstMarked, type Mask } from '../../image/mask';

/** A hole is handled as the tiles that it touches, so that the space between distant holes costs nothing. */
const TILE_BITS = 3;
export const TILE = 1 << TILE_BITS;

/** Some of the squares of a grid over a picture. */
export interface TileSet {
  picture: Size;
  side: number;
  columns: number;
  rows: number;
  /** As row * columns + column, ascending. */
  list: number[];
}

export function holeTiles(hole: Mask, bounds: Box, checkpoint: () => void): TileSet {
  const { width } = hole;
  return collect(hole, TILE, (mark) => {
    for (let y = bounds.y; y < bounds.y + bounds.height; y++) {
      if (y % 64 === 0) checkpoint();
      const row = hole.samples.subarray(y * width, (y + 1) * width);
      for (let x = firstMarked(row, bounds.x); x >= 0;) {
        mark(x >> TILE_BITS, y >> TILE_BITS);
        x = (x | (TILE - 1)) + 1;
        if (!row[x]) x = firstMarked(row, x);
      }
    }
  });
}

/** The squares of another `side` that hold these tiles, and those up to `margin` squares away. */
export function coverTiles(tiles: TileSet, side: number, margin: number, checkpoint: () => void): TileSet {
  const scale = tiles.side / side;
  return collect(tiles.picture, side, (mark) => {
    for (const tile of tiles.list) {
      checkpoint();
      const column = Math.floor((tile % tiles.columns) * scale);
      const row = Math.floor(Math.floor(tile / tiles.columns) * scale);
      for (let y = -margin; y <= margin; y++) for (let x = -margin; x <= margin; x++) mark(column + x, row + y);
    }
  });
}

/** The tiles that lie wholly in the hole, as do the eight around them. */
export function innerTiles(tiles: TileSet, hole: Mask, checkpoint: () => void): TileSet {
  const list = tiles.list.filter((tile) => {
    checkpoint();
    const around = widen(boxOf(tiles, tile), tiles.side, hole);
    return countMarked(hole, around) === around.width * around.height;
  });
  return { ...tiles, list };
}

/** Which tile of side `TILE` holds a pixel. */
export function tileAt(x: number, y: number, width: number): number {
  return (y >> TILE_BITS) * (((width - 1) >> TILE_BITS) + 1) + (x >> TILE_BITS);
}

export function boxOf({ picture, side, columns }: TileSet, tile: number): Box {
  const x = (tile % columns) * side;
  const y = Math.floor(tile / columns) * side;
  return { x, y, width: Math.min(side, picture.width - x), height: Math.min(side, picture.height - y) };
}

/** The tiles as boxes, with those that follow one another in a row joined. */
export function tileRuns(tiles: TileSet, checkpoint: () => void): Box[] {
  const boxes: Box[] = [];
  for (const tile of tiles.list) {
    checkpoint();
    const box = boxOf(tiles, tile);
    const last = boxes.at(-1);
    if (last?.y === box.y && last.x + last.width === box.x) last.width += box.width;
    else boxes.push(box);
  }
  return boxes;
}

/** The 4-connected components of the tiles, largest first. */
export function connectedComponents({ list, columns, rows }: TileSet, checkpoint: () => void): number[][] {
  const waiting = new Uint8Array(columns * rows);
  for (const tile of list) waiting[tile] = 1;
  const groups: number[][] = [];
  for (const first of list) {
    if (!waiting[first]) continue;
    const group: number[] = [];
    const join = (tile: number) => {
      if (waiting[tile]) group.push(tile);
      waiting[tile] = 0;
    };
    join(first);
    for (const tile of group) {
      checkpoint();
      if (tile % columns > 0) join(tile - 1);
      if (tile % columns < columns - 1) join(tile + 1);
      if (tile >= columns) join(tile - columns);
      if (tile < (rows - 1) * columns) join(tile + columns);
    }
    groups.push(group);
  }
  return groups.sort((a, b) => b.length - a.length);
}

function collect(picture: Size, side: number, visit: (mark: (column: number, row: number) => void) => void): TileSet {
  const [columns, rows] = [Math.ceil(picture.width / side), Math.ceil(picture.height / side)];
  const marks = new Uint8Array(columns * rows);
  visit((column, row) => {
    if (column >= 0 && row >= 0 && column < columns && row < rows) marks[row * columns + column] = 1;
  });
  const list: number[] = [];
  for (let tile = marks.indexOf(1); tile >= 0; tile = marks.indexOf(1, tile + 1)) list.push(tile);
  return { picture, side, columns, rows, list };
}
