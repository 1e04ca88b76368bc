// Decides which pixels of the window a new piece takes (Kwatra et al.): first on a coarse grid, then pixel by pixel
// in a band along that outline. The seams that the piece would cover count in its favour.
import { flaw, seamCost, sharp, soft, stride, usable } from './atlas';
import { EMPTY, height, OUTSIDE, placed, width } from './canvas';
import { link, NODE_BYTES, nodeAt, separate, SOURCE } from '../../../../numeric/assembly/parts/max-flow';

const KEPT: u8 = 0;
const TAKEN: u8 = 1;
const OPEN: u8 = 2;

let origin: i32 = 0;
let addresses: usize = 0;
let nodes: usize = 0;

/** Sets a byte of `taken` to 1 for each pixel that the piece at `piece` should take. `room` holds 64 bytes a pixel. */
export function cut(piece: i32, step: i32, taken: usize, room: usize): void {
  origin = piece;
  const coarse = room;
  addresses = coarse + 4 * width * height;
  nodes = addresses + 4 * width * height;
  const columns = width / step;
  const rows = height / step;
  for (let j = 0; j < rows; j++) {
    for (let i = 0; i < columns; i++) {
      const isRim = i === 0 || j === 0 || i === columns - 1 || j === rows - 1;
      store<u8>(coarse + j * columns + i, settle(i * step + (step >> 1), j * step + (step >> 1), isRim ? KEPT : OPEN));
    }
  }
  decide(coarse, columns, rows, step, soft);

  for (let j = 0; j < rows; j++) {
    for (let i = 0; i < columns; i++) {
      const label = onOutline(coarse, columns, rows, i, j) ? OPEN : load<u8>(coarse + j * columns + i);
      const right = i === columns - 1 ? width : (i + 1) * step;
      for (let y = j * step, bottom = j === rows - 1 ? height : y + step; y < bottom; y++) {
        for (let x = i * step; x < right; x++) {
          const isRim = x === 0 || y === 0 || x === width - 1 || y === height - 1;
          store<u8>(taken + y * width + x, inline.always(settle(x, y, isRim ? KEPT : label)));
        }
      }
    }
  }
  decide(taken, width, height, 1, sharp);
}

/** A pixel's label where there is no choice, and otherwise `label`. */
function settle(x: i32, y: i32, label: u8): u8 {
  if (!load<u8>(usable + origin + y * stride + x)) return KEPT;
  return placed(x, y) === EMPTY ? TAKEN : label;
}

function onOutline(labels: usize, columns: i32, rows: i32, i: i32, j: i32): bool {
  const at = labels + j * columns + i;
  const label = load<u8>(at);
  if ((i > 0 && load<u8>(at - 1) !== label) || (i + 1 < columns && load<u8>(at + 1) !== label)) return true;
  return (j > 0 && load<u8>(at - columns) !== label) || (j + 1 < rows && load<u8>(at + columns) !== label);
}

/** Gives every `OPEN` label of a grid its best value. */
function decide(labels: usize, columns: i32, rows: i32, step: i32, plane: usize): void {
  let end = nodes;
  for (let i = 0; i < columns * rows; i++) {
    if (load<u8>(labels + i) !== OPEN) continue;
    store<usize>(addresses + 4 * i, end);
    end += NODE_BYTES;
  }
  memory.fill(nodes, 0, end - nodes);
  for (let j = 0, p = 0; j < rows; j++) {
    for (let i = 0; i < columns; i++, p++) {
      const x = i * step + (step >> 1);
      const y = j * step + (step >> 1);
      const label = load<u8>(labels + p);
      if (i + 1 < columns && (label | load<u8>(labels + p + 1)) & OPEN) join(labels, plane, p, p + 1, x, y, step, 0);
      if (j + 1 < rows && (label | load<u8>(labels + p + columns)) & OPEN) {
        join(labels, plane, p, p + columns, x, y, 0, step);
      }
    }
  }
  separate(nodes, end);
  for (let i = 0; i < columns * rows; i++) {
    if (load<u8>(labels + i) !== OPEN) continue;
    store<u8>(labels + i, nodeAt(load<usize>(addresses + 4 * i)).tree === SOURCE ? TAKEN : KEPT);
  }
}

/** Adds the costs between the grid's points `p`, at (x, y), and `q`. A node's supply is the cost of keeping it. */
function join(labels: usize, plane: usize, p: i32, q: i32, x: i32, y: i32, dx: i32, dy: i32): void {
  const first = placed(x, y);
  const second = placed(x + dx, y + dy);
  if (first === OUTSIDE || second === OUTSIDE) return;
  const delta = dy * stride + dx;
  const fresh = origin + y * stride + x;
  const isWhole = first === second - delta;
  const keepFirst = first === EMPTY ? 0 : seamCost(plane, first, fresh, delta);
  const keepSecond = isWhole ? keepFirst : second === EMPTY ? 0 : seamCost(plane, second - delta, fresh, delta);
  let keepBoth = 0;
  if (!isWhole && first !== EMPTY && second !== EMPTY) {
    // A cut can only express costs that obey the triangle inequality.
    keepBoth = min(keepFirst + keepSecond, seamCost(plane, first, second - delta, delta));
  }
  const from = load<usize>(addresses + 4 * p);
  const to = load<usize>(addresses + 4 * q);
  const firstLabel = load<u8>(labels + p);
  const secondLabel = load<u8>(labels + q);
  if (firstLabel !== OPEN) nodeAt(to).supply += firstLabel === TAKEN ? keepSecond : keepBoth - keepFirst;
  else if (secondLabel !== OPEN) nodeAt(from).supply += secondLabel === TAKEN ? keepFirst : keepBoth - keepSecond;
  else {
    const share = min(keepFirst, max(keepBoth >> 1, keepBoth - keepSecond));
    nodeAt(from).supply += share;
    nodeAt(to).supply += keepBoth - share;
    link(from, dx ? 0 : 2, to, keepSecond - keepBoth + share, keepFirst - share);
  }
}

/** By how much the last cut would lower the cost of the seams. */
export function gain(taken: usize): f64 {
  let sum: f64 = 0;
  for (let y = 0; y + 1 < height; y++) {
    for (let x = 0; x + 1 < width; x++) {
      const at = taken + y * width + x;
      const isTaken = load<u8>(at);
      const fresh = origin + y * stride + x;
      if (isTaken | load<u8>(at + 1)) {
        sum += inline.always(saving(placed(x, y), placed(x + 1, y), fresh, 1, isTaken, load<u8>(at + 1)));
      }
      if (isTaken | load<u8>(at + width)) {
        sum += inline.always(saving(placed(x, y), placed(x, y + 1), fresh, stride, isTaken, load<u8>(at + width)));
      }
    }
  }
  return sum;
}

function saving(first: i32, second: i32, fresh: i32, delta: i32, firstTaken: u8, secondTaken: u8): i32 {
  if (first <= 0 || second <= 0) return 0;
  const before = first === second - delta ? 0 : flaw(first, second - delta, delta);
  return firstTaken && secondTaken ? before : before - flaw(firstTaken ? second - delta : first, fresh, delta);
}
