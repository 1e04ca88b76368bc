import { wrapOrClamp, type Wrap } from '../../numeric/edges';
import type { Plane } from '../../numeric/plane';

/** What lies between two regions: its length in cells, and the sum of the walls' heights along it. */
interface Border {
  length: number;
  sum: number;
}

export interface Region {
  area: number;
  /** The mean height of its walls. */
  strength: number;
}

/** The thresholds rise in this many steps, so that weak borders go first. */
const MERGE_STEPS = 12;

/** The basins of a plane of walls, which can be merged across their weakest borders. */
export class Watershed {
  /** For each cell, its first basin. */
  private readonly basins: Int32Array;
  /** A union-find forest of basins. Only a root has an area and borders. */
  private readonly parents: number[] = [];
  private readonly areas: number[] = [];
  private readonly borders: Map<number, Border>[] = [];

  /** Each cell drains down the `terrain`, which should be the walls, smoothed. */
  constructor(terrain: Plane, walls: Plane, wrap: Wrap) {
    const { width, height, values } = terrain;
    const drains = new Int32Array(values.length);
    this.basins = new Int32Array(values.length).fill(-1);
    const eachPair = (visit: (a: number, b: number) => void) => {
      for (let y = 0, i = 0; y < height; y++) {
        const below = wrapOrClamp(y + 1, height, wrap.y) * width;
        for (let x = 0; x < width; x++, i++) {
          visit(i, y * width + wrapOrClamp(x + 1, width, wrap.x));
          visit(i, below + x);
        }
      }
    };
    // On level ground the index decides, so that a plateau is a few basins and not one for each cell.
    const isLower = (a: number, b: number) => values[a] < values[b] || (values[a] === values[b] && a < b);
    for (let i = 0; i < drains.length; i++) drains[i] = i;
    eachPair((a, b) => {
      if (isLower(b, drains[a])) drains[a] = b;
      if (isLower(a, drains[b])) drains[b] = a;
    });
    for (let i = 0; i < drains.length; i++) {
      let end = i;
      while (this.basins[end] < 0 && drains[end] !== end) end = drains[end];
      if (this.basins[end] < 0) this.basins[end] = this.addBasin();
      for (let cell = i; this.basins[cell] < 0; cell = drains[cell]) this.basins[cell] = this.basins[end];
      this.areas[this.basins[i]]++;
    }
    eachPair((a, b) => {
      if (this.basins[a] === this.basins[b]) return;
      this.extendBorder(this.basins[a], this.basins[b], 1, Math.max(walls.values[a], walls.values[b]));
    });
  }

  /** Average-linkage merging, until every border's mean is at least `threshold`. A short gap in a long wall stays shut. */
  mergeBelow(threshold: number): void {
    for (let step = 1; step <= MERGE_STEPS; step++) {
      const limit = (threshold * step) / MERGE_STEPS;
      this.borders.forEach((borders, region) => {
        for (const [other, { sum, length }] of borders) {
          if (sum < limit * length && this.merge(region, other) !== region) break;
        }
      });
    }
  }

  /** Gives each region of fewer cells than `area` to the neighbour with the weakest border, if that is below `threshold`. */
  mergeSmallerThan(area: number, threshold: number): void {
    this.borders.forEach((borders, region) => {
      while (this.areas[region] < area && borders.size > 0) {
        const [[weakest, { sum, length }]] = [...borders].sort(([, a], [, b]) => a.sum / a.length - b.sum / b.length);
        if (sum >= threshold * length) break;
        this.merge(region, weakest);
      }
    });
  }

  regions(): Region[] {
    return this.borders.flatMap((borders, region) => {
      if (this.parents[region] !== region) return [];
      let [perimeter, sum] = [0, 0];
      for (const border of borders.values()) [perimeter, sum] = [perimeter + border.length, sum + border.sum];
      return { area: this.areas[region], strength: sum / (perimeter || 1) };
    });
  }

  /** Writes each cell's region, as an index into `regions()`. */
  label(labels: Int32Array): void {
    let count = 0;
    const numbers = this.parents.map((parent, basin) => (parent === basin ? count++ : -1));
    const ofBasin = this.parents.map((root) => {
      while (this.parents[root] !== root) root = this.parents[root];
      return numbers[root];
    });
    for (let i = 0; i < labels.length; i++) labels[i] = ofBasin[this.basins[i]];
  }

  private addBasin(): number {
    this.areas.push(0);
    this.borders.push(new Map());
    return this.parents.push(this.parents.length) - 1;
  }

  private extendBorder(a: number, b: number, length: number, sum: number): void {
    const border = this.borders[a].get(b);
    if (border) {
      border.length += length;
      border.sum += sum;
    } else {
      const added = { length, sum };
      this.borders[a].set(b, added);
      this.borders[b].set(a, added);
    }
  }

  /** Returns the one that is kept. */
  private merge(a: number, b: number): number {
    const [kept, gone] = this.borders[a].size >= this.borders[b].size ? [a, b] : [b, a];
    for (const [other, { length, sum }] of this.borders[gone]) {
      this.borders[other].delete(gone);
      if (other !== kept) this.extendBorder(kept, other, length, sum);
    }
    this.borders[gone].clear();
    this.areas[kept] += this.areas[gone];
    this.parents[gone] = kept;
    return kept;
  }
}
