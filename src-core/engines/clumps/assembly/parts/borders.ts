import { Ptr } from '../../../../runtime/assembly/parts/pointer';
import { LABEL_BITS, POINT_LABEL_A, POINT_LABEL_B, POINT_X, POINT_Y, WEIGHT_ONE } from '../../layout';
import { AT_BIAS, AT_PRIORITIES, AT_X, AT_Y, ENTRY_BYTES, POINT_BYTES } from './records';
import { integersOf } from '../../../../numeric/assembly/parts/rounding';

/** The other texture's weight at a pixel whose centre lies on the border: just under a half, so its own still leads. */
const ON_BORDER: f32 = <f32>(WEIGHT_ONE / 2 - 1);

/** A bit for each of the next 16 bytes, or as many as are `left`, that differs from the one `step` further on. */
function differences(bytes: Ptr<u8>, step: i32, left: i32): i32 {
  return i8x16.bitmask(i8x16.ne(v128.load(bytes), v128.load(bytes + step))) & ((1 << min(16, left)) - 1);
}

/** Lists 2x for each pixel of a row whose right neighbour has another label, and 2x + 1 for the neighbour below. */
export function findEdges(row: Ptr<u8>, width: i32, wraps: bool, edges: Ptr<i32>): i32 {
  let count = 0;
  for (let x = 0; x < width; x += 16) {
    const right = inline.always(differences(row + x, 1, width - 1 - x));
    const below = inline.always(differences(row + x, width, width - x));
    for (let bits = right | (below << 16); bits !== 0; bits &= bits - 1) {
      store<i32>(edges + 4 * count++, 2 * (x + (ctz(bits) & 15)) + (ctz(bits) >> 4));
    }
  }
  if (wraps && load<u8>(row) !== load<u8>(row + width - 1)) store<i32>(edges + 4 * count++, 2 * (width - 1));
  return count;
}

/**
 * Turns the edges of row `y`, which starts at index `row` of each array, into border points. `painted` may be null.
 * `table` is a priority table of all the textures, with each one's offset as its bias.
 */
export function placePoints(
  edges: Ptr<i32>,
  count: i32,
  points: Ptr<f32>,
  labels: Ptr<u8>,
  painted: Ptr<u8>,
  table: Ptr<i32>,
  row: i32,
  width: i32,
  y: i32,
): void {
  for (let i = 0; i < count; i++, points += POINT_BYTES) {
    const x = load<i32>(edges + 4 * i) >> 1;
    const isDown = load<i32>(edges + 4 * i) & 1;
    const p = row + x;
    const q = p + isDown * width + (1 - isDown) * select(1, -x, x + 1 < width);
    const a = <i32>load<u8>(labels + p);
    const b = <i32>load<u8>(labels + q);
    const prioritiesA = load<usize>(table + ENTRY_BYTES * (a - 1), AT_PRIORITIES);
    const prioritiesB = load<usize>(table + ENTRY_BYTES * (b - 1), AT_PRIORITIES);
    const offsetDifference =
      load<i32>(table + ENTRY_BYTES * (a - 1), AT_BIAS) - load<i32>(table + ENTRY_BYTES * (b - 1), AT_BIAS);
    // The lead of a at p, and of b at q. The border is the zero crossing of the line between them, as in marching
    // squares.
    const before = <i32>load<i16>(prioritiesA + 2 * p) - <i32>load<i16>(prioritiesB + 2 * p) + offsetDifference;
    const after = <i32>load<i16>(prioritiesB + 2 * q) - <i32>load<i16>(prioritiesA + 2 * q) - offsetDifference;
    // Paint overrules the priorities, so they say nothing about its outline.
    const isPainted = painted !== 0 && (load<u8>(painted + p) | load<u8>(painted + q)) !== 0;
    // As vectors, because V8 converts single numbers to floats with a false dependency on the last result.
    const lead = f32x4.convert_i32x4_s(i32x4.splat(select(1, 2 * before + 1, isPainted)));
    const crossing = f32x4.div(
      lead,
      f32x4.convert_i32x4_s(i32x4.splat(select(2, 2 * (before + after + 1), isPainted))),
    );
    const along = i32x4.eq(i32x4.splat(isDown), i32x4(POINT_X, POINT_Y, -1, -1));
    v128.store(points, f32x4.add(f32x4.convert_i32x4_s(i32x4(x, y, a, b)), v128.and(crossing, along)));
  }
}

/** Lists where each run of one label ends. */
export function findRuns(labels: Ptr<u8>, length: i32, ends: Ptr<i32>): i32 {
  let count = 0;
  for (let i = 0; i < length; i += 16) {
    for (let bits = inline.always(differences(labels + i, 1, length - 1 - i)); bits !== 0; bits &= bits - 1) {
      store<i32>(ends + 4 * count++, i + ctz(bits) + 1);
    }
  }
  store<i32>(ends + 4 * count, length);
  return count + 1;
}

/**
 * Lists the pixels of rows `top` to `bottom` that lie within `radius` of a border point, each with the blend that its
 * nearest point gives it, and returns their number. `nearest` is scratch space with a value for each pixel of those
 * rows.
 */
export function findFeather(
  points: Ptr<f32>,
  labels: Ptr<u8>,
  nearest: Ptr<u16>,
  pixels: Ptr<i32>,
  blends: Ptr<u16>,
  pointCount: i32,
  width: i32,
  top: i32,
  bottom: i32,
  wraps: bool,
  radius: f32,
): i32 {
  for (let i = 0; i < (bottom - top) * width; i += 8) v128.store(nearest + 2 * i, i16x8.splat(0));
  const slope = ON_BORDER / radius;
  let count = 0;
  const isNarrow = radius <= 0.5;
  const end = radius > 0 ? points + POINT_BYTES * pointCount : points;
  // The usual case. A point then reaches only one of the two pixels that it lies between, so no loop is mispredicted.
  for (let point = points; isNarrow && point < end; point += POINT_BYTES) {
    const place = v128.load(point);
    const rounded = f32x4.ceil(f32x4.sub(place, f32x4.splat(0.5)));
    const whole = inline.always(integersOf(rounded));
    const v = i32x4.extract_lane(whole, <u8>POINT_Y) - top;
    if (<u32>v >= <u32>(bottom - top)) continue;
    const u = i32x4.extract_lane(whole, <u8>POINT_X);
    const gaps = f32x4.abs(f32x4.sub(rounded, place));
    const distance = f32x4.add(gaps, v128.shuffle<f32>(gaps, gaps, <u8>POINT_Y, <u8>POINT_X, 2, 3));
    const weights = f32x4.sub(f32x4.splat(ON_BORDER), f32x4.mul(f32x4.splat(slope), distance));
    const weight = i32x4.extract_lane(inline.always(integersOf(f32x4.floor(f32x4.pmax(f32x4.splat(0), weights)))), 0);
    const a = i32x4.extract_lane(whole, <u8>POINT_LABEL_A);
    const b = i32x4.extract_lane(whole, <u8>POINT_LABEL_B);
    count = inline.always(
      offer(labels, nearest, pixels, count, v * width + select(u, 0, <u32>u < <u32>width), weight, a, b),
    );
  }
  for (let point = points; !isNarrow && point < end; point += POINT_BYTES) {
    const place = v128.load(point);
    const whole = inline.always(integersOf(place));
    const from = inline.always(integersOf(f32x4.ceil(f32x4.sub(place, f32x4.splat(radius)))));
    const to = inline.always(integersOf(f32x4.ceil(f32x4.add(place, f32x4.splat(radius)))));
    const a = i32x4.extract_lane(whole, <u8>POINT_LABEL_A);
    const b = i32x4.extract_lane(whole, <u8>POINT_LABEL_B);
    const left = i32x4.extract_lane(from, <u8>POINT_X);
    const right = i32x4.extract_lane(to, <u8>POINT_X);
    const last = min(bottom, i32x4.extract_lane(to, <u8>POINT_Y));
    const firstGaps = f32x4.sub(
      f32x4.convert_i32x4_s(i32x4.add(i32x4.splat(left), i32x4(0, 1, 2, 3))),
      v128.load32_splat(point, AT_X),
    );
    for (let v = max(top, i32x4.extract_lane(from, <u8>POINT_Y)); v < last; v++) {
      const down = f32x4.sub(f32x4.convert_i32x4_s(i32x4.splat(v)), v128.load32_splat(point, AT_Y));
      let across = firstGaps;
      let weights = across;
      for (let u = left; u < right; u++) {
        if (((u - left) & 3) === 0) {
          const distances = f32x4.sqrt(f32x4.add(f32x4.mul(across, across), f32x4.mul(down, down)));
          weights = f32x4.sub(f32x4.splat(ON_BORDER), f32x4.mul(f32x4.splat(slope), distances));
          weights = inline.always(integersOf(f32x4.floor(weights)));
          across = f32x4.add(across, f32x4.splat(4));
        }
        const weight = i32x4.extract_lane(weights, 0);
        weights = v128.shuffle<i32>(weights, weights, 1, 2, 3, 0);
        let column = u;
        if (<u32>u >= <u32>width) {
          if (!wraps) continue;
          column = ((u % width) + width) % width;
        }
        count = inline.always(offer(labels, nearest, pixels, count, (v - top) * width + column, weight, a, b));
      }
    }
  }
  for (let i = 0; i < count; i++) {
    const pixel = load<i32>(pixels + 4 * i);
    store<u16>(blends + 2 * i, load<u16>(nearest + 2 * pixel));
    store<i32>(pixels + 4 * i, pixel + top * width);
  }
  return count;
}

/** Gives a pixel the blend of a point between `a` and `b`, unless it has a nearer one. Returns the list's new length. */
function offer(
  labels: Ptr<u8>,
  nearest: Ptr<u16>,
  pixels: Ptr<i32>,
  count: i32,
  pixel: i32,
  weight: i32,
  a: i32,
  b: i32,
): i32 {
  const label = <i32>load<u8>(labels + pixel);
  const before = <i32>load<u16>(nearest + 2 * pixel);
  // Branchless, as a branch here would be mispredicted about half the time.
  const isNearer = i32(weight > before >> LABEL_BITS) & (i32(label === a) | i32(label === b));
  store<u16>(nearest + 2 * pixel, before ^ ((before ^ ((weight << LABEL_BITS) + a + b - label)) & -isNearer));
  store<i32>(pixels + 4 * count, pixel);
  return count + (isNearer & i32(before === 0));
}
