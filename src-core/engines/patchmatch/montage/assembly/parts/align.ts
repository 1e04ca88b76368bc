// Refines a shift into an affine transform, by Lucas and Kanade's method. Unlike a repeat, which is applied many times, a
// piece is held close to a plain shift: much of what it is aligned on may match by chance alone.
import { Ptr } from '../../../../../runtime/assembly/parts/pointer';
import { CELL, SAMPLE_FLOATS } from '../../layout';
import {
  canCopy,
  cellCount,
  certainty,
  columnOf,
  columns,
  fillAt,
  left,
  rowOf,
  rows,
  slotAt,
  sourceAt,
  squaredLength,
  top,
} from './grid';

const SAMPLE_BYTES = 4 * SAMPLE_FLOATS;
/** A row of the equations: the factors of a bias, the shift and the four of the linear part, and the right-hand side. */
const ROW_BYTES = 32;
const SHIFT_STEPS = 2;
const STEPS = 5;
/** Each step is damped by this much of the residual, and a part of that draws the linear part back to the identity. */
const DAMPING: f32 = 0.02;
const RESTORING: f32 = 0.3;
/** A sample whose squared distance is this counts half. */
const OUTLIER: f32 = 1600;
/** A plain shift is not resampled, so the transform must bring the error below this fraction of the shift's. */
const WORTHWHILE: f32 = 0.85;

/** The certain pixels that bear on (x, y) of the window, about `most` of them, and fewer where they count little. */
export function weighSamples(x: f32, y: f32, reach: f32, most: i32, samples: Ptr<f32>): i32 {
  let total: f32 = 0;
  for (let slot = 0; slot < cellCount; slot++) total += sqrt<f32>(weightOf(slot, x, y, reach));
  let count = 0;
  let due: f32 = 0;
  for (let slot = 0; slot < cellCount; slot++) {
    const weight = weightOf(slot, x, y, reach);
    if (weight === 0) continue;
    const share = min<f32>(<f32>(CELL * CELL), (<f32>most * sqrt<f32>(weight)) / total);
    for (due += share; due >= 1 && count < most; due--, count++, samples += SAMPLE_BYTES) {
      store<f32>(samples, <f32>(CELL * columnOf(slot) + (count & 1)));
      store<f32>(samples, <f32>(CELL * rowOf(slot) + ((count >> 1) & 1)), 4);
      store<f32>(samples, weight / share, 8);
    }
  }
  return count;
}

function weightOf(slot: i32, x: f32, y: f32, reach: f32): f32 {
  const dx = <f32>(CELL * columnOf(slot)) - x;
  const dy = <f32>(CELL * rowOf(slot)) - y;
  const falloff: f32 = 1 + (dx * dx + dy * dy) / (reach * reach);
  return <f32>load<u8>(certainty + slot) / (falloff * falloff * falloff * 255);
}

/** At most `most` pixels that lie just outside a piece. */
export function sampleOutline(piece: i32, labels: Ptr<u8>, most: i32, samples: Ptr<f32>): i32 {
  let count = 0;
  for (let slot = 0; slot < cellCount && count + 2 <= most; slot++) {
    if (<i32>load<u8>(labels + slot) === piece) continue;
    let isNear = false;
    for (let side = 0; side < 4; side++) {
      const column = max(0, min(columns - 1, columnOf(slot) + (side < 2 ? 2 - 4 * side : 0)));
      const other = slotAt(column, max(0, min(rows - 1, rowOf(slot) + (side < 2 ? 0 : 10 - 4 * side))));
      if (other >= 0 && <i32>load<u8>(labels + other) === piece) isNear = true;
    }
    for (let k = 0; k < 2 && isNear; k++, count++, samples += SAMPLE_BYTES) {
      store<f32>(samples, <f32>(CELL * columnOf(slot) + k));
      store<f32>(samples, <f32>(CELL * rowOf(slot) + (k ^ (slot & 1))), 4);
      store<f32>(samples, 1, 8);
    }
  }
  return count;
}

/** Improves `affine` on the samples around (x, y) of the window, and returns whether it did. `unit` is about the size of the part to fill. */
export function alignPiece(
  samples: Ptr<f32>,
  count: i32,
  x: f32,
  y: f32,
  unit: f32,
  equations: Ptr<f32>,
  affine: Ptr<f32>,
): bool {
  const centreX = <f32>left + x;
  const centreY = <f32>top + y;
  const start = f32x4(load<f32>(affine) - 1, load<f32>(affine, 4), load<f32>(affine, 12), load<f32>(affine, 16) - 1);
  const centre = f32x4(centreX, centreY, centreX, centreY);
  const atCentre = f32x4.mul(start, centre);
  let dx = load<f32>(affine, 8) + f32x4.extract_lane(atCentre, 0) + f32x4.extract_lane(atCentre, 1);
  let dy = load<f32>(affine, 20) + f32x4.extract_lane(atCentre, 2) + f32x4.extract_lane(atCentre, 3);
  // How far the transform moves the pixels one unit across and one down, in x and then in y.
  let linear = f32x4.mul(start, f32x4.splat(unit));
  let firstError: f32 = 0;
  for (let step = 0; ; step++) {
    memory.fill(equations, 0, 7 * ROW_BYTES);
    let weights: f32 = 1e-9;
    let squares: f32 = 0;
    let landed: f32 = 1e-9;
    let error: f32 = 0;
    for (let sample = samples; sample < samples + SAMPLE_BYTES * count; sample += SAMPLE_BYTES) {
      const sampleX = load<f32>(sample);
      const sampleY = load<f32>(sample, 4);
      const p = (sampleX - x) / unit;
      const q = (sampleY - y) / unit;
      const moved = f32x4.mul(linear, f32x4(p, q, p, q));
      const u = <f32>left + sampleX + dx + f32x4.extract_lane(moved, 0) + f32x4.extract_lane(moved, 1);
      const v = <f32>top + sampleY + dy + f32x4.extract_lane(moved, 2) + f32x4.extract_lane(moved, 3);
      if (!canCopy(u, v)) continue;
      const here = v128.load8x8_u(fillAt(<i32>sampleX, <i32>sampleY));
      const there = sourceAt(u, v);
      const difference = i16x8.sub(here, there);
      const squared = squaredLength(difference);
      const weight = load<f32>(sample, 8) / (1 + squared / OUTLIER);
      const residual = <f32>i16x8.extract_lane_s(difference, 0);
      const both = i16x8.add(here, there);
      const across = <f32>(i16x8.extract_lane_s(both, 3) - 256) / 4;
      const down = <f32>(i16x8.extract_lane_s(both, 4) - 256) / 4;
      const first = f32x4(1, across, down, across * p);
      const second = f32x4(across * q, down * p, down * q, residual);
      const row = equations + 7 * ROW_BYTES;
      v128.store(row, f32x4.mul(first, f32x4.splat(weight)));
      v128.store(row, f32x4.mul(second, f32x4.splat(weight)), 16);
      for (let i = 0, at = equations; i < (step < SHIFT_STEPS ? 3 : 7); i++, at += ROW_BYTES) {
        const factor = v128.load32_splat(row + 4 * i);
        v128.store(at, f32x4.add(v128.load(at), f32x4.mul(factor, first)));
        v128.store(at, f32x4.add(v128.load(at, 16), f32x4.mul(factor, second)), 16);
      }
      weights += weight;
      squares += weight * residual * residual;
      landed += load<f32>(sample, 8);
      error += weight * squared;
    }
    error /= landed;
    if (step === 0) firstError = error;
    if (step === STEPS) {
      if (error < WORTHWHILE * firstError) break;
      return false;
    }
    const damping = DAMPING * (squares + 4 * weights);
    const unknowns = step < SHIFT_STEPS ? 3 : 7;
    v128.store(equations + 7 * ROW_BYTES, f32x4.mul(linear, f32x4.splat(-RESTORING * damping)));
    for (let i = 0; i < unknowns; i++) {
      const at = equations + ROW_BYTES * i;
      store<f32>(at + 4 * i, load<f32>(at + 4 * i) + (i === 0 ? <f32>1e-9 : i < 3 ? 0.3 * damping : damping));
      if (i >= 3) store<f32>(at, load<f32>(at, 28) + load<f32>(equations + 7 * ROW_BYTES + 4 * (i - 3)), 28);
    }
    eliminate(equations, unknowns);
    dx += solution(equations, 1);
    dy += solution(equations, 2);
    if (unknowns < 7) continue;
    const change = f32x4(
      solution(equations, 3),
      solution(equations, 4),
      solution(equations, 5),
      solution(equations, 6),
    );
    linear = f32x4.add(linear, change);
  }
  linear = f32x4.div(linear, f32x4.splat(unit));
  const moved = f32x4.mul(linear, centre);
  store<f32>(affine, 1 + f32x4.extract_lane(linear, 0));
  store<f32>(affine, f32x4.extract_lane(linear, 1), 4);
  store<f32>(affine, dx - f32x4.extract_lane(moved, 0) - f32x4.extract_lane(moved, 1), 8);
  store<f32>(affine, f32x4.extract_lane(linear, 2), 12);
  store<f32>(affine, 1 + f32x4.extract_lane(linear, 3), 16);
  store<f32>(affine, dy - f32x4.extract_lane(moved, 2) - f32x4.extract_lane(moved, 3), 20);
  return true;
}

/** Gauss-Jordan. The damping makes the equations positive definite, so they need no pivoting. */
function eliminate(equations: Ptr<f32>, unknowns: i32): void {
  for (let i = 0; i < unknowns; i++) {
    const pivot = equations + ROW_BYTES * i;
    for (let at = equations; at < equations + ROW_BYTES * unknowns; at += ROW_BYTES) {
      if (at === pivot) continue;
      const factor = f32x4.splat(load<f32>(at + 4 * i) / load<f32>(pivot + 4 * i));
      v128.store(at, f32x4.sub(v128.load(at), f32x4.mul(factor, v128.load(pivot))));
      v128.store(at, f32x4.sub(v128.load(at, 16), f32x4.mul(factor, v128.load(pivot, 16))), 16);
    }
  }
}

function solution(equations: Ptr<f32>, i: i32): f32 {
  return load<f32>(equations + ROW_BYTES * i, 28) / load<f32>(equations + ROW_BYTES * i + 4 * i);
}
