export const ROOT = 0;
export const NONE = -1;

/** A node with this many arcs takes the nearest, however far. That keeps parsing linear at any tolerance. */
const MAX_ARCS = 64;

/** The mean absolute difference per symbol up to which a vector matches an arc, by the tree depth of the parent. */
export type Tolerance = (treeDepth: number) => number;

/**
 * A tree whose arcs are labelled with vectors of one sequence: both the parsing tree and the back-reference tree.
 * Nodes are numbered as they are added, so a parent comes before its children. Without a tolerance, matches are exact.
 */
export class Trie {
  size = 1;
  readonly parent: Int32Array;
  /** Arcs from the root: the length of each node's phrase, in vectors. */
  readonly treeDepth: Int32Array;
  /** Where in `symbols` the vector on the arc into each node starts. */
  readonly label: Int32Array;
  /** Linked lists of candidate arcs: one for each node, or for exact matches one for each hash of node and vector. */
  private readonly first: Int32Array;
  private readonly next: Int32Array;

  constructor(
    readonly symbols: Int16Array,
    readonly vectorSize: number,
    readonly tolerance?: Tolerance,
  ) {
    const capacity = Math.floor(symbols.length / vectorSize) + 1;
    this.parent = new Int32Array(capacity);
    this.treeDepth = new Int32Array(capacity);
    this.label = new Int32Array(capacity);
    this.first = new Int32Array(capacity);
    this.next = new Int32Array(capacity);
  }

  /** The child of `node` whose arc is nearest to the vector at `at` of `symbols`, or `NONE` if none is near enough. */
  find(node: number, symbols: Int16Array, at: number): number {
    const { first, next, parent, tolerance } = this;
    const head = first[this.listOf(node, symbols, at)];
    let limit = tolerance ? Math.floor(tolerance(this.treeDepth[node]) * this.vectorSize) : 0;
    if (tolerance && this.isFull(head)) limit = 2 ** 30;
    let nearest = NONE;
    for (let child = head; child !== ROOT && limit >= 0; child = next[child]) {
      if (parent[child] !== node) continue;
      const distance = this.distance(child, symbols, at, limit);
      if (distance > limit) continue;
      nearest = child;
      limit = distance - 1;
    }
    return nearest;
  }

  /** A new child of `node`, by the vector at `at` of the trie's own symbols. */
  add(node: number, at: number): number {
    const child = this.size++;
    const list = this.listOf(node, this.symbols, at);
    this.parent[child] = node;
    this.treeDepth[child] = this.treeDepth[node] + 1;
    this.label[child] = at;
    this.next[child] = this.first[list];
    this.first[list] = child;
    return child;
  }

  private listOf(node: number, symbols: Int16Array, at: number): number {
    if (this.tolerance) return node;
    let hash = Math.imul(node, 0x9e3779b1);
    for (let i = 0; i < this.vectorSize; i++) hash = Math.imul(hash ^ (hash >>> 15) ^ symbols[at + i], 0x735a2d97);
    return (hash >>> 1) % this.first.length;
  }

  private isFull(head: number): boolean {
    let count = 0;
    for (let child = head; child !== ROOT; child = this.next[child]) count++;
    return count >= MAX_ARCS;
  }

  /** The sum of absolute differences, or anything above `limit` once it is passed. */
  private distance(child: number, symbols: Int16Array, at: number, limit: number): number {
    const { symbols: own, vectorSize } = this;
    const from = this.label[child];
    let sum = 0;
    for (let i = 0; i < vectorSize && sum <= limit; i++) {
      const difference = own[from + i] - symbols[at + i];
      // The absolute value without a branch, which noise would make unpredictable.
      sum += (difference ^ (difference >> 31)) - (difference >> 31);
    }
    return sum;
  }
}
