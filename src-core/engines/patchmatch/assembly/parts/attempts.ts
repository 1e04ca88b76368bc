// Compares and merges attempts. A mean has eight floats to a pixel, one for each lane.
import { Ptr } from '../../../../runtime/assembly/parts/pointer';
import { INACTIVE, LANES, NNF_COST, NNF_MATCH, NNF_WORDS, PIXEL_BYTES } from '../../nnf/layout';
import { FAR, weightAt } from './hole-target';

/** The sum of the costs' roots, so that a few hopeless patches do not decide. */
export function energy(nnf: Ptr<i32>, count: i32): f64 {
  let sum: f64 = 0;
  for (let k = 0; k < count; k++, nnf += 4 * NNF_WORDS) {
    if (load<i32>(nnf, 4 * NNF_MATCH) !== INACTIVE) sum += sqrt<f64>(load<f32>(nnf, 4 * NNF_COST));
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

export function addToMean(pixels: Ptr<i16>, weight: f32, count: i32, mean: Ptr<f32>): void {
  for (let half = 0; half < 2 * count; half++, pixels += 8, mean += 16) {
    v128.store(mean, f32x4.add(v128.load(mean), f32x4.mul(f32x4.splat(weight), floatsAt(pixels))));
  }
}

/** Of the colour alone. */
export function addToVariance(pixels: Ptr<i16>, weight: f32, count: i32, mean: Ptr<f32>, variance: Ptr<f32>): void {
  for (let i = 0; i < count; i++, pixels += PIXEL_BYTES, mean += 4 * LANES, variance += 4) {
    const difference = f32x4.sub(floatsAt(pixels), v128.load(mean));
    store<f32>(variance, load<f32>(variance) + weight * total(f32x4.mul(difference, difference)));
  }
}

/** Sets the unknown pixels to the mean. Those far from any known pixel keep `lead` of their own value. */
export function drawMean(
  pixels: Ptr<i16>,
  isUnknown: Ptr<u8>,
  weights: Ptr<i16>,
  count: i32,
  mean: Ptr<f32>,
  lead: f32,
): void {
  const deep = weightAt(FAR, true);
  for (let i = 0; i < count; i++, pixels += PIXEL_BYTES, mean += 4 * LANES) {
    if (!load<u8>(isUnknown + i)) continue;
    const kept = f32x4.splat(<i32>load<i16>(weights + 2 * i) <= deep ? lead : 0);
    v128.store(pixels, i16x8.narrow_i32x4_s(blend(pixels, mean, kept), blend(pixels + 8, mean + 16, kept)));
  }
}

function blend(lanes: usize, mean: Ptr<f32>, kept: v128): v128 {
  const value = f32x4.add(v128.load(mean), f32x4.mul(kept, f32x4.sub(floatsAt(lanes), v128.load(mean))));
  return i32x4.trunc_sat_f32x4_s(f32x4.nearest(value));
}

/** Each patch takes the other's match, if that costs less. */
export function takeCheaper(nnf: Ptr<i32>, others: Ptr<i32>, count: i32): void {
  for (let k = 0; k < count; k++, nnf += 4 * NNF_WORDS, others += 4 * NNF_WORDS) {
    if (load<f32>(others, 4 * NNF_COST) >= load<f32>(nnf, 4 * NNF_COST)) continue;
    v128.store(nnf, v128.load(others));
    v128.store(nnf, v128.load(others, 16), 16);
  }
}
