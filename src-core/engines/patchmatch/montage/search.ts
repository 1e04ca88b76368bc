import type { Point } from '../../../numeric/box';
import { hashUnit } from '../../../numeric/random';
import { addressOf } from '../../../runtime/wasm';
import { evenlyChosen } from '../clusters';
import { inStrips } from '../nnf/pyramid';
import type { Grid } from './grid';
import { FEATURE_BYTES, MAX_PROBES, SEARCH_PLANES, TILE_HEIGHT, TILE_WIDTH } from './layout';

/** Some pixels of the grid's window that belong together, and the one in their middle. */
export interface Group extends Point {
  members: Point[];
}

/** Whether a part of the hole has room under a shift is tested at this many of its pixels. */
const TAPS = 8;
/** Shifts reach this many radii, and this many pixels more. Each radius makes one dearer by `DISTANCE_COST`. */
const REACH_RADII = 3;
const REACH = 30;
const DISTANCE_COST = 0.02;
/** A seed makes each tile of shifts dearer by up to this much, so that variations copy from different places. */
const VARIETY = 0.15;
/** A stretch with less than this share of the weight has no say. */
const MIN_SHARE = 0.015;

/** Rates every shift once for each stretch of the ring, so that each part of the hole only has to weigh those. */
export class Search {
  /** The first shift, and how many there are across and down. */
  private readonly first: Point;
  private readonly across: number;
  private readonly down: number;
  private readonly stride: number;
  private readonly mask: Uint8Array;
  private readonly ratings: Int16Array[];
  private readonly factors: Float32Array;

  constructor(
    private readonly grid: Grid,
    private readonly stretches: Group[],
    seed: number,
    checkpoint: () => void,
  ) {
    const { arena, window } = grid;
    const { features, box, radius } = grid.scene;
    const reach = Math.ceil(REACH_RADII * radius + REACH);
    const first = { x: Math.max(-reach, -box.x - box.width), y: Math.max(-reach, -box.y - box.height) };
    const across = 16 * Math.ceil((Math.min(reach, features.width - box.x) - first.x) / 16);
    const down = TILE_HEIGHT * Math.ceil((Math.min(reach, features.height - box.y) - first.y) / TILE_HEIGHT);
    const stride = window.width + across;
    [this.first, this.across, this.down, this.stride] = [first, across, down, stride];

    const wasm = grid.wasm();
    const area = stride * (window.height + down);
    const planes = arena.zeros(Uint8Array, (SEARCH_PLANES + 1) * area);
    this.mask = planes.subarray(SEARCH_PLANES * area);
    inStrips({ width: 4 * stride, height: window.height + down }, checkpoint, (from, to) =>
      wasm.splitPlanes(addressOf(planes), stride, area, window.x + first.x, window.y + first.y, from, to),
    );
    const histogram = addressOf(arena.take(Int32Array, 256));
    this.ratings = stretches.map(({ members }) => {
      checkpoint();
      const costs = arena.zeros(Int16Array, across * down);
      const probes = evenlyChosen(members, MAX_PROBES);
      probes.forEach((cell, k) => {
        // Each of a cell's pixels has its turn, so that no period of a pattern can hide from the probes.
        const [x, y] = [cell.x + (k & 1), cell.y + ((k >> 1) & 1)];
        const pixel = addressOf(grid.fill, FEATURE_BYTES * (y * window.width + x));
        wasm.rateShifts(addressOf(planes), stride, area, y * stride + x, pixel, across, down, addressOf(costs));
      });
      wasm.finishRating(addressOf(costs), costs.length, probes.length, histogram);
      return costs;
    });

    const perRow = across / TILE_WIDTH;
    this.factors = arena.take(Float32Array, (perRow * down) / TILE_HEIGHT);
    for (let k = 0; k < this.factors.length; k++) {
      const x = first.x + TILE_WIDTH * ((k % perRow) + 0.5);
      const y = first.y + TILE_HEIGHT * (Math.floor(k / perRow) + 0.5);
      this.factors[k] = (1 + (DISTANCE_COST * Math.sqrt(x * x + y * y)) / radius) * (1 + VARIETY * hashUnit(seed, k));
    }
  }

  /** Up to `count` shifts that lie apart, for the ring within about `reach` of the part. */
  bestShifts(part: Group, reach: number, count: number): Point[] {
    const { grid, first, across, down, stride } = this;
    const { arena } = grid;
    const release = arena.mark();
    const weights = this.stretches.map(
      ({ x, y, members }) => members.length / (1 + ((x - part.x) ** 2 + (y - part.y) ** 2) / reach ** 2) ** 3,
    );
    const total = weights.reduce((sum, weight) => sum + weight);
    const entries = weights.flatMap((weight, k) =>
      weight > MIN_SHARE * total ? [addressOf(this.ratings[k]), Math.floor((32767 * weight) / total)] : [],
    );
    const taps = [part, ...evenlyChosen(part.members, TAPS - 1)].map(({ x, y }) => y * stride + x);
    const words = arena.take(Int32Array, entries.length + taps.length);
    words.set([...entries, ...taps]);
    const costs = addressOf(arena.take(Int16Array, across * down));
    const tiles = addressOf(arena.take(Float32Array, this.factors.length));
    const wasm = grid.wasm();
    const [mask, tapsAt] = [addressOf(this.mask), addressOf(words, entries.length)];
    wasm.rateTiles(addressOf(words), entries.length / 2, mask, stride, tapsAt, taps.length, across, down, costs, tiles);

    const apart = Math.max(2, 0.2 * grid.scene.radius);
    const shifts: Point[] = [];
    while (shifts.length < count) {
      const at = wasm.bestInTile(tiles, addressOf(this.factors), across, down, costs);
      if (at < 0) break;
      const [x, y] = [first.x + (at % across), first.y + Math.floor(at / across)];
      if (shifts.every((other) => Math.max(Math.abs(other.x - x), Math.abs(other.y - y)) > apart))
        shifts.push({ x, y });
    }
    release();
    return shifts;
  }
}
