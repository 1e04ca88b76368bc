import type { Point, Size } from '../../numeric/box';
import type { Wrap } from '../../numeric/edges';
import { createSourceMap, IN_PLACE, type SourceMap } from '../../image/source-map';
import { cheapestCut } from './cut';

/** The top left pixel of a square in a source. */
export interface Piece extends Point {
  source: number;
}

interface Source extends Size {
  tones: Float32Array;
}

/** A source map that is filled with overlapping squares, row by row, each cut in where it differs least. */
export class Quilt {
  readonly map: SourceMap;
  /** For each pixel of the square in hand: where it lies in the map or -1, and the tone already there or NaN. */
  private readonly places: Int32Array;
  private readonly under: Float32Array;

  constructor(
    size: Size,
    private readonly sources: Source[],
    private readonly wrap: Wrap,
    private readonly side: number,
    private readonly lap: number,
  ) {
    this.map = createSourceMap(size);
    this.places = new Int32Array(side * side);
    this.under = new Float32Array(side * side);
  }

  /** -1 past an edge that does not wrap. */
  indexOf(x: number, y: number): number {
    const { width, height } = this.map;
    if (x < width && y < height) return y * width + x;
    return (x >= width && !this.wrap.x) || (y >= height && !this.wrap.y) ? -1 : (y % height) * width + (x % width);
  }

  /** The pieces that would carry on what lies to the left and above. */
  continuations(left: number, top: number): Piece[] {
    const middle = this.side >> 1;
    return [
      { x: 0, y: middle },
      { x: middle, y: 0 },
    ].flatMap(({ x, y }) => {
      const at = this.indexOf(left + x, top + y);
      if (at < 0 || this.map.input[at] === IN_PLACE) return [];
      const [source, position] = [this.map.input[at] - 1, this.map.position[at]];
      const { width } = this.sources[source];
      return { source, x: (position % width) - x, y: Math.floor(position / width) - y };
    });
  }

  /** The piece may first slide by up to `play` pixels, to line up with what is there. */
  lay(left: number, top: number, piece: Piece, play: number): void {
    const { side, lap, places, under, map } = this;
    const covered = this.lookUnder(left, top);
    const { width, tones } = this.sources[piece.source];
    const origin = this.lineUp(piece, play, covered);
    const differenceAt = (x: number, y: number) => (under[y * side + x] - tones[origin + y * width + x]) ** 2 || 0;
    const last = side - 1;
    const cut = (needed: boolean, cost: (along: number, across: number) => number) =>
      needed ? cheapestCut(side, lap, cost) : new Int32Array(side);
    const fromLeft = cut(left > 0, (y, x) => differenceAt(x, y));
    const fromTop = cut(top > 0, differenceAt);
    const fromRight = cut(this.wrap.x && left + side > map.width, (y, x) => differenceAt(last - x, y));
    const fromBottom = cut(this.wrap.y && top + side > map.height, (x, y) => differenceAt(x, last - y));
    for (let y = 0, i = 0; y < side; y++) {
      for (let x = 0; x < side; x++, i++) {
        const inside = x >= fromLeft[y] && y >= fromTop[x] && last - x >= fromRight[y] && last - y >= fromBottom[x];
        if (places[i] < 0 || !(inside || Number.isNaN(under[i]))) continue;
        map.input[places[i]] = piece.source + 1;
        map.position[places[i]] = origin + y * width + x;
      }
    }
  }

  /** Fills `places` and `under`, and gives half of the pixels that are already covered. */
  private lookUnder(left: number, top: number): number[] {
    const { side, places, under, map } = this;
    const covered: number[] = [];
    for (let y = 0, i = 0; y < side; y++) {
      for (let x = 0; x < side; x++, i++) {
        const at = (places[i] = this.indexOf(left + x, top + y));
        const input = at < 0 ? IN_PLACE : map.input[at];
        under[i] = input === IN_PLACE ? NaN : this.sources[input - 1].tones[map.position[at]];
        if (input !== IN_PLACE && (x + y) % 2 === 0) covered.push(i);
      }
    }
    return covered;
  }

  private lineUp(piece: Piece, play: number, covered: number[]): number {
    const { side, under } = this;
    const { width, height, tones } = this.sources[piece.source];
    const offsets = covered.map((i) => Math.floor(i / side) * width + (i % side));
    let best = piece.y * width + piece.x;
    let least = Infinity;
    const consider = (x: number, y: number) => {
      if (x < 0 || y < 0 || x + side > width || y + side > height) return;
      const origin = y * width + x;
      let cost = 0;
      for (let i = 0; i < covered.length && cost < least; i++)
        cost += (under[covered[i]] - tones[origin + offsets[i]]) ** 2;
      if (cost >= least) return;
      least = cost;
      best = origin;
    };
    consider(piece.x, piece.y);
    for (let step = Math.ceil(play / 2); step > 0; step >>= 1) {
      const [x, y] = [best % width, Math.floor(best / width)];
      for (let i = 0; i < 9; i++) if (i !== 4) consider(x + step * ((i % 3) - 1), y + step * (Math.floor(i / 3) - 1));
    }
    return best;
  }
}
