import { wasmModule, type Arena } from '../../work/arena';
import bytes from './bidding.generated';

type Loops = Record<'compete' | 'award' | 'tally' | 'countLeads', (...values: number[]) => number>;

const loopsOn = wasmModule<Loops>(bytes);

const NO_BID = -(2 ** 28);

/** Room to settle up to `capacity` pixels at once. A pixel goes to the highest priority plus offset. */
export class Auction {
  /** Each texture's priorities, and each pixel's paint or 0. Fill them first. */
  readonly priorities: Int16Array[];
  readonly owners: Uint8Array;
  private readonly loops: Loops;
  private readonly best: Int32Array;
  private readonly second: Int32Array;
  private readonly spare: Int32Array;
  private readonly winners: Uint8Array;

  constructor(
    arena: Arena,
    capacity: number,
    private readonly offsets: Int32Array,
  ) {
    this.loops = loopsOn(arena.memory);
    this.priorities = Array.from(offsets, () => arena.take(Int16Array, capacity));
    [this.owners, this.winners] = [0, 1].map(() => arena.take(Uint8Array, capacity));
    [this.best, this.second, this.spare] = [0, 1, 2].map(() => arena.take(Int32Array, capacity));
  }

  /**
   * Sets the owners of the unpainted pixels. Gives those that were won by at most `band`, which the next call
   * overwrites, and adds the others to `counts`.
   */
  award(textures: number[], count: number, band: number, counts: number[]): Int32Array {
    const { loops, best, second, owners, winners, spare } = this;
    this.bid(textures, count, best);
    const length = loops.award(...[best, second, owners, winners, spare].map((array) => array.byteOffset), band, count);
    for (const k of textures) counts[k] += loops.tally(winners.byteOffset, k + 1, count);
    return spare.subarray(0, length);
  }

  /** Bin m from the middle of `histogram`, which is in the arena, counts the pixels that a rise of m would just win. */
  countLeads(group: number[], rivals: number[], count: number, histogram: Uint32Array): void {
    this.bid(group, count, this.best);
    this.bid(rivals, count, this.spare);
    const addresses = [this.best, this.spare, histogram.fill(0)].map((array) => array.byteOffset);
    this.loops.countLeads(...addresses, histogram.length / 2 - 1, count);
  }

  private bid(textures: number[], count: number, best: Int32Array): void {
    best.fill(NO_BID, 0, count);
    this.second.fill(NO_BID, 0, count);
    for (const k of textures) {
      const base = 8 * this.offsets[k] + 7 - k;
      this.loops.compete(this.priorities[k].byteOffset, base, best.byteOffset, this.second.byteOffset, count);
    }
  }
}
