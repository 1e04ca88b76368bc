// Finds parts of the atlas that resemble what already lies in the window.
import { sharp, soft, stride } from './atlas';
import { height, placed, width } from './canvas';

/** A place in the window, and what lies there. The runs are four pixels long. */
@unmanaged
class Probe {
  sharpRun: v128;
  softRun: v128;
  /** The first soft pixel twice, in 16-bit lanes. */
  pair: v128;
  /** Bytes from the window's top left, in a full plane and in the coarse one. */
  offset: usize;
  coarseOffset: usize;
}

const PROBE_BYTES = 64;

let probes: usize = 0;
let probesEnd: usize = 0;

/** Takes a probe every `step` pixels, and returns how many. */
export function aim(room: usize, step: i32, coarseStride: i32): i32 {
  probes = probesEnd = room;
  for (let y = 0; y < height; y += step) {
    for (let x = 0; x < width; x += step) {
      const position = placed(x, y);
      if (position <= 0) continue;
      const probe = changetype<Probe>(probesEnd);
      probe.sharpRun = v128.load(sharp + 4 * position);
      probe.softRun = v128.load(soft + 4 * position);
      probe.pair = i16x8.extend_low_i8x16_u(v128.load32_splat(soft + 4 * position));
      probe.offset = 4 * (y * stride + x);
      probe.coarseOffset = 8 * ((y / step) * coarseStride + x / step);
      probesEnd += PROBE_BYTES;
    }
  }
  return i32(probesEnd - probes) / PROBE_BYTES;
}

function addSquares(sum: v128, a: v128, b: v128): v128 {
  const difference = i16x8.sub(a, b);
  return i32x4.add(sum, i32x4.dot_i16x8_s(difference, difference));
}

function addPairs(a: v128, b: v128): v128 {
  return i32x4.add(v128.shuffle<i32>(a, b, 0, 2, 4, 6), v128.shuffle<i32>(a, b, 1, 3, 5, 7));
}

/** The squared differences at `count` places along a row of the coarse plane. It writes a multiple of eight. */
export function scan(row: usize, count: i32, sums: usize): void {
  for (let x = 0; x < count; x += 8) {
    let a = i32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let at = probes; at < probesEnd; at += PROBE_BYTES) {
      const pair = changetype<Probe>(at).pair;
      const from = row + 8 * x + changetype<Probe>(at).coarseOffset;
      a = inline.always(addSquares(a, pair, v128.load(from)));
      b = inline.always(addSquares(b, pair, v128.load(from, 16)));
      c = inline.always(addSquares(c, pair, v128.load(from, 32)));
      d = inline.always(addSquares(d, pair, v128.load(from, 48)));
    }
    v128.store(sums + 4 * x, addPairs(a, b));
    v128.store(sums + 4 * x, addPairs(c, d), 16);
  }
}

function distance(origin: i32, isSharp: bool): i32 {
  // A few hundred runs are enough.
  const spacing = PROBE_BYTES * (1 + ((probesEnd - probes) >> 8) / PROBE_BYTES);
  const plane = (isSharp ? sharp : soft) + 4 * origin;
  const run: usize = isSharp ? offsetof<Probe>('sharpRun') : offsetof<Probe>('softRun');
  let sum = i32x4.splat(0);
  for (let at = probes; at < probesEnd; at += spacing) {
    const a = v128.load(at + run);
    const b = v128.load(plane + changetype<Probe>(at).offset);
    const gap = v128.or(i8x16.sub_sat_u(a, b), i8x16.sub_sat_u(b, a));
    const low = i16x8.extend_low_i8x16_u(gap);
    const high = i16x8.extend_high_i8x16_u(gap);
    sum = i32x4.add(sum, i32x4.add(i32x4.dot_i16x8_s(low, low), i32x4.dot_i16x8_s(high, high)));
  }
  sum = addPairs(sum, sum);
  return i32x4.extract_lane(sum, 0) + i32x4.extract_lane(sum, 1);
}

/** Moves a window's top left to its best fit within the bounds, by halving strides. Returns its position. */
export function slide(x: i32, y: i32, reach: i32, left: i32, top: i32, right: i32, bottom: i32): i32 {
  x = max(left, min(right, x));
  y = max(top, min(bottom, y));
  do {
    reach = (reach + 1) >> 1;
    const centreX = x;
    const centreY = y;
    let least = distance(y * stride + x, reach === 1);
    for (let v = centreY - reach; v <= centreY + reach; v += reach) {
      for (let u = centreX - reach; u <= centreX + reach; u += reach) {
        if (u < left || u > right || v < top || v > bottom || (u === centreX && v === centreY)) continue;
        const sum = distance(v * stride + u, reach === 1);
        if (sum >= least) continue;
        least = sum;
        x = u;
        y = v;
      }
    }
  } while (reach > 1);
  return y * stride + x;
}
