// Decides which pixels of the window a new patch takes, by a minimum cut (Kwatra et al., "Graphcut Textures", 2003).
// The source stands for the new patch, and the sink for what is on the canvas. There are two departures from the paper:
// - It is a banded cut: first on a coarse grid of the blurred image, and then pixel by pixel along that boundary.
// - An old seam has no node of its own. Its cost is folded into the capacities of the two pixels beside it.
import { addEdge, DOWN, maxFlow, NODE_BYTES, nodeAt, RIGHT, SOURCE } from '../../../../numeric/assembly/parts/max-flow';
import { Ptr } from '../../../../runtime/assembly/parts/pointer';
import { EMPTY, OUTSIDE } from '../../layout';
import { blurred, sharp, stride, usable } from './atlas';
import { height, TAKEN, width, windowAt } from './canvas';
import { seamCost, twoScaleSeamCost } from './seam-cost';

/** The labels other than `TAKEN`. Only `UNDECIDED` points become nodes. It has a bit to itself, for testing pairs. */
const KEPT: u8 = 0;
const UNDECIDED: u8 = 2;

/** The scratch memory holds three arrays. A coarse label is a byte, but is allotted a word to keep the rest aligned. */
const COARSE_LABEL_BYTES: i32 = sizeof<usize>();
const ADDRESS_BYTES: i32 = sizeof<usize>();
export const GRAPH_BYTES_PER_PIXEL: i32 = COARSE_LABEL_BYTES + ADDRESS_BYTES + NODE_BYTES;

/** The atlas position of the new patch's top left. */
let origin: i32 = 0;
/** For each undecided point of the grid, the address of its node. */
let nodeAddresses: usize = 0;
let nodes: usize = 0;

/**
 * Labels each pixel of the window `TAKEN` or `KEPT`, for the patch at `patchOrigin`. The coarse grid has a point every
 * `step` pixels. `scratch` has `GRAPH_BYTES_PER_PIXEL` for each pixel of the window.
 */
export function graphCut(patchOrigin: i32, step: i32, labels: Ptr<u8>, scratch: Ptr<u8>): void {
  origin = patchOrigin;
  const coarse = scratch;
  nodeAddresses = coarse + COARSE_LABEL_BYTES * width * height;
  nodes = nodeAddresses + ADDRESS_BYTES * width * height;

  // The rim of the window is kept where it can be, so that the seam closes inside the window.
  const columns = width / step;
  const rows = height / step;
  for (let j = 0; j < rows; j++) {
    for (let i = 0; i < columns; i++) {
      const isRim = i === 0 || j === 0 || i === columns - 1 || j === rows - 1;
      const label = constrain(i * step + (step >> 1), j * step + (step >> 1), isRim ? KEPT : UNDECIDED);
      store<u8>(coarse + j * columns + i, label);
    }
  }
  cutGrid(coarse, columns, rows, step, blurred);

  // Pixels inherit the label of their coarse point, except in the band along the coarse boundary.
  for (let j = 0; j < rows; j++) {
    for (let i = 0; i < columns; i++) {
      const label = isOnBoundary(coarse, columns, rows, i, j) ? UNDECIDED : load<u8>(coarse + j * columns + i);
      const right = i === columns - 1 ? width : (i + 1) * step;
      const bottom = j === rows - 1 ? height : (j + 1) * step;
      for (let y = j * step; y < bottom; y++) {
        for (let x = i * step; x < right; x++) {
          const isRim = x === 0 || y === 0 || x === width - 1 || y === height - 1;
          store<u8>(labels + y * width + x, inline.always(constrain(x, y, isRim ? KEPT : label)));
        }
      }
    }
  }
  cutGrid(labels, width, height, 1, sharp);
}

/** The hard constraints, which override `label`: the patch gives no unusable pixel, and otherwise fills empty ones. */
function constrain(x: i32, y: i32, label: u8): u8 {
  if (!load<u8>(usable + origin + y * stride + x)) return KEPT;
  return windowAt(x, y) === EMPTY ? TAKEN : label;
}

function isOnBoundary(labels: Ptr<u8>, columns: i32, rows: i32, i: i32, j: i32): bool {
  const at = labels + j * columns + i;
  const label = load<u8>(at);
  if ((i > 0 && load<u8>(at - 1) !== label) || (i + 1 < columns && load<u8>(at + 1) !== label)) return true;
  return (j > 0 && load<u8>(at - columns) !== label) || (j + 1 < rows && load<u8>(at + columns) !== label);
}

function nodeOf(point: i32): usize {
  return load<usize>(nodeAddresses + ADDRESS_BYTES * point);
}

/** Builds the graph of a grid's `UNDECIDED` points, with costs from `image`, and labels them by its minimum cut. */
function cutGrid(labels: Ptr<u8>, columns: i32, rows: i32, step: i32, image: Ptr<u32>): void {
  let end = nodes;
  for (let p = 0; p < columns * rows; p++) {
    if (load<u8>(labels + p) !== UNDECIDED) continue;
    store<usize>(nodeAddresses + ADDRESS_BYTES * p, end);
    end += NODE_BYTES;
  }
  memory.fill(nodes, 0, end - nodes);
  for (let j = 0, p = 0; j < rows; j++) {
    for (let i = 0; i < columns; i++, p++) {
      const x = i * step + (step >> 1);
      const y = j * step + (step >> 1);
      const label = load<u8>(labels + p);
      if (i + 1 < columns && (label | load<u8>(labels + p + 1)) & UNDECIDED) {
        addPairCosts(labels, image, p, p + 1, x, y, step, 0);
      }
      if (j + 1 < rows && (label | load<u8>(labels + p + columns)) & UNDECIDED) {
        addPairCosts(labels, image, p, p + columns, x, y, 0, step);
      }
    }
  }
  maxFlow(nodes, end);
  for (let p = 0; p < columns * rows; p++) {
    if (load<u8>(labels + p) !== UNDECIDED) continue;
    store<u8>(labels + p, nodeAt(nodeOf(p)).tree === SOURCE ? TAKEN : KEPT);
  }
}

/**
 * Adds to the graph the cost of the seam between the grid's points `p`, at the pixel (x, y), and `q`, which is (dx, dy)
 * further. That cost depends on their labels:
 *
 *              q kept       q taken
 *   p kept     keepBoth     keepFirst
 *   p taken    keepSecond   0
 *
 * `keepBoth` is the old seam, if there is one.
 * A node's terminal capacity is the cost of keeping it less that of taking it.
 */
function addPairCosts(labels: Ptr<u8>, image: Ptr<u32>, p: i32, q: i32, x: i32, y: i32, dx: i32, dy: i32): void {
  const first = windowAt(x, y);
  const second = windowAt(x + dx, y + dy);
  if (first === OUTSIDE || second === OUTSIDE) return;
  const delta = dy * stride + dx;
  const incoming = origin + y * stride + x;
  const isSamePatch = first === second - delta;
  const keepFirst = first === EMPTY ? 0 : seamCost(image, first, incoming, delta);
  const keepSecond = isSamePatch ? keepFirst : second === EMPTY ? 0 : seamCost(image, second - delta, incoming, delta);
  let keepBoth = 0;
  if (!isSamePatch && first !== EMPTY && second !== EMPTY) {
    // A cut can only express submodular costs, which squared differences need not be. So the old seam is truncated.
    keepBoth = min(keepFirst + keepSecond, seamCost(image, first, second - delta, delta));
  }
  const from = nodeOf(p);
  const to = nodeOf(q);
  const firstLabel = load<u8>(labels + p);
  const secondLabel = load<u8>(labels + q);
  if (firstLabel !== UNDECIDED) {
    nodeAt(to).terminalCapacity += firstLabel === TAKEN ? keepSecond : keepBoth - keepFirst;
  } else if (secondLabel !== UNDECIDED) {
    nodeAt(from).terminalCapacity += secondLabel === TAKEN ? keepFirst : keepBoth - keepSecond;
  } else {
    // The old seam is split between the two terminal edges, as evenly as leaves no capacity negative.
    const firstPart = min(keepFirst, max(keepBoth >> 1, keepBoth - keepSecond));
    nodeAt(from).terminalCapacity += firstPart;
    nodeAt(to).terminalCapacity += keepBoth - firstPart;
    addEdge(from, dx ? RIGHT : DOWN, to, keepSecond - keepBoth + firstPart, keepFirst - firstPart);
  }
}

/** By how much pasting the last cut's patch would lower the total cost of the window's seams. It may be negative. */
export function seamCostSaved(labels: Ptr<u8>): f64 {
  let sum: f64 = 0;
  for (let y = 0; y + 1 < height; y++) {
    for (let x = 0; x + 1 < width; x++) {
      const at = labels + y * width + x;
      const label = load<u8>(at);
      const beside = load<u8>(at + 1);
      const below = load<u8>(at + width);
      const incoming = origin + y * stride + x;
      // `KEPT` is 0, so these pass over the pairs that stay as they are.
      if (label | beside) {
        sum += inline.always(pairSaving(windowAt(x, y), windowAt(x + 1, y), incoming, 1, label, beside));
      }
      if (label | below) {
        sum += inline.always(pairSaving(windowAt(x, y), windowAt(x, y + 1), incoming, stride, label, below));
      }
    }
  }
  return sum;
}

/** The old seam's cost less the new one's, between two adjacent pixels of which at least one is taken. */
function pairSaving(first: i32, second: i32, incoming: i32, delta: i32, firstTaken: u8, secondTaken: u8): i32 {
  if (first <= EMPTY || second <= EMPTY) return 0;
  const before = first === second - delta ? 0 : twoScaleSeamCost(first, second - delta, delta);
  if (firstTaken && secondTaken) return before;
  return before - twoScaleSeamCost(firstTaken ? second - delta : first, incoming, delta);
}
