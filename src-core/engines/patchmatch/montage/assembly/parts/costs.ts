// What it costs to give a cell to a piece, whatever its neighbours take. `unary` has a float for each piece and cell of the hole.
import { Ptr } from '../../../../../runtime/assembly/parts/pointer';
import { ZONES } from '../../../nnf/layout';
import { AFFINE_FLOATS, CELL, ORIGIN_FLOATS } from '../../layout';
import {
  blockOf,
  cellDistance,
  certainty,
  columnOf,
  columns,
  covers,
  holeCount,
  left,
  pieceCount,
  rowOf,
  samplesOf,
  squaredLength,
  sumOfLanes,
  top,
} from './grid';

/** The fill so far has at least this weight in the mean, where the best piece has 1. */
const FILL_TRUST: f32 = 0.4;
/** Leaving a piece out of the mean divides its distance by the share of the others, which is taken as at least this. */
const MIN_OTHERS: f32 = 0.4;
/** A thin line is far clearer at full size than at this level, so every edge counts as this much steeper. */
const THIN_LINE: f32 = 20;

/**
 * A piece costs more for fitting the ring worse than the best does, for departing from the mean of the others that fit
 * well, which keeps out what only one of them holds, and for departing from the colours of the fill so far.
 * Lying nearer to that mean than `usualOddity` times the best error on the ring earns nothing. `mean` is room for a cell.
 */
export function measureUnary(
  context: Ptr<f32>,
  contextCost: f32,
  oddityCost: f32,
  usualOddity: f32,
  changeCost: f32,
  mean: Ptr<u8>,
  unary: Ptr<f32>,
  from: i32,
  to: i32,
): void {
  for (let slot = from; slot < to; slot++) {
    const errors = context + 4 * blockOf(slot) * pieceCount;
    let least: f32 = Infinity;
    for (let piece = 0; piece < pieceCount; piece++)
      if (covers(piece, slot)) least = min(least, load<f32>(errors + 4 * piece));
    let total: f32 = 0;
    for (let piece = 0; piece < pieceCount; piece++) if (covers(piece, slot)) total += trust(piece, least, errors);
    let a = i16x8.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let piece = 0; piece < pieceCount; piece++) {
      if (!covers(piece, slot)) continue;
      const weight = i16x8.splat(<i16>(<i32>((trust(piece, least, errors) * 256) / total + 0.5)));
      const at = samplesOf(piece, slot);
      const own = samplesOf(0, slot);
      a = i16x8.add(a, weighed(at, own, weight));
      b = i16x8.add(b, weighed(at + 8, own + 8, weight));
      c = i16x8.add(c, weighed(at + 16, own + 16, weight));
      d = i16x8.add(d, weighed(at + 24, own + 24, weight));
    }
    const own = samplesOf(0, slot);
    v128.store(mean, i8x16.narrow_i16x8_u(unweighed(a, own), unweighed(b, own + 8)));
    v128.store(mean, i8x16.narrow_i16x8_u(unweighed(c, own + 16), unweighed(d, own + 24)), 16);
    for (let piece = 0; piece < pieceCount; piece++) {
      if (!covers(piece, slot)) continue;
      const at = samplesOf(piece, slot);
      const oddity = cellDistance(at, mean) / max<f32>(MIN_OTHERS, <f32>1 - trust(piece, least, errors) / total);
      const change = v128.and(i16x8.sub(sumOfCell(at), sumOfCell(own)), i16x8(-1, -1, -1, 0, 0, -1, -1, 0));
      store<f32>(
        unary + 4 * (piece * holeCount + slot),
        contextCost * (load<f32>(errors + 4 * piece) - least) +
          oddityCost * max(usualOddity * least, oddity) +
          (changeCost * sqrt<f32>(squaredLength(change))) / <f32>(CELL * CELL),
      );
    }
  }
}

/** A piece's weight in the mean falls with the twelfth power of its error. */
function trust(piece: i32, least: f32, errors: Ptr<f32>): f32 {
  const ratio = (least + 2) / (load<f32>(errors + 4 * piece) + 2);
  const cube = ratio * ratio * ratio;
  return max<f32>(piece === 0 ? FILL_TRUST : 0, cube * cube * cube * cube);
}

/** The mean is summed as differences from the fill, in 64ths, so that rounding the weights does not darken it. */
function weighed(at: usize, own: usize, weight: v128): v128 {
  return i16x8.q15mulr_sat_s(i16x8.shl(i16x8.sub(v128.load8x8_u(at), v128.load8x8_u(own)), 7), i16x8.shl(weight, 6));
}

function unweighed(sum: v128, own: usize): v128 {
  return i16x8.add(v128.load8x8_u(own), i16x8.shr_s(i16x8.add(sum, i16x8.splat(32)), 6));
}

function sumOfCell(at: usize): v128 {
  const upper = i16x8.add(v128.load8x8_u(at), v128.load8x8_u(at, 8));
  return i16x8.add(upper, i16x8.add(v128.load8x8_u(at, 16), v128.load8x8_u(at, 24)));
}

/**
 * Adds the cost of lacking the fill's edge in the cells that a curve runs through. What a piece adds to that edge is
 * free. `normals` has a curve's unit normal for each cell of the hole, in 127ths.
 */
export function addLostEdges(normals: Ptr<i8>, cost: f32, tolerance: f32, unary: Ptr<f32>): void {
  for (let slot = 0; slot < holeCount; slot++) {
    const weight = (cost * <f32>load<u8>(certainty + slot)) / 255;
    if (weight === 0) continue;
    const normal = i16x8.extend_low_i8x16_s(v128.load16_splat(normals + 2 * slot));
    const own = slopesOf(samplesOf(0, slot), normal);
    const squared = <f32>sumOfLanes(i32x4.mul(own, own)) + 1;
    for (let piece = 1; piece < pieceCount; piece++) {
      if (!covers(piece, slot)) continue;
      const kept = <f32>sumOfLanes(i32x4.mul(own, slopesOf(samplesOf(piece, slot), normal))) / squared;
      const at = unary + 4 * (piece * holeCount + slot);
      store<f32>(
        at,
        load<f32>(at) + weight * (sqrt<f32>(squared) + THIN_LINE) * max<f32>(0, min<f32>(1, <f32>1 - tolerance - kept)),
      );
    }
  }
}

/** The gradient along `normal` at each of a cell's pixels. */
function slopesOf(cell: usize, normal: v128): v128 {
  const bytes = v128.shuffle<u8>(
    v128.load(cell),
    v128.load(cell, 16),
    3,
    4,
    11,
    12,
    19,
    20,
    27,
    28,
    0,
    0,
    0,
    0,
    0,
    0,
    0,
    0,
  );
  return i32x4.shr_s(i32x4.dot_i16x8_s(i16x8.sub(i16x8.extend_low_i8x16_u(bytes), i16x8.splat(128)), normal), 7);
}

/** Adds the cost of what a piece holds that the rim near the cell lacks. The arguments are those of a `Prior`. */
export function addNovelty(
  piece: i32,
  affines: Ptr<f32>,
  origins: Ptr<f32>,
  novelty: Ptr<f32>,
  priorWidth: i32,
  priorHeight: i32,
  scale: f32,
  zones: Ptr<u8>,
  zonesX: i32,
  zonesY: i32,
  zonesWidth: i32,
  zonesHeight: i32,
  cost: f32,
  unary: Ptr<f32>,
): void {
  const affine = affines + 4 * AFFINE_FLOATS * piece;
  for (let slot = 0; slot < holeCount; slot++) {
    if (!covers(piece, slot)) continue;
    const x = <f32>(left + CELL * columnOf(slot) + 1);
    const y = <f32>(top + CELL * rowOf(slot) + 1);
    const origin = origins + 4 * ORIGIN_FLOATS * CELL * (rowOf(slot) * CELL * columns + columnOf(slot));
    const u = piece ? load<f32>(affine) * x + load<f32>(affine, 4) * y + load<f32>(affine, 8) : x + load<f32>(origin);
    const v = piece
      ? load<f32>(affine, 12) * x + load<f32>(affine, 16) * y + load<f32>(affine, 20)
      : y + load<f32>(origin, 4);
    const zone = load<u8>(
      zones + clamp(<i32>(y * scale) - zonesY, zonesHeight) * zonesWidth + clamp(<i32>(x * scale) - zonesX, zonesWidth),
    );
    const from = clamp(<i32>(v * scale), priorHeight) * priorWidth + clamp(<i32>(u * scale), priorWidth);
    const at = unary + 4 * (piece * holeCount + slot);
    store<f32>(at, load<f32>(at) + cost * sqrt<f32>(load<f32>(novelty + 4 * (ZONES * from + zone))));
  }
}

function clamp(value: i32, count: i32): i32 {
  return max(0, min(count - 1, value));
}
