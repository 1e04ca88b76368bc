// Compares and merges attempts. A mean has eight floats to a pixel, one for each lane.
import { CELL_COST, CELL_MATCH, CELL_WORDS, IDLE } from '../../nnf/layout';
import { FAR, weightAt } from './hole-canvas';

/** The sum of the costs' roots, so that a few hopeless patches do not decide. */
export function energy(cells: usize, count: i32): f64 {
  let sum: f64 = 0;
  for (let k = 0; k < count; k++, cells += 4 * CELL_WORDS) {
    if (load<i32>(cells, 4 * CELL_MATCH) !== IDLE) sum += sqrt<f64>(load<f32>(cells, 4 * CELL_COST));
  }
  return sum;
}

/** The first four lanes of a pixel, or from 8 bytes on, the last four. */
export function floatsAt(lanes: usize): v128 {
  return f32x4.convert_i32x4_s(v128.load16x4_s(lanes));
}

export function total(lanes: v128): f32 {
  const first = f32x4.extract_lane(lanes, 0) + f32x4.extract_lane(lanes, 1);
  return first + f32x4.extract_lane(lanes, 2) + f32x4.extract_lane(lanes, 3);
}

export function addToMean(pixels: usize, share: f32, count: i32, mean: usize): void {
  for (let half = 0; half < 2 * count; half++, pixels += 8, mean += 16) {
    v128.store(mean, f32x4.add(v128.load(mean), f32x4.mul(f32x4.splat(share), floatsAt(pixels))));
  }
}

/** Of the colour alone. */
export function addToVariance(pixels: usize, share: f32, count: i32, mean: usize, variance: usize): void {
  for (let i = 0; i < count; i++, pixels += 16, mean += 32, variance += 4) {
    const difference = f32x4.sub(floatsAt(pixels), v128.load(mean));
    store<f32>(variance, load<f32>(variance) + share * total(f32x4.mul(difference, difference)));
  }
}

/** Sets the open pixels to the mean. Those too deep for the rim to say much about keep `lead` of their own value. */
export function drawMean(pixels: usize, open: usize, weights: usize, count: i32, mean: usize, lead: f32): void {
  const deep = weightAt(FAR, true);
  for (let i = 0; i < count; i++, pixels += 16, mean += 32) {
    if (!load<u8>(open + i)) continue;
    const kept = f32x4.splat(<i32>load<i16>(weights + 2 * i) <= deep ? lead : 0);
    v128.store(pixels, i16x8.narrow_i32x4_s(blend(pixels, mean, kept), blend(pixels + 8, mean + 16, kept)));
  }
}

function blend(lanes: usize, mean: usize, kept: v128): v128 {
  const value = f32x4.add(v128.load(mean), f32x4.mul(kept, f32x4.sub(floatsAt(lanes), v128.load(mean))));
  return i32x4.trunc_sat_f32x4_s(f32x4.nearest(value));
}

/** Each cell takes the other's match, if that costs less. */
export function takeCheaper(cells: usize, others: usize, count: i32): void {
  for (let k = 0; k < count; k++, cells += 4 * CELL_WORDS, others += 4 * CELL_WORDS) {
    if (load<f32>(others, 4 * CELL_COST) >= load<f32>(cells, 4 * CELL_COST)) continue;
    v128.store(cells, v128.load(others));
    v128.store(cells, v128.load(others, 16), 16);
  }
}
