// The minimum cut of a graph whose nodes have four neighbours, by Boykov and Kolmogorov's two search trees.
// Sides are numbered so that `side ^ 1` is the opposite one.

export const SOURCE: u8 = 1;
const SINK: u8 = 2;
const TERMINAL: u8 = 4;
const ORPHAN: u8 = 5;

/** After these fields come four capacities, and four addresses of neighbours. */
@unmanaged
export class Node {
  /** Capacity from the source if positive, and to the sink if negative. */
  supply: i32;
  nextActive: usize;
  nextOrphan: usize;
  /** When `depth` was last known to be right. */
  time: i32;
  depth: i32;
  /** The side on which the parent lies, `TERMINAL` or `ORPHAN`. */
  parent: u8;
  tree: u8;
}

export const NODE_BYTES = 56;
const CAPACITIES = 24;
const NEIGHBOURS = 40;

let firstActive: usize = 0;
let lastActive: usize = 0;
let firstOrphan: usize = 0;
let lastOrphan: usize = 0;
let now: i32 = 0;

export function nodeAt(address: usize): Node {
  return changetype<Node>(address);
}

function capacity(node: usize, side: i32): i32 {
  return load<i32>(node + 4 * side, CAPACITIES);
}

function neighbour(node: usize, side: i32): usize {
  return load<usize>(node + 4 * side, NEIGHBOURS);
}

/** What can still flow between a node of `tree` and a child on its `side`. */
function room(tree: u8, node: usize, side: i32, child: usize): i32 {
  return tree === SOURCE ? capacity(node, side) : capacity(child, side ^ 1);
}

export function link(from: usize, side: i32, to: usize, forward: i32, backward: i32): void {
  store<i32>(from + 4 * side, forward, CAPACITIES);
  store<usize>(from + 4 * side, to, NEIGHBOURS);
  store<i32>(to + 4 * (side ^ 1), backward, CAPACITIES);
  store<usize>(to + 4 * (side ^ 1), from, NEIGHBOURS);
}

/** The nodes were zeroed before their supplies and links were set. Afterwards `tree` tells each one's side. */
export function separate(first: usize, end: usize): void {
  firstActive = lastActive = firstOrphan = lastOrphan = now = 0;
  for (let at = first; at < end; at += NODE_BYTES) {
    const node = nodeAt(at);
    if (node.supply === 0) continue;
    node.tree = node.supply > 0 ? SOURCE : SINK;
    node.parent = TERMINAL;
    node.depth = 1;
    activate(at);
  }
  while (firstActive) {
    const at = firstActive;
    const side = nodeAt(at).tree ? spread(at) : -1;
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

function abandon(at: usize): void {
  nodeAt(at).parent = ORPHAN;
  nodeAt(at).nextOrphan = 0;
  if (firstOrphan) nodeAt(lastOrphan).nextOrphan = at;
  else firstOrphan = at;
  lastOrphan = at;
}

/** Takes free neighbours into the node's tree. Returns the side on which it meets the other tree, or -1. */
function spread(at: usize): i32 {
  const tree = nodeAt(at).tree;
  const node = nodeAt(at);
  for (let side = 0; side < 4; side++) {
    const next = neighbour(at, side);
    if (!next || !inline.always(room(tree, at, side, next))) continue;
    const child = nodeAt(next);
    if (!child.tree) activate(next);
    else if (child.tree !== tree) return side;
    else if (child.time > node.time || child.depth <= node.depth) continue;
    child.tree = tree;
    child.parent = <u8>(side ^ 1);
    child.time = node.time;
    child.depth = node.depth + 1;
  }
  return -1;
}

/** Returns the capacity that is left. */
function send(from: usize, side: i32, to: usize, amount: i32): i32 {
  store<i32>(to + 4 * (side ^ 1), capacity(to, side ^ 1) + amount, CAPACITIES);
  store<i32>(from + 4 * side, capacity(from, side) - amount, CAPACITIES);
  return capacity(from, side);
}

function augment(from: usize, side: i32): void {
  const to = neighbour(from, side);
  const amount = min(capacity(from, side), min(narrowest(from, SOURCE), narrowest(to, SINK)));
  send(from, side, to, amount);
  drain(from, SOURCE, amount);
  drain(to, SINK, amount);
}

function narrowest(at: usize, tree: u8): i32 {
  let least = i32.MAX_VALUE;
  for (let side = nodeAt(at).parent; side !== TERMINAL; side = nodeAt(at).parent) {
    const parent = neighbour(at, side);
    least = min(least, inline.always(room(tree, parent, side ^ 1, at)));
    at = parent;
  }
  return min(least, abs(nodeAt(at).supply));
}

function drain(at: usize, tree: u8, amount: i32): void {
  for (let side = nodeAt(at).parent; side !== TERMINAL; side = nodeAt(at).parent) {
    const parent = neighbour(at, side);
    const left =
      tree === SOURCE
        ? inline.always(send(parent, side ^ 1, at, amount))
        : inline.always(send(at, side, parent, amount));
    if (left === 0) abandon(at);
    at = parent;
  }
  nodeAt(at).supply += tree === SOURCE ? -amount : amount;
  if (nodeAt(at).supply === 0) abandon(at);
}

/** The number of steps to the terminal, or 0 if the way leads to an orphan. */
function depthOf(start: usize): i32 {
  let steps = 0;
  let at = start;
  for (; nodeAt(at).time !== now; at = neighbour(at, nodeAt(at).parent), steps++) {
    if (nodeAt(at).parent === ORPHAN) return 0;
    if (nodeAt(at).parent !== TERMINAL) continue;
    nodeAt(at).time = now;
    nodeAt(at).depth = 1;
    break;
  }
  const depth = steps + nodeAt(at).depth;
  for (at = start, steps = depth; nodeAt(at).time !== now; at = neighbour(at, nodeAt(at).parent), steps--) {
    nodeAt(at).time = now;
    nodeAt(at).depth = steps;
  }
  return depth;
}

/** Finds an orphan another parent, or frees it and makes orphans of its children. */
function adopt(at: usize): void {
  const node = nodeAt(at);
  const tree = node.tree;
  let best = -1;
  let least = i32.MAX_VALUE;
  for (let side = 0; side < 4; side++) {
    const next = neighbour(at, side);
    if (!next || nodeAt(next).tree !== tree || !inline.always(room(tree, next, side ^ 1, at))) continue;
    const depth = inline.always(depthOf(next));
    if (depth === 0 || depth >= least) continue;
    least = depth;
    best = side;
  }
  if (best >= 0) {
    node.parent = <u8>best;
    node.time = now;
    node.depth = least + 1;
    return;
  }
  node.tree = 0;
  for (let side = 0; side < 4; side++) {
    const next = neighbour(at, side);
    if (!next || nodeAt(next).tree !== tree) continue;
    if (inline.always(room(tree, next, side ^ 1, at))) activate(next);
    if (<i32>nodeAt(next).parent === (side ^ 1)) abandon(next);
  }
}
