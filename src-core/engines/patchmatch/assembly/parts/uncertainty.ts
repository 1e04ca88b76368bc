import { Ptr } from '../../../../runtime/assembly/parts/pointer';
import { LANES, PIXEL_BYTES } from '../../nnf/layout';
import { floatsAt, total } from './attempts';

/** Attempts copy from the same places and so agree more than they know. Their variance counts this many times. */
const VARIANCE_GAIN: f32 = 2;
/** The terms are summed over this many pixels to each side. */
const AROUND = 4;
/** An interpolation that is further than this from the attempts in chroma has been tinted by an object on the rim. */
const TINT = 10;

/** Writes a byte for each pixel of a target, from its `smooth` interpolation. `terms` and `sums` are room for four floats each. */
export function measureUncertainty(
  smooth: Ptr<i16>,
  isUnknown: Ptr<u8>,
  mean: Ptr<f32>,
  variance: Ptr<f32>,
  terms: Ptr<f32>,
  sums: Ptr<f32>,
  uncertainty: Ptr<u8>,
  width: i32,
  height: i32,
): void {
  for (let i = 0; i < width * height; i++) {
    const departure = f32x4.sub(v128.load(mean + 4 * LANES * i), floatsAt(smooth + PIXEL_BYTES * i));
    const squares = f32x4.mul(departure, departure);
    const chroma = f32x4.extract_lane(squares, 2) + f32x4.extract_lane(squares, 3);
    const own = f32x4(load<f32>(variance + 4 * i), total(squares), chroma, 0);
    v128.store(terms + 16 * i, load<u8>(isUnknown + i) ? own : f32x4.splat(0));
  }
  for (let y = 0; y < height; y++) sumAlong(terms + 16 * y * width, sums + 16 * y * width, 16, width);
  for (let x = 0; x < width; x++) sumAlong(sums + 16 * x, terms + 16 * x, 16 * width, height);
  const tinted = <f32>(TINT * (2 * AROUND + 1));
  for (let i = 0; i < width * height; i++, terms += 16) {
    const noise = VARIANCE_GAIN * load<f32>(terms);
    const foreign = load<f32>(terms, 8) / (tinted * tinted);
    store<u8>(uncertainty + i, <i32>((noise * 255) / (noise + load<f32>(terms, 4) + 1) / (foreign * foreign + 1)));
  }
}

function sumAlong(from: usize, to: usize, stride: i32, count: i32): void {
  for (let k = 0; k < count; k++) {
    let sum = f32x4.splat(0);
    for (let near = max(0, k - AROUND), end = min(count, k + AROUND + 1); near < end; near++) {
      sum = f32x4.add(sum, v128.load(from + near * stride));
    }
    v128.store(to + k * stride, sum);
  }
}
