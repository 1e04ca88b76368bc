// Finds edges beside a hole, and follows them. An edge's normal is its tangent turned from x towards y.
import { Ptr } from '../../../../../runtime/assembly/parts/pointer';
import {
  COLOUR_FLOATS,
  POINT_CONTRAST,
  POINT_FLOATS,
  POINT_LEFT,
  POINT_RIGHT,
  POINT_X,
  POINT_Y,
  SEED_FLOATS,
  TRACE_STEP,
} from '../../layout';
import { colourAt, colourOf, dot, height, isKnown, isKnownPixel, width } from './level';

let gradientX = f32x4.splat(0);
let gradientY = f32x4.splat(0);

/** Sets the Sobel gradients, as differences over two pixels, and returns the sum of their squares. */
function sobel(at: i32): f32 {
  const falling = f32x4.sub(colourOf(at + width + 1), colourOf(at - width - 1));
  const rising = f32x4.sub(colourOf(at - width + 1), colourOf(at + width - 1));
  const across = f32x4.sub(colourOf(at + 1), colourOf(at - 1));
  const down = f32x4.sub(colourOf(at + width), colourOf(at - width));
  const quarter = f32x4.splat(0.25);
  gradientX = f32x4.mul(quarter, f32x4.add(f32x4.add(across, across), f32x4.add(falling, rising)));
  gradientY = f32x4.mul(quarter, f32x4.add(f32x4.add(down, down), f32x4.sub(falling, rising)));
  return dot(gradientX, gradientX) + dot(gradientY, gradientY);
}

/** Whether one of eight pixels at this distance is marked. */
function isNear(marks: Ptr<u8>, stride: i32, x: i32, y: i32, distance: i32): bool {
  for (let k = 0; k < 9; k++) {
    const step = k & 1 ? distance : (3 * distance) >> 2;
    const u = max(0, min(width - 1, x + step * ((k % 3) - 1)));
    if (load<u8>(marks + max(0, min(height - 1, y + step * (k / 3 - 1))) * stride + u)) return true;
  }
  return false;
}

/** Lists the maxima of the colour gradient (Di Zenzo) in a box that lie near the `wanted` pixels, and counts them. */
export function findSeeds(
  wanted: Ptr<u8>,
  stride: i32,
  left: i32,
  top: i32,
  right: i32,
  bottom: i32,
  minContrast: f32,
  seeds: Ptr<f32>,
  capacity: i32,
): i32 {
  let count = 0;
  for (let y = max(2, top); y < min(height - 2, bottom); y++) {
    for (let x = max(2, left); x < min(width - 2, right); x++) {
      const at = y * width + x;
      if (!isKnownPixel(at) || !(isNear(wanted, stride, x, y, 6) || isNear(wanted, stride, x, y, 12))) continue;
      const strength = sobel(at);
      if (strength < minContrast * minContrast) continue;
      // The structure tensor's larger eigenvector.
      const xx = dot(gradientX, gradientX);
      const yy = dot(gradientY, gradientY);
      const xy = dot(gradientX, gradientY);
      const root = sqrt<f32>((xx - yy) * (xx - yy) + 4 * xy * xy);
      let nx: f32 = xx > yy ? xx - yy + root : 2 * xy;
      let ny: f32 = xx > yy ? 2 * xy : yy - xx + root;
      const length = sqrt<f32>(nx * nx + ny * ny);
      if (length === 0) continue;
      nx /= length;
      ny /= length;
      const step = <i32>nearest<f32>(ny) * width + <i32>nearest<f32>(nx);
      if (sobel(at + step) > strength || sobel(at - step) >= strength) continue;
      if (count === capacity) return count;
      const seed = seeds + 4 * SEED_FLOATS * count++;
      store<f32>(seed, <f32>x + 0.5);
      store<f32>(seed, <f32>y + 0.5, 4);
      store<f32>(seed, ny, 8);
      store<f32>(seed, -nx, 12);
      store<f32>(seed, sqrt<f32>(strength), 16);
    }
  }
  return count;
}

/** Writes seven colours across the edge at (x, y), each a mean of two along it. False if any is unknown. */
function readProfile(x: f32, y: f32, tx: f32, ty: f32, profile: Ptr<f32>): bool {
  for (let k = 0; k < 7; k++) {
    const u = x - ty * <f32>(k - 3);
    const v = y + tx * <f32>(k - 3);
    if (!isKnown(u - tx * 0.6, v - ty * 0.6) || !isKnown(u + tx * 0.6, v + ty * 0.6)) return false;
    const sum = f32x4.add(colourAt(u - tx * 0.6, v - ty * 0.6), colourAt(u + tx * 0.6, v + ty * 0.6));
    v128.store(profile + 16 * k, f32x4.mul(sum, f32x4.splat(0.5)));
  }
  return true;
}

function differenceAt(profile: Ptr<f32>, offset: i32): v128 {
  return f32x4.sub(v128.load(profile + 16 * (offset + 4)), v128.load(profile + 16 * (offset + 2)));
}

/** The variance of a measured position, and what a step adds to those of the direction and the curvature. */
const POSITION_NOISE: f32 = 0.25;
const DIRECTION_DRIFT: f32 = 1e-4;
const CURVATURE_DRIFT: f32 = 1e-6;

/**
 * Follows the edge from (x, y) along (tx, ty) with a Kalman filter on its offset, direction and curvature. It coasts
 * over short gaps, as where another line crosses. Writes at most `capacity` points and counts them. `profile` is room
 * for seven colours. `spread` is the deviation of the first direction, in radians.
 */
export function traceEdge(
  x: f32,
  y: f32,
  tx: f32,
  ty: f32,
  spread: f32,
  profile: Ptr<f32>,
  points: Ptr<f32>,
  capacity: i32,
): i32 {
  if (!readProfile(x, y, tx, ty, profile)) return 0;
  let contrast = differenceAt(profile, 0);
  let curvature: f32 = 0;
  // The covariance of offset (o), direction (d) and curvature (c).
  let oo: f32 = 0.5;
  let od: f32 = 0;
  let oc: f32 = 0;
  let dd: f32 = spread * spread;
  let dc: f32 = 0;
  let cc: f32 = 2e-5;
  let count = 0;
  for (let steps = 0, missed = 0; count < capacity; steps++) {
    const strength = sqrt<f32>(dot(contrast, contrast));
    if (strength < 4) break;
    let turn: f32 = 0;
    let isFound = false;
    if (readProfile(x, y, tx, ty, profile)) {
      const polarity = f32x4.div(contrast, f32x4.splat(strength));
      let peak = 0;
      if (dot(polarity, differenceAt(profile, -1)) > dot(polarity, differenceAt(profile, peak))) peak = -1;
      if (dot(polarity, differenceAt(profile, 1)) > dot(polarity, differenceAt(profile, peak))) peak = 1;
      const before = dot(polarity, differenceAt(profile, peak - 1));
      const here = dot(polarity, differenceAt(profile, peak));
      const after = dot(polarity, differenceAt(profile, peak + 1));
      const offset = <f32>peak + (after - before) / (2 * (2 * here - before - after) + 1e-3);
      isFound = here > strength * 0.45 && here >= before && here >= after && offset * offset < 1 + 4 * oo;
      if (isFound) {
        const point = points + 4 * POINT_FLOATS * count++;
        store<f32>(point, x - ty * offset, 4 * POINT_X);
        store<f32>(point, y + tx * offset, 4 * POINT_Y);
        store<f32>(point, here, 4 * POINT_CONTRAST);
        v128.store(point, v128.load(profile + 4 * COLOUR_FLOATS * (peak + 1)), 4 * POINT_LEFT);
        v128.store(point, v128.load(profile + 4 * COLOUR_FLOATS * (peak + 5)), 4 * POINT_RIGHT);
        contrast = f32x4.add(contrast, f32x4.mul(f32x4.splat(0.15), f32x4.sub(differenceAt(profile, peak), contrast)));
        const gain: f32 = 1 / (oo + POSITION_NOISE);
        x -= ty * offset * oo * gain;
        y += tx * offset * oo * gain;
        turn = offset * od * gain;
        curvature += offset * oc * gain;
        dd -= od * od * gain;
        dc -= od * oc * gain;
        cc -= oc * oc * gain;
        od -= oo * od * gain;
        oc -= oo * oc * gain;
        oo -= oo * oo * gain;
      }
    }
    missed = isFound ? 0 : missed + 1;
    // A long edge has earned a longer gap. One that is mostly gaps is chance.
    if (missed > min(9, 2 + count / 2) || 2 * count + 6 < steps) break;
    const step = <f32>TRACE_STEP;
    turn += curvature * step;
    const nextX = tx - ty * turn;
    const nextY = ty + tx * turn;
    const length = sqrt<f32>(nextX * nextX + nextY * nextY);
    tx = nextX / length;
    ty = nextY / length;
    x += step * tx;
    y += step * ty;
    oo += 2 * step * od + step * step * dd;
    od += step * (dd + oc) + step * step * dc;
    oc += step * dc;
    dd += 2 * step * dc + step * step * cc + DIRECTION_DRIFT;
    dc += step * cc;
    cc += CURVATURE_DRIFT;
  }
  return count;
}

/**
 * Marks a chain's pixels in a plane of the level's size, and rates it: its length, times its contrast over `typical`,
 * times its contrast over the change of its sides along it, each of the two capped at 2. Grain is full of short edges
 * that are no stronger than the rest, and whose sides change. A chain that was mostly marked already gets 0.
 */
export function markVisited(points: Ptr<f32>, count: i32, typical: f32, visited: Ptr<u8>): f32 {
  let marked = 0;
  let contrast: f32 = 0;
  let change: f32 = 1e-3;
  for (let k = 0; k < count; k++) {
    const point = points + 4 * POINT_FLOATS * k;
    const other = points + 4 * POINT_FLOATS * (k < 3 ? min(count - 1, k + 2) : k - 3);
    marked += load<u8>(visited + <i32>load<f32>(point, 4 * POINT_Y) * width + <i32>load<f32>(point, 4 * POINT_X));
    contrast += load<f32>(point, 4 * POINT_CONTRAST);
    change += abs(load<f32>(point, 4 * POINT_LEFT) - load<f32>(other, 4 * POINT_LEFT));
    change += abs(load<f32>(point, 4 * POINT_RIGHT) - load<f32>(other, 4 * POINT_RIGHT));
  }
  for (let k = 0; k < 2 * count - 1; k++) {
    const a = points + 4 * POINT_FLOATS * (k >> 1);
    const b = points + 4 * POINT_FLOATS * ((k + 1) >> 1);
    const x = (load<f32>(a, 4 * POINT_X) + load<f32>(b, 4 * POINT_X)) / 2;
    store<u8>(visited + <i32>((load<f32>(a, 4 * POINT_Y) + load<f32>(b, 4 * POINT_Y)) / 2) * width + <i32>x, 1);
  }
  if (2 * marked > count) return 0;
  return <f32>(TRACE_STEP * count) * min<f32>(2, contrast / <f32>count / typical) * min<f32>(2, contrast / change);
}
