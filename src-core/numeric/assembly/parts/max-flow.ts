// Max flow, and so the minimum cut, of a 4-connected grid graph. The method is that of Boykov and Kolmogorov, "An
// Experimental Comparison of Min-Cut/Max-Flow Algorithms for Energy Minimization in Vision" (2004). One search tree
// grows from the source and one from the sink. Where they touch, the path between the terminals is augmented. The
// nodes that lose their parent edge to saturation are orphans, which are adopted by another parent or set free.

/** The sides of a node. `side ^ 1` is the opposite one. */
export const RIGHT = 0;
export const DOWN = 2;
const SIDES = 4;

/** Values of `Node.tree`. */
const FREE: u8 = 0;
export const SOURCE: u8 = 1;
const SINK: u8 = 2;

/** Values of `Node.parent` that are not sides. */
const TERMINAL: u8 = 4;
const ORPHAN: u8 = 5;

/** Nodes lie in an array of the caller's, and refer to each other by address. 0 is no node. */
@unmanaged
export class Node {
  /** The residual capacity from the source if positive, and to the sink if negative. */
  terminalCapacity: i32;
  /** 0 if the node is not in the active queue. The last one there points to itself. */
  nextActive: usize;
  nextOrphan: usize;
  /** The value of `now` when `treeDepth` was last known to be right. */
  timestamp: i32;
  /** The number of edges between the node and its tree's terminal. */
  treeDepth: i32;
  /** The side on which the parent lies, `TERMINAL` or `ORPHAN`. */
  parent: u8;
  tree: u8;
  /** The residual capacity of the edge that leaves by each side. These four are indexed as an array. */
  capacityRight: i32;
  capacityLeft: i32;
  capacityDown: i32;
  capacityUp: i32;
  /** The neighbour on each side. These four are indexed as an array too. */
  neighbourRight: usize;
  neighbourLeft: usize;
  neighbourDown: usize;
  neighbourUp: usize;
}

export const NODE_BYTES: i32 = offsetof<Node>();
const CAPACITIES = offsetof<Node>('capacityRight');
const NEIGHBOURS = offsetof<Node>('neighbourRight');

// Two first-in, first-out queues, linked through the nodes.
let firstActive: usize = 0;
let lastActive: usize = 0;
let firstOrphan: usize = 0;
let lastOrphan: usize = 0;
/** The number of augmentations so far. */
let now: i32 = 0;

export function nodeAt(address: usize): Node {
  return changetype<Node>(address);
}

function capacity(node: usize, side: i32): i32 {
  return load<i32>(node + sizeof<i32>() * side, CAPACITIES);
}

function setCapacity(node: usize, side: i32, value: i32): void {
  store<i32>(node + sizeof<i32>() * side, value, CAPACITIES);
}

function neighbour(node: usize, side: i32): usize {
  return load<usize>(node + sizeof<usize>() * side, NEIGHBOURS);
}

/** The residual capacity between a node and the child on its `side`, in the direction in which `tree` carries flow. */
function treeCapacity(tree: u8, node: usize, side: i32, child: usize): i32 {
  return tree === SOURCE ? capacity(node, side) : capacity(child, side ^ 1);
}

/** Joins `from` to the neighbour `to` on its `side`, with a capacity for each direction. */
export function addEdge(from: usize, side: i32, to: usize, forward: i32, backward: i32): void {
  inline.always(setCapacity(from, side, forward));
  store<usize>(from + sizeof<usize>() * side, to, NEIGHBOURS);
  inline.always(setCapacity(to, side ^ 1, backward));
  store<usize>(to + sizeof<usize>() * (side ^ 1), from, NEIGHBOURS);
}

/**
 * Solves the graph whose nodes lie from `first` up to `end`. The caller zeroes them, and then sets their terminal
 * capacities and adds their edges. Afterwards the nodes whose `tree` is `SOURCE` are the source's side of the cut.
 */
export function maxFlow(first: usize, end: usize): void {
  firstActive = lastActive = firstOrphan = lastOrphan = now = 0;
  for (let at = first; at < end; at += NODE_BYTES) {
    const node = nodeAt(at);
    if (node.terminalCapacity === 0) continue;
    node.tree = node.terminalCapacity > 0 ? SOURCE : SINK;
    node.parent = TERMINAL;
    node.treeDepth = 1;
    activate(at);
  }
  while (firstActive) {
    const at = firstActive;
    const side = nodeAt(at).tree !== FREE ? growTree(at) : -1;
    // A node stays at the head of the queue for as long as it touches the other tree.
    if (side < 0) {
      firstActive = at === lastActive ? 0 : nodeAt(at).nextActive;
      nodeAt(at).nextActive = 0;
      continue;
    }
    now++;
    if (nodeAt(at).tree === SOURCE) augment(at, side);
    else augment(neighbour(at, side), side ^ 1);
    while (firstOrphan) {
      const orphan = firstOrphan;
      firstOrphan = nodeAt(orphan).nextOrphan;
      adopt(orphan);
    }
  }
}

function activate(at: usize): void {
  if (nodeAt(at).nextActive) return;
  if (firstActive) nodeAt(lastActive).nextActive = at;
  else firstActive = at;
  nodeAt(at).nextActive = lastActive = at;
}

function makeOrphan(at: usize): void {
  nodeAt(at).parent = ORPHAN;
  nodeAt(at).nextOrphan = 0;
  if (firstOrphan) nodeAt(lastOrphan).nextOrphan = at;
  else firstOrphan = at;
  lastOrphan = at;
}

/**
 * The growth stage. The node becomes the parent of its free neighbours, and of those in its own tree whose path to
 * the terminal it shortens. Returns the side on which it touches the other tree, or -1.
 */
function growTree(at: usize): i32 {
  const tree = nodeAt(at).tree;
  const node = nodeAt(at);
  for (let side = 0; side < SIDES; side++) {
    const next = neighbour(at, side);
    if (!next || !inline.always(treeCapacity(tree, at, side, next))) continue;
    const child = nodeAt(next);
    if (child.tree === FREE) activate(next);
    else if (child.tree !== tree) return side;
    else if (child.timestamp > node.timestamp || child.treeDepth <= node.treeDepth) continue;
    child.tree = tree;
    child.parent = <u8>(side ^ 1);
    child.timestamp = node.timestamp;
    child.treeDepth = node.treeDepth + 1;
  }
  return -1;
}

/** Pushes flow along one edge, and returns its residual capacity. */
function push(from: usize, side: i32, to: usize, amount: i32): i32 {
  inline.always(setCapacity(to, side ^ 1, capacity(to, side ^ 1) + amount));
  inline.always(setCapacity(from, side, capacity(from, side) - amount));
  return capacity(from, side);
}

/** The augmentation stage. `from` is in the source's tree, and its neighbour on `side` is in the sink's. */
function augment(from: usize, side: i32): void {
  const to = neighbour(from, side);
  const amount = min(capacity(from, side), min(bottleneck(from, SOURCE), bottleneck(to, SINK)));
  push(from, side, to, amount);
  pushAlongTree(from, SOURCE, amount);
  pushAlongTree(to, SINK, amount);
}

/** The least residual capacity between a node and its terminal. */
function bottleneck(at: usize, tree: u8): i32 {
  let least = i32.MAX_VALUE;
  for (let side = nodeAt(at).parent; side !== TERMINAL; side = nodeAt(at).parent) {
    const parent = neighbour(at, side);
    least = min(least, inline.always(treeCapacity(tree, parent, side ^ 1, at)));
    at = parent;
  }
  return min(least, abs(nodeAt(at).terminalCapacity));
}

/** Pushes flow between a node and its terminal. A node whose parent edge is saturated becomes an orphan. */
function pushAlongTree(at: usize, tree: u8, amount: i32): void {
  for (let side = nodeAt(at).parent; side !== TERMINAL; side = nodeAt(at).parent) {
    const parent = neighbour(at, side);
    const residual =
      tree === SOURCE
        ? inline.always(push(parent, side ^ 1, at, amount))
        : inline.always(push(at, side, parent, amount));
    if (residual === 0) makeOrphan(at);
    at = parent;
  }
  nodeAt(at).terminalCapacity += tree === SOURCE ? -amount : amount;
  if (nodeAt(at).terminalCapacity === 0) makeOrphan(at);
}

/**
 * The number of edges to the terminal, or 0 if the path leads to an orphan. The nodes on a good path get their depth
 * and a timestamp, so that later walks of this adoption stage can stop at them.
 */
function treeDepthOf(start: usize): i32 {
  let steps = 0;
  let at = start;
  for (; nodeAt(at).timestamp !== now; at = neighbour(at, nodeAt(at).parent), steps++) {
    if (nodeAt(at).parent === ORPHAN) return 0;
    if (nodeAt(at).parent !== TERMINAL) continue;
    nodeAt(at).timestamp = now;
    nodeAt(at).treeDepth = 1;
    break;
  }
  const treeDepth = steps + nodeAt(at).treeDepth;
  for (at = start, steps = treeDepth; nodeAt(at).timestamp !== now; at = neighbour(at, nodeAt(at).parent), steps--) {
    nodeAt(at).timestamp = now;
    nodeAt(at).treeDepth = steps;
  }
  return treeDepth;
}

/** The adoption stage. Gives an orphan the parent nearest to the terminal, or frees it and orphans its children. */
function adopt(at: usize): void {
  const node = nodeAt(at);
  const tree = node.tree;
  let bestSide = -1;
  let least = i32.MAX_VALUE;
  for (let side = 0; side < SIDES; side++) {
    const next = neighbour(at, side);
    if (!next || nodeAt(next).tree !== tree || !inline.always(treeCapacity(tree, next, side ^ 1, at))) continue;
    const treeDepth = inline.always(treeDepthOf(next));
    if (treeDepth === 0 || treeDepth >= least) continue;
    least = treeDepth;
    bestSide = side;
  }
  if (bestSide >= 0) {
    node.parent = <u8>bestSide;
    node.timestamp = now;
    node.treeDepth = least + 1;
    return;
  }
  node.tree = FREE;
  for (let side = 0; side < SIDES; side++) {
    const next = neighbour(at, side);
    if (!next || nodeAt(next).tree !== tree) continue;
    if (inline.always(treeCapacity(tree, next, side ^ 1, at))) activate(next);
    if (<i32>nodeAt(next).parent === (side ^ 1)) makeOrphan(next);
  }
}
