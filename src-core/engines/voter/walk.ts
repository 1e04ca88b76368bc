import { fold } from '../../numeric/edges';
import type { Mask } from '../../image/mask';
import type { Random } from '../../numeric/random';
import type { Border, Neighbourhood, Update } from '../../generators/automata/voters/neighbourhood';
import { tileAt } from './tiles';

interface Electorate {
  hole: Mask;
  /** Outside the hole, these cells have no opinion: a vote for one is void. */
  hidden?: Mask;
  neighbourhoods: Neighbourhood[];
  /** For each tile of the picture, which of `neighbourhoods` its cells have. */
  kinds: Uint16Array;
  update: Update;
  border: Border;
}

/** Told where the opinion of `cell` came from: a known pixel, or the cell of the hole that had it at the start. */
export type Settle = (cell: number, origin: number) => void;

/**
 * The voter model, run backwards. A cell's last opinion is that of the neighbour it last copied, who had it from
 * another, and so on: a random walk that ends on a known pixel. Walks that meet are one from there on. After t steps
 * about one in t is left, so a fill costs a few dozen moves for each cell, where going forwards costs thousands.
 */
export class BackwardWalk {
  /** How many steps of the automaton have been undone. */
  steps = 0;
  /** How many walks are under way. */
  live: number;
  /** How many cells have been settled. */
  settled = 0;

  /** For each walk x, y and one of the cells that wait for it, as an index into `cells`. */
  private readonly walks: Int32Array;
  /** The cells that wait for one walk form a ring, so that two rings join by swapping two links. */
  private readonly next: Int32Array;
  /** Over the picture: 0, or 1 + a waiting cell of the walk that stands here. Untouched pages take no memory. */
  private readonly standing: Int32Array;
  /** In a synchronous step, the walks before this one have moved and the others are in the air. */
  private moved = 0;

  constructor(
    private readonly electorate: Electorate,
    private readonly cells: Int32Array,
    private readonly random: Random,
    private readonly settle: Settle,
    private readonly checkpoint: () => void,
  ) {
    const { width, height } = electorate.hole;
    this.live = cells.length;
    this.walks = new Int32Array(3 * cells.length);
    this.next = new Int32Array(cells.length);
    this.standing = new Int32Array(width * height);
    for (let i = 0; i < cells.length; i++) {
      if ((i & 0xfff) === 0) checkpoint();
      this.walks[3 * i] = cells[i] % width;
      this.walks[3 * i + 1] = cells[i] / width;
      this.walks[3 * i + 2] = this.next[i] = i;
      this.standing[cells[i]] = i + 1;
    }
  }

  /** Makes up to `moves` moves, and stops early once `lastStep` steps are undone or no walk is left. */
  advance(moves: number, lastStep: number): void {
    if (this.electorate.update === 'synchronous') this.advanceTogether(moves, lastStep);
    else this.advanceInTurn(moves, lastStep);
  }

  /** Settles the walks that are left on the cells where they stand. */
  strand(): void {
    const { walks, electorate } = this;
    for (let at = 0; at < 3 * this.live; at += 3) {
      this.settleRing(walks[at + 2], walks[at + 1] * electorate.hole.width + walks[at]);
    }
    this.live = 0;
  }

  // Turns of cells on which no walk stands change nothing, so only the walks draw lots.
  private advanceInTurn(moves: number, lastStep: number): void {
    const { walks, standing, random } = this;
    const { width } = this.electorate.hole;
    let { steps } = this;
    for (; moves > 0 && this.live > 0 && steps < lastStep; moves--) {
      steps += 1 / this.live;
      const at = 3 * random.below(this.live);
      standing[walks[at + 1] * width + walks[at]] = 0;
      this.move(at);
    }
    this.steps = steps;
  }

  private advanceTogether(moves: number, lastStep: number): void {
    const { walks, standing } = this;
    const { width } = this.electorate.hole;
    for (; moves > 0 && this.live > 0 && this.steps < lastStep; moves--) {
      if (this.moved === 0)
        for (let at = 0; at < 3 * this.live; at += 3) standing[walks[at + 1] * width + walks[at]] = 0;
      if (this.move(3 * this.moved)) this.moved++;
      if (this.moved < this.live) continue;
      this.moved = 0;
      this.steps++;
    }
  }

  /** Moves a walk that has left its cell. If it ends, the last walk takes its place in the list and this is false. */
  private move(at: number): boolean {
    const { walks, standing, next } = this;
    const { hole, hidden, neighbourhoods, kinds, border } = this.electorate;
    const { width, height } = hole;
    const fromX = walks[at];
    const fromY = walks[at + 1];
    const ring = walks[at + 2];
    const { offsets, mirrors } = neighbourhoods[kinds[tileAt(fromX, fromY, width)]];
    const pick = 2 * this.random.below(offsets.length >> 1);
    let x = fromX + offsets[pick];
    let y = fromY + offsets[pick + 1];
    if (x < 0 || y < 0 || x >= width || y >= height) {
      const counts = mirrors || border === 'wrap';
      x = counts ? fold(x, width, border === 'wrap') : fromX;
      y = counts ? fold(y, height, border === 'wrap') : fromY;
    }
    let cell = y * width + x;
    if (hidden?.samples[cell] && !hole.samples[cell]) {
      x = fromX;
      y = fromY;
      cell = y * width + x;
    }

    const other = standing[cell] - 1;
    if (other >= 0) {
      const link = next[ring];
      next[ring] = next[other];
      next[other] = link;
    } else if (hole.samples[cell]) {
      standing[cell] = ring + 1;
      walks[at] = x;
      walks[at + 1] = y;
      return true;
    } else this.settleRing(ring, cell);

    const last = 3 * --this.live;
    for (let i = 0; i < 3; i++) walks[at + i] = walks[last + i];
    return false;
  }

  private settleRing(first: number, origin: number): void {
    let member = first;
    do {
      this.settle(this.cells[member], origin);
      if ((++this.settled & 0xfff) === 0) this.checkpoint();
      member = this.next[member];
    } while (member !== first);
  }
}
