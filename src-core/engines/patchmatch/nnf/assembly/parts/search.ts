import { Ptr } from '../../../../../runtime/assembly/parts/pointer';
import {
  FULL_WEIGHT,
  INACTIVE,
  NNF_BIAS,
  NNF_COST,
  NNF_VOTE_WEIGHT,
  PIXEL_BYTES,
  RADIUS,
  REUSE_BLOCK_SHIFT,
  SIDE,
  ZONES,
} from '../../layout';
import { randomBelow, seedRandom } from './random';
import * as uniforms from './uniforms';
import { entryAt, cornerOf, matchOf, setMatch } from './uniforms';

/** Outweighs any difference between patches, so that a source patch with invalid pixels is a last resort. */
const INVALID_PIXEL_COST: f32 = 1e7;
const NO_MATCH = -1;
/** A patch's rows in the order they are compared, from the last hexadecimal digit to the first. */
const ROW_ORDER = 0x6420513;

// The patch being searched.
let patch: usize = 0;
let patchWeights: usize = 0;
// 1 over the sum of the weights: of all its rows, of the first that is compared, and of the first three.
let perWeight: f32 = 0;
let perWeightOfOne: f32 = 0;
let perWeightOfThree: f32 = 0;
let coherence: f32 = 0;
let centreX = 0;
let centreY = 0;
let zone = 0;
let noveltyWeight: f32 = 0;
// The matches that its four neighbours propagate.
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
  const inside = x >= RADIUS && y >= RADIUS && x < uniforms.sourceWidth - RADIUS && y < uniforms.sourceHeight - RADIUS;
  return inside ? (y << 16) | x : NO_MATCH;
}

/** Improves the patches of rows `from` to `to`. Patches of other rows are read as they were before the pass. */
export function patchMatchPass(from: i32, to: i32, backward: bool, seed: u32): void {
  seedRandom(seed);
  for (let j = from; j < to; j++) {
    const row = backward ? from + to - 1 - j : j;
    for (let i = 0; i < uniforms.columns; i++) {
      const column = backward ? uniforms.columns - 1 - i : i;
      const entry = entryAt(uniforms.nnf, column, row);
      if (matchOf(entry) === INACTIVE) continue;
      left = propagated(uniforms.nnf, column, row, -1, 0);
      right = propagated(uniforms.nnf, column, row, 1, 0);
      above = propagated(row > from ? uniforms.nnf : uniforms.previousNnf, column, row, 0, -1);
      below = propagated(row + 1 < to ? uniforms.nnf : uniforms.previousNnf, column, row, 0, 1);
      improve(entry, column * uniforms.step, row * uniforms.step);
    }
  }
}

/** Where this patch would copy from if it took a neighbour's offset. */
function propagated(field: Ptr<i32>, column: i32, row: i32, across: i32, down: i32): i32 {
  const dx = across * uniforms.step;
  const dy = down * uniforms.step;
  column += across;
  row += down;
  if (<u32>column >= <u32>uniforms.columns || <u32>row >= <u32>uniforms.rows) return NO_MATCH;
  const match = matchOf(entryAt(field, column, row));
  return match === INACTIVE ? NO_MATCH : pack((match & 0xffff) - dx, (match >> 16) - dy);
}

function improve(entry: usize, x: i32, y: i32): void {
  const meanWeight = selectPatch(x, y);
  if (meanWeight < uniforms.minWeight) return;
  coherence = uniforms.coherence * max<f32>(0, <f32>1 - uniforms.rimRelaxation * meanWeight);
  noveltyWeight = max<f32>(0, <f32>1 - uniforms.noveltyRelaxation * meanWeight);
  const current = matchOf(entry);
  best = NO_MATCH;
  bestScore = Infinity;
  consider(current);
  if (left !== current) consider(left);
  if (right !== current && right !== left) consider(right);
  if (above !== current && above !== left && above !== right) consider(above);
  if (below !== current && below !== left && below !== right && below !== above) consider(below);
  for (let sample = 0; sample < uniforms.randomSamples; sample++) {
    if (uniforms.distanceCost > 0 && sample & 1) consider(around(centreX, centreY, 8 << randomBelow(3)));
    else consider(load<i32>(uniforms.validCentres + 4 * randomBelow(uniforms.validCentreCount)));
  }
  for (let radius = uniforms.searchRadius; radius > 0; radius >>= 1)
    consider(around(best & 0xffff, best >> 16, radius));
  storeBest(entry, meanWeight);
}

function around(x: i32, y: i32, radius: i32): i32 {
  x += randomBelow(2 * radius + 1) - radius;
  return pack(x, y + randomBelow(2 * radius + 1) - radius);
}

/** Selects the target patch with its top left at (x, y), and returns its mean weight, from 0 to 1. */
function selectPatch(x: i32, y: i32): f32 {
  patch = uniforms.target + PIXEL_BYTES * (y * uniforms.targetWidth + x);
  patchWeights = uniforms.weights + 2 * (y * uniforms.targetWidth + x);
  centreX = x + RADIUS + uniforms.homeX;
  centreY = y + RADIUS + uniforms.homeY;
  if (uniforms.novelty) {
    const column = priorIndex(<f32>(x + RADIUS), uniforms.zonesX, uniforms.zonesWidth);
    const row = priorIndex(<f32>(y + RADIUS), uniforms.zonesY, uniforms.zonesHeight);
    zone = load<u8>(uniforms.zones + row * uniforms.zonesWidth + column);
  }
  let total = 0;
  let one = 0;
  let three = 0;
  for (let row = 0; row < SIDE; row++) {
    const pairs = i32x4.dot_i16x8_s(
      v128.load(patchWeights + 2 * row * uniforms.targetWidth),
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
  perWeight = <f32>FULL_WEIGHT / <f32>max(total, 1);
  perWeightOfOne = <f32>FULL_WEIGHT / <f32>max(one, 1);
  perWeightOfThree = <f32>FULL_WEIGHT / <f32>max(three, 1);
  return <f32>total / <f32>(SIDE * SIDE * FULL_WEIGHT);
}

function priorIndex(position: f32, origin: f32, count: i32): i32 {
  return max(0, min(count - 1, <i32>(position * uniforms.priorScale + origin)));
}

/** The value for the patch's zone at (x, y) of one of the prior's planes. */
function priorAt(plane: Ptr<f32>, x: f32, y: f32, originX: f32, originY: f32): f32 {
  const column = inline.always(priorIndex(x, originX, uniforms.priorWidth));
  const row = inline.always(priorIndex(y, originY, uniforms.priorHeight));
  return load<f32>(plane + 4 * (ZONES * (row * uniforms.priorWidth + column) + zone));
}

/** Keeps the match if it scores best so far. Penalties multiply the difference, so they act alike at any contrast. */
function consider(match: i32): void {
  if (match === NO_MATCH || match === best) return;
  const x = match & 0xffff;
  const y = match >> 16;
  const invalidCost =
    INVALID_PIXEL_COST *
    <f32>max(0, <i32>load<u8>(uniforms.invalidCounts + y * uniforms.sourceWidth + x) - uniforms.maxInvalid);
  if (invalidCost >= bestScore) return;
  const incoherent = i32(match !== left) + i32(match !== right) + i32(match !== above) + i32(match !== below);
  const dx = <f32>(x - centreX);
  const dy = <f32>(y - centreY);
  let factor: f32 = (1 + coherence * <f32>incoherent) * (1 + uniforms.distanceCost * sqrt<f32>(dx * dx + dy * dy));
  if (uniforms.reusePenalty) {
    const block =
      (y >> REUSE_BLOCK_SHIFT) * ((uniforms.sourceWidth >> REUSE_BLOCK_SHIFT) + 1) + (x >> REUSE_BLOCK_SHIFT);
    factor *= 1 + load<f32>(uniforms.reusePenalty + 4 * block);
  }
  let added = uniforms.costFloor;
  if (uniforms.novelty) {
    added +=
      noveltyWeight * inline.always(priorAt(uniforms.novelty, <f32>x, <f32>y, uniforms.noveltyX, uniforms.noveltyY));
    factor *= inline.always(priorAt(uniforms.offsetFactors, dx, dy, uniforms.offsetsX, uniforms.offsetsY));
    if (added * factor + invalidCost >= bestScore) return;
  }

  const corner = inline.always(cornerOf(match));
  let squares = i32x4.splat(0);
  let sum = i16x8.splat(0);
  // The cost of some of the rows is a lower bound on the whole, so one or three rows often rule a match out.
  for (let done = 0; done < SIDE; done++) {
    if (done === 1 || done === 3) {
      const least = inline.always(costOf(squares, sum, done === 1 ? perWeightOfOne : perWeightOfThree));
      if ((least + added) * factor + invalidCost >= bestScore) return;
    }
    const row = (ROW_ORDER >> (4 * done)) & 7;
    const from = corner + PIXEL_BYTES * row * uniforms.sourceWidth;
    const to = patch + PIXEL_BYTES * row * uniforms.targetWidth;
    const weight = patchWeights + 2 * row * uniforms.targetWidth;
    for (let k = 0; k < SIDE; k++) {
      const difference = i16x8.sub(v128.load(to + PIXEL_BYTES * k), v128.load(from + PIXEL_BYTES * k));
      const weighted = i16x8.q15mulr_sat_s(difference, v128.load16_splat(weight + 2 * k));
      squares = i32x4.add(squares, i32x4.dot_i16x8_s(difference, weighted));
      sum = i16x8.add(sum, weighted);
    }
  }
  const cost = costOf(squares, sum, perWeight) + added;
  const score = cost * factor + invalidCost;
  if (score >= bestScore) return;
  best = match;
  bestScore = score;
  bestCost = cost;
  bestSum = sum;
}

/** The weighted mean squared difference, less the tolerated fraction of what a shift in colour would remove. */
function costOf(squares: v128, sum: v128, perSummed: f32): f32 {
  const forgiven = uniforms.biasTolerance * perSummed;
  const shift = f32x4.mul(f32x4.convert_i32x4_s(i32x4.dot_i16x8_s(sum, sum)), f32x4(forgiven, forgiven, 0, 0));
  const pairs = f32x4.sub(f32x4.convert_i32x4_s(squares), shift);
  const colour = f32x4.extract_lane(pairs, 0) + uniforms.chroma * f32x4.extract_lane(pairs, 1);
  const texture = uniforms.fineTexture * f32x4.extract_lane(pairs, 2) + uniforms.texture * f32x4.extract_lane(pairs, 3);
  return max<f32>(0, colour + texture) * perWeight;
}

/** A patch's weight in the vote grows with how much of it is known, and falls with its cost. */
function storeBest(entry: usize, meanWeight: f32): void {
  setMatch(entry, best);
  store<f32>(entry, bestCost, 4 * NNF_COST);
  store<f32>(entry, ((meanWeight + 1e-3) * (meanWeight + 1e-3)) / bestCost, 4 * NNF_VOTE_WEIGHT);
  const shift = f32x4.mul(
    f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_s(bestSum)),
    f32x4.splat(uniforms.biasTolerance * perWeight),
  );
  v128.store(entry, shift, 4 * NNF_BIAS);
}
