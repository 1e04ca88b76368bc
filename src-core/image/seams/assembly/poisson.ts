// Loops of a multigrid solver. A value is four floats, one per channel. A pixel's links are four floats too: the
// weight of its edge to the right, of its edge downward, of its tie to zero, and the inverse of all weights at it.
// Grids have a border of one pixel with no links, so that no loop tests for an edge.

/** Works out the inverse weights. A pixel with no links gets 0, and so stays 0. */
export function invert(links: usize, width: i32, height: i32): void {
  for (let at = links + 16 * width, end = links + 16 * width * (height - 1); at < end; at += 16) {
    const total =
      load<f32>(at) + load<f32>(at, 4) + load<f32>(at, 8) + load<f32>(at - 16) + load<f32>(at - 16 * width, 4);
    store<f32>(at, total > 0 ? 1 / total : 0, 12);
  }
}

/** The links of 2x2 blocks. Edges count half, as the blocks' centres are twice as far apart. */
export function coarsen(links: usize, width: i32, height: i32, coarse: usize, coarseWidth: i32): void {
  for (let y = 1; y < height - 1; y++) {
    for (let x = 1; x < width - 1; x++) {
      const from = links + 16 * (y * width + x);
      const to = coarse + 16 * (((y + 1) >> 1) * coarseWidth + ((x + 1) >> 1));
      const shares = f32x4(x & 1 ? 0 : 0.5, y & 1 ? 0 : 0.5, 0.75, 0);
      v128.store(to, f32x4.add(v128.load(to), f32x4.mul(v128.load(from), shares)));
    }
  }
}

function pull(links: usize, values: usize, at: i32, row: i32): v128 {
  const across = f32x4.add(
    f32x4.mul(v128.load32_splat(links + at), v128.load(values + at + 16)),
    f32x4.mul(v128.load32_splat(links + at - 16), v128.load(values + at - 16)),
  );
  const down = f32x4.add(
    f32x4.mul(v128.load32_splat(links + at, 4), v128.load(values + at + row)),
    f32x4.mul(v128.load32_splat(links + at - row, 4), v128.load(values + at - row)),
  );
  return f32x4.add(across, down);
}

/** Gauss-Seidel on the pixels of one colour of a chessboard. */
export function relax(links: usize, values: usize, loads: usize, width: i32, height: i32, colour: i32): void {
  const row = 16 * width;
  for (let y = 1; y < height - 1; y++) {
    for (let at = y * row + 16 * (1 + ((y + colour) & 1)), end = (y + 1) * row - 16; at < end; at += 32) {
      if (load<i32>(links + at, 12) === 0) continue;
      const sum = f32x4.add(v128.load(loads + at), inline.always(pull(links, values, at, row)));
      v128.store(values + at, f32x4.mul(sum, v128.load32_splat(links + at, 12)));
    }
  }
}

function force(links: usize, values: usize, at: i32, row: i32): v128 {
  const own = f32x4.div(v128.load(values + at), v128.load32_splat(links + at, 12));
  return f32x4.sub(own, inline.always(pull(links, values, at, row)));
}

/** Adds what is left of the loads to the blocks' loads. */
export function restrict(
  links: usize,
  values: usize,
  loads: usize,
  width: i32,
  height: i32,
  coarse: usize,
  coarseWidth: i32,
): void {
  for (let y = 1; y < height - 1; y++) {
    for (let x = 1; x < width - 1; x++) {
      const at = 16 * (y * width + x);
      if (load<i32>(links + at, 12) === 0) continue;
      const to = coarse + 16 * (((y + 1) >> 1) * coarseWidth + ((x + 1) >> 1));
      const left = f32x4.sub(v128.load(loads + at), inline.always(force(links, values, at, 16 * width)));
      v128.store(to, f32x4.add(v128.load(to), left));
    }
  }
}

/** Adds each block's value to its pixels. */
export function prolong(links: usize, values: usize, width: i32, height: i32, coarse: usize, coarseWidth: i32): void {
  for (let y = 1; y < height - 1; y++) {
    for (let x = 1; x < width - 1; x++) {
      const at = 16 * (y * width + x);
      if (load<i32>(links + at, 12) === 0) continue;
      const from = coarse + 16 * (((y + 1) >> 1) * coarseWidth + ((x + 1) >> 1));
      v128.store(values + at, f32x4.add(v128.load(values + at), v128.load(from)));
    }
  }
}

/**
 * One step of conjugate gradients, in each channel by itself. `hint` is the multigrid's answer to `residual`, and is
 * overwritten. `state` holds their product from the step before, or zeros.
 */
export function descend(
  links: usize,
  solution: usize,
  residual: usize,
  hint: usize,
  direction: usize,
  state: usize,
  width: i32,
  height: i32,
): void {
  const row = 16 * width;
  const end = row * (height - 1);
  let product = f32x4.splat(0);
  for (let at = row; at < end; at += 16)
    product = f32x4.add(product, f32x4.mul(v128.load(residual + at), v128.load(hint + at)));
  const kept = ratio(product, v128.load(state));
  v128.store(state, product);
  for (let at = row; at < end; at += 16) {
    v128.store(direction + at, f32x4.add(v128.load(hint + at), f32x4.mul(kept, v128.load(direction + at))));
  }
  let curvature = f32x4.splat(0);
  for (let at = row; at < end; at += 16) {
    if (load<i32>(links + at, 12) === 0) continue;
    const change = inline.always(force(links, direction, at, row));
    v128.store(hint + at, change);
    curvature = f32x4.add(curvature, f32x4.mul(change, v128.load(direction + at)));
  }
  const length = ratio(product, curvature);
  for (let at = row; at < end; at += 16) {
    v128.store(solution + at, f32x4.add(v128.load(solution + at), f32x4.mul(length, v128.load(direction + at))));
    v128.store(residual + at, f32x4.sub(v128.load(residual + at), f32x4.mul(length, v128.load(hint + at))));
  }
}

/** Zero where the channel has nothing left to solve. */
function ratio(above: v128, below: v128): v128 {
  return v128.and(f32x4.div(above, below), f32x4.gt(below, f32x4.splat(1e-30)));
}
