// Builds the Poisson system for a window of a collage, a row at a time. The sources are not in this memory, so
// `listCuts` lists the pixels that it needs, the caller reads them, and `addCuts` adds the cuts to the system.
// The lists are laid out in ../../layout.ts. Pixel (x, y) of the window is cell (x + 1, y + 1) of the grid.
import { cellOffset, rowWord } from '../../../../numeric/poisson/assembly/parts/span-grid';
import {
  CELL_BYTES,
  CELL_FLOATS,
  LAMBDA_OFFSET,
  ROW_STORED_END,
  ROW_STORED_FIRST,
  WEIGHT_DOWN_OFFSET,
  WEIGHT_RIGHT_OFFSET,
} from '../../../../numeric/poisson/layout';
import { Ptr } from '../../../../runtime/assembly/parts/pointer';
import {
  CUT_AFTER,
  CUT_BEFORE,
  CUT_FLAGS,
  CUT_READS,
  CUT_WORDS,
  READ_AFTER,
  READ_BACKWARD,
  READ_BEFORE,
  READ_FORWARD,
  READ_POSITION,
  READ_SOURCE,
  READ_WORDS,
  SIZE_AREA,
  SIZE_WIDTH,
  SIZE_WORDS,
} from '../../layout';

const WORD_BYTES = sizeof<i32>();
const READ_BYTES = WORD_BYTES * READ_WORDS;

// A cut's flags. A pixel has moved if it is not `IN_PLACE`.
const DOWNWARD = 1;
const BEFORE_MOVED = 2;
const AFTER_MOVED = 4;

/** A cut on the rim weighs more than one between patches, as one of its sides is known to be right. */
const RIM_WEIGHT: f32 = 2;
/** An edge inside a patch weighs at least this, or the solver would need more steps. */
const MIN_WEIGHT: f32 = 0.05;

/* eslint-disable prefer-const -- the caller sets these through `setUniforms` */
export let rows: Ptr<i32> = 0;
export let weights: Ptr<f32> = 0;
export let rhs: Ptr<f32> = 0;
/** The source map's `input` for each pixel of the window, and its `position` for each cell of the grid. */
export let inputs: Ptr<u8> = 0;
export let positions: Ptr<u32> = 0;
/** For each cell of the grid, the guide's brightness, or 0 for no such plane, and the step in it that halves an edge's weight. */
export let brightness: Ptr<f32> = 0;
export let outlineStep: f32 = 1;
/** The window's size. */
export let width: i32 = 0;
export let height: i32 = 0;
/** For each x of the window, that of the map. */
export let columns: Ptr<i32> = 0;
export let sourceSizes: Ptr<i32> = 0;
export let cuts: Ptr<i32> = 0;
export let reads: Ptr<i32> = 0;
/** Multiplies the weight of every cut. */
export let cutWeight: f32 = 1;
/** How many times more a mismatch of hue counts than one of brightness. */
export let hueWeight: f32 = 1;
/** If not 0, a correction for each cell of the guides, which a cut's weight takes as made. */
export let light: Ptr<f32> = 0;
/* eslint-enable prefer-const */

let cutCount = 0;

/**
 * Adds `lambda` to the moved pixels of row `y`, weighs the edges inside a patch, and lists the other edges
 * to the right and downward as cuts. Returns their count. `start` and `startBelow` are the positions at which this row
 * and the next begin in the map.
 */
export function listCuts(y: i32, start: i32, startBelow: i32, lambda: f32): i32 {
  cutCount = 0;
  const end = min(width, rowWord(rows, y + 1, ROW_STORED_END) - 1);
  for (let x = max(0, rowWord(rows, y + 1, ROW_STORED_FIRST) - 1); x < end; x++) {
    const input = <i32>load<u8>(inputs + y * width + x);
    const cell = cellOffset(rows, x + 1, y + 1);
    const column = load<i32>(columns + WORD_BYTES * x);
    if (input) store<f32>(weights + cell, load<f32>(weights + cell, LAMBDA_OFFSET) + lambda, LAMBDA_OFFSET);
    if (x + 1 < width) {
      const right = <i32>load<u8>(inputs + y * width + x + 1);
      if (input | right) {
        const nextColumn = load<i32>(columns + WORD_BYTES * x, WORD_BYTES);
        addEdge(false, input, cell, start + column, right, cell + CELL_BYTES, start + nextColumn);
      }
    }
    if (y + 1 < height) {
      const below = <i32>load<u8>(inputs + (y + 1) * width + x);
      if (input | below) {
        addEdge(true, input, cell, start + column, below, cellOffset(rows, x + 1, y + 2), startBelow + column);
      }
    }
  }
  return cutCount;
}

/** `from` and `to` are the two pixels' positions in the map, which are also where they come from if they stay. */
function addEdge(down: bool, input: i32, cell: i32, from: i32, nextInput: i32, nextCell: i32, to: i32): void {
  // `positions` has one word for a cell, where the other arrays have `CELL_FLOATS`.
  if (input) from = load<i32>(positions + <u32>cell / CELL_FLOATS);
  if (nextInput) to = load<i32>(positions + <u32>nextCell / CELL_FLOATS);
  const forward = stepInSource(input, from, down, 1);
  if (input === nextInput && forward === to) {
    const step: f32 = brightness
      ? (load<f32>(brightness + <u32>nextCell / CELL_FLOATS) - load<f32>(brightness + <u32>cell / CELL_FLOATS)) /
        outlineStep
      : 0;
    // A NaN in a float picture gives the least weight.
    const weight: f32 = 1 / (1 + step * step * step * step);
    store<f32>(
      weights + cell + (down ? WEIGHT_DOWN_OFFSET : WEIGHT_RIGHT_OFFSET),
      weight > MIN_WEIGHT ? weight : MIN_WEIGHT,
    );
    return;
  }
  const cut = cuts + WORD_BYTES * CUT_WORDS * cutCount;
  const flags = (down ? DOWNWARD : 0) | (input ? BEFORE_MOVED : 0) | (nextInput ? AFTER_MOVED : 0);
  store<i32>(cut, cell, WORD_BYTES * CUT_BEFORE);
  store<i32>(cut, nextCell, WORD_BYTES * CUT_AFTER);
  store<i32>(cut, flags, WORD_BYTES * CUT_FLAGS);
  const source = max(0, input - 1);
  const nextSource = max(0, nextInput - 1);
  const cutReads = reads + READ_BYTES * CUT_READS * cutCount++;
  inline.always(setRead(cutReads, READ_BEFORE, source, from));
  inline.always(setRead(cutReads, READ_AFTER, nextSource, to));
  inline.always(setRead(cutReads, READ_FORWARD, source, forward));
  inline.always(setRead(cutReads, READ_BACKWARD, nextSource, stepInSource(nextInput, to, down, -1)));
}

function setRead(cutReads: Ptr<i32>, read: i32, source: i32, position: i32): void {
  store<i32>(cutReads + READ_BYTES * read, source, WORD_BYTES * READ_SOURCE);
  store<i32>(cutReads + READ_BYTES * read, position, WORD_BYTES * READ_POSITION);
}

function wasRead(cutReads: Ptr<i32>, read: i32): bool {
  return load<i32>(cutReads + READ_BYTES * read, WORD_BYTES * READ_POSITION) >= 0;
}

/** The position one step forward (`sign` 1) or backward (-1) in a moved pixel's source, or -1 if there is none. */
function stepInSource(input: i32, position: i32, down: bool, sign: i32): i32 {
  if (!input) return -1;
  const size = sourceSizes + WORD_BYTES * SIZE_WORDS * (input - 1);
  const sourceWidth = load<i32>(size, WORD_BYTES * SIZE_WIDTH);
  const next = position + sign * (down ? sourceWidth : 1);
  if (!down && max(position, next) % sourceWidth === 0) return -1;
  return <u32>next < load<u32>(size, WORD_BYTES * SIZE_AREA) ? next : -1;
}

/**
 * Adds the listed cuts to the system, and returns how many had both pixels readable. `values` and `guides` hold the
 * answers to the reads. The mismatch in `values` is what gets corrected, and that in `guides` sets the cut's weight.
 */
export function addCuts(values: Ptr<f32>, guides: Ptr<f32>, colours: i32, edge: f32, rimEdge: f32): i32 {
  let added = 0;
  for (let k = 0; k < cutCount; k++) {
    const cutReads = reads + READ_BYTES * CUT_READS * k;
    if (!inline.always(wasRead(cutReads, READ_BEFORE)) || !inline.always(wasRead(cutReads, READ_AFTER))) continue;
    const cut = cuts + WORD_BYTES * CUT_WORDS * k;
    const before = load<i32>(cut, WORD_BYTES * CUT_BEFORE);
    const after = load<i32>(cut, WORD_BYTES * CUT_AFTER);
    const flags = load<i32>(cut, WORD_BYTES * CUT_FLAGS);
    const answers = CELL_BYTES * CUT_READS * k;
    const onRim = !(flags & BEFORE_MOVED) || !(flags & AFTER_MOVED);
    let unexplained = mismatch(cutReads, guides + answers);
    if (light && flags & BEFORE_MOVED) unexplained = f32x4.add(unexplained, v128.load(light + before));
    if (light && flags & AFTER_MOVED) unexplained = f32x4.sub(unexplained, v128.load(light + after));
    const colour = f32x4.add(
      v128.load(guides + answers, CELL_BYTES * READ_BEFORE),
      v128.load(guides + answers, CELL_BYTES * READ_AFTER),
    );
    const robust = cutWeight * robustWeight(unexplained, colour, colours, onRim ? rimEdge : edge);
    const weight = onRim ? robust * RIM_WEIGHT : robust;
    // A pixel that stays has a correction of 0 (a Dirichlet boundary), so an edge to it adds to the other's lambda.
    const lane = onRim
      ? weights + (flags & BEFORE_MOVED ? before : after) + LAMBDA_OFFSET
      : weights + before + (flags & DOWNWARD ? WEIGHT_DOWN_OFFSET : WEIGHT_RIGHT_OFFSET);
    store<f32>(lane, load<f32>(lane) + weight);
    const term = f32x4.mul(f32x4.splat(weight), mismatch(cutReads, values + answers));
    if (flags & BEFORE_MOVED) v128.store(rhs + before, f32x4.sub(v128.load(rhs + before), term));
    if (flags & AFTER_MOVED) v128.store(rhs + after, f32x4.add(v128.load(rhs + after), term));
    added++;
  }
  return added;
}

/** What must be added to the gradient across a cut to make it the mean of the two patches' own gradients there. */
function mismatch(cutReads: Ptr<i32>, answers: Ptr<f32>): v128 {
  const before = v128.load(answers, CELL_BYTES * READ_BEFORE);
  const after = v128.load(answers, CELL_BYTES * READ_AFTER);
  const hasForward = inline.always(wasRead(cutReads, READ_FORWARD));
  const hasBackward = inline.always(wasRead(cutReads, READ_BACKWARD));
  let gradient = f32x4.splat(0);
  if (hasForward) gradient = f32x4.sub(v128.load(answers, CELL_BYTES * READ_FORWARD), before);
  if (hasBackward) gradient = f32x4.add(gradient, f32x4.sub(after, v128.load(answers, CELL_BYTES * READ_BACKWARD)));
  if (hasForward && hasBackward) gradient = f32x4.mul(gradient, f32x4.splat(0.5));
  const difference = f32x4.sub(gradient, f32x4.sub(after, before));
  // A NaN or an infinity in a float picture would otherwise fill the whole solution.
  return v128.and(difference, f32x4.lt(f32x4.abs(difference), f32x4.splat(Infinity)));
}

/**
 * Falls from 1 to almost 0 as the mismatch's root mean square rises to `edge`, like Tukey's biweight with a flatter top.
 * A large mismatch is the outline of an object and not a seam, and even a small weight along it would tint the fill.
 */
function robustWeight(difference: v128, colour: v128, colours: i32, edge: f32): f32 {
  const squares = f32x4.mul(difference, difference);
  let sum = f32x4.extract_lane(squares, 0);
  if (colours > 1) sum += f32x4.extract_lane(squares, 1) + f32x4.extract_lane(squares, 2);
  if (colours > 1 && hueWeight !== 1) {
    // Light scales a colour, so the hue's part is what is at right angles to it. Near black, grey stands in for that.
    const direction = f32x4.add(colour, f32x4.splat(edge));
    const along = dotOfColours(difference, direction);
    const ofHue = sum - (along * along) / dotOfColours(direction, direction);
    if (ofHue > 0) sum += (hueWeight * hueWeight - 1) * ofHue;
  }
  const squaredRatio = sum / (<f32>colours * edge * edge);
  const falloff = max<f32>(0, 1 - squaredRatio * squaredRatio);
  return falloff * falloff + 1e-4;
}

function dotOfColours(a: v128, b: v128): f32 {
  const products = f32x4.mul(a, b);
  return f32x4.extract_lane(products, 0) + f32x4.extract_lane(products, 1) + f32x4.extract_lane(products, 2);
}
