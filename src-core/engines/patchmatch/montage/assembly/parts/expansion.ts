// Alpha expansion (Boykov, Veksler and Zabih 2001): a minimum cut decides which cells change to one piece.
import { addEdge, maxFlow, NODE_BYTES, nodeAt, SOURCE } from '../../../../../numeric/assembly/parts/max-flow';
import { Ptr } from '../../../../../runtime/assembly/parts/pointer';
import { CELL } from '../../layout';
import { cellCount, columnOf, covers, holeCount, rowOf, slotAt } from './grid';
import { mismatch } from './seam';

/** A node, its address, and the mismatch between the new piece and the present one. */
export const GRAPH_BYTES_PER_CELL: i32 = NODE_BYTES + 8;
/** Every seam costs this much for each pixel, and this much where the two pieces do not overlap. */
const SEAM: f32 = 1.5;
const UNTESTED: f32 = 40;
/** Capacities are whole numbers of this fraction of a cost. */
const RESOLUTION: f32 = 16;

/** The cost of the side between two cells, from the mismatch in each. */
function seamCost(first: f32, second: f32): i32 {
  const mean = first < 0 ? (second < 0 ? UNTESTED : second) : second < 0 ? first : 0.5 * (first + second);
  return <i32>(RESOLUTION * <f32>CELL * (SEAM + mean));
}

function addGain(node: usize, gain: i32): void {
  nodeAt(node).terminalCapacity += gain;
}

/** Gives `piece` the cells for which that lowers the cost most. `labels` is 0 on the ring. */
export function expand(piece: i32, unary: Ptr<f32>, labels: Ptr<u8>, graph: Ptr<u8>): void {
  const addresses = graph;
  const mismatches = addresses + 4 * cellCount;
  const nodes = mismatches + 4 * cellCount;
  let end = nodes;
  for (let slot = 0; slot < cellCount; slot++) {
    const label = <i32>load<u8>(labels + slot);
    const isFree = slot < holeCount && label !== piece && covers(piece, slot);
    store<usize>(addresses + 4 * slot, isFree ? end : 0);
    if (!isFree) continue;
    store<f32>(mismatches + 4 * slot, mismatch(piece, label, slot));
    for (let at = 0; at < NODE_BYTES; at += 8) store<u64>(end + at, 0);
    const gain = load<f32>(unary + 4 * (label * holeCount + slot)) - load<f32>(unary + 4 * (piece * holeCount + slot));
    // The source's side of the cut takes the piece.
    addGain(end, <i32>(RESOLUTION * gain));
    end += NODE_BYTES;
  }

  for (let slot = 0; slot < holeCount; slot++) {
    const node = load<usize>(addresses + 4 * slot);
    if (!node) continue;
    const label = <i32>load<u8>(labels + slot);
    const here = load<f32>(mismatches + 4 * slot);
    for (let side = 0; side < 4; side++) {
      const other = slotAt(columnOf(slot) + (side < 2 ? 1 - 2 * side : 0), rowOf(slot) + (side < 2 ? 0 : 5 - 2 * side));
      if (other < 0) continue;
      const otherNode = load<usize>(addresses + 4 * other);
      if (otherNode && side & 1) continue;
      const otherLabel = <i32>load<u8>(labels + other);
      if (otherLabel === label) {
        const cost = seamCost(here, otherNode ? load<f32>(mismatches + 4 * other) : mismatch(piece, label, other));
        if (otherNode) addEdge(node, side, otherNode, cost, cost);
        else addGain(node, -cost);
        continue;
      }
      const now = seamCost(mismatch(label, otherLabel, slot), mismatch(label, otherLabel, other));
      const ifThis =
        otherLabel === piece ? 0 : seamCost(mismatch(piece, otherLabel, slot), mismatch(piece, otherLabel, other));
      if (!otherNode) {
        addGain(node, now - ifThis);
        continue;
      }
      // The cost is not quite a metric, so the present seam is taken to cost no more than a cut can express.
      const ifOther = seamCost(here, mismatch(piece, label, other));
      const capped = min(now, ifThis + ifOther);
      const capacity = (ifThis + ifOther - capped) >> 1;
      addGain(node, capped + capacity - ifThis);
      addGain(otherNode, capped + capacity - ifOther);
      addEdge(node, side, otherNode, capacity, capacity);
    }
  }

  maxFlow(nodes, end);
  for (let slot = 0; slot < holeCount; slot++) {
    const node = load<usize>(addresses + 4 * slot);
    if (node && nodeAt(node).tree === SOURCE) store<u8>(labels + slot, piece);
  }
}
