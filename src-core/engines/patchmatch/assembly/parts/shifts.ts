// Rates each offset as a source for the whole hole. A probe is three words: its x and y from the hole's
// centre, and the address of its pixel on the target.
import { Ptr } from '../../../../runtime/assembly/parts/pointer';
import { PIXEL_BYTES, PROBE_WORDS } from '../../nnf/layout';
import { total } from './attempts';

/** The fraction of a ring's mean difference in colour that is forgiven. */
const BIAS_TOLERANCE: f32 = 0.7;
/** A place is refused if more than this fraction of either list of probes falls on what may not be copied. */
const MAX_MISSING: f32 = 0.4;

let usable: Ptr<u8> = 0;
let width = 0;
let height = 0;

/** Writes a cost for each centre in the rows whose cost so far is below `limit`. `ring` probes known pixels around the hole, and `inner` the hole. */
export function rateShifts(
  source: Ptr<i16>,
  usablePixels: Ptr<u8>,
  sourceWidth: i32,
  sourceHeight: i32,
  ring: Ptr<i32>,
  ringCount: i32,
  inner: Ptr<i32>,
  innerCount: i32,
  limit: f32,
  costs: Ptr<f32>,
  from: i32,
  to: i32,
): void {
  usable = usablePixels;
  width = sourceWidth;
  height = sourceHeight;
  for (let y = from; y < to; y++) {
    for (let x = 0; x < width; x++) {
      if (!(load<f32>(costs + 4 * (y * width + x)) < limit)) {
        store<f32>(costs + 4 * (y * width + x), Infinity);
        continue;
      }
      let gaps = 0;
      for (let k = 0; k < innerCount; k++) gaps += i32(inline.always(locate(inner + 4 * PROBE_WORDS * k, x, y)) < 0);
      const missing = <f32>gaps / <f32>innerCount;
      const cost =
        missing > MAX_MISSING ? <f32>Infinity : squaredError(source, ring, ringCount, x, y) * (1 + 2 * missing);
      store<f32>(costs + 4 * (y * width + x), cost);
    }
  }
}

/** The source pixel under a probe, or -1 if it may not be copied. */
function locate(probe: usize, x: i32, y: i32): i32 {
  x += load<i32>(probe);
  y += load<i32>(probe, 4);
  return <u32>x < <u32>width && <u32>y < <u32>height && load<u8>(usable + y * width + x) > 127 ? y * width + x : -1;
}

function squaredError(source: Ptr<i16>, ring: Ptr<i32>, count: i32, x: i32, y: i32): f32 {
  let squares = i32x4.splat(0);
  let sum = i32x4.splat(0);
  let found = 0;
  for (let k = 0; k < count; k++) {
    const at = inline.always(locate(ring + 4 * PROBE_WORDS * k, x, y));
    if (at < 0) continue;
    const difference = i16x8.sub(
      v128.load(load<i32>(ring + 4 * PROBE_WORDS * k, 8)),
      v128.load(source + PIXEL_BYTES * at),
    );
    squares = i32x4.add(squares, i32x4.dot_i16x8_s(difference, difference));
    sum = i32x4.add(sum, i32x4.extend_low_i16x8_s(difference));
    found++;
  }
  const fraction = <f32>found / <f32>count;
  if (fraction < 1 - MAX_MISSING) return Infinity;
  const shift = f32x4.convert_i32x4_s(sum);
  const forgiven = (BIAS_TOLERANCE * total(f32x4.mul(shift, shift))) / <f32>found;
  return (total(f32x4.convert_i32x4_s(squares)) - forgiven) / (<f32>found * fraction) + 1;
}

/** The index of the least cost, or -1 if none is finite. */
export function argmin(costs: Ptr<f32>, count: i32): i32 {
  let best = -1;
  let least: f32 = Infinity;
  for (let i = 0; i < count; i++) {
    const cost = load<f32>(costs + 4 * i);
    if (cost >= least) continue;
    least = cost;
    best = i;
  }
  return best;
}
