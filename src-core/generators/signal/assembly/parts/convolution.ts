// Direct filtering with small kernels, on a padded copy of the signal.
import { Ptr } from '../../../../runtime/assembly/parts/pointer';
import { CELL_BYTES, ENTRY_BYTES, OVERRUN_CELLS, VECTOR_BYTES } from '../../layout';
import { copy } from './pointwise';

/**
 * Copies a signal, or its levels, into a buffer of `height` rows with `margin` more cells on either side.
 * `columns` and `rows` give the source of each column and row of that buffer.
 */
export function pad(
  to: usize,
  from: usize,
  width: i32,
  margin: i32,
  columns: Ptr<i32>,
  rows: Ptr<i32>,
  height: i32,
): void {
  for (let y = 0; y < height; y++, to += CELL_BYTES * (width + 2 * margin)) {
    const row = from + CELL_BYTES * width * load<i32>(rows + ENTRY_BYTES * y);
    copy(to + CELL_BYTES * margin, row, CELL_BYTES * width);
    for (let left = 0; left < margin; left++) {
      const right = margin + width + left;
      store<f32>(to + CELL_BYTES * left, load<f32>(row + CELL_BYTES * load<i32>(columns + ENTRY_BYTES * left)));
      store<f32>(to + CELL_BYTES * right, load<f32>(row + CELL_BYTES * load<i32>(columns + ENTRY_BYTES * right)));
    }
  }
}

/** Filters one row, four vectors at a time. Each tap has a byte offset from the cell in `from`, and a weight. */
export function correlateRow(
  to: Ptr<f32>,
  from: Ptr<f32>,
  bytes: i32,
  offsets: Ptr<i32>,
  weights: Ptr<f32>,
  taps: i32,
): void {
  for (let i = 0; i < bytes; i += CELL_BYTES * OVERRUN_CELLS) {
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let tap = 0; tap < ENTRY_BYTES * taps; tap += ENTRY_BYTES) {
      const at = from + i + load<i32>(offsets + tap);
      const weight = v128.load32_splat(weights + tap);
      a = f32x4.add(a, f32x4.mul(weight, v128.load(at)));
      b = f32x4.add(b, f32x4.mul(weight, v128.load(at, VECTOR_BYTES)));
      c = f32x4.add(c, f32x4.mul(weight, v128.load(at, 2 * VECTOR_BYTES)));
      d = f32x4.add(d, f32x4.mul(weight, v128.load(at, 3 * VECTOR_BYTES)));
    }
    v128.store(to + i, a);
    v128.store(to + i, b, VECTOR_BYTES);
    v128.store(to + i, c, 2 * VECTOR_BYTES);
    v128.store(to + i, d, 3 * VECTOR_BYTES);
  }
}

/** Replaces whole numbers by their entries in a table of floats. */
export function lookUp(signal: Ptr<f32>, bytes: i32, table: Ptr<f32>): void {
  for (let i = 0; i < bytes; i += CELL_BYTES)
    store<f32>(signal + i, load<f32>(table + CELL_BYTES * <i32>load<f32>(signal + i)));
}
