import type { Point } from '../../numeric/box';
import { InputError } from '../../runtime/errors';
import { centred, type Grid } from './grid';

const MAX_PLANE_BYTES = 2 ** 29;

/** A square of cells, row by row. Packed, a word holds 32 with the leftmost lowest; otherwise a byte holds one. */
export interface Tile extends Point {
  words: Int32Array;
  bytes: Uint8Array;
  /** Where the next generation is written. */
  nextWords: Int32Array;
  nextBytes: Uint8Array;
  /** For each cell, 1 + the step at which it last changed, or 0 if it never has. */
  changedAt?: Int32Array;
  /** The 3x3 tiles with this one in the middle. */
  around: (Tile | undefined)[];
  /** How many more steps it is computed if nothing near it changes. */
  wakeful: number;
  listed: boolean;
}

interface Layout {
  grid: Grid;
  packed: boolean;
  /** How far a cell sees. */
  range: number;
  /** How many rules take turns. A tile is at rest once it has outlasted them all. */
  phases: number;
  keepsAges: boolean;
}

/** Writes a tile's next generation. */
export type TileStepper = (tile: Tile) => void;

const TILES_PER_CHECKPOINT = 64;

/** The cells, in tiles. Only tiles near a change are computed, so empty and settled parts cost no time. */
export class Plane {
  readonly side: number;
  readonly tiles = new Map<number, Tile>();
  step = 0;
  private awake: Tile[] = [];
  /** Tiles start at the grid's top left, so only those at its right and bottom reach beyond it. */
  private readonly origin: Point;
  private readonly rowWords: number;
  private readonly maxTiles: number;
  private recent: Tile | undefined;

  constructor(readonly layout: Layout) {
    const { grid, packed, range, keepsAges } = layout;
    this.side = Math.max(64, 2 ** Math.ceil(Math.log2(2 * range)));
    this.origin = centred(grid);
    this.rowWords = this.side / (packed ? 32 : 4);
    // A tile's own bookkeeping is as large as the cells of a packed one.
    this.maxTiles = MAX_PLANE_BYTES / (1024 + 8 * this.rowWords * this.side + (keepsAges ? 4 * this.side ** 2 : 0));
  }

  get isAtRest(): boolean {
    return this.awake.length === 0;
  }

  findTile(x: number, y: number): Tile | undefined {
    const { recent, side } = this;
    if (recent && x >= recent.x && x < recent.x + side && y >= recent.y && y < recent.y + side) return recent;
    return (this.recent = this.tiles.get(this.keyOf(x, y)));
  }

  tileAt(x: number, y: number): Tile {
    return this.findTile(x, y) ?? this.addTile(x, y);
  }

  indexIn(tile: Tile, x: number, y: number): number {
    return (y - tile.y) * this.side + x - tile.x;
  }

  read(tile: Tile, index: number): number {
    return this.layout.packed ? (tile.words[index >> 5] >>> (index & 31)) & 1 : tile.bytes[index];
  }

  write(tile: Tile, index: number, state: number): void {
    if (this.read(tile, index) === state) return;
    const { packed, range } = this.layout;
    if (packed) tile.words[index >> 5] ^= 1 << (index & 31);
    else tile.bytes[index] = state;
    if (tile.changedAt) tile.changedAt[index] = this.step + 1;
    const x = index & (this.side - 1);
    const y = (index - x) / this.side;
    this.wakeAround(tile, x < range, y < range, x >= this.side - range, y >= this.side - range);
  }

  get(x: number, y: number): number {
    const tile = this.findTile(x, y);
    return tile ? this.read(tile, this.indexIn(tile, x, y)) : 0;
  }

  set(x: number, y: number, state: number): void {
    const tile = state > 0 ? this.tileAt(x, y) : this.findTile(x, y);
    if (tile) this.write(tile, this.indexIn(tile, x, y), state);
  }

  /** How many of a tile's columns lie on the grid. */
  columnsOf({ x }: Point): number {
    return this.overlap(x - this.origin.x, this.layout.grid.width);
  }

  rowsOf({ y }: Point): number {
    return this.overlap(y - this.origin.y, this.layout.grid.height);
  }

  /** Has the tile computed, and those of its neighbours that the change can reach. */
  wakeAround(tile: Tile, left = true, top = true, right = true, bottom = true): void {
    for (let down = top ? -1 : 0; down <= (bottom ? 1 : 0); down++) {
      for (let across = left ? -1 : 0; across <= (right ? 1 : 0); across++) {
        const other =
          tile.around[4 + 3 * down + across] ?? this.addTile(tile.x + across * this.side, tile.y + down * this.side);
        other.wakeful = this.layout.phases;
        this.list(other);
      }
    }
  }

  /** One generation. */
  advance(stepper: TileStepper, checkpoint: () => void): void {
    const batch = this.awake;
    this.awake = [];
    for (let i = 0; i < batch.length; i++) {
      const tile = batch[i];
      if (i % TILES_PER_CHECKPOINT === 0) checkpoint();
      tile.listed = false;
      if (--tile.wakeful > 0) this.list(tile);
      stepper(tile);
    }
    this.step++;
    for (const tile of batch) this.commit(tile);
    const { grid, keepsAges } = this.layout;
    if (keepsAges || grid.width > 0 || grid.height > 0) return;
    for (const tile of batch) if (!tile.listed && isEmpty(tile.words)) this.removeTile(tile);
  }

  private list(tile: Tile): void {
    if (tile.listed || this.columnsOf(tile) === 0 || this.rowsOf(tile) === 0) return;
    tile.listed = true;
    this.awake.push(tile);
  }

  private commit(tile: Tile): void {
    const { side, rowWords } = this;
    const { packed, range } = this.layout;
    const { words, nextWords, bytes } = tile;
    this.keepOutside(tile);
    const edgeWords = packed ? 1 : Math.ceil(range / 4);
    let [first, last, left, right] = [-1, -1, 0, 0];
    for (let i = 0; i < words.length; i++) {
      const change = words[i] ^ nextWords[i];
      if (change === 0) continue;
      if (first < 0) first = i;
      last = i;
      const column = i & (rowWords - 1);
      if (column < edgeWords) left |= change;
      if (column >= rowWords - edgeWords) right |= change;
    }
    if (first < 0) return;
    if (tile.changedAt) this.noteChanges(tile, tile.changedAt, first, last);
    tile.words = nextWords;
    tile.bytes = tile.nextBytes;
    tile.nextWords = words;
    tile.nextBytes = bytes;
    const [top, bottom] = [first < range * rowWords, last >= (side - range) * rowWords];
    this.wakeAround(tile, (packed ? left & 1 : left) !== 0, top, packed ? right < 0 : right !== 0, bottom);
  }

  private noteChanges({ words, nextWords }: Tile, changedAt: Int32Array, first: number, last: number): void {
    const bitsToCell = this.layout.packed ? 0 : 3;
    for (let i = first; i <= last; i++) {
      for (let change = words[i] ^ nextWords[i]; change !== 0; change &= change - 1) {
        changedAt[(32 * i + 31 - Math.clz32(change & -change)) >> bitsToCell] = this.step + 1;
      }
    }
  }

  /** Cells beyond the grid stand for its edge, and follow no rule. */
  private keepOutside(tile: Tile): void {
    const { side, rowWords } = this;
    const columns = this.columnsOf(tile);
    const rows = this.rowsOf(tile);
    if (columns === side && rows === side) return;
    const { words, nextWords } = tile;
    const bits = this.layout.packed ? columns : 8 * columns;
    for (let row = 0; row < side; row++) {
      for (let column = row < rows ? bits >> 5 : 0; column < rowWords; column++) {
        const outside = row < rows && column === bits >> 5 ? -1 << (bits & 31) : -1;
        const i = row * rowWords + column;
        nextWords[i] ^= (nextWords[i] ^ words[i]) & outside;
      }
    }
  }

  private overlap(start: number, length: number): number {
    return length === 0 ? this.side : start < 0 ? 0 : Math.max(0, Math.min(this.side, length - start));
  }

  private keyOf(x: number, y: number): number {
    return Math.floor((y - this.origin.y) / this.side) * 2 ** 27 + Math.floor((x - this.origin.x) / this.side);
  }

  private addTile(x: number, y: number): Tile {
    const { side, origin } = this;
    if (this.tiles.size >= this.maxTiles) {
      throw new InputError(
        `At step ${this.step} the cells take over ${MAX_PLANE_BYTES / 2 ** 20} MiB, the limit. ` +
          'Take fewer steps, or give the grid a smaller size.',
      );
    }
    const length = side * this.rowWords;
    const buffer = new ArrayBuffer(8 * length);
    const tile: Tile = {
      x: x - ((x - origin.x) & (side - 1)),
      y: y - ((y - origin.y) & (side - 1)),
      words: new Int32Array(buffer, 0, length),
      bytes: new Uint8Array(buffer, 0, 4 * length),
      nextWords: new Int32Array(buffer, 4 * length),
      nextBytes: new Uint8Array(buffer, 4 * length),
      changedAt: this.layout.keepsAges ? new Int32Array(side * side) : undefined,
      around: [],
      wakeful: 0,
      listed: false,
    };
    this.tiles.set(this.keyOf(x, y), tile);
    for (let place = 0; place < 9; place++) {
      const other = this.tiles.get(this.keyOf(x + ((place % 3) - 1) * side, y + (Math.floor(place / 3) - 1) * side));
      tile.around[place] = other;
      if (other) other.around[8 - place] = tile;
    }
    return tile;
  }

  private removeTile(tile: Tile): void {
    this.tiles.delete(this.keyOf(tile.x, tile.y));
    this.recent = undefined;
    for (const [place, other] of tile.around.entries()) if (other) other.around[8 - place] = undefined;
  }
}

function isEmpty(words: Int32Array): boolean {
  for (let i = 0; i < words.length; i++) if (words[i] !== 0) return false;
  return true;
}
