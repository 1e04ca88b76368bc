// The inner loops of ../../multigrid.ts. They solve A x = rhs, where A is the weighted five-point Laplacian plus lambda
// on the diagonal. `at` is a cell's byte offset in any of the grid's arrays, and `up` and `down` are the bytes from
// there to the cells above and below. All neighbours of a span are stored, so no loop tests for an edge.
import { Ptr } from '../../../../runtime/assembly/parts/pointer';
import {
  CELL_BYTES,
  INVERSE_DIAGONAL_OFFSET,
  LAMBDA_OFFSET,
  ROW_END,
  ROW_FIRST,
  WEIGHT_DOWN_OFFSET,
  WEIGHT_RIGHT_OFFSET,
} from '../../layout';
import { cellOffset, rowWord } from './span-grid';

/** The bytes from a cell of row `y` to the cell `down` rows below it. */
function rowStride(rows: Ptr<i32>, y: i32, down: i32): i32 {
  return cellOffset(rows, 0, y + down) - cellOffset(rows, 0, y);
}

/** A cell with no weights is not an unknown, and its value stays 0. */
function isUnused(weights: Ptr<f32>, at: i32): bool {
  return load<i32>(weights + at, INVERSE_DIAGONAL_OFFSET) === 0;
}

/** Fills in the `INVERSE_DIAGONAL` lane. */
export function invertDiagonal(rows: Ptr<i32>, height: i32, weights: Ptr<f32>): void {
  for (let y = 1; y < height - 1; y++) {
    const up = rowStride(rows, y, -1);
    for (let x = rowWord(rows, y, ROW_FIRST), end = rowWord(rows, y, ROW_END); x < end; x++) {
      const cell = weights + cellOffset(rows, x, y);
      const diagonal =
        load<f32>(cell, WEIGHT_RIGHT_OFFSET) +
        load<f32>(cell, WEIGHT_DOWN_OFFSET) +
        load<f32>(cell, LAMBDA_OFFSET) +
        load<f32>(cell - CELL_BYTES, WEIGHT_RIGHT_OFFSET) +
        load<f32>(cell + up, WEIGHT_DOWN_OFFSET);
      store<f32>(cell, diagonal > 0 ? 1 / diagonal : 0, INVERSE_DIAGONAL_OFFSET);
    }
  }
}

/**
 * Sums the weights of 2x2 blocks. Edges inside a block drop out, and those between blocks count half, as the blocks'
 * centres are twice as far apart. Lambda holds both edges to a fixed boundary, which should count half too, and
 * screening, which should count in full, so it counts three quarters.
 */
export function coarsenWeights(
  rows: Ptr<i32>,
  height: i32,
  weights: Ptr<f32>,
  coarseRows: Ptr<i32>,
  coarseWeights: Ptr<f32>,
): void {
  for (let y = 1; y < height - 1; y++) {
    const row = weights + cellOffset(rows, 0, y);
    const blocks = coarseWeights + cellOffset(coarseRows, 0, (y + 1) >> 1);
    for (let x = rowWord(rows, y, ROW_FIRST), end = rowWord(rows, y, ROW_END); x < end; x++) {
      const block = blocks + CELL_BYTES * ((x + 1) >> 1);
      const factors = f32x4(x & 1 ? 0 : 0.5, y & 1 ? 0 : 0.5, 0.75, 0);
      v128.store(block, f32x4.add(v128.load(block), f32x4.mul(v128.load(row + CELL_BYTES * x), factors)));
    }
  }
}

/** The four neighbours' values, each times the weight of its edge. */
function neighbourSum(weights: Ptr<f32>, values: Ptr<f32>, at: i32, up: i32, down: i32): v128 {
  const horizontal = f32x4.add(
    f32x4.mul(v128.load32_splat(weights + at, WEIGHT_RIGHT_OFFSET), v128.load(values + at + CELL_BYTES)),
    f32x4.mul(v128.load32_splat(weights + at - CELL_BYTES, WEIGHT_RIGHT_OFFSET), v128.load(values + at - CELL_BYTES)),
  );
  const vertical = f32x4.add(
    f32x4.mul(v128.load32_splat(weights + at, WEIGHT_DOWN_OFFSET), v128.load(values + at + down)),
    f32x4.mul(v128.load32_splat(weights + at + up, WEIGHT_DOWN_OFFSET), v128.load(values + at + up)),
  );
  return f32x4.add(horizontal, vertical);
}

/** Half a pass of red-black Gauss-Seidel: it updates the cells of one `parity`, 0 or 1, of a chessboard. */
export function gaussSeidel(
  rows: Ptr<i32>,
  height: i32,
  weights: Ptr<f32>,
  values: Ptr<f32>,
  rhs: Ptr<f32>,
  parity: i32,
): void {
  for (let y = 1; y < height - 1; y++) {
    const up = rowStride(rows, y, -1);
    const down = rowStride(rows, y, 1);
    const first = rowWord(rows, y, ROW_FIRST);
    const end = cellOffset(rows, rowWord(rows, y, ROW_END), y);
    for (let at = cellOffset(rows, first + ((first + y + parity + 1) & 1), y); at < end; at += 2 * CELL_BYTES) {
      if (inline.always(isUnused(weights, at))) continue;
      const sum = f32x4.add(v128.load(rhs + at), inline.always(neighbourSum(weights, values, at, up, down)));
      v128.store(values + at, f32x4.mul(sum, v128.load32_splat(weights + at, INVERSE_DIAGONAL_OFFSET)));
    }
  }
}

/** One cell of A times `values`. */
function applyMatrix(weights: Ptr<f32>, values: Ptr<f32>, at: i32, up: i32, down: i32): v128 {
  const own = f32x4.div(v128.load(values + at), v128.load32_splat(weights + at, INVERSE_DIAGONAL_OFFSET));
  return f32x4.sub(own, inline.always(neighbourSum(weights, values, at, up, down)));
}

/** Adds each cell's residual, rhs - A * values, to the right-hand side of its 2x2 block. */
export function restrictResidual(
  rows: Ptr<i32>,
  height: i32,
  weights: Ptr<f32>,
  values: Ptr<f32>,
  rhs: Ptr<f32>,
  coarseRows: Ptr<i32>,
  coarseRhs: Ptr<f32>,
): void {
  for (let y = 1; y < height - 1; y++) {
    const up = rowStride(rows, y, -1);
    const down = rowStride(rows, y, 1);
    const row = cellOffset(rows, 0, y);
    const blocks = coarseRhs + cellOffset(coarseRows, 0, (y + 1) >> 1);
    for (let x = rowWord(rows, y, ROW_FIRST), end = rowWord(rows, y, ROW_END); x < end; x++) {
      const at = row + CELL_BYTES * x;
      if (inline.always(isUnused(weights, at))) continue;
      const block = blocks + CELL_BYTES * ((x + 1) >> 1);
      const residual = f32x4.sub(v128.load(rhs + at), inline.always(applyMatrix(weights, values, at, up, down)));
      v128.store(block, f32x4.add(v128.load(block), residual));
    }
  }
}

/** Adds each 2x2 block's value to its cells. */
export function prolong(
  rows: Ptr<i32>,
  height: i32,
  weights: Ptr<f32>,
  values: Ptr<f32>,
  coarseRows: Ptr<i32>,
  coarseValues: Ptr<f32>,
): void {
  for (let y = 1; y < height - 1; y++) {
    const row = cellOffset(rows, 0, y);
    const blocks = coarseValues + cellOffset(coarseRows, 0, (y + 1) >> 1);
    for (let x = rowWord(rows, y, ROW_FIRST), end = rowWord(rows, y, ROW_END); x < end; x++) {
      const at = row + CELL_BYTES * x;
      if (inline.always(isUnused(weights, at))) continue;
      v128.store(values + at, f32x4.add(v128.load(values + at), v128.load(blocks + CELL_BYTES * ((x + 1) >> 1))));
    }
  }
}

/**
 * One iteration of preconditioned conjugate gradients, in each channel by itself. `preconditioned` is the V-cycle's
 * answer to `residual`. `lastProduct` holds the dot product of those two from the iteration before, or zeros.
 */
export function conjugateGradientStep(
  rows: Ptr<i32>,
  height: i32,
  cells: i32,
  weights: Ptr<f32>,
  solution: Ptr<f32>,
  residual: Ptr<f32>,
  preconditioned: Ptr<f32>,
  direction: Ptr<f32>,
  lastProduct: Ptr<f32>,
): void {
  let product = f32x4.splat(0);
  for (let at = 0; at < CELL_BYTES * cells; at += CELL_BYTES) {
    product = f32x4.add(product, f32x4.mul(v128.load(residual + at), v128.load(preconditioned + at)));
  }
  const beta = divideOrZero(product, v128.load(lastProduct));
  v128.store(lastProduct, product);
  for (let at = 0; at < CELL_BYTES * cells; at += CELL_BYTES) {
    v128.store(direction + at, f32x4.add(v128.load(preconditioned + at), f32x4.mul(beta, v128.load(direction + at))));
  }

  // `preconditioned` is no longer needed, so its memory now holds A * direction.
  const applied = preconditioned;
  let curvature = f32x4.splat(0);
  for (let y = 1; y < height - 1; y++) {
    const up = rowStride(rows, y, -1);
    const down = rowStride(rows, y, 1);
    const end = cellOffset(rows, rowWord(rows, y, ROW_END), y);
    for (let at = cellOffset(rows, rowWord(rows, y, ROW_FIRST), y); at < end; at += CELL_BYTES) {
      if (inline.always(isUnused(weights, at))) continue;
      const value = inline.always(applyMatrix(weights, direction, at, up, down));
      v128.store(applied + at, value);
      curvature = f32x4.add(curvature, f32x4.mul(value, v128.load(direction + at)));
    }
  }
  const alpha = divideOrZero(product, curvature);
  for (let at = 0; at < CELL_BYTES * cells; at += CELL_BYTES) {
    v128.store(solution + at, f32x4.add(v128.load(solution + at), f32x4.mul(alpha, v128.load(direction + at))));
    v128.store(residual + at, f32x4.sub(v128.load(residual + at), f32x4.mul(alpha, v128.load(applied + at))));
  }
}

/** Zero in a channel that has converged, where the denominator vanishes. */
function divideOrZero(numerator: v128, denominator: v128): v128 {
  return v128.and(f32x4.div(numerator, denominator), f32x4.gt(denominator, f32x4.splat(1e-30)));
}
