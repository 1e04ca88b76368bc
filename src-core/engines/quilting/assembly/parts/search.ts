// Block matching: finds the parts of the atlas that resemble what is already in the window. The sum of squared
// differences (SSD) is taken over a sparse grid of the window's filled pixels, the probes.
import { Ptr } from '../../../../runtime/assembly/parts/pointer';
import { EMPTY, FEATURE_LANES, PIXEL_BYTES, SCAN_BATCH } from '../../layout';
import { blurred, pixelAddress, sharp, stride } from './atlas';
import { height, width, windowAt } from './canvas';

/** A filled pixel of the window. */
@unmanaged
class Probe {
  /** The features at its atlas position and at the next three. */
  sharpRun: v128;
  blurredRun: v128;
  /** Its blurred features twice over, in 16-bit lanes, to be compared with two cells of the coarse image at once. */
  pair: v128;
  /** Its distance in bytes from a patch's top left, in a full-size image of the atlas and in the coarse one. */
  offset: usize;
  coarseOffset: usize;
}

const VECTOR_BYTES: i32 = sizeof<v128>();
/** Rounded up, so that the vectors of every probe are aligned. */
export const PROBE_BYTES: i32 = (offsetof<Probe>() + VECTOR_BYTES - 1) & -VECTOR_BYTES;
const COARSE_PIXEL_BYTES: i32 = FEATURE_LANES * sizeof<i16>();
/** The refinement reads no more than this many probes, evenly spaced. */
const MAX_REFINING_PROBES = 256;

let probes: Ptr<u8> = 0;
let probesEnd: Ptr<u8> = 0;

/** Takes a probe in each cell of the window, and returns their number. `scratch` has `PROBE_BYTES` for each. */
export function setProbes(scratch: Ptr<u8>, cellSize: i32, coarseStride: i32): i32 {
  probes = probesEnd = scratch;
  for (let y = 0; y < height; y += cellSize) {
    for (let x = 0; x < width; x += cellSize) {
      const position = windowAt(x, y);
      if (position <= EMPTY) continue;
      const probe = changetype<Probe>(probesEnd);
      probe.sharpRun = v128.load(pixelAddress(sharp, position));
      probe.blurredRun = v128.load(pixelAddress(blurred, position));
      probe.pair = i16x8.extend_low_i8x16_u(v128.load32_splat(pixelAddress(blurred, position)));
      probe.offset = PIXEL_BYTES * (y * stride + x);
      probe.coarseOffset = COARSE_PIXEL_BYTES * ((y / cellSize) * coarseStride + x / cellSize);
      probesEnd += PROBE_BYTES;
    }
  }
  return i32(probesEnd - probes) / PROBE_BYTES;
}

function addSquaredDifferences(sum: v128, a: v128, b: v128): v128 {
  const difference = i16x8.sub(a, b);
  return i32x4.add(sum, i32x4.dot_i16x8_s(difference, difference));
}

/** The sums of adjacent lanes: two from `a`, and then two from `b`. */
function addPairs(a: v128, b: v128): v128 {
  return i32x4.add(v128.shuffle<i32>(a, b, 0, 2, 4, 6), v128.shuffle<i32>(a, b, 1, 3, 5, 7));
}

/**
 * The SSD of each patch whose top left is one of `count` cells of the coarse image, from `firstCell` to the right.
 * `count` is rounded up to a multiple of `SCAN_BATCH`.
 */
export function scanRow(firstCell: Ptr<i16>, count: i32, sums: Ptr<i32>): void {
  for (let x = 0; x < count; x += SCAN_BATCH) {
    // Each holds the sums of two cells, in two lanes apiece.
    let a = i32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let at = probes; at < probesEnd; at += PROBE_BYTES) {
      const pair = changetype<Probe>(at).pair;
      const from = firstCell + COARSE_PIXEL_BYTES * x + changetype<Probe>(at).coarseOffset;
      a = inline.always(addSquaredDifferences(a, pair, v128.load(from)));
      b = inline.always(addSquaredDifferences(b, pair, v128.load(from, VECTOR_BYTES)));
      c = inline.always(addSquaredDifferences(c, pair, v128.load(from, 2 * VECTOR_BYTES)));
      d = inline.always(addSquaredDifferences(d, pair, v128.load(from, 3 * VECTOR_BYTES)));
    }
    v128.store(sums + sizeof<i32>() * x, addPairs(a, b));
    v128.store(sums + sizeof<i32>() * x, addPairs(c, d), VECTOR_BYTES);
  }
}

/** The SSD of the patch at `origin`, in the sharp or the blurred image. */
function ssdAt(origin: i32, isSharp: bool): i32 {
  const spacing = PROBE_BYTES * (1 + (probesEnd - probes) / PROBE_BYTES / MAX_REFINING_PROBES);
  const patch = pixelAddress(isSharp ? sharp : blurred, origin);
  const run: usize = isSharp ? offsetof<Probe>('sharpRun') : offsetof<Probe>('blurredRun');
  let sum = i32x4.splat(0);
  for (let at = probes; at < probesEnd; at += spacing) {
    const a = v128.load(at + run);
    const b = v128.load(patch + changetype<Probe>(at).offset);
    const differences = v128.or(i8x16.sub_sat_u(a, b), i8x16.sub_sat_u(b, a));
    const low = i16x8.extend_low_i8x16_u(differences);
    const high = i16x8.extend_high_i8x16_u(differences);
    sum = i32x4.add(sum, i32x4.add(i32x4.dot_i16x8_s(low, low), i32x4.dot_i16x8_s(high, high)));
  }
  sum = addPairs(sum, sum);
  return i32x4.extract_lane(sum, 0) + i32x4.extract_lane(sum, 1);
}

/**
 * Refines a patch's top left (x, y) to the pixel, and returns it as a position. It is the three-step search of motion
 * estimation: move to the best of the eight neighbours, and halve the step. Only the last step reads the sharp image.
 */
export function refineOrigin(x: i32, y: i32, cellSize: i32, minX: i32, minY: i32, maxX: i32, maxY: i32): i32 {
  x = max(minX, min(maxX, x));
  y = max(minY, min(maxY, y));
  let step = cellSize;
  do {
    step = (step + 1) >> 1;
    const centreX = x;
    const centreY = y;
    let least = ssdAt(y * stride + x, step === 1);
    for (let v = centreY - step; v <= centreY + step; v += step) {
      for (let u = centreX - step; u <= centreX + step; u += step) {
        if (u < minX || u > maxX || v < minY || v > maxY || (u === centreX && v === centreY)) continue;
        const ssd = ssdAt(v * stride + u, step === 1);
        if (ssd >= least) continue;
        least = ssd;
        x = u;
        y = v;
      }
    }
  } while (step > 1);
  return y * stride + x;
}
