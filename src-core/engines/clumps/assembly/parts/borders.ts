import { Ptr } from '../../../../runtime/assembly/parts/pointer';
import { LABEL_BITS, WEIGHT_ONE } from '../../layout';
import { AT_BIAS, AT_LABEL_A, AT_LABEL_B, AT_PRIORITIES, AT_X, AT_Y, ENTRY_BYTES, POINT_BYTES } from './records';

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
    let crossing = (<f64>before + 0.5) / <f64>(before + after + 1);
    // Paint overrules the priorities, so they say nothing about its outline.
    if (painted !== 0 && (load<u8>(painted + p) | load<u8>(painted + q)) !== 0) crossing = 0.5;
    store<f32>(points, <f32>(<f64>x + <f64>(1 - isDown) * crossing), AT_X);
    store<f32>(points, <f32>(<f64>y + <f64>isDown * crossing), AT_Y);
    store<f32>(points, <f32>a, AT_LABEL_A);
    store<f32>(points, <f32>b, AT_LABEL_B);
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
  for (let point = points; point < points + POINT_BYTES * pointCount; point += POINT_BYTES) {
    const x = load<f32>(point, AT_X);
    const y = load<f32>(point, AT_Y);
    const a = <i32>load<f32>(point, AT_LABEL_A);
    const b = <i32>load<f32>(point, AT_LABEL_B);
    const left = <i32>ceil(x - radius);
    const right = <i32>ceil(x + radius);
    for (let v = max(top, <i32>ceil(y - radius)), end = min(bottom, <i32>ceil(y + radius)); v < end; v++) {
      for (let u = left; u < right; u++) {
        let column = u;
        if (<u32>u >= <u32>width) {
          if (!wraps) continue;
          column = ((u % width) + width) % width;
        }
        const pixel = (v - top) * width + column;
        const label = <i32>load<u8>(labels + pixel);
        const weight = <i32>(ON_BORDER - slope * sqrt((<f32>u - x) * (<f32>u - x) + (<f32>v - y) * (<f32>v - y)));
        const before = <i32>load<u16>(nearest + 2 * pixel);
        // Branchless, as a branch here would be mispredicted about half the time.
        const isNearer = i32(weight > before >> LABEL_BITS) & (i32(label === a) | i32(label === b));
        store<u16>(nearest + 2 * pixel, select((weight << LABEL_BITS) + a + b - label, before, isNearer));
        store<i32>(pixels + 4 * count, pixel);
        count += isNearer & i32(before === 0);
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
