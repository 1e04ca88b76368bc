import { addEdge, DOWN, maxFlow, NODE_BYTES, nodeAt, RIGHT, SOURCE } from '../../../numeric/assembly/parts/max-flow';
import { Ptr } from '../../../runtime/assembly/parts/pointer';
import { KEPT, TAKEN, UNDECIDED } from '../layout';

export const BYTES_PER_NODE: i32 = NODE_BYTES;

/**
 * Decides the `UNDECIDED` labels by a minimum cut. A seam costs the sum of the two cells' `costs`, and a kept cell its
 * own divided by `keepDivisor`. `addresses` has a word for each cell, and `nodes` zeroed room for each undecided one.
 */
export function cutBand(
  labels: Ptr<u8>,
  costs: Ptr<i32>,
  width: i32,
  height: i32,
  keepDivisor: i32,
  addresses: Ptr<u32>,
  nodes: Ptr<u8>,
): void {
  let end = nodes;
  for (let p = 0; p < width * height; p++) {
    if (load<u8>(labels + p) !== UNDECIDED) continue;
    store<u32>(addresses + 4 * p, <u32>end);
    nodeAt(end).terminalCapacity = load<i32>(costs + 4 * p) / keepDivisor;
    end += NODE_BYTES;
  }
  for (let p = 0; p < width * height; p++) {
    if ((p + 1) % width !== 0) join(labels, costs, addresses, p, p + 1, RIGHT);
    if (p + width < width * height) join(labels, costs, addresses, p, p + width, DOWN);
  }
  maxFlow(nodes, end);
  for (let p = 0; p < width * height; p++) {
    if (load<u8>(labels + p) !== UNDECIDED) continue;
    store<u8>(labels + p, nodeAt(load<u32>(addresses + 4 * p)).tree === SOURCE ? TAKEN : KEPT);
  }
}

/** Only undecided cells have a cost, so a seam beside a decided one counts theirs twice. */
function join(labels: Ptr<u8>, costs: Ptr<i32>, addresses: Ptr<u32>, p: i32, q: i32, side: i32): void {
  const first = <i32>load<u8>(labels + p);
  const second = <i32>load<u8>(labels + q);
  if (first === UNDECIDED && second === UNDECIDED) {
    const cost = load<i32>(costs + 4 * p) + load<i32>(costs + 4 * q);
    addEdge(load<u32>(addresses + 4 * p), side, load<u32>(addresses + 4 * q), cost, cost);
  } else if (first === UNDECIDED || second === UNDECIDED) {
    const open = first === UNDECIDED ? p : q;
    const sign = first === TAKEN || second === TAKEN ? 1 : -1;
    nodeAt(load<u32>(addresses + 4 * open)).terminalCapacity += 2 * sign * load<i32>(costs + 4 * open);
  }
}
