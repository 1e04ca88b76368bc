import { CELL_BIAS, CELL_COST, CELL_SAY, CERTAIN, CROWD_SHIFT, IDLE, RADIUS, SIDE } from '../../layout';
import { randomBelow, seedRandom } from './random';
import * as scene from './scene';
import { cellAt, cornerOf, matchOf, setMatch } from './scene';

/** Outweighs any difference between patches, so that a flawed source is a last resort. */
const FLAW_COST: f32 = 1e7;
const NO_MATCH = -1;
/** A patch's rows in the order they are compared, from the last hexadecimal digit to the first. */
const ROW_ORDER = 0x6420513;

// The cell being searched.
let patch: usize = 0;
let patchWeights: usize = 0;
let perWeight: f32 = 0;
let perWeightOfOne: f32 = 0;
let perWeightOfThree: f32 = 0;
let coherence: f32 = 0;
let centreX = 0;
let centreY = 0;
// What its four neighbours suggest.
let left = 0;
let right = 0;
let above = 0;
let below = 0;
let best = 0;
let bestScore: f32 = 0;
let bestCost: f32 = 0;
let bestSum = i32x4.splat(0);

/** A match in one word. */
function pack(x: i32, y: i32): i32 {
  const inside = x >= RADIUS && y >= RADIUS && x < scene.sourceWidth - RADIUS && y < scene.sourceHeight - RADIUS;
  return inside ? (y << 16) | x : NO_MATCH;
}

/** Improves the cells of rows `from` to `to`. Cells of other rows are read as they were before the sweep. */
export function sweep(from: i32, to: i32, backward: bool, seed: u32): void {
  seedRandom(seed);
  for (let j = from; j < to; j++) {
    const row = backward ? from + to - 1 - j : j;
    for (let i = 0; i < scene.columns; i++) {
      const column = backward ? scene.columns - 1 - i : i;
      const cell = cellAt(scene.cells, column, row);
      if (matchOf(cell) === IDLE) continue;
      left = suggestion(scene.cells, column, row, -1, 0);
      right = suggestion(scene.cells, column, row, 1, 0);
      above = suggestion(row > from ? scene.cells : scene.cellsBefore, column, row, 0, -1);
      below = suggestion(row + 1 < to ? scene.cells : scene.cellsBefore, column, row, 0, 1);
      improve(cell, column * scene.step, row * scene.step);
    }
  }
}

/** Where this cell would copy from if it carried on a neighbour's piece. */
function suggestion(field: usize, column: i32, row: i32, across: i32, down: i32): i32 {
  const dx = across * scene.step;
  const dy = down * scene.step;
  column += across;
  row += down;
  if (<u32>column >= <u32>scene.columns || <u32>row >= <u32>scene.rows) return NO_MATCH;
  const match = matchOf(cellAt(field, column, row));
  return match === IDLE ? NO_MATCH : pack((match & 0xffff) - dx, (match >> 16) - dy);
}

function improve(cell: usize, x: i32, y: i32): void {
  const trust = aim(x, y);
  if (trust < scene.leastWeight) return;
  coherence = scene.coherence * max<f32>(0, <f32>1 - scene.rimFreedom * trust);
  const current = matchOf(cell);
  best = NO_MATCH;
  bestScore = Infinity;
  consider(current);
  if (left !== current) consider(left);
  if (right !== current && right !== left) consider(right);
  if (above !== current && above !== left && above !== right) consider(above);
  if (below !== current && below !== left && below !== right && below !== above) consider(below);
  for (let jump = 0; jump < scene.jumps; jump++) {
    if (scene.nearness > 0 && jump & 1) consider(around(centreX, centreY, 8 << randomBelow(3)));
    else consider(load<i32>(scene.spots + 4 * randomBelow(scene.spotCount)));
  }
  for (let radius = scene.reach; radius > 0; radius >>= 1) consider(around(best & 0xffff, best >> 16, radius));
  settle(cell, trust);
}

function around(x: i32, y: i32, radius: i32): i32 {
  x += randomBelow(2 * radius + 1) - radius;
  return pack(x, y + randomBelow(2 * radius + 1) - radius);
}

/** Turns to the patch with its top left at (x, y), and returns its mean weight, from 0 to 1. */
function aim(x: i32, y: i32): f32 {
  patch = scene.canvas + 16 * (y * scene.canvasWidth + x);
  patchWeights = scene.weights + 2 * (y * scene.canvasWidth + x);
  centreX = x + RADIUS + scene.homeX;
  centreY = y + RADIUS + scene.homeY;
  let total = 0;
  let one = 0;
  let three = 0;
  for (let row = 0; row < SIDE; row++) {
    const pairs = i32x4.dot_i16x8_s(
      v128.load(patchWeights + 2 * row * scene.canvasWidth),
      i16x8(1, 1, 1, 1, 1, 1, 1, 0),
    );
    const sum =
      i32x4.extract_lane(pairs, 0) +
      i32x4.extract_lane(pairs, 1) +
      i32x4.extract_lane(pairs, 2) +
      i32x4.extract_lane(pairs, 3);
    total += sum;
    if (row === RADIUS) one = sum;
    if (row & 1) three += sum;
  }
  perWeight = <f32>CERTAIN / <f32>max(total, 1);
  perWeightOfOne = <f32>CERTAIN / <f32>max(one, 1);
  perWeightOfThree = <f32>CERTAIN / <f32>max(three, 1);
  return <f32>total / <f32>(SIDE * SIDE * CERTAIN);
}

/** Keeps the match if it scores best so far. Preferences multiply the difference, so contrast does not sway them. */
function consider(match: i32): void {
  if (match === NO_MATCH || match === best) return;
  const x = match & 0xffff;
  const y = match >> 16;
  const toll = FLAW_COST * <f32>max(0, <i32>load<u8>(scene.flaws + y * scene.sourceWidth + x) - scene.flawsAllowed);
  if (toll >= bestScore) return;
  const strangers = i32(match !== left) + i32(match !== right) + i32(match !== above) + i32(match !== below);
  const dx = <f32>(x - centreX);
  const dy = <f32>(y - centreY);
  let factor: f32 = (1 + coherence * <f32>strangers) * (1 + scene.nearness * sqrt<f32>(dx * dx + dy * dy));
  if (scene.crowd) {
    const block = (y >> CROWD_SHIFT) * ((scene.sourceWidth >> CROWD_SHIFT) + 1) + (x >> CROWD_SHIFT);
    factor *= 1 + load<f32>(scene.crowd + 4 * block);
  }

  const corner = inline.always(cornerOf(match));
  let squares = i32x4.splat(0);
  let sum = i16x8.splat(0);
  // No further pixel can lower the share of the cost that some rows have, so one or three often settle the matter.
  for (let done = 0; done < SIDE; done++) {
    if (done === 1 || done === 3) {
      const least = inline.always(costOf(squares, sum, done === 1 ? perWeightOfOne : perWeightOfThree));
      if ((least + scene.floor) * factor + toll >= bestScore) return;
    }
    const row = (ROW_ORDER >> (4 * done)) & 7;
    const from = corner + 16 * row * scene.sourceWidth;
    const to = patch + 16 * row * scene.canvasWidth;
    const weight = patchWeights + 2 * row * scene.canvasWidth;
    for (let k = 0; k < SIDE; k++) {
      const difference = i16x8.sub(v128.load(to + 16 * k), v128.load(from + 16 * k));
      const weighted = i16x8.q15mulr_sat_s(difference, v128.load16_splat(weight + 2 * k));
      squares = i32x4.add(squares, i32x4.dot_i16x8_s(difference, weighted));
      sum = i16x8.add(sum, weighted);
    }
  }
  const cost = costOf(squares, sum, perWeight) + scene.floor;
  const score = cost * factor + toll;
  if (score >= bestScore) return;
  best = match;
  bestScore = score;
  bestCost = cost;
  bestSum = sum;
}

/** The weighted mean squared difference, less the tolerated share of what a shift in colour would remove. */
function costOf(squares: v128, sum: v128, perSummed: f32): f32 {
  const forgiven = scene.tolerance * perSummed;
  const shift = f32x4.mul(f32x4.convert_i32x4_s(i32x4.dot_i16x8_s(sum, sum)), f32x4(forgiven, forgiven, 0, 0));
  const pairs = f32x4.sub(f32x4.convert_i32x4_s(squares), shift);
  const colour = f32x4.extract_lane(pairs, 0) + scene.chroma * f32x4.extract_lane(pairs, 1);
  const texture = scene.fineGrain * f32x4.extract_lane(pairs, 2) + scene.grain * f32x4.extract_lane(pairs, 3);
  return max<f32>(0, colour + texture) * perWeight;
}

/** A cell's say in the vote grows with what it knows, and falls with its difference. */
function settle(cell: usize, trust: f32): void {
  setMatch(cell, best);
  store<f32>(cell, bestCost, 4 * CELL_COST);
  store<f32>(cell, ((trust + 1e-3) * (trust + 1e-3)) / bestCost, 4 * CELL_SAY);
  const shift = f32x4.mul(
    f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_s(bestSum)),
    f32x4.splat(scene.tolerance * perWeight),
  );
  v128.store(cell, shift, 4 * CELL_BIAS);
}
