import type { Point, Size } from '../../numeric/box';
import type { Wrap } from '../../numeric/edges';
import { createSourceMap, IN_PLACE, type SourceMap } from '../../image/source-map';
import { minimumErrorCut } from './minimum-error-cut';

/** The top left pixel of a square in a source. */
export interface Patch extends Point {
  source: number;
}

interface Source extends Size {
  tones: Float32Array;
}

/**
 * Image quilting (Efros and Freeman): fills a source map with overlapping square patches, row by row, and joins each to
 * the earlier ones along a minimum error boundary cut.
 */
export class PatchQuilter {
  readonly map: SourceMap;
  /** For each pixel of the current patch: its index in the map or -1, and the luminance already there or NaN. */
  private readonly mapIndices: Int32Array;
  private readonly existingTones: Float32Array;

  constructor(
    size: Size,
    private readonly sources: Source[],
    private readonly wrap: Wrap,
    private readonly side: number,
    private readonly overlap: number,
  ) {
    this.map = createSourceMap(size);
    this.mapIndices = new Int32Array(side * side);
    this.existingTones = new Float32Array(side * side);
  }

  /** -1 past an edge that does not wrap. */
  indexOf(x: number, y: number): number {
    const { width, height } = this.map;
    if (x < width && y < height) return y * width + x;
    return (x >= width && !this.wrap.x) || (y >= height && !this.wrap.y) ? -1 : (y % height) * width + (x % width);
  }

  /** The patches that would continue, without a seam, what lies to the left and above. */
  continuations(left: number, top: number): Patch[] {
    const middle = this.side >> 1;
    return [
      { x: 0, y: middle },
      { x: middle, y: 0 },
    ].flatMap(({ x, y }) => {
      const at = this.indexOf(left + x, top + y);
      if (at < 0 || this.map.input[at] === IN_PLACE) return [];
      const source = this.map.input[at] - 1;
      const position = this.map.position[at];
      const { width } = this.sources[source];
      return { source, x: (position % width) - x, y: Math.floor(position / width) - y };
    });
  }

  /** The patch may first be shifted in its source by about `maxShift` pixels, to line up with what is there. */
  place(left: number, top: number, patch: Patch, maxShift: number): void {
    const { side, overlap, mapIndices, existingTones, map } = this;
    const covered = this.loadWindow(left, top);
    const { width, tones } = this.sources[patch.source];
    const origin = this.align(patch, maxShift, covered);
    const differenceAt = (x: number, y: number) =>
      (existingTones[y * side + x] - tones[origin + y * width + x]) ** 2 || 0;
    const last = side - 1;
    const cut = (needed: boolean, cost: (along: number, across: number) => number) =>
      needed ? minimumErrorCut(side, overlap, cost) : new Int32Array(side);
    const fromLeft = cut(left > 0, (y, x) => differenceAt(x, y));
    const fromTop = cut(top > 0, differenceAt);
    const fromRight = cut(this.wrap.x && left + side > map.width, (y, x) => differenceAt(last - x, y));
    const fromBottom = cut(this.wrap.y && top + side > map.height, (x, y) => differenceAt(x, last - y));
    for (let y = 0, i = 0; y < side; y++) {
      for (let x = 0; x < side; x++, i++) {
        const inside = x >= fromLeft[y] && y >= fromTop[x] && last - x >= fromRight[y] && last - y >= fromBottom[x];
        if (mapIndices[i] < 0 || !(inside || Number.isNaN(existingTones[i]))) continue;
        map.input[mapIndices[i]] = patch.source + 1;
        map.position[mapIndices[i]] = origin + y * width + x;
      }
    }
  }

  /** Fills `mapIndices` and `existingTones`, and lists every second pixel of the patch that is already covered. */
  private loadWindow(left: number, top: number): number[] {
    const { side, mapIndices, existingTones, map } = this;
    const covered: number[] = [];
    for (let y = 0, i = 0; y < side; y++) {
      for (let x = 0; x < side; x++, i++) {
        const at = (mapIndices[i] = this.indexOf(left + x, top + y));
        const input = at < 0 ? IN_PLACE : map.input[at];
        existingTones[i] = input === IN_PLACE ? NaN : this.sources[input - 1].tones[map.position[at]];
        if (input !== IN_PLACE && (x + y) % 2 === 0) covered.push(i);
      }
    }
    return covered;
  }

  /** The source pixel for the patch's top left corner, by a coarse-to-fine search for the least squared difference. */
  private align(patch: Patch, maxShift: number, covered: number[]): number {
    const { side, existingTones } = this;
    const { width, height, tones } = this.sources[patch.source];
    const offsets = covered.map((i) => Math.floor(i / side) * width + (i % side));
    let best = patch.y * width + patch.x;
    let least = Infinity;
    const consider = (x: number, y: number) => {
      if (x < 0 || y < 0 || x + side > width || y + side > height) return;
      const origin = y * width + x;
      let cost = 0;
      for (let i = 0; i < covered.length && cost < least; i++)
        cost += (existingTones[covered[i]] - tones[origin + offsets[i]]) ** 2;
      if (cost >= least) return;
      least = cost;
      best = origin;
    };
    consider(patch.x, patch.y);
    for (let step = Math.ceil(maxShift / 2); step > 0; step >>= 1) {
      const [x, y] = [best % width, Math.floor(best / width)];
      for (let i = 0; i < 9; i++) if (i !== 4) consider(x + step * ((i % 3) - 1), y + step * (Math.floor(i / 3) - 1));
    }
    return best;
  }
}
