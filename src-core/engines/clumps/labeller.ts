import type { Arena } from '../../runtime/arena';
import { addressOf, type Address } from '../../runtime/wasm';
import bindArgmax from './argmax.generated';
import { ENTRY_LENGTH, SCORE_SHIFT, TEXTURE_MASK } from './layout';
import { setTableEntry, type PriorityField } from './priority-field';

/** As a `maxLead`, it leaves the narrow band empty. */
export const NO_NARROW_BAND = -1;

/** The per-pixel argmax of priority plus offset, over blocks of up to `capacity` pixels that are in the arena. */
export class Labeller {
  /** Of the block that was labelled last. */
  readonly labels: Uint8Array;
  private readonly wasm: ReturnType<typeof bindArgmax>;
  private readonly clearLabels: Uint8Array;
  private readonly groupScores: Int32Array;
  /** The narrow band's pixels in `label`, and the rivals' scores in `histogramMoves`. */
  private readonly scratch: Int32Array;
  private readonly unpainted: Uint8Array;
  private readonly table: Int32Array;

  /** `offsets` is read at every call, so a solver may change it in between. */
  constructor(
    arena: Arena,
    capacity: number,
    private readonly offsets: Int32Array,
  ) {
    this.wasm = bindArgmax(arena.memory);
    this.labels = arena.take(Uint8Array, capacity);
    this.clearLabels = arena.take(Uint8Array, capacity);
    this.groupScores = arena.take(Int32Array, capacity);
    this.scratch = arena.take(Int32Array, capacity);
    this.unpainted = arena.zeros(Uint8Array, capacity);
    this.table = arena.take(Int32Array, ENTRY_LENGTH * offsets.length);
  }

  /**
   * Fills `labels`. Returns the narrow band: the free pixels whose best texture leads the second by at most `maxLead`.
   * The next call overwrites that list. The other free pixels are added to their textures' `counts`.
   */
  label(block: PriorityField, textures: number[], maxLead: number, counts: number[]): Int32Array {
    const { wasm, table, labels, clearLabels, scratch } = this;
    const count = block.priorities[0].length;
    const tableEnd = this.fillTable(block, textures);
    const length = wasm.labelPixels(
      addressOf(table),
      tableEnd,
      addressOf(block.painted ?? this.unpainted),
      addressOf(labels),
      addressOf(clearLabels),
      addressOf(scratch),
      maxLead,
      count,
    );
    for (const k of textures) counts[k] += wasm.countEqual(addressOf(clearLabels), k + 1, count);
    return scratch.subarray(0, length);
  }

  /**
   * Counts the pixels by the least move of the offsets of `group` that wins them from `rivals`. `histogram` is in the
   * arena and has `2 * limit + 2` bins, with a move of m in bin `limit + m`.
   */
  histogramMoves(block: PriorityField, group: number[], rivals: number[], histogram: Uint32Array): void {
    const { wasm, table, groupScores, scratch } = this;
    const count = block.priorities[0].length;
    wasm.maxScores(addressOf(table), this.fillTable(block, group), addressOf(groupScores), count);
    wasm.maxScores(addressOf(table), this.fillTable(block, rivals), addressOf(scratch), count);
    histogram.fill(0);
    const limit = histogram.length / 2 - 1;
    wasm.histogramMoves(addressOf(groupScores), addressOf(scratch), addressOf(histogram), limit, count);
  }

  /** Returns the address after the last entry. */
  private fillTable({ priorities }: PriorityField, textures: number[]): Address<Int32Array> {
    const { table, offsets } = this;
    textures.forEach((k, i) => setTableEntry(table, i, priorities[k], (offsets[k] << SCORE_SHIFT) + TEXTURE_MASK - k));
    return addressOf(table, ENTRY_LENGTH * textures.length);
  }
}
