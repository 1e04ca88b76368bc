// Each row of the shadows' grid has a spare cell at both ends, which stands for its neighbour beyond the edge.

/** The most light that a shadow takes. */
const DARKEST: f32 = 0.6;

/** Adds each point's depth, the greater of its two textures', to the four cells around it. */
export function enterBorders(
  points: usize,
  depths: usize,
  lengths: usize,
  pointCount: i32,
  stride: i32,
  firstRow: i32,
  rowCount: i32,
  across: f32,
  down: f32,
): void {
  for (let i = 0; i < stride * rowCount; i += 4) v128.store(lengths + 4 * i, f32x4.splat(0));
  for (let point = points; point < points + 16 * pointCount; point += 16) {
    const x = (load<f32>(point) + 0.5) * across + 0.5;
    const y = (load<f32>(point, 4) + 0.5) * down - 0.5;
    const u = min(stride - 2, <i32>x);
    const v = <i32>floor(y) - firstRow;
    if (<u32>v >= <u32>(rowCount - 1)) continue;
    const a = load<i32>(depths + 4 * <i32>load<f32>(point, 8));
    const b = load<i32>(depths + 4 * <i32>load<f32>(point, 12));
    // Positive floats are ordered as their bits are, and those compare without a branch.
    const depth = reinterpret<f32>(max(a, b));
    const right = depth * (x - <f32>u);
    const lower = y - floor(y);
    const cell = lengths + 4 * (v * stride + u);
    addPair(cell, depth - right, right, 1 - lower);
    addPair(cell + 4 * stride, depth - right, right, lower);
  }
}

function addPair(cell: usize, left: f32, right: f32, weight: f32): void {
  store<f32>(cell, load<f32>(cell) + weight * left);
  store<f32>(cell, load<f32>(cell, 4) + weight * right, 4);
}

/** Turns the lengths of border into the light that each cell loses, of 2^15. The first and last row are left out. */
export function blurCreases(lengths: usize, creases: usize, stride: i32, rowCount: i32, wraps: bool): void {
  // The cells that the spare ones stand for.
  const beforeFirst = wraps ? stride - 2 : 1;
  const afterLast = wraps ? 1 : stride - 2;
  for (let row = lengths; row < lengths + 4 * stride * rowCount; row += 4 * stride) {
    store<f32>(row + 4 * beforeFirst, load<f32>(row + 4 * beforeFirst) + load<f32>(row));
    store<f32>(row + 4 * afterLast, load<f32>(row + 4 * afterLast) + load<f32>(row + 4 * (stride - 1)));
    store<f32>(row, load<f32>(row + 4 * beforeFirst));
    store<f32>(row + 4 * (stride - 1), load<f32>(row + 4 * afterLast));
  }
  for (let i = stride; i < stride * (rowCount - 1); i += 4) {
    const cell = lengths + 4 * i;
    const beside = f32x4.add(v128.load(cell - 4), v128.load(cell + 4));
    const around = f32x4.add(beside, f32x4.add(v128.load(cell - 4 * stride), v128.load(cell + 4 * stride)));
    const blurred = f32x4.add(f32x4.mul(v128.load(cell), f32x4.splat(0.56)), f32x4.mul(around, f32x4.splat(0.11)));
    // Where borders crowd, their shadows do not add up to black.
    const loss = f32x4.div(f32x4.mul(blurred, f32x4.splat(32768 * DARKEST)), f32x4.add(blurred, f32x4.splat(DARKEST)));
    const whole = i32x4.trunc_sat_f32x4_s(loss);
    v128.store64_lane(creases + 2 * i, i16x8.narrow_i32x4_s(whole, whole), 0);
  }
  for (let row = creases; row < creases + 2 * stride * rowCount; row += 2 * stride) {
    store<i16>(row, load<i16>(row + 2 * beforeFirst));
    store<i16>(row + 2 * (stride - 1), load<i16>(row + 2 * afterLast));
  }
}

function between(a: v128, b: v128, fraction: v128): v128 {
  return i16x8.add(a, i16x8.q15mulr_sat_s(i16x8.sub(b, a), fraction));
}

/**
 * The light that each pixel of a row loses, of 256: the crease, read `lower` of 2^15 below the grid's row `creases`,
 * times the exposure of its owner's level. For each pixel, `cells` has the cell to its left and `fractions` how far
 * beyond it lies. `levels` has an address for each texture, and the row lies `start` beyond it.
 * `exposures` has 17 values, of 128, for every sixteenth level.
 */
export function castShadows(
  creases: usize,
  owners: usize,
  losses: usize,
  levels: usize,
  cells: usize,
  fractions: usize,
  exposures: usize,
  start: i32,
  stride: i32,
  lower: i32,
  textures: i32,
  width: i32,
): void {
  const down = i16x8.splat(<i16>lower);
  const upperExposures = v128.load(exposures);
  const falls = i8x16.sub(upperExposures, v128.load(exposures + 1));
  for (let x = 0; x < width; x += 8) {
    const first = load<i16>(cells + 2 * x);
    const at = creases + 2 * first;
    const lefts = inline.always(between(v128.load(at), v128.load(at + 2 * stride), down));
    const rights = inline.always(between(v128.load(at + 2), v128.load(at + 2 + 2 * stride), down));
    // Cell n from the first is bytes 2n and 2n + 1.
    const steps = i16x8.sub(v128.load(cells + 2 * x), i16x8.splat(first));
    const picks = i16x8.add(i16x8.mul(steps, i16x8.splat(0x202)), i16x8.splat(0x100));
    const fraction = v128.load(fractions + 2 * x);
    const crease = inline.always(between(v128.swizzle(lefts, picks), v128.swizzle(rights, picks), fraction));

    const owner = v128.load64_zero(owners + x);
    let level = v128.load64_zero(load<usize>(levels) + start + x);
    for (let k = 1; k < textures; k++) {
      const isOwn = i8x16.eq(owner, i8x16.splat(<i8>(k + 1)));
      level = v128.bitselect(v128.load64_zero(load<usize>(levels + 4 * k) + start + x), level, isOwn);
    }
    const coarse = i8x16.shr_u(level, 4);
    const fall = i16x8.extmul_low_i8x16_u(v128.swizzle(falls, coarse), v128.and(level, i8x16.splat(15)));
    const exposure = i16x8.sub(i16x8.shl(i16x8.extend_low_i8x16_u(v128.swizzle(upperExposures, coarse)), 4), fall);
    const loss = i16x8.shr_s(i16x8.add(i16x8.q15mulr_sat_s(crease, exposure), i16x8.splat(4)), 3);
    v128.store64_lane(losses + x, i8x16.narrow_i16x8_u(loss, loss), 0);
  }
}
