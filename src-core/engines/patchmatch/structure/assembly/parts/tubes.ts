// Reads the band along a path as a straight strip, a column of colours for each frame, and lays tubes into the hole.
import { Ptr } from '../../../../../runtime/assembly/parts/pointer';
import {
  COLOUR_FLOATS,
  COLUMN_USABLE,
  COLUMN_WANTED,
  FRAME_FLOATS,
  NOTE_LABEL,
  NOTE_NEXT,
  NOTE_TUBE,
  NOTE_WORDS,
  NOTE_X,
  NOTE_Y,
} from '../../layout';
import { colourAt, dot, height, isKnown, width } from './level';

const FRAME_BYTES = 4 * FRAME_FLOATS;

/**
 * Straightens the picture along a path of `count` frames, each an x, a y and a unit tangent. For each it writes
 * 2 * `radius` + 1 colours across the path, and NaN for those that are unknown.
 */
export function readStrip(frames: Ptr<f32>, count: i32, radius: i32, strip: Ptr<f32>): void {
  for (let s = 0; s < count; s++, frames += FRAME_BYTES) {
    for (let t = -radius; t <= radius; t++, strip += 4 * COLOUR_FLOATS) {
      const x = load<f32>(frames) - load<f32>(frames, 12) * <f32>t;
      const y = load<f32>(frames, 4) + load<f32>(frames, 8) * <f32>t;
      v128.store(strip, isKnown(x, y) ? colourAt(x, y) : f32x4.splat(NaN));
    }
  }
}

/** For each of a strip's `lanes`, adds the squared known differences across and along it to three floats, the last their count. */
export function measureStrip(strip: Ptr<f32>, count: i32, lanes: i32, energies: Ptr<f32>): void {
  const row = 4 * COLOUR_FLOATS * lanes;
  for (let s = 2; s < count - 2; s++) {
    for (let t = 2; t < lanes - 2; t++) {
      const at = strip + row * s + 16 * t;
      const across = f32x4.sub(v128.load(at + 32), v128.load(at - 32));
      const along = f32x4.sub(v128.load(at + 2 * row), v128.load(at - 2 * row));
      const a = dot(across, across);
      const b = dot(along, along);
      if (!(a + b >= 0)) continue;
      v128.store(energies + 16 * t, f32x4.add(v128.load(energies + 16 * t), f32x4(a + 8, b + 8, 1, 0)));
    }
  }
}

/** The mean squared difference of two runs of colours, or NaN if one is unknown. */
function compareColours(a: Ptr<f32>, b: Ptr<f32>, count: i32): f32 {
  let sum: f32 = 0;
  for (let k = 0; k < 16 * count; k += 16) {
    const difference = f32x4.sub(v128.load(a + k), v128.load(b + k));
    sum += dot(difference, difference);
  }
  return sum / <f32>count;
}

/** Writes each frame's `COLUMN_` bits, for a tube from `left` against the normal to `right` with it. */
export function classifyColumns(
  frames: Ptr<f32>,
  count: i32,
  left: i32,
  right: i32,
  margin: i32,
  wanted: Ptr<u8>,
  usable: Ptr<u8>,
  stride: i32,
  kinds: Ptr<u8>,
): void {
  for (let s = 0; s < count; s++, frames += FRAME_BYTES) {
    let kind = COLUMN_USABLE;
    for (let t = -left - margin; t <= right + margin; t++) {
      const x = load<f32>(frames) - load<f32>(frames, 12) * <f32>t;
      const y = load<f32>(frames, 4) + load<f32>(frames, 8) * <f32>t;
      const isInside = x >= 0 && y >= 0 && x < <f32>width && y < <f32>height;
      const at = <i32>y * stride + <i32>x;
      if (!isKnown(x, y) || load<u8>(usable + at) !== 255) kind &= ~COLUMN_USABLE;
      if (isInside && t >= -left - 1 && t <= right + 1 && load<u8>(wanted + at)) kind |= COLUMN_WANTED;
    }
    store<u8>(kinds + s, kind);
  }
}

/** For each of a strip's columns, which begin `lanes` colours apart, how its first `count` differ from those of `column`. */
export function compareColumns(
  strip: Ptr<f32>,
  columns: i32,
  lanes: i32,
  count: i32,
  column: i32,
  differences: Ptr<f32>,
): void {
  const bytes = 4 * COLOUR_FLOATS * lanes;
  for (let s = 0; s < columns; s++)
    store<f32>(differences + 4 * s, compareColours(strip + bytes * s, strip + bytes * column, count));
}

/**
 * Notes a tube at each pixel of a box within `radius` of its labelled frames, once. `heads` has each pixel's first note,
 * as an index into `notes`, of which `used` are taken. Returns the new count. A frame's position times `scale`, plus
 * (x, y), is in the box, and `left`, `right` and `radius` are in its pixels.
 */
export function noteTube(
  tube: i32,
  frames: Ptr<f32>,
  labels: Ptr<u16>,
  count: i32,
  scale: f32,
  x: f32,
  y: f32,
  left: f32,
  right: f32,
  radius: f32,
  boxWidth: i32,
  boxHeight: i32,
  heads: Ptr<i32>,
  notes: Ptr<i32>,
  used: i32,
  capacity: i32,
): i32 {
  for (let s = 0; s < count; s++, frames += FRAME_BYTES) {
    const label = <i32>load<u16>(labels + 2 * s);
    if (!label) continue;
    const frameX = scale * load<f32>(frames) + x;
    const frameY = scale * load<f32>(frames, 4) + y;
    const tx = load<f32>(frames, 8);
    const ty = load<f32>(frames, 12);
    // Walks a thin rectangle across the path, along its longer axis a. It is thicker than a step, so bends leave no gaps.
    const isSteep = abs(ty) > abs(tx);
    const major = isSteep ? ty : tx;
    const slope = (isSteep ? tx : ty) / major;
    const centreA = isSteep ? frameX : frameY;
    const centreB = isSteep ? frameY : frameX;
    const extent = radius * abs(major);
    const thickness: f32 = (0.7 * scale) / abs(major);
    const endA = min(isSteep ? boxWidth : boxHeight, <i32>ceil(centreA + extent));
    for (let a = max(0, <i32>floor(centreA - extent)); a < endA; a++) {
      const middle: f32 = centreB - (<f32>a + 0.5 - centreA) * slope - 0.5;
      const endB = min(isSteep ? boxHeight : boxWidth, <i32>ceil(middle + thickness));
      for (let b = max(0, <i32>ceil(middle - thickness)); b < endB; b++) {
        const u = isSteep ? a : b;
        const v = isSteep ? b : a;
        const head = heads + 4 * (v * boxWidth + u);
        const first = load<i32>(head);
        if (used === capacity || (first && load<i32>(notes + 4 * NOTE_WORDS * first, 4 * NOTE_TUBE) === tube)) continue;
        const t: f32 = tx * (<f32>v + 0.5 - frameY) - ty * (<f32>u + 0.5 - frameX);
        const note = notes + 4 * NOTE_WORDS * used;
        store<i32>(head, used++);
        store<i32>(note, first, 4 * NOTE_NEXT);
        store<i32>(note, tube, 4 * NOTE_TUBE);
        store<i32>(note, t >= -left && t <= right ? label : 0, 4 * NOTE_LABEL);
        store<f32>(note, ty * t, 4 * NOTE_X);
        store<f32>(note, -tx * t, 4 * NOTE_Y);
      }
    }
  }
  return used;
}

/** Gives each of `count` pixels the label of the curve that it lies nearest to, or in the narrowest line with. */
export function resolveNotes(heads: Ptr<i32>, count: i32, notes: Ptr<i32>, maxLineWidth: f32, labels: Ptr<u16>): void {
  for (let pixel = 0; pixel < count; pixel++) {
    const first = load<i32>(heads + 4 * pixel);
    let least: f32 = Infinity;
    let label = 0;
    for (let k = first; k; k = load<i32>(notes + 4 * NOTE_WORDS * k, 4 * NOTE_NEXT)) {
      const way = v128.load64_zero(notes + 4 * NOTE_WORDS * k, 4 * NOTE_X);
      const distance = sqrt<f32>(dot(way, way));
      let lineWidth: f32 = 2 * maxLineWidth;
      for (let j = first; j; j = load<i32>(notes + 4 * NOTE_WORDS * j, 4 * NOTE_NEXT)) {
        const other = v128.load64_zero(notes + 4 * NOTE_WORDS * j, 4 * NOTE_X);
        const otherDistance = sqrt<f32>(dot(other, other));
        if (distance + otherDistance <= maxLineWidth && dot(way, other) < -0.98 * distance * otherDistance)
          lineWidth = min(lineWidth, distance + otherDistance);
      }
      if (lineWidth + distance >= least) continue;
      least = lineWidth + distance;
      label = load<i32>(notes + 4 * NOTE_WORDS * k, 4 * NOTE_LABEL);
    }
    if (label) store<u16>(labels + 2 * pixel, label);
  }
}
