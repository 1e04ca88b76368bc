// Reads what each piece would put in each cell.
import { Ptr } from '../../../../../runtime/assembly/parts/pointer';
import { AFFINE_FLOATS, CELL, CELL_BYTES, FEATURE_BYTES } from '../../layout';
import {
  blockColumns,
  blockOf,
  blockRows,
  canCopy,
  cellCount,
  cellDistance,
  columnOf,
  covers,
  fillAt,
  holeCount,
  isValid,
  left,
  pieceCount,
  rowOf,
  samplesOf,
  sourceAt,
  squaredLength,
  top,
} from './grid';
import { addTo, clearScratch, interpolate } from './blocks';

/** The seam correction takes out a difference in light, so this much of one is forgiven, up to about this many levels. */
const FORGIVEN: f32 = 0.7;
const MAX_BIAS: f32 = 30;
/** The error on the ring is capped at this, and grows by this fraction of the bias. */
const MAX_ERROR: f32 = 150;
const BIAS_ERROR: f32 = 0.2;

/** Writes a piece's samples for the cells from `from` to `to` that are marked as valid, or clears that mark. */
function sampleCells(piece: i32, affines: Ptr<f32>, from: i32, to: i32): void {
  const affine = affines + 4 * AFFINE_FLOATS * piece;
  const xx = load<f32>(affine);
  const xy = load<f32>(affine, 4);
  const yx = load<f32>(affine, 12);
  const yy = load<f32>(affine, 16);
  for (let slot = from; slot < to; slot++) {
    if (!covers(piece, slot)) continue;
    const x = <f32>(left + CELL * columnOf(slot));
    const y = <f32>(top + CELL * rowOf(slot));
    const u = xx * x + xy * y + load<f32>(affine, 8);
    const v = yx * x + yy * y + load<f32>(affine, 20);
    if (!(canCopy(u, v) && canCopy(u + xx + xy, v + yx + yy) && canCopy(u + xx, v + yx) && canCopy(u + xy, v + yy))) {
      store<u8>(isValid + piece * cellCount + slot, 0);
      continue;
    }
    const at = samplesOf(piece, slot);
    v128.store(at, i8x16.narrow_i16x8_u(sourceAt(u, v), sourceAt(u + xx, v + yx)));
    v128.store(at, i8x16.narrow_i16x8_u(sourceAt(u + xy, v + yy), sourceAt(u + xx + xy, v + yx + yy)), 16);
  }
}

/** A piece's bias in a block is four 16-bit lanes. */
function biasAt(biases: Ptr<i16>, piece: i32, block: i32): usize {
  return biases + 8 * (piece * blockRows * blockColumns + block);
}

function addBias(piece: i32, slot: i32, biases: Ptr<i16>): void {
  const bias = v128.load64_zero(biasAt(biases, piece, blockOf(slot)));
  const cell = samplesOf(piece, slot);
  for (let at = cell; at < cell + CELL_BYTES; at += 16) {
    const second = i16x8.add(v128.load8x8_u(at, FEATURE_BYTES), bias);
    v128.store(at, i8x16.narrow_i16x8_u(i16x8.add(v128.load8x8_u(at), bias), second));
  }
}

/** Samples a piece on the ring, and writes the bias that puts it in the ring's light, and its error at each cell, or -1. */
export function sampleRing(
  piece: i32,
  affines: Ptr<f32>,
  kernel: Ptr<f32>,
  scratch: Ptr<f32>,
  biases: Ptr<i16>,
  errors: Ptr<f32>,
): void {
  const blocks = blockRows * blockColumns;
  const isNeeded = clearScratch(scratch, cellCount);
  sampleCells(piece, affines, holeCount, cellCount);
  for (let slot = holeCount; slot < cellCount; slot++) {
    if (!covers(piece, slot)) continue;
    const difference = i16x8.sub(v128.load8x8_u(samplesOf(0, slot)), v128.load8x8_u(samplesOf(piece, slot)));
    const colour = f32x4.replace_lane(f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_s(difference)), 3, 1);
    addTo(
      scratch + 16 * blockOf(slot),
      f32x4.div(colour, f32x4.splat(1 + squaredLength(difference) / (MAX_BIAS * MAX_BIAS))),
    );
  }

  const means = scratch + 16 * blocks;
  interpolate(scratch, kernel, isNeeded, scratch + 32 * blocks, means);
  for (let block = 0; block < blocks; block++) {
    const whole = f32x4.mul(v128.load(means + 16 * block), f32x4(FORGIVEN, FORGIVEN, FORGIVEN, 0));
    const squares = f32x4.mul(whole, whole);
    const squared = f32x4.extract_lane(squares, 0) + f32x4.extract_lane(squares, 1) + f32x4.extract_lane(squares, 2);
    const shrink: f32 = 1 / sqrt<f32>(1 + squared / (MAX_BIAS * MAX_BIAS));
    const bias = i32x4.trunc_sat_f32x4_s(f32x4.nearest(f32x4.mul(whole, f32x4.splat(shrink))));
    v128.store64_lane(biasAt(biases, piece, block), i16x8.narrow_i32x4_s(bias, bias), 0);
    store<f32>(scratch + 16 * block, BIAS_ERROR * shrink * sqrt<f32>(squared));
  }
  for (let slot = holeCount; slot < cellCount; slot++) {
    let error: f32 = -1;
    if (covers(piece, slot)) {
      addBias(piece, slot, biases);
      error =
        min(MAX_ERROR, cellDistance(samplesOf(piece, slot), samplesOf(0, slot))) +
        load<f32>(scratch + 16 * blockOf(slot));
    }
    store<f32>(errors + 4 * ((slot - holeCount) * pieceCount + piece), error);
  }
}

/** Samples a piece in the hole, except where it fits the ring nearby `limit` times worse than a fair match. */
export function sampleHole(piece: i32, affines: Ptr<f32>, biases: Ptr<i16>, context: Ptr<f32>, limit: f32): void {
  for (let slot = 0; slot < holeCount; slot++) {
    const errors = context + 4 * blockOf(slot) * pieceCount;
    store<u8>(isValid + piece * cellCount + slot, load<f32>(errors + 4 * piece) <= limit * load<f32>(errors));
  }
  sampleCells(piece, affines, 0, holeCount);
  for (let slot = 0; slot < holeCount; slot++) if (covers(piece, slot)) addBias(piece, slot, biases);
}

/** Samples a piece again in the cells that it has, after its transform has changed, and draws those into `fill`. */
export function drawPiece(piece: i32, affines: Ptr<f32>, biases: Ptr<i16>, labels: Ptr<u8>): void {
  for (let slot = 0; slot < holeCount; slot++)
    store<u8>(isValid + piece * cellCount + slot, <i32>load<u8>(labels + slot) === piece);
  sampleCells(piece, affines, 0, holeCount);
  for (let slot = 0; slot < holeCount; slot++) {
    if (!covers(piece, slot)) continue;
    addBias(piece, slot, biases);
    v128.store(fillAt(CELL * columnOf(slot), CELL * rowOf(slot)), v128.load(samplesOf(piece, slot)));
    v128.store(fillAt(CELL * columnOf(slot), CELL * rowOf(slot) + 1), v128.load(samplesOf(piece, slot), 16));
  }
}

/** Piece 0 is the fill so far. */
export function sampleFill(): void {
  for (let slot = 0; slot < cellCount; slot++) {
    const x = CELL * columnOf(slot);
    const y = CELL * rowOf(slot);
    v128.store(samplesOf(0, slot), v128.load(fillAt(x, y)));
    v128.store(samplesOf(0, slot), v128.load(fillAt(x, y + 1)), 16);
  }
}
