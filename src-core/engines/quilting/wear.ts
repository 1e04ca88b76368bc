import type { Box } from '../../numeric/box';
import { Orientation } from '../../image/source-map';
import type { Sheet } from './atlas';
import { cellsAlong, type Quilt } from './quilt';

/** The wear of one use more than the mean, and of one use right beside the window. */
const OVERALL_WEIGHT = 0.5;
const NEARBY_WEIGHT = 1.5;
/** Pieces within this many pitches of a window's centre count as its neighbours. */
const NEIGHBOURHOOD = 2.5;
/** Of the neighbourhood, every so many entries of the ledger are read each way. */
const SPARSENESS = 3;
/** For each neighbour: its sheet, its pixel in the sample, where it lies in the window, and its closeness. */
const FIELDS = 6;
/** A piece this close must not be carried on, and one this close must not be met by its mirror image. */
const CLOSENESS = { copy: 0.5, reflection: 0.85 };

/** A thread works on one window at a time, and new tables for each would keep the garbage collector busy. */
const tables = {
  neighbours: new Float64Array(0),
  echoes: new Uint8Array(0),
  /** Summed-area tables over the box in focus. */
  worn: new Float64Array(0),
  stock: new Float64Array(0),
};

/**
 * How much each part of the atlas has been used, in all and near one window. Dull parts fit anywhere, so without this
 * they would take over, and a piece would often lie beside its own copy. 0 is a fair share of use.
 */
export class Wear {
  private readonly mean: number;
  private readonly scale: number;
  /** How many numbers of `tables.neighbours` are in use. */
  private readonly listed: number;
  private box: Box = { x: 0, y: 0, width: 0, height: 0 };

  constructor(
    private readonly quilt: Quilt,
    window: Box,
  ) {
    const { sheets, step } = quilt.atlas;
    const held = sheets.reduce((sum, { area }) => sum + area, 0) / step ** 2;
    this.mean = quilt.rowUses.reduce((sum, count) => sum + count, 0) / held;
    this.scale = OVERALL_WEIGHT / Math.sqrt(1 + this.mean / 4);
    this.listed = listNeighbours(quilt, window);
  }

  ofSheet({ y, height, area }: Sheet): number {
    const { step } = this.quilt.atlas;
    const rows = this.quilt.rowUses.subarray(y / step, Math.ceil((y + height) / step));
    return this.scale * ((rows.reduce((sum, count) => sum + count, 0) * step ** 2) / area - this.mean);
  }

  /** Works out a box of cells on one sheet, which is all that may be asked about until the next call. */
  focus(sheet: Sheet, box: Box): void {
    const { atlas, uses } = this.quilt;
    const { mean, scale } = this;
    const { width, height } = (this.box = box);
    const stride = width + 1;
    const length = stride * (height + 1);
    if (tables.worn.length < length) {
      [tables.worn, tables.stock] = [0, 1].map(() => new Float64Array(2 * length));
      tables.echoes = new Uint8Array(2 * length);
    }
    const [worn, stock] = [tables.worn.fill(0, 0, length), tables.stock.fill(0, 0, length)];
    tables.echoes.fill(0, 0, length);
    this.markNeighbours(sheet);
    for (let y = 0; y < height; y++) {
      let from = ((box.y + y) * atlas.width) / atlas.step + box.x;
      for (let to = (y + 1) * stride + 1, end = to + width, used = 0, held = 0; to < end; to++, from++) {
        held += atlas.stock[from];
        used += worn[to] + scale * (uses[from] - mean * atlas.stock[from]);
        worn[to] = worn[to - stride] + used;
        stock[to] = stock[to - stride] + held;
      }
    }
  }

  /** Whether a window with its top left at this cell would only carry on a neighbour, or mirror it. */
  isEcho(x: number, y: number): boolean {
    return tables.echoes[this.indexOf(x, y)] === 1;
  }

  /** The mean wear of a box of cells. */
  within(x: number, y: number, width: number, height: number): number {
    return this.sum(tables.worn, x, y, width, height) / Math.max(1, this.stockWithin(x, y, width, height));
  }

  /** How many cells' worth of a box may be copied. */
  stockWithin(x: number, y: number, width: number, height: number): number {
    return this.sum(tables.stock, x, y, width, height);
  }

  /** Wears the sheet wherever a neighbour shows the same part of its sample, in whichever turn. */
  private markNeighbours(sheet: Sheet): void {
    const { box, listed } = this;
    const { neighbours, worn } = tables;
    const { sheets, step } = this.quilt.atlas;
    const [first, second] = sheet.turn & Orientation.TRANSPOSE ? [2, 1] : [1, 2];
    for (let at = 0; at < listed; at += FIELDS) {
      const other = sheets[neighbours[at]];
      if (other.sample !== sheet.sample) continue;
      const closeness = neighbours[at + 5];
      const x = sheet.x + mirror(neighbours[at + first], sheet.width, sheet.turn & Orientation.MIRROR_X);
      const y = sheet.y + mirror(neighbours[at + second], sheet.height, sheet.turn & Orientation.MIRROR_Y);
      const cell = this.indexOf(Math.floor(x / step), Math.floor(y / step));
      if (cell >= 0) worn[cell + box.width + 2] += SPARSENESS ** 2 * NEARBY_WEIGHT * closeness;
      const change = other.turn ^ sheet.turn;
      const isReflection = (change ^ (change >> 1) ^ (change >> 2)) & 1;
      if (change === 0 ? closeness < CLOSENESS.copy : !isReflection || closeness < CLOSENESS.reflection) continue;
      // A mirror image fits perfectly on any axis, so the corners that give one form a line.
      const reachX = change & ~Orientation.MIRROR_Y ? SPARSENESS : 0;
      const reachY = change & ~Orientation.MIRROR_X ? SPARSENESS : 0;
      this.markEchoes(
        Math.floor((x - neighbours[at + 3]) / step),
        Math.floor((y - neighbours[at + 4]) / step),
        reachX,
        reachY,
      );
    }
  }

  private markEchoes(left: number, top: number, reachX: number, reachY: number): void {
    for (let y = top - reachY; y <= top + 1 + reachY; y++) {
      for (let x = left - reachX; x <= left + 1 + reachX; x++) {
        const cell = this.indexOf(x, y);
        if (cell >= 0) tables.echoes[cell] = 1;
      }
    }
  }

  private sum(table: Float64Array, x: number, y: number, width: number, height: number): number {
    const top = this.indexOf(x, y);
    const bottom = top + height * (this.box.width + 1);
    return table[bottom + width] - table[bottom] - table[top + width] + table[top];
  }

  private indexOf(x: number, y: number): number {
    const { box } = this;
    const isInside = x >= box.x && y >= box.y && x < box.x + box.width && y < box.y + box.height;
    return isInside ? (y - box.y) * (box.width + 1) + x - box.x : -1;
  }
}

/** Lists what lies around a window in `tables.neighbours`, and gives the list's length. */
function listNeighbours(quilt: Quilt, window: Box): number {
  const { atlas, ledger, width, height, wrap, pitch } = quilt;
  const { step } = atlas;
  const radius = Math.round(NEIGHBOURHOOD * pitch);
  const [centreX, centreY] = [window.x + (window.width >> 1), window.y + (window.height >> 1)];
  const columns = cellsAlong(centreX - radius, 2 * radius, step, width, wrap.x);
  const rows = cellsAlong(centreY - radius, 2 * radius, step, height, wrap.y);
  const most = FIELDS * Math.ceil(rows.length / SPARSENESS) * Math.ceil(columns.length / SPARSENESS);
  if (tables.neighbours.length < most) tables.neighbours = new Float64Array(most);
  const { neighbours } = tables;
  let at = 0;
  for (let j = 0; j < rows.length; j += SPARSENESS) {
    const { index: row, start: y } = rows[j];
    const first = row * Math.ceil(width / step);
    for (let i = 0; i < columns.length; i += SPARSENESS) {
      const { index, start: x } = columns[i];
      const position = ledger[first + index];
      const closeness = 1 - ((x - centreX) ** 2 + (y - centreY) ** 2) / (radius * radius);
      if (position === 0 || closeness <= 0) continue;
      const line = Math.floor(position / atlas.width);
      let k = atlas.sheets.length - 1;
      while (atlas.sheets[k].y > line) k--;
      const sheet = atlas.sheets[k];
      const u = mirror(position - line * atlas.width - sheet.x, sheet.width, sheet.turn & Orientation.MIRROR_X);
      const v = mirror(line - sheet.y, sheet.height, sheet.turn & Orientation.MIRROR_Y);
      const isTransposed = sheet.turn & Orientation.TRANSPOSE;
      neighbours[at++] = k;
      neighbours[at++] = isTransposed ? v : u;
      neighbours[at++] = isTransposed ? u : v;
      neighbours[at++] = x - window.x;
      neighbours[at++] = y - window.y;
      neighbours[at++] = closeness;
    }
  }
  return at;
}

function mirror(at: number, length: number, isMirrored: number): number {
  return isMirrored ? length - 1 - at : at;
}
