import { phraseStart } from './parse';
import { NONE, ROOT, Trie } from './trie';

/** A context keeps this many restarting nodes, so that a draw takes the same time in a tree of any size. */
const MAX_PREFERRED = 64;

/** The back-reference tree of algorithm 3: for each way in which a phrase ends, how the next ones began. */
export class BackReferences {
  private readonly suffixes: Trie;
  private readonly preferred = new Map<number, number[]>();

  /** `contextDepth`, in vectors, is both the length m of a suffix and the tree depth c of a restart. */
  constructor(
    tree: Trie,
    private readonly contextDepth: number,
    checkpoint: () => void,
  ) {
    const { symbols, vectorSize, treeDepth } = tree;
    this.suffixes = new Trie(symbols, vectorSize, tree.tolerance);
    let context = ROOT;
    for (let node = 1, nextCheckpoint = 0; node < tree.size; node++) {
      const start = phraseStart(tree, node);
      if (start >= nextCheckpoint) {
        checkpoint();
        nextCheckpoint = start + 0x8000;
      }
      let restart = node;
      while (treeDepth[restart] > contextDepth) restart = tree.parent[restart];
      this.prefer(context, restart);
      context = this.follow(symbols, start, treeDepth[node] * vectorSize, true);
    }
  }

  /** The restarting nodes after a phrase, which may be one of another texture. */
  after(symbols: Int16Array, start: number, length: number): readonly number[] | undefined {
    return this.preferred.get(this.follow(symbols, start, length, false));
  }

  private prefer(context: number, restart: number): void {
    const nodes = this.preferred.get(context);
    if (!nodes) this.preferred.set(context, [restart]);
    else if (nodes.length < MAX_PREFERRED && !nodes.includes(restart)) nodes.push(restart);
  }

  private follow(symbols: Int16Array, start: number, length: number, addMissing: boolean): number {
    const { suffixes } = this;
    const { vectorSize } = suffixes;
    let node = ROOT;
    for (let left = Math.min(this.contextDepth, Math.floor(length / vectorSize)); left > 0; left--) {
      const at = start + length - left * vectorSize;
      const child = suffixes.find(node, symbols, at);
      if (child === NONE && !addMissing) return NONE;
      node = child === NONE ? suffixes.add(node, at) : child;
    }
    return node;
  }
}
