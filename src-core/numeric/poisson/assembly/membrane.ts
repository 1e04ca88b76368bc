// Loops of one multigrid cycle for (4 + tie) * value - neighbours = load, with four floats to a point. Every grid's
// outermost points stay 0, and a coarse grid's points are the even ones of the grid above.

/** Hands each load to the coarse points around it. */
export function restrict(fine: usize, width: i32, coarse: usize, coarseWidth: i32, coarseHeight: i32): void {
  const row = 16 * width;
  for (let y = 1; y < coarseHeight - 1; y++) {
    let at = fine + 2 * y * row + 16;
    let left = inline.always(column(at, row));
    for (let x = 1; x < coarseWidth - 1; x++, at += 32) {
      const right = inline.always(column(at + 32, row));
      v128.store(
        coarse + 16 * (y * coarseWidth + x),
        f32x4.add(inline.always(column(at + 16, row)), mean(left, right)),
      );
      left = right;
    }
  }
}

function column(at: usize, row: i32): v128 {
  return f32x4.add(v128.load(at), inline.always(mean(v128.load(at - row), v128.load(at + row))));
}

function mean(a: v128, b: v128): v128 {
  return f32x4.mul(f32x4.add(a, b), f32x4.splat(0.5));
}

/** Interpolates the coarse values, at the points that `relax` reads first. */
export function prolong(fine: usize, width: i32, height: i32, coarse: usize, coarseWidth: i32): void {
  for (let y = 1; y < height - 1; y++) {
    const above = coarse + 16 * (y >> 1) * coarseWidth;
    const below = coarse + 16 * ((y + 1) >> 1) * coarseWidth;
    for (let x = 1 + (y & 1); x < width - 1; x += 2) {
      const value = inline.always(mean(v128.load(above + 16 * (x >> 1)), v128.load(below + 16 * ((x + 1) >> 1))));
      v128.store(fine + 16 * (y * width + x), value);
    }
  }
}

/** Gauss-Seidel on the points of one colour of a chessboard. */
export function relax(values: usize, loads: usize, width: i32, height: i32, tie: f32, colour: i32): void {
  const row = 16 * width;
  const share = f32x4.splat(1 / (tie + 4));
  for (let y = 1; y < height - 1; y++) {
    for (let at = y * row + 16 * (2 - ((y + colour) & 1)), end = (y + 1) * row - 16; at < end; at += 32) {
      const here = values + at;
      const across = f32x4.add(v128.load(here - 16), v128.load(here, 16));
      const down = f32x4.add(v128.load(here - row), v128.load(here + row));
      v128.store(here, f32x4.mul(share, f32x4.add(f32x4.add(across, down), v128.load(loads + at))));
    }
  }
}

/** Adds values to a row of 8-bit pixels, and rounds. */
export function addToBytes(pixels: usize, channels: i32, count: i32, values: usize): void {
  // Each pixel is stored as four bytes, so the next is read first.
  let next = v128.load32_zero(pixels);
  for (let i = 0; i < count; i++, pixels += channels) {
    const old = f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(next)));
    next = v128.load32_zero(pixels + channels);
    const sum = i32x4.trunc_sat_f32x4_s(f32x4.nearest(f32x4.add(old, v128.load(values + 16 * i))));
    const words = i16x8.narrow_i32x4_s(sum, sum);
    v128.store32_lane(pixels, i8x16.narrow_i16x8_u(words, words), 0);
  }
}
