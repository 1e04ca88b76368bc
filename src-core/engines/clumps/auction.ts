import type { Arena } from '../../runtime/arena';
import { wasmModule } from '../../runtime/wasm';
import { bytes } from './bidding.generated';
import type { Contest } from './thresholds';

type Loops = Record<'compete' | 'award' | 'tally' | 'countLeads', (...values: number[]) => number>;

const loopsOn = wasmModule<Loops>(bytes);

/** Settles lots of up to `capacity` pixels, which are in the arena. A pixel goes to the highest priority plus offset. */
export class Auction {
  readonly owners: Uint8Array;
  private readonly loops: Loops;
  private readonly best: Int32Array;
  private readonly bidders: Int32Array;
  private readonly spare: Int32Array;
  private readonly winners: Uint8Array;
  private readonly unpainted: Uint8Array;

  constructor(
    arena: Arena,
    capacity: number,
    private readonly offsets: Int32Array,
  ) {
    this.loops = loopsOn(arena.memory);
    [this.owners, this.winners] = [0, 1].map(() => arena.take(Uint8Array, capacity));
    [this.best, this.spare] = [0, 1].map(() => arena.take(Int32Array, capacity));
    this.unpainted = arena.zeros(Uint8Array, capacity);
    this.bidders = arena.take(Int32Array, 2 * offsets.length);
  }

  /**
   * Sets the owners. Gives the unpainted pixels that were won by at most `band`, which the next call
   * overwrites, and adds the others to `counts`.
   */
  award(lot: Contest, textures: number[], band: number, counts: number[]): Int32Array {
    const { loops, owners, winners, spare } = this;
    const count = lot.priorities[0].length;
    const addresses = [lot.painted ?? this.unpainted, owners, winners, spare].map((array) => array.byteOffset);
    const length = loops.award(...this.enter(lot, textures), ...addresses, band, count);
    for (const k of textures) counts[k] += loops.tally(winners.byteOffset, k + 1, count);
    return spare.subarray(0, length);
  }

  /** Bin m from the middle of `histogram`, which is in the arena, counts the pixels that a rise of m would just win. */
  countLeads(lot: Contest, group: number[], rivals: number[], histogram: Uint32Array): void {
    const count = lot.priorities[0].length;
    this.loops.compete(...this.enter(lot, group), this.best.byteOffset, count);
    this.loops.compete(...this.enter(lot, rivals), this.spare.byteOffset, count);
    const addresses = [this.best, this.spare, histogram.fill(0)].map((array) => array.byteOffset);
    this.loops.countLeads(...addresses, histogram.length / 2 - 1, count);
  }

  /** Gives where the list of bidders starts and ends. */
  private enter({ priorities }: Contest, textures: number[]): number[] {
    const { bidders, offsets } = this;
    textures.forEach((k, i) => bidders.set([priorities[k].byteOffset, 8 * offsets[k] + 7 - k], 2 * i));
    return [bidders.byteOffset, bidders.byteOffset + 8 * textures.length];
  }
}
