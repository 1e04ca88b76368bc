import { fold } from '../../numeric/edges';
import type { Mask } from '../../image/mask';
import type { Random } from '../../numeric/random';
import type { Neighbourhood, Update } from '../../generators/automata/voters/neighbourhood';
import { wrapOfBorder, type HealBorder } from '../heal-task';
import { tileAt } from './tiles';

/** A walk is x, y and one of the cells that wait for it, as an index into `cells`. */
const WALK_STRIDE = 3;

interface VoterModel {
  hole: Mask;
  /** Outside the hole, these cells have no opinion: a vote for one is void. */
  hidden?: Mask;
  neighbourhoods: Neighbourhood[];
  /** For each tile of the picture, which of `neighbourhoods` its cells have. */
  neighbourhoodIds: Uint16Array;
  update: Update;
  border: HealBorder;
}

/** Told where the opinion of `cell` came from: a known pixel, or the cell of the hole that had it at the start. */
export type OnResolve = (cell: number, origin: number) => void;

/**
 * The voter model run backwards in time, which is its dual process: coalescing random walks. A cell's last opinion is
 * that of the neighbour it last copied, which had it from another, and so on: a random walk that ends on a known pixel.
 * Walks that meet merge. After t steps about one in t is left, so a fill costs a few dozen moves for each cell, where
 * running forwards costs thousands.
 */
export class CoalescingWalks {
  /** How many steps of the automaton have been undone. */
  steps = 0;
  /** How many walks are under way. */
  live: number;
  /** How many cells have been given their origin. */
  resolved = 0;

  /** The live walks, packed at the front. See `WALK_STRIDE`. */
  private readonly walks: Int32Array;
  /** The cells that wait for one walk form a circular linked list, a ring. Two rings merge by swapping two links. */
  private readonly next: Int32Array;
  /** For each pixel: 0, or 1 + a cell that waits for the walk which is here. Untouched pages take no memory. */
  private readonly occupant: Int32Array;
  /** In a synchronous step, how many walks have moved. The others are absent from `occupant` until they have. */
  private moved = 0;

  constructor(
    private readonly model: VoterModel,
    private readonly cells: Int32Array,
    private readonly random: Random,
    private readonly onResolve: OnResolve,
    private readonly checkpoint: () => void,
  ) {
    const { width, height } = model.hole;
    this.live = cells.length;
    this.walks = new Int32Array(WALK_STRIDE * cells.length);
    this.next = new Int32Array(cells.length);
    this.occupant = new Int32Array(width * height);
    for (let i = 0; i < cells.length; i++) {
      if ((i & 0xfff) === 0) checkpoint();
      this.walks[WALK_STRIDE * i] = cells[i] % width;
      this.walks[WALK_STRIDE * i + 1] = cells[i] / width;
      this.walks[WALK_STRIDE * i + 2] = this.next[i] = i;
      this.occupant[cells[i]] = i + 1;
    }
  }

  /** Makes up to `moves` moves, and stops early once `lastStep` steps are undone or no walk is left. */
  advance(moves: number, lastStep: number): void {
    if (this.model.update === 'synchronous') this.advanceSynchronously(moves, lastStep);
    else this.advanceAsynchronously(moves, lastStep);
  }

  /** Ends the remaining walks where they are. */
  resolveRemaining(): void {
    const { walks, model } = this;
    for (let at = 0; at < WALK_STRIDE * this.live; at += WALK_STRIDE) {
      this.resolveRing(walks[at + 2], walks[at + 1] * model.hole.width + walks[at]);
    }
    this.live = 0;
  }

  /** Updating a cell that holds no walk changes nothing, so each move picks among the walks only. */
  private advanceAsynchronously(moves: number, lastStep: number): void {
    const { walks, occupant, random } = this;
    const { width } = this.model.hole;
    let { steps } = this;
    for (; moves > 0 && this.live > 0 && steps < lastStep; moves--) {
      steps += 1 / this.live;
      const at = WALK_STRIDE * random.below(this.live);
      occupant[walks[at + 1] * width + walks[at]] = 0;
      this.move(at);
    }
    this.steps = steps;
  }

  private advanceSynchronously(moves: number, lastStep: number): void {
    const { walks, occupant } = this;
    const { width } = this.model.hole;
    for (; moves > 0 && this.live > 0 && this.steps < lastStep; moves--) {
      if (this.moved === 0)
        for (let at = 0; at < WALK_STRIDE * this.live; at += WALK_STRIDE)
          occupant[walks[at + 1] * width + walks[at]] = 0;
      if (this.move(WALK_STRIDE * this.moved)) this.moved++;
      if (this.moved < this.live) continue;
      this.moved = 0;
      this.steps++;
    }
  }

  /**
   * Moves a walk that has been cleared from `occupant`, and says whether it goes on. If it merges or arrives at a known
   * pixel, the last walk takes its place in the list.
   */
  private move(at: number): boolean {
    const { walks, occupant, next } = this;
    const { hole, hidden, neighbourhoods, neighbourhoodIds, border } = this.model;
    const { width, height } = hole;
    const fromX = walks[at];
    const fromY = walks[at + 1];
    const ring = walks[at + 2];
    const { offsets, mirrors } = neighbourhoods[neighbourhoodIds[tileAt(fromX, fromY, width)]];
    const pick = 2 * this.random.below(offsets.length >> 1);
    let x = fromX + offsets[pick];
    let y = fromY + offsets[pick + 1];
    if (x < 0 || y < 0 || x >= width || y >= height) {
      const joined = wrapOfBorder(border);
      const isValid = mirrors || ((joined.x || (x >= 0 && x < width)) && (joined.y || (y >= 0 && y < height)));
      x = isValid ? fold(x, width, joined.x) : fromX;
      y = isValid ? fold(y, height, joined.y) : fromY;
    }
    let cell = y * width + x;
    if (hidden?.samples[cell] && !hole.samples[cell]) {
      x = fromX;
      y = fromY;
      cell = y * width + x;
    }

    const other = occupant[cell] - 1;
    if (other >= 0) {
      const link = next[ring];
      next[ring] = next[other];
      next[other] = link;
    } else if (hole.samples[cell]) {
      occupant[cell] = ring + 1;
      walks[at] = x;
      walks[at + 1] = y;
      return true;
    } else this.resolveRing(ring, cell);

    const last = WALK_STRIDE * --this.live;
    for (let i = 0; i < WALK_STRIDE; i++) walks[at + i] = walks[last + i];
    return false;
  }

  private resolveRing(first: number, origin: number): void {
    let member = first;
    do {
      this.onResolve(this.cells[member], origin);
      if ((++this.resolved & 0xfff) === 0) this.checkpoint();
      member = this.next[member];
    } while (member !== first);
  }
}
