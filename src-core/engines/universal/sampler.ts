import type { Random } from '../../numeric/random';
import { phraseStart, type Parsing } from './parse';
import { ROOT } from './trie';

/** A run of a sequence, in pixels, and -log2 of the probability of drawing it. */
interface Draw {
  start: number;
  length: number;
  bits: number;
}

/**
 * Draws the members of a universal type class phrase by phrase, one member after another: algorithms 2 and 4.
 *
 * The thesis walks down from a node, taking each arc in proportion to the unused nodes behind it, as far as the first
 * unused one. Picking any unused node below and climbing to its highest unused ancestor is the same draw, and its cost
 * does not depend on how many arcs there are. Numbered in preorder, the nodes below one are a range of a Fenwick tree.
 */
export class TypeClassSampler {
  /** How many draws make one member. */
  readonly phraseCount: number;
  private readonly subtreeSize: Int32Array;
  /** A node's rank is its place in preorder. `nodeAt` is the inverse. */
  private readonly rankOf: Int32Array;
  private readonly nodeAt: Int32Array;
  /** U(t): the unused nodes at and below each node. A node is itself unused while all of those are. */
  private readonly unused: Int32Array;
  /** Prefix sums, by rank, of 1 for each unused node. */
  private readonly fenwick: Int32Array;
  /** The nodes that can be a member's last, incomplete phrase. */
  private readonly tails: number[] = [];
  private drawn = 0;

  constructor(private readonly parsing: Parsing) {
    const { size, parent, treeDepth, symbols, vectorSize } = parsing.tree;
    this.phraseCount = size - 1 + Number(parsing.tailVectors > 0) + Number(symbols.length % vectorSize > 0);
    this.subtreeSize = new Int32Array(size).fill(1);
    this.rankOf = new Int32Array(size);
    this.nodeAt = new Int32Array(size);
    this.unused = new Int32Array(size);
    this.fenwick = new Int32Array(size);
    for (let node = size - 1; node > ROOT; node--) this.subtreeSize[parent[node]] += this.subtreeSize[node];
    const ranksGiven = new Int32Array(size);
    for (let node = 1; node < size; node++) {
      this.rankOf[node] = this.rankOf[parent[node]] + 1 + ranksGiven[parent[node]];
      ranksGiven[parent[node]] += this.subtreeSize[node];
      this.nodeAt[this.rankOf[node]] = node;
      if (treeDepth[node] === parsing.tailVectors) this.tails.push(node);
    }
  }

  /** The next phrase. It starts below one of the `preferred` nodes if any is open, and else from the root. */
  draw(random: Random, preferred: readonly number[] = []): Draw {
    const { size, symbols, vectorSize } = this.parsing.tree;
    const drawIndex = this.drawn++ % this.phraseCount;
    if (drawIndex === 0) this.markAllUnused();
    if (drawIndex < size - 1) return this.drawUnused(random, preferred);
    const { tails } = this;
    if (drawIndex === size - 1 && tails.length > 0) return this.phrase(tails[random.below(tails.length)], tails.length);
    const rest = symbols.length % vectorSize;
    return { start: symbols.length - rest, length: rest, bits: 0 };
  }

  private markAllUnused(): void {
    this.unused.set(this.subtreeSize);
    this.unused[ROOT]--;
    for (let rank = 1; rank < this.fenwick.length; rank++) this.fenwick[rank] = rank & -rank;
  }

  private drawUnused(random: Random, preferred: readonly number[]): Draw {
    const { unused, fenwick, rankOf } = this;
    const { parent } = this.parsing.tree;
    let open = 0;
    for (const node of preferred) open += this.openBelow(node);
    const choices = open || unused[ROOT];
    let index = random.below(choices);
    let restart = ROOT;
    for (let i = 0; open > 0; i++) {
      restart = preferred[i];
      if (index < this.openBelow(restart)) break;
      index -= this.openBelow(restart);
    }
    // Skip the unused nodes up to the restarting node in preorder, so that `index` counts from the root.
    for (let rank = rankOf[restart]; rank > 0; rank &= rank - 1) index += fenwick[rank];
    let node = this.unusedAt(index);
    while (!this.isUsed(parent[node])) node = parent[node];

    for (let rank = rankOf[node]; rank < fenwick.length; rank += rank & -rank) fenwick[rank]--;
    for (let above = node; above !== ROOT; above = parent[above]) unused[above]--;
    unused[ROOT]--;
    return this.phrase(node, choices / this.subtreeSize[node]);
  }

  private isUsed(node: number): boolean {
    return this.unused[node] < this.subtreeSize[node];
  }

  /** The thesis's U(b) R(b): the unused nodes below a node, or 0 until its own phrase has been drawn. */
  private openBelow(node: number): number {
    return this.isUsed(node) ? this.unused[node] : 0;
  }

  /** The unused node that has `index` others before it in preorder. */
  private unusedAt(index: number): number {
    const { fenwick } = this;
    let rank = 0;
    for (let step = 1 << (31 - Math.clz32(fenwick.length)); step > 0; step >>= 1) {
      if (rank + step < fenwick.length && fenwick[rank + step] <= index) index -= fenwick[(rank += step)];
    }
    return this.nodeAt[rank + 1];
  }

  private phrase(node: number, inverseProbability: number): Draw {
    const { tree } = this.parsing;
    return {
      start: phraseStart(tree, node),
      length: tree.treeDepth[node] * tree.vectorSize,
      bits: Math.log2(inverseProbability),
    };
  }
}
