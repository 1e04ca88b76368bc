/** The weight of the texture beyond, of 4096, for a pixel whose centre lies on the border: just under one half. */
const ON_BORDER: f32 = 2047;

/** A bit for each of the next 16 bytes, or as many as are `left`, that differs from the one `step` further on. */
function differences(bytes: usize, step: i32, left: i32): i32 {
  return i8x16.bitmask(i8x16.ne(v128.load(bytes), v128.load(bytes + step))) & ((1 << min(16, left)) - 1);
}

/** Lists 2x for each pixel of a row whose right neighbour has another owner, and 2x + 1 for the neighbour below. */
export function findEdges(row: usize, width: i32, wraps: bool, edges: usize): i32 {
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
 * Turns the edges of row `y`, which starts at the pixel `row` of each plane, into points. `painted` may be 0. `bidders`
 * has the address of each texture's priorities, and its offset.
 */
export function placePoints(
  edges: usize,
  count: i32,
  points: usize,
  owners: usize,
  painted: usize,
  bidders: usize,
  row: i32,
  width: i32,
  y: i32,
): void {
  for (let i = 0; i < count; i++, points += 16) {
    const x = load<i32>(edges + 4 * i) >> 1;
    const isDown = load<i32>(edges + 4 * i) & 1;
    const p = row + x;
    const q = p + isDown * width + (1 - isDown) * select(1, -x, x + 1 < width);
    const a = <i32>load<u8>(owners + p);
    const b = <i32>load<u8>(owners + q);
    const ours = load<usize>(bidders + 8 * (a - 1));
    const theirs = load<usize>(bidders + 8 * (b - 1));
    const lead = load<i32>(bidders + 8 * (a - 1), 4) - load<i32>(bidders + 8 * (b - 1), 4);
    const before = <i32>load<i16>(ours + 2 * p) - <i32>load<i16>(theirs + 2 * p) + lead;
    const after = <i32>load<i16>(theirs + 2 * q) - <i32>load<i16>(ours + 2 * q) - lead;
    let crossing = (<f64>before + 0.5) / <f64>(before + after + 1);
    if (painted !== 0 && (load<u8>(painted + p) | load<u8>(painted + q)) !== 0) crossing = 0.5;
    store<f32>(points, <f32>(<f64>x + <f64>(1 - isDown) * crossing));
    store<f32>(points, <f32>(<f64>y + <f64>isDown * crossing), 4);
    store<f32>(points, <f32>a, 8);
    store<f32>(points, <f32>b, 12);
  }
}

/** Lists where each run of one owner ends. */
export function findRuns(owners: usize, length: i32, ends: usize): i32 {
  let count = 0;
  for (let i = 0; i < length; i += 16) {
    for (let bits = inline.always(differences(owners + i, 1, length - 1 - i)); bits !== 0; bits &= bits - 1) {
      store<i32>(ends + 4 * count++, i + ctz(bits) + 1);
    }
  }
  store<i32>(ends + 4 * count, length);
  return count + 1;
}

/** Lists the pixels within `reach` of a point, each with the blend that its nearest point gives it. */
export function findRim(
  points: usize,
  owners: usize,
  strongest: usize,
  pixels: usize,
  blends: usize,
  pointCount: i32,
  width: i32,
  top: i32,
  bottom: i32,
  wraps: bool,
  reach: f32,
): i32 {
  for (let i = 0; i < (bottom - top) * width; i += 8) v128.store(strongest + 2 * i, i16x8.splat(0));
  const slope = ON_BORDER / reach;
  let count = 0;
  for (let point = points; point < points + 16 * pointCount; point += 16) {
    const x = load<f32>(point);
    const y = load<f32>(point, 4);
    const a = <i32>load<f32>(point, 8);
    const b = <i32>load<f32>(point, 12);
    const left = <i32>ceil(x - reach);
    const right = <i32>ceil(x + reach);
    for (let v = max(top, <i32>ceil(y - reach)), end = min(bottom, <i32>ceil(y + reach)); v < end; v++) {
      for (let u = left; u < right; u++) {
        let column = u;
        if (<u32>u >= <u32>width) {
          if (!wraps) continue;
          column = ((u % width) + width) % width;
        }
        const pixel = (v - top) * width + column;
        const owner = <i32>load<u8>(owners + pixel);
        const weight = <i32>(ON_BORDER - slope * sqrt((<f32>u - x) * (<f32>u - x) + (<f32>v - y) * (<f32>v - y)));
        const before = <i32>load<u16>(strongest + 2 * pixel);
        // Without branches, which would be a toss-up here.
        const wins = i32(weight > before >> 4) & (i32(owner === a) | i32(owner === b));
        store<u16>(strongest + 2 * pixel, select(16 * weight + a + b - owner, before, wins));
        store<i32>(pixels + 4 * count, pixel);
        count += wins & i32(before === 0);
      }
    }
  }
  for (let i = 0; i < count; i++) {
    const pixel = load<i32>(pixels + 4 * i);
    store<u16>(blends + 2 * i, load<u16>(strongest + 2 * pixel));
    store<i32>(pixels + 4 * i, pixel + top * width);
  }
  return count;
}
