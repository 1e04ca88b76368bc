import type { Box } from '../../image/box';
import type { Sheet } from './atlas';
import { cellsAlong, type Quilt } from './quilt';

/** The wear of one use more than the mean, and of one use right beside the window. */
const OVERALL_WEIGHT = 0.5;
const NEARBY_WEIGHT = 1.5;
/** Pieces within this many pitches of a window's centre count as its neighbours. */
const NEIGHBOURHOOD = 2.5;
/** Of the neighbourhood, every so many entries of the ledger are read each way. */
const SPARSENESS = 3;
/** For each neighbour: its cell, the cell at which the window's corner would carry it on, and its closeness. */
const FIELDS = 5;

/**
 * How much each part of the atlas has been used, in all and near one window. Dull parts fit anywhere, so without this
 * they would take over, and a piece would often lie beside its own copy. 0 is a fair share of use.
 */
export class Wear {
  private readonly mean: number;
  private readonly scale: number;
  private readonly neighbours: number[] = [];
  private box: Box = { x: 0, y: 0, width: 0, height: 0 };
  private echoes = new Uint8Array(0);
  /** Summed-area tables over `box`. */
  private worn = new Float64Array(0);
  private stock = new Float64Array(0);

  constructor(private readonly quilt: Quilt) {
    const { sheets, step } = quilt.atlas;
    const held = sheets.reduce((sum, { area }) => sum + area, 0) / step ** 2;
    this.mean = quilt.rowUses.reduce((sum, count) => sum + count, 0) / held;
    this.scale = OVERALL_WEIGHT / Math.sqrt(1 + this.mean / 4);
  }

  ofSheet({ y, height, area }: Sheet): number {
    const { step } = this.quilt.atlas;
    const rows = this.quilt.rowUses.subarray(y / step, Math.ceil((y + height) / step));
    return this.scale * ((rows.reduce((sum, count) => sum + count, 0) * step ** 2) / area - this.mean);
  }

  lookAround(window: Box): void {
    const { atlas, ledger, width, height, wrap, pitch } = this.quilt;
    const { neighbours } = this;
    const { step } = atlas;
    neighbours.length = 0;
    const radius = Math.round(NEIGHBOURHOOD * pitch);
    const [centreX, centreY] = [window.x + (window.width >> 1), window.y + (window.height >> 1)];
    const columns = cellsAlong(centreX - radius, 2 * radius, step, width, wrap.x);
    const rows = cellsAlong(centreY - radius, 2 * radius, step, height, wrap.y);
    for (let j = 0; j < rows.length; j += SPARSENESS) {
      const { index: row, start: y } = rows[j];
      const first = row * Math.ceil(width / step);
      for (let i = 0; i < columns.length; i += SPARSENESS) {
        const { index, start: x } = columns[i];
        const position = ledger[first + index];
        const closeness = 1 - ((x - centreX) ** 2 + (y - centreY) ** 2) / (radius * radius);
        if (position === 0 || closeness <= 0) continue;
        const v = Math.floor(position / atlas.width);
        const u = position - v * atlas.width;
        neighbours.push(u / step, v / step, (u - x + window.x) / step, (v - y + window.y) / step, closeness);
      }
    }
  }

  /** Works out a box of the atlas's cells, which is all that may be asked about until the next call. */
  focus(box: Box): void {
    const { atlas, uses } = this.quilt;
    const { neighbours, mean, scale } = this;
    const { width, height } = (this.box = box);
    const stride = width + 1;
    if (this.worn.length < stride * (height + 1)) {
      [this.worn, this.stock] = [0, 1].map(() => new Float64Array(2 * stride * (height + 1)));
      this.echoes = new Uint8Array(this.worn.length);
    }
    const [worn, stock, echoes] = [this.worn.fill(0), this.stock.fill(0), this.echoes.fill(0)];
    for (let at = 0; at < neighbours.length; at += FIELDS) {
      const closeness = neighbours[at + 4];
      const cell = this.indexOf(Math.floor(neighbours[at]), Math.floor(neighbours[at + 1]));
      if (cell >= 0) worn[cell + stride + 1] += SPARSENESS ** 2 * NEARBY_WEIGHT * closeness;
      const corner = this.indexOf(Math.floor(neighbours[at + 2]), Math.floor(neighbours[at + 3]));
      if (corner < 0 || closeness < 0.5) continue;
      echoes[corner] = echoes[corner + 1] = echoes[corner + stride] = echoes[corner + stride + 1] = 1;
    }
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

  /** Whether a window with its top left at this cell would only carry on a neighbour. */
  isEcho(x: number, y: number): boolean {
    return this.echoes[this.indexOf(x, y)] === 1;
  }

  /** The mean wear of a box of cells. */
  within(x: number, y: number, width: number, height: number): number {
    return this.sum(this.worn, x, y, width, height) / Math.max(1, this.stockWithin(x, y, width, height));
  }

  /** How many cells' worth of a box may be copied. */
  stockWithin(x: number, y: number, width: number, height: number): number {
    return this.sum(this.stock, x, y, width, height);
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
