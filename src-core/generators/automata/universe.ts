import type { Point } from '../../numeric/box';
import { InputError } from '../../runtime/errors';
import { centred, type GridSpec } from './grid';

const MAX_UNIVERSE_BYTES = 2 ** 29;

/**
 * A square of cells, row by row. `words` and `bytes` are two views of the same memory. In a packed universe a word
 * holds 32 cells, with the leftmost in its lowest bit. Otherwise a byte holds one.
 */
export interface CellTile extends Point {
  words: Int32Array;
  bytes: Uint8Array;
  /** Where the next generation is written. */
  nextWords: Int32Array;
  nextBytes: Uint8Array;
  /** For each cell, 1 + the step at which it last changed, or 0 if it never has. */
  changedAt?: Int32Array;
  /** The 3x3 tiles with this one in the middle, row by row. */
  neighbours: (CellTile | undefined)[];
  /** How many more steps it is computed if nothing near it changes. */
  stepsAwake: number;
  /** Whether it is in the list of awake tiles. */
  queued: boolean;
}

interface UniverseLayout {
  grid: GridSpec;
  packed: boolean;
  /** The radius of the neighbourhood, in cells. */
  range: number;
  /** How many transition tables alternate. A tile is stable once it has stayed the same under each of them. */
  phases: number;
  tracksAges: boolean;
}

/** Writes a tile's next generation. */
export type TileStepper = (tile: CellTile) => void;

const TILES_PER_CHECKPOINT = 64;

/**
 * The cells, as a sparse map of double-buffered tiles. Only the tiles near a change are awake and get computed, so
 * empty and stable areas cost no time.
 */
export class Universe {
  readonly side: number;
  readonly tiles = new Map<number, CellTile>();
  step = 0;
  private awake: CellTile[] = [];
  /** Tiles are aligned to the grid's top left, so only those at its right and bottom overhang it. */
  private readonly origin: Point;
  private readonly rowWords: number;
  private readonly maxTiles: number;
  private lastFound: CellTile | undefined;

  constructor(readonly layout: UniverseLayout) {
    const { grid, packed, range, tracksAges } = layout;
    this.side = Math.max(64, 2 ** Math.ceil(Math.log2(2 * range)));
    this.origin = centred(grid);
    this.rowWords = this.side / (packed ? 32 : 4);
    // A tile's own bookkeeping is as large as the cells of a packed one.
    this.maxTiles = MAX_UNIVERSE_BYTES / (1024 + 8 * this.rowWords * this.side + (tracksAges ? 4 * this.side ** 2 : 0));
  }

  get isStable(): boolean {
    return this.awake.length === 0;
  }

  findTile(x: number, y: number): CellTile | undefined {
    const { lastFound, side } = this;
    if (lastFound && x >= lastFound.x && x < lastFound.x + side && y >= lastFound.y && y < lastFound.y + side)
      return lastFound;
    return (this.lastFound = this.tiles.get(this.keyOf(x, y)));
  }

  tileAt(x: number, y: number): CellTile {
    return this.findTile(x, y) ?? this.addTile(x, y);
  }

  indexIn(tile: CellTile, x: number, y: number): number {
    return (y - tile.y) * this.side + x - tile.x;
  }

  read(tile: CellTile, index: number): number {
    return this.layout.packed ? (tile.words[index >> 5] >>> (index & 31)) & 1 : tile.bytes[index];
  }

  write(tile: CellTile, index: number, state: number): void {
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

  /** Queues the tile for the next step, along with its neighbours on the sides that changed. */
  wakeAround(tile: CellTile, left = true, top = true, right = true, bottom = true): void {
    for (let down = top ? -1 : 0; down <= (bottom ? 1 : 0); down++) {
      for (let across = left ? -1 : 0; across <= (right ? 1 : 0); across++) {
        const other =
          tile.neighbours[4 + 3 * down + across] ??
          this.addTile(tile.x + across * this.side, tile.y + down * this.side);
        other.stepsAwake = this.layout.phases;
        this.enqueue(other);
      }
    }
  }

  /** Computes one generation. On an infinite plane that tracks no ages, it also frees the tiles that are left empty. */
  advance(stepper: TileStepper, checkpoint: () => void): void {
    const batch = this.awake;
    this.awake = [];
    for (let i = 0; i < batch.length; i++) {
      const tile = batch[i];
      if (i % TILES_PER_CHECKPOINT === 0) checkpoint();
      tile.queued = false;
      if (--tile.stepsAwake > 0) this.enqueue(tile);
      stepper(tile);
    }
    this.step++;
    for (const tile of batch) this.commit(tile);
    const { grid, tracksAges } = this.layout;
    if (tracksAges || grid.width > 0 || grid.height > 0) return;
    for (const tile of batch) if (!tile.queued && isEmpty(tile.words)) this.removeTile(tile);
  }

  private enqueue(tile: CellTile): void {
    if (tile.queued || this.columnsOf(tile) === 0 || this.rowsOf(tile) === 0) return;
    tile.queued = true;
    this.awake.push(tile);
  }

  /** If the tile changed, swaps its buffers, and wakes the neighbours that the changed cells can affect. */
  private commit(tile: CellTile): void {
    const { side, rowWords } = this;
    const { packed, range } = this.layout;
    const { words, nextWords, bytes } = tile;
    this.preserveGhostCells(tile);
    const edgeWords = packed ? 1 : Math.ceil(range / 4);
    // The first and last words that changed, and the changed bits of the words along each side.
    let first = -1;
    let last = -1;
    let left = 0;
    let right = 0;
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
    if (tile.changedAt) this.recordChangeTimes(tile, tile.changedAt, first, last);
    tile.words = nextWords;
    tile.bytes = tile.nextBytes;
    tile.nextWords = words;
    tile.nextBytes = bytes;
    const top = first < range * rowWords;
    const bottom = last >= (side - range) * rowWords;
    this.wakeAround(tile, (packed ? left & 1 : left) !== 0, top, packed ? right < 0 : right !== 0, bottom);
  }

  private recordChangeTimes({ words, nextWords }: CellTile, changedAt: Int32Array, first: number, last: number): void {
    const bitsToCell = this.layout.packed ? 0 : 3;
    for (let i = first; i <= last; i++) {
      for (let change = words[i] ^ nextWords[i]; change !== 0; change &= change - 1) {
        changedAt[(32 * i + 31 - Math.clz32(change & -change)) >> bitsToCell] = this.step + 1;
      }
    }
  }

  /** Cells beyond the grid are ghost cells, which follow no rule. This undoes what the stepper wrote to them. */
  private preserveGhostCells(tile: CellTile): void {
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

  private addTile(x: number, y: number): CellTile {
    const { side, origin } = this;
    if (this.tiles.size >= this.maxTiles) {
      throw new InputError(
        `At step ${this.step} the cells take over ${MAX_UNIVERSE_BYTES / 2 ** 20} MiB, the limit. ` +
          'Take fewer steps, or give the grid a smaller size.',
      );
    }
    const length = side * this.rowWords;
    const buffer = new ArrayBuffer(8 * length);
    const tile: CellTile = {
      x: x - ((x - origin.x) & (side - 1)),
      y: y - ((y - origin.y) & (side - 1)),
      words: new Int32Array(buffer, 0, length),
      bytes: new Uint8Array(buffer, 0, 4 * length),
      nextWords: new Int32Array(buffer, 4 * length),
      nextBytes: new Uint8Array(buffer, 4 * length),
      changedAt: this.layout.tracksAges ? new Int32Array(side * side) : undefined,
      neighbours: [],
      stepsAwake: 0,
      queued: false,
    };
    this.tiles.set(this.keyOf(x, y), tile);
    for (let slot = 0; slot < 9; slot++) {
      const other = this.tiles.get(this.keyOf(x + ((slot % 3) - 1) * side, y + (Math.floor(slot / 3) - 1) * side));
      tile.neighbours[slot] = other;
      if (other) other.neighbours[8 - slot] = tile;
    }
    return tile;
  }

  private removeTile(tile: CellTile): void {
    this.tiles.delete(this.keyOf(tile.x, tile.y));
    this.lastFound = undefined;
    for (const [slot, other] of tile.neighbours.entries()) if (other) other.neighbours[8 - slot] = undefined;
  }
}

function isEmpty(words: Int32Array): boolean {
  for (let i = 0; i < words.length; i++) if (words[i] !== 0) return false;
  return true;
}
