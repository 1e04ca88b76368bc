// Contact shadows are computed on a coarse grid. Each of its rows has a ghost cell at both ends, which stands for the
// neighbour beyond that edge, so `stride` is the number of columns plus 2.
import { Ptr } from '../../../../runtime/assembly/parts/pointer';
import { EXPOSURE_SHIFT, OCCLUSION_LANES, POINT_LABEL_A, POINT_LABEL_B, POINT_X, POINT_Y, Q15_ONE } from '../../layout';
import { POINT_BYTES } from './records';
import { integersOf } from '../../../../numeric/assembly/parts/rounding';

/** The largest fraction of the light that a shadow takes. */
const DARKEST: f32 = 0.6;
const EXPOSURE_MASK = (1 << EXPOSURE_SHIFT) - 1;

/**
 * Splats each border point bilinearly into `density`, weighted by the greater of `darknesses` for its two labels.
 * `corners` is scratch space with a vector for each cell: what goes to it, to its right, below it, and below that.
 */
export function splatBorders(
  points: Ptr<f32>,
  darknesses: Ptr<f32>,
  density: Ptr<f32>,
  corners: Ptr<f32>,
  pointCount: i32,
  stride: i32,
  firstRow: i32,
  rowCount: i32,
  cellsPerPixelX: f32,
  cellsPerPixelY: f32,
): void {
  const count = stride * rowCount;
  for (let i = 0; i < count; i++) v128.store(corners + 16 * i, f32x4.splat(0));
  const scale = f32x4(cellsPerPixelX, cellsPerPixelY, 1, 1);
  const lastCell = f32x4(<f32>(stride - 2), Infinity, Infinity, Infinity);
  for (let point = points; point < points + POINT_BYTES * pointCount; point += POINT_BYTES) {
    const place = f32x4.add(f32x4.mul(f32x4.add(v128.load(point), f32x4.splat(0.5)), scale), f32x4(0.5, -0.5, 0, 0));
    const floors = f32x4.pmin(f32x4.floor(place), lastCell);
    const whole = inline.always(integersOf(floors));
    const v = i32x4.extract_lane(whole, <u8>POINT_Y) - firstRow;
    if (<u32>v >= <u32>(rowCount - 1)) continue;
    const a = v128.load32_splat(darknesses + 4 * i32x4.extract_lane(whole, <u8>POINT_LABEL_A));
    const b = v128.load32_splat(darknesses + 4 * i32x4.extract_lane(whole, <u8>POINT_LABEL_B));
    const beyond = f32x4.sub(place, floors);
    const short = f32x4.sub(f32x4.splat(1), beyond);
    const weights = f32x4.mul(
      v128.shuffle<f32>(short, beyond, 0, 4, 0, 4),
      v128.shuffle<f32>(short, beyond, 1, 1, 5, 5),
    );
    const cell = corners + 16 * (v * stride + i32x4.extract_lane(whole, <u8>POINT_X));
    v128.store(cell, f32x4.add(v128.load(cell), f32x4.mul(f32x4.pmax(a, b), weights)));
  }
  for (let i = 0; i < count; i++) {
    const cell = corners + 16 * i;
    let sum = load<f32>(cell);
    if (i > 0) sum += load<f32>(cell - 16, 4);
    if (i >= stride) sum += load<f32>(cell - 16 * stride, 8);
    if (i > stride) sum += load<f32>(cell - 16 * stride - 16, 12);
    store<f32>(density + 4 * i, sum);
  }
}

/** Blurs the density of borders into the fraction of light that each cell loses, in Q15, except in the end rows. */
export function blurShadowGrid(density: Ptr<f32>, grid: Ptr<i16>, stride: i32, rowCount: i32, wraps: bool): void {
  // The cells that the ghost cells stand for. What was splatted on a ghost cell is moved there first.
  const beforeFirst = wraps ? stride - 2 : 1;
  const afterLast = wraps ? 1 : stride - 2;
  for (let row = density; row < density + 4 * stride * rowCount; row += 4 * stride) {
    store<f32>(row + 4 * beforeFirst, load<f32>(row + 4 * beforeFirst) + load<f32>(row));
    store<f32>(row + 4 * afterLast, load<f32>(row + 4 * afterLast) + load<f32>(row + 4 * (stride - 1)));
    store<f32>(row, load<f32>(row + 4 * beforeFirst));
    store<f32>(row + 4 * (stride - 1), load<f32>(row + 4 * afterLast));
  }
  for (let i = stride; i < stride * (rowCount - 1); i += 4) {
    const cell = density + 4 * i;
    const beside = f32x4.add(v128.load(cell - 4), v128.load(cell + 4));
    const around = f32x4.add(beside, f32x4.add(v128.load(cell - 4 * stride), v128.load(cell + 4 * stride)));
    const blurred = f32x4.add(f32x4.mul(v128.load(cell), f32x4.splat(0.56)), f32x4.mul(around, f32x4.splat(0.11)));
    // x / (x + DARKEST) saturates, so that dense borders do not add up to black.
    const occluded = f32x4.div(
      f32x4.mul(blurred, f32x4.splat(<f32>Q15_ONE * DARKEST)),
      f32x4.add(blurred, f32x4.splat(DARKEST)),
    );
    const whole = i32x4.trunc_sat_f32x4_s(occluded);
    v128.store64_lane(grid + 2 * i, i16x8.narrow_i32x4_s(whole, whole), 0);
  }
  for (let row = grid; row < grid + 2 * stride * rowCount; row += 2 * stride) {
    store<i16>(row, load<i16>(row + 2 * beforeFirst));
    store<i16>(row + 2 * (stride - 1), load<i16>(row + 2 * afterLast));
  }
}

function lerpQ15(a: v128, b: v128, fraction: v128): v128 {
  return i16x8.add(a, i16x8.q15mulr_sat_s(i16x8.sub(b, a), fraction));
}

/**
 * The occlusion of each pixel of a row: the shadow grid, sampled bilinearly, times the exposure at the pixel's height.
 * `grid` is the grid's row above the pixels, and `lower` how far they lie below it, in Q15. For each pixel, `cells` has
 * the cell to its left and `fractions` how far beyond that it lies. `heights` is a table with the address of each
 * texture's relief, in which the row begins at index `start`. `exposures` is the exposure table of layout.ts.
 */
export function occludeRow(
  grid: Ptr<i16>,
  labels: Ptr<u8>,
  occlusion: Ptr<u8>,
  heights: Ptr<i32>,
  cells: Ptr<i16>,
  fractions: Ptr<i16>,
  exposures: Ptr<u8>,
  start: i32,
  stride: i32,
  lower: i32,
  textures: i32,
  width: i32,
): void {
  const down = i16x8.splat(<i16>lower);
  const upperExposures = v128.load(exposures);
  const falls = i8x16.sub(upperExposures, v128.load(exposures + 1));
  for (let x = 0; x < width; x += OCCLUSION_LANES) {
    const first = load<i16>(cells + 2 * x);
    const at = grid + 2 * first;
    const lefts = inline.always(lerpQ15(v128.load(at), v128.load(at + 2 * stride), down));
    const rights = inline.always(lerpQ15(v128.load(at + 2), v128.load(at + 2 + 2 * stride), down));
    // A cell is at least a pixel wide, so one vector holds all the cells of these pixels. A swizzle picks each
    // pixel's own: cell n from the first is bytes 2n and 2n + 1.
    const steps = i16x8.sub(v128.load(cells + 2 * x), i16x8.splat(first));
    const picks = i16x8.add(i16x8.mul(steps, i16x8.splat(0x202)), i16x8.splat(0x100));
    const fraction = v128.load(fractions + 2 * x);
    const shadow = inline.always(lerpQ15(v128.swizzle(lefts, picks), v128.swizzle(rights, picks), fraction));

    const label = v128.load64_zero(labels + x);
    let height = v128.load64_zero(load<usize>(heights) + start + x);
    for (let k = 1; k < textures; k++) {
      const isOwn = i8x16.eq(label, i8x16.splat(<i8>(k + 1)));
      height = v128.bitselect(v128.load64_zero(load<usize>(heights + 4 * k) + start + x), height, isOwn);
    }
    // Linear interpolation in the exposure table, which fits one vector, so that a swizzle is the look-up.
    const coarse = i8x16.shr_u(height, EXPOSURE_SHIFT);
    const fall = i16x8.extmul_low_i8x16_u(
      v128.swizzle(falls, coarse),
      v128.and(height, i8x16.splat(<i8>EXPOSURE_MASK)),
    );
    const exposure = i16x8.sub(
      i16x8.shl(i16x8.extend_low_i8x16_u(v128.swizzle(upperExposures, coarse)), EXPOSURE_SHIFT),
      fall,
    );
    // The exposure now has 11 fractional bits, and so has its product with a Q15. Occlusion has 8, rounded.
    const occluded = i16x8.shr_s(i16x8.add(i16x8.q15mulr_sat_s(shadow, exposure), i16x8.splat(4)), 3);
    v128.store64_lane(occlusion + x, i8x16.narrow_i16x8_u(occluded, occluded), 0);
  }
}
