// Loops of a multigrid solver. A value is four floats, one per channel. A cell's links are four floats too: the
// weight of its edge to the right, of its edge downward, of its tie to zero, and the inverse of all weights at it.
// All neighbours of a row's span are stored, so that no loop tests for an edge.
import { ROW_END, ROW_FIRST } from '../../layout';
import { offset, word } from './grid';

/** The bytes from a cell of row `y` to the cell `down` rows below it. */
function stride(rows: usize, y: i32, down: i32): i32 {
  return offset(rows, 0, y + down) - offset(rows, 0, y);
}

/** Works out the inverse weights. A cell with no links gets 0, and so stays 0. */
export function invert(rows: usize, height: i32, links: usize): void {
  for (let y = 1; y < height - 1; y++) {
    const up = stride(rows, y, -1);
    for (let x = word(rows, y, ROW_FIRST), end = word(rows, y, ROW_END); x < end; x++) {
      const at = links + offset(rows, x, y);
      const total = load<f32>(at) + load<f32>(at, 4) + load<f32>(at, 8) + load<f32>(at - 16) + load<f32>(at + up, 4);
      store<f32>(at, total > 0 ? 1 / total : 0, 12);
    }
  }
}

/** The links of 2x2 blocks. Edges count half, as the blocks' centres are twice as far apart. */
export function coarsen(rows: usize, height: i32, links: usize, coarseRows: usize, coarse: usize): void {
  for (let y = 1; y < height - 1; y++) {
    const from = links + offset(rows, 0, y);
    const blocks = coarse + offset(coarseRows, 0, (y + 1) >> 1);
    for (let x = word(rows, y, ROW_FIRST), end = word(rows, y, ROW_END); x < end; x++) {
      const to = blocks + 16 * ((x + 1) >> 1);
      const shares = f32x4(x & 1 ? 0 : 0.5, y & 1 ? 0 : 0.5, 0.75, 0);
      v128.store(to, f32x4.add(v128.load(to), f32x4.mul(v128.load(from + 16 * x), shares)));
    }
  }
}

function pull(links: usize, values: usize, at: i32, up: i32, down: i32): v128 {
  const across = f32x4.add(
    f32x4.mul(v128.load32_splat(links + at), v128.load(values + at + 16)),
    f32x4.mul(v128.load32_splat(links + at - 16), v128.load(values + at - 16)),
  );
  const along = f32x4.add(
    f32x4.mul(v128.load32_splat(links + at, 4), v128.load(values + at + down)),
    f32x4.mul(v128.load32_splat(links + at + up, 4), v128.load(values + at + up)),
  );
  return f32x4.add(across, along);
}

/** Gauss-Seidel on the cells of one colour of a chessboard. */
export function relax(rows: usize, height: i32, links: usize, values: usize, loads: usize, colour: i32): void {
  for (let y = 1; y < height - 1; y++) {
    const up = stride(rows, y, -1);
    const down = stride(rows, y, 1);
    const first = word(rows, y, ROW_FIRST);
    const end = offset(rows, word(rows, y, ROW_END), y);
    for (let at = offset(rows, first + ((first + y + colour + 1) & 1), y); at < end; at += 32) {
      if (load<i32>(links + at, 12) === 0) continue;
      const sum = f32x4.add(v128.load(loads + at), inline.always(pull(links, values, at, up, down)));
      v128.store(values + at, f32x4.mul(sum, v128.load32_splat(links + at, 12)));
    }
  }
}

function force(links: usize, values: usize, at: i32, up: i32, down: i32): v128 {
  const own = f32x4.div(v128.load(values + at), v128.load32_splat(links + at, 12));
  return f32x4.sub(own, inline.always(pull(links, values, at, up, down)));
}

/** Adds what is left of the loads to the blocks' loads. */
export function restrict(
  rows: usize,
  height: i32,
  links: usize,
  values: usize,
  loads: usize,
  coarseRows: usize,
  coarse: usize,
): void {
  for (let y = 1; y < height - 1; y++) {
    const up = stride(rows, y, -1);
    const down = stride(rows, y, 1);
    const row = offset(rows, 0, y);
    const blocks = coarse + offset(coarseRows, 0, (y + 1) >> 1);
    for (let x = word(rows, y, ROW_FIRST), end = word(rows, y, ROW_END); x < end; x++) {
      const at = row + 16 * x;
      if (load<i32>(links + at, 12) === 0) continue;
      const to = blocks + 16 * ((x + 1) >> 1);
      const left = f32x4.sub(v128.load(loads + at), inline.always(force(links, values, at, up, down)));
      v128.store(to, f32x4.add(v128.load(to), left));
    }
  }
}

/** Adds each block's value to its cells. */
export function prolong(rows: usize, height: i32, links: usize, values: usize, coarseRows: usize, coarse: usize): void {
  for (let y = 1; y < height - 1; y++) {
    const row = offset(rows, 0, y);
    const blocks = coarse + offset(coarseRows, 0, (y + 1) >> 1);
    for (let x = word(rows, y, ROW_FIRST), end = word(rows, y, ROW_END); x < end; x++) {
      const at = row + 16 * x;
      if (load<i32>(links + at, 12) === 0) continue;
      v128.store(values + at, f32x4.add(v128.load(values + at), v128.load(blocks + 16 * ((x + 1) >> 1))));
    }
  }
}

/**
 * One step of conjugate gradients, in each channel by itself. `hint` is the multigrid's answer to `residual`, and is
 * overwritten. `state` holds their product from the step before, or zeros.
 */
export function descend(
  rows: usize,
  height: i32,
  cells: i32,
  links: usize,
  solution: usize,
  residual: usize,
  hint: usize,
  direction: usize,
  state: usize,
): void {
  let product = f32x4.splat(0);
  for (let at = 0; at < 16 * cells; at += 16)
    product = f32x4.add(product, f32x4.mul(v128.load(residual + at), v128.load(hint + at)));
  const kept = ratio(product, v128.load(state));
  v128.store(state, product);
  for (let at = 0; at < 16 * cells; at += 16) {
    v128.store(direction + at, f32x4.add(v128.load(hint + at), f32x4.mul(kept, v128.load(direction + at))));
  }
  let curvature = f32x4.splat(0);
  for (let y = 1; y < height - 1; y++) {
    const up = stride(rows, y, -1);
    const down = stride(rows, y, 1);
    const end = offset(rows, word(rows, y, ROW_END), y);
    for (let at = offset(rows, word(rows, y, ROW_FIRST), y); at < end; at += 16) {
      if (load<i32>(links + at, 12) === 0) continue;
      const change = inline.always(force(links, direction, at, up, down));
      v128.store(hint + at, change);
      curvature = f32x4.add(curvature, f32x4.mul(change, v128.load(direction + at)));
    }
  }
  const length = ratio(product, curvature);
  for (let at = 0; at < 16 * cells; at += 16) {
    v128.store(solution + at, f32x4.add(v128.load(solution + at), f32x4.mul(length, v128.load(direction + at))));
    v128.store(residual + at, f32x4.sub(v128.load(residual + at), f32x4.mul(length, v128.load(hint + at))));
  }
}

/** Zero where the channel has nothing left to solve. */
function ratio(above: v128, below: v128): v128 {
  return v128.and(f32x4.div(above, below), f32x4.gt(below, f32x4.splat(1e-30)));
}
