// Compares a source with the probes around a hole. Each result has a float for each zone, in two vectors.
// @inline-calls
import { Ptr } from '../../../../runtime/assembly/parts/pointer';
import { PIXEL_BYTES, ZONES } from '../../nnf/layout';
import { PROBE_FEATURES, PROBE_WEIGHTS, PROBE_WORDS, PROBE_X, PROBE_Y } from '../layout';

/* eslint-disable prefer-const -- the caller sets these through `setUniforms` */
export let probes: Ptr<f32> = 0;
export let probeCount: i32 = 0;
/** The weight of a difference in chroma. Brightness has 1, and gradient energy less. */
export let chromaWeight: f32 = 0;
/* eslint-enable prefer-const */

const ZONE_BYTES = 4 * ZONES;
const PROBE_BYTES = 4 * PROBE_WORDS;
/** Added to each squared distance, so that differences within the noise do not count. */
const NOISE: f32 = 100;
/** Peaks count only up to this energy. A rough surface has as much everywhere, so its joints are no strays. */
const MAX_PEAK: i16 = 60;

function squaredDistance(difference: v128, weights: v128): f32 {
  const pairs = f32x4.mul(f32x4.convert_i32x4_s(i32x4.dot_i16x8_s(difference, difference)), weights);
  const halves = f32x4.add(pairs, v128.shuffle<f32>(pairs, pairs, 2, 3, 0, 1));
  return f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1);
}

/** With the mean of each pair of gradient energies, so that an upright joint is no stray among level ones. */
function undirected(lanes: v128): v128 {
  return i16x8.shr_s(i16x8.add(lanes, v128.shuffle<i16>(lanes, lanes, 0, 1, 2, 3, 5, 4, 7, 6)), 1);
}

/** A soft minimum of a pixel's squared distances to the probes but `except`: (sum of w / d⁴) ** -1/2. */
function storeDistance(pixel: v128, except: Ptr<f32>, distances: Ptr<f32>): void {
  const weights = f32x4(1, chromaWeight, 0.5, 0.25);
  let low = f32x4.splat(1e-14);
  let high = low;
  for (let probe = probes, end = probes + PROBE_BYTES * probeCount; probe < end; probe += PROBE_BYTES) {
    if (probe === except) continue;
    const distance =
      squaredDistance(undirected(i16x8.sub(pixel, v128.load(probe, 4 * PROBE_FEATURES))), weights) + NOISE;
    const likeness = f32x4.splat(1 / (distance * distance));
    low = f32x4.add(low, f32x4.mul(likeness, v128.load(probe, 4 * PROBE_WEIGHTS)));
    high = f32x4.add(high, f32x4.mul(likeness, v128.load(probe, 4 * PROBE_WEIGHTS + 16)));
  }
  v128.store(distances, f32x4.div(f32x4.splat(1), f32x4.sqrt(low)));
  v128.store(distances, f32x4.div(f32x4.splat(1), f32x4.sqrt(high)), 16);
}

/** Raises the fine energy of each pixel in rows `from` to `to` to the most under it in `fine`, which is `shift` levels below. */
export function takePeaks(
  fine: Ptr<i16>,
  coverage: Ptr<u8>,
  fineWidth: i32,
  shift: i32,
  pixels: Ptr<i16>,
  width: i32,
  from: i32,
  to: i32,
): void {
  for (let y = from; y < to; y++) {
    const row = pixels + PIXEL_BYTES * width * (y >> shift);
    for (let x = 0, i = y * fineWidth; x < fineWidth; x++, i++) {
      if (load<u8>(coverage + i) < 255) continue;
      const at = row + PIXEL_BYTES * (x >> shift);
      v128.store32_lane(
        at,
        i16x8.max_s(
          v128.load32_zero(at, 8),
          i16x8.min_s(v128.load32_zero(fine + PIXEL_BYTES * i, 8), i16x8.splat(MAX_PEAK)),
        ),
        0,
        8,
      );
    }
  }
}

/** Each probe's distance from the others. */
export function measureProbes(distances: Ptr<f32>): void {
  for (let k = 0, probe = probes; k < probeCount; k++, probe += PROBE_BYTES) {
    storeDistance(v128.load(probe, 4 * PROBE_FEATURES), probe, distances + ZONE_BYTES * k);
  }
}

/** How far each pixel's distance from the probes passes each zone's limit, or 0 if it may not be copied anyway. */
export function measureNovelty(
  pixels: Ptr<i16>,
  usable: Ptr<u8>,
  count: i32,
  limits: Ptr<f32>,
  novelty: Ptr<f32>,
): void {
  for (let i = 0; i < count; i++, novelty += ZONE_BYTES) {
    const isUsable = load<u8>(usable + i) > 0;
    if (isUsable) storeDistance(v128.load(pixels + PIXEL_BYTES * i), 0, novelty);
    for (let half = 0; half < ZONE_BYTES; half += 16) {
      const excess = f32x4.pmax(f32x4.splat(0), f32x4.sub(v128.load(novelty + half), v128.load(limits + half)));
      v128.store(novelty + half, isUsable ? excess : f32x4.splat(0));
    }
  }
}

/** Marks the pixels whose novelty is over `factor` times the limit in every zone. */
export function markStrays(novelty: Ptr<f32>, count: i32, limits: Ptr<f32>, factor: f32, marks: Ptr<u8>): void {
  const low = f32x4.mul(f32x4.splat(factor), v128.load(limits));
  const high = f32x4.mul(f32x4.splat(factor), v128.load(limits, 16));
  for (let i = 0; i < count; i++, novelty += ZONE_BYTES) {
    store<u8>(
      marks + i,
      i32x4.all_true(v128.and(f32x4.gt(v128.load(novelty), low), f32x4.gt(v128.load(novelty, 16), high))),
    );
  }
}

/** The mean over `radius` pixels to each side, along `lines` lines of `count` pixels. Strides are in pixels. */
export function blurLines(
  from: Ptr<f32>,
  to: Ptr<f32>,
  lines: i32,
  lineStride: i32,
  count: i32,
  stride: i32,
  radius: i32,
): void {
  const step = ZONE_BYTES * stride;
  for (let line = 0; line < 2 * lines; line++) {
    const start = ZONE_BYTES * lineStride * (line >> 1) + 16 * (line & 1);
    let sum = f32x4.splat(0);
    for (let k = -radius; k < count; k++) {
      if (k + radius < count) sum = f32x4.add(sum, v128.load(from + start + step * (k + radius)));
      if (k > radius) sum = f32x4.sub(sum, v128.load(from + start + step * (k - radius - 1)));
      if (k < 0) continue;
      const mean = f32x4.div(sum, f32x4.splat(<f32>(min(count, k + radius + 1) - max(0, k - radius))));
      v128.store(to + start + step * k, f32x4.pmax(f32x4.splat(0), mean));
    }
  }
}

/**
 * For each position of the hole's centre in rows `from` to `to` of the source, adds the weighted distances between the
 * probes and the usable pixels that they land on to `costs`, and their weights to `found`.
 */
export function addOffsetCosts(
  source: Ptr<i16>,
  usable: Ptr<u8>,
  width: i32,
  height: i32,
  costs: Ptr<f32>,
  found: Ptr<f32>,
  from: i32,
  to: i32,
): void {
  const weights = f32x4(1, chromaWeight, 0.5, 0.25);
  for (let probe = probes, end = probes + PROBE_BYTES * probeCount; probe < end; probe += PROBE_BYTES) {
    const features = v128.load(probe, 4 * PROBE_FEATURES);
    const low = v128.load(probe, 4 * PROBE_WEIGHTS);
    const high = v128.load(probe, 4 * PROBE_WEIGHTS + 16);
    const dx = <i32>load<f32>(probe, 4 * PROBE_X);
    const dy = <i32>load<f32>(probe, 4 * PROBE_Y);
    for (let y = max(from, -dy); y < min(to, height - dy); y++) {
      for (let x = max(0, -dx), right = min(width, width - dx); x < right; x++) {
        const at = (y + dy) * width + x + dx;
        if (load<u8>(usable + at) < 192) continue;
        const distance = f32x4.splat(
          sqrt<f32>(squaredDistance(i16x8.sub(features, v128.load(source + PIXEL_BYTES * at)), weights)),
        );
        const cost = costs + ZONE_BYTES * (y * width + x);
        const weight = found + ZONE_BYTES * (y * width + x);
        v128.store(cost, f32x4.add(v128.load(cost), f32x4.mul(distance, low)));
        v128.store(cost, f32x4.add(v128.load(cost, 16), f32x4.mul(distance, high)), 16);
        v128.store(weight, f32x4.add(v128.load(weight), low));
        v128.store(weight, f32x4.add(v128.load(weight, 16), high), 16);
      }
    }
  }
}

/**
 * Turns the sums into each offset's mean distance over the zone's least, at most `most`. An offset that few probes
 * could test is drawn towards the mean of all. Each square of 2 ** `shift` offsets is then multiplied by its `jitter`.
 */
export function finishOffsetCosts(
  costs: Ptr<f32>,
  found: Ptr<f32>,
  width: i32,
  height: i32,
  most: f32,
  jitter: Ptr<f32>,
  shift: i32,
): void {
  const end = ZONE_BYTES * width * height;
  const doubt = f32x4.splat(0.1);
  for (let half = 0; half < ZONE_BYTES; half += 16) {
    let sum = f32x4.splat(0);
    let weight = f32x4.splat(1e-9);
    for (let at = half; at < end; at += ZONE_BYTES) {
      sum = f32x4.add(sum, v128.load(costs + at));
      weight = f32x4.add(weight, v128.load(found + at));
    }
    const expected = f32x4.mul(doubt, f32x4.div(sum, weight));
    let least = f32x4.splat(Infinity);
    for (let at = half; at < end; at += ZONE_BYTES) {
      const mean = f32x4.div(f32x4.add(v128.load(costs + at), expected), f32x4.add(v128.load(found + at), doubt));
      v128.store(costs + at, f32x4.add(mean, f32x4.splat(4)));
      least = f32x4.pmin(least, v128.load(costs + at));
    }
    for (let y = 0, at = half; y < height; y++) {
      for (let x = 0; x < width; x++, at += ZONE_BYTES) {
        const factor = f32x4.pmin(f32x4.splat(most), f32x4.div(v128.load(costs + at), least));
        const own = v128.load32_splat(jitter + 4 * ((y >> shift) * ((width >> shift) + 1) + (x >> shift)));
        v128.store(costs + at, f32x4.mul(factor, own));
      }
    }
  }
}
