// Writes the equations for a window of a collage, a row at a time. The sources are not in this memory, so `listCuts`
// asks for reads, two words each: a source, and a position in it or -1. The caller answers, and calls `joinCuts`.
import { CUT_READS, CUT_WORDS, ROW_STORED_END, ROW_STORED_FIRST } from '../../layout';
import { offset, word } from './grid';

const DOWNWARD = 1;
const BEFORE_MOVED = 2;
const AFTER_MOVED = 4;
/** The rim holds more firmly than a cut between pieces, as one of its sides is true. */
const RIM_WEIGHT: f32 = 2;

// What the loops work on. The caller sets these by name.
/* eslint-disable prefer-const */
export let rows: usize = 0;
export let links: usize = 0;
export let loads: usize = 0;
/** The map's inputs in the window, and its positions for each cell of the grid. */
export let inputs: usize = 0;
export let positions: usize = 0;
export let width: i32 = 0;
export let height: i32 = 0;
/** For each x of the window, that of the map. */
export let columns: usize = 0;
/** For each source, its width and its count of pixels. */
export let sizes: usize = 0;
export let cuts: usize = 0;
export let reads: usize = 0;
/* eslint-enable prefer-const */

let count = 0;

/**
 * Ties the moved pixels of row `y` to zero, links those of one piece, and returns the count of cuts to the right and
 * below. `start` and `startBelow` are the positions at which this row and the next begin in the map.
 */
export function listCuts(y: i32, start: i32, startBelow: i32, tie: f32): i32 {
  count = 0;
  const end = min(width, word(rows, y + 1, ROW_STORED_END) - 1);
  for (let x = max(0, word(rows, y + 1, ROW_STORED_FIRST) - 1); x < end; x++) {
    const input = <i32>load<u8>(inputs + y * width + x);
    const cell = offset(rows, x + 1, y + 1);
    const column = load<i32>(columns + 4 * x);
    if (input) store<f32>(links + cell, load<f32>(links + cell, 8) + tie, 8);
    if (x + 1 < width) {
      const right = <i32>load<u8>(inputs + y * width + x + 1);
      if (input | right) link(0, input, cell, start + column, right, cell + 16, start + load<i32>(columns + 4 * x, 4));
    }
    if (y + 1 < height) {
      const below = <i32>load<u8>(inputs + (y + 1) * width + x);
      if (input | below) link(1, input, cell, start + column, below, offset(rows, x + 1, y + 2), startBelow + column);
    }
  }
  return count;
}

/** `from` and `to` are the two pixels' own positions, which count if they are in place. */
function link(down: i32, input: i32, cell: i32, from: i32, nextInput: i32, nextCell: i32, to: i32): void {
  if (input) from = load<i32>(positions + (cell >> 2));
  if (nextInput) to = load<i32>(positions + (nextCell >> 2));
  const onward = beyond(input, from, down, 1);
  if (input === nextInput && onward === to) {
    store<f32>(links + cell + 4 * down, 1);
    return;
  }
  const cut = cuts + 4 * CUT_WORDS * count;
  store<i32>(cut, cell);
  store<i32>(cut, nextCell, 4);
  store<i32>(cut, (down ? DOWNWARD : 0) | (input ? BEFORE_MOVED : 0) | (nextInput ? AFTER_MOVED : 0), 8);
  const source = max(0, input - 1);
  const nextSource = max(0, nextInput - 1);
  const read = reads + 8 * CUT_READS * count++;
  v128.store(read, i32x4(source, from, nextSource, to));
  v128.store(read, i32x4(source, onward, nextSource, beyond(nextInput, to, down, -1)), 16);
}

/** The position one step further in a moved pixel's source, or -1. */
function beyond(input: i32, position: i32, down: i32, sign: i32): i32 {
  if (!input) return -1;
  const sourceWidth = load<i32>(sizes + 8 * (input - 1));
  const next = position + sign * (down ? sourceWidth : 1);
  if (!down && max(position, next) % sourceWidth === 0) return -1;
  return <u32>next < load<u32>(sizes + 8 * (input - 1), 4) ? next : -1;
}

/**
 * Adds the listed cuts to the equations, and returns how many could be read. `values` and `guides` hold four floats for
 * each read. A mismatch whose root mean square over the guide's `colours` reaches its edge is left alone.
 */
export function joinCuts(values: usize, guides: usize, colours: i32, edge: f32, rimEdge: f32): i32 {
  let joined = 0;
  for (let k = 0; k < count; k++) {
    const read = reads + 8 * CUT_READS * k;
    if (load<i32>(read, 4) < 0 || load<i32>(read, 12) < 0) continue;
    const cut = cuts + 4 * CUT_WORDS * k;
    const before = load<i32>(cut);
    const after = load<i32>(cut, 4);
    const flags = load<i32>(cut, 8);
    const inside = (flags & BEFORE_MOVED) !== 0 && (flags & AFTER_MOVED) !== 0;
    const firmness = stiffness(mismatch(read, guides + 16 * CUT_READS * k), colours, inside ? edge : rimEdge);
    const weight = inside ? firmness : firmness * RIM_WEIGHT;
    const at = links + (inside ? before + 4 * (flags & DOWNWARD) : (flags & BEFORE_MOVED ? before : after) + 8);
    store<f32>(at, load<f32>(at) + weight);
    const pull = f32x4.mul(f32x4.splat(weight), mismatch(read, values + 16 * CUT_READS * k));
    if (flags & BEFORE_MOVED) v128.store(loads + before, f32x4.sub(v128.load(loads + before), pull));
    if (flags & AFTER_MOVED) v128.store(loads + after, f32x4.add(v128.load(loads + after), pull));
    joined++;
  }
  return joined;
}

/** What must be added to the step across a cut to make it the mean of the steps that the two pieces have there. */
function mismatch(read: usize, values: usize): v128 {
  const before = v128.load(values);
  const after = v128.load(values, 16);
  const hasOnward = load<i32>(read, 20) >= 0;
  const hasBackward = load<i32>(read, 28) >= 0;
  let step = f32x4.splat(0);
  if (hasOnward) step = f32x4.sub(v128.load(values, 32), before);
  if (hasBackward) step = f32x4.add(step, f32x4.sub(after, v128.load(values, 48)));
  if (hasOnward && hasBackward) step = f32x4.mul(step, f32x4.splat(0.5));
  const lacking = f32x4.sub(step, f32x4.sub(after, before));
  return v128.and(lacking, f32x4.lt(f32x4.abs(lacking), f32x4.splat(Infinity)));
}

/** A great mismatch is an edge between two things and not a seam, so it gives way and does not bleed. */
function stiffness(lacking: v128, colours: i32, edge: f32): f32 {
  const squares = f32x4.mul(lacking, lacking);
  let sum = f32x4.extract_lane(squares, 0);
  if (colours > 1) sum += f32x4.extract_lane(squares, 1) + f32x4.extract_lane(squares, 2);
  const share = sum / (<f32>colours * edge * edge);
  // It must fall to nothing, as even a faint hold along a whole object would tint the fill.
  const slack = max<f32>(0, 1 - share * share);
  return slack * slack + 1e-4;
}
