import type { Box } from '../../image/box';
import { cellOf, cellsAlong, type Quilt } from './quilt';
import { T } from './tuning';

/** Pieces within this many pitches of a window's centre count as its neighbours. */
const NEIGHBOURHOOD = 2.5;

/**
 * How much each part of the atlas has been used, in all and near one window. Dull parts fit anywhere, so without this
 * they would take over, and a piece would often lie beside its own copy.
 */
export class Wear {
  /** 1 for each cell at which the window's top left would only carry on a neighbour. */
  readonly echoes: Uint8Array;
  private readonly columns: number;
  private readonly nearby: Float32Array;
  /** Summed-area tables over the cells. */
  private readonly worn: Float64Array;
  private readonly stock: Float64Array;
  private readonly overall: Float32Array;

  constructor(private readonly quilt: Quilt) {
    const { atlas, uses } = quilt;
    const { stock } = atlas;
    this.columns = atlas.width / atlas.step;
    this.echoes = new Uint8Array(stock.length);
    this.nearby = new Float32Array(stock.length);
    this.overall = new Float32Array(stock.length);
    this.worn = new Float64Array((this.columns + 1) * (atlas.height / atlas.step + 1));
    this.stock = this.accumulate(stock, new Float64Array(this.worn.length));
    let [used, held] = [0, 0];
    for (let i = 0; i < stock.length; i++) {
      used += uses[i];
      held += stock[i];
    }
    const mean = used / held;
    const scale = T.use / Math.sqrt(1 + mean / 4);
    for (let i = 0; i < stock.length; i++) this.overall[i] = scale * (uses[i] - mean * stock[i]);
  }

  lookAround(window: Box): void {
    const { atlas, ledger, width, height, wrap, pitch } = this.quilt;
    const { nearby, echoes } = this;
    const { step } = atlas;
    nearby.set(this.overall);
    echoes.fill(0);
    const radius = Math.round(NEIGHBOURHOOD * pitch);
    const [centreX, centreY] = [window.x + (window.width >> 1), window.y + (window.height >> 1)];
    const columns = cellsAlong(centreX - radius, 2 * radius, step, width, wrap.x);
    const rows = cellsAlong(centreY - radius, 2 * radius, step, height, wrap.y);
    // Every other entry each way is enough.
    for (let j = 0; j < rows.length; j += 2) {
      const { index: row, start: y } = rows[j];
      const first = row * Math.ceil(width / step);
      for (let i = 0; i < columns.length; i += 2) {
        const { index, start: x } = columns[i];
        const position = ledger[first + index];
        const closeness = 1 - ((x - centreX) ** 2 + (y - centreY) ** 2) / radius ** 2;
        if (position === 0 || closeness <= 0) continue;
        nearby[cellOf(atlas, position)] += 4 * T.near * closeness;
        const left = (position % atlas.width) - (x - window.x);
        const top = Math.floor(position / atlas.width) - (y - window.y);
        if (closeness < 0.5 || left < 0 || top < 0 || left >= atlas.width || top >= atlas.height) continue;
        echoes[cellOf(atlas, top * atlas.width + left)] = 1;
      }
    }
    this.accumulate(nearby, this.worn);
  }

  /** The mean wear of a box of cells. It is 0 for a fair share of use, and may be negative. */
  within(x: number, y: number, width: number, height: number): number {
    return this.sum(this.worn, x, y, width, height) / Math.max(1, this.stockWithin(x, y, width, height));
  }

  /** How many cells' worth of a box may be copied. */
  stockWithin(x: number, y: number, width: number, height: number): number {
    return this.sum(this.stock, x, y, width, height);
  }

  private sum(table: Float64Array, x: number, y: number, width: number, height: number): number {
    const top = y * (this.columns + 1) + x;
    const bottom = top + height * (this.columns + 1);
    return table[bottom + width] - table[bottom] - table[top + width] + table[top];
  }

  private accumulate(values: Float32Array, table: Float64Array): Float64Array {
    const { columns } = this;
    for (let from = 0, to = columns + 2; from < values.length; to++) {
      for (let x = 0, sum = 0; x < columns; x++, to++) table[to] = table[to - columns - 1] + (sum += values[from++]);
    }
    return table;
  }
}
