import { copy } from './pointwise';

/** Copies a plane into a larger one. `columns` and `rows` say where each of the larger one's comes from. */
export function pad(to: usize, from: usize, width: i32, margin: i32, columns: usize, rows: usize, height: i32): void {
  for (let y = 0; y < height; y++, to += 4 * (width + 2 * margin)) {
    const row = from + 4 * width * load<i32>(rows + 4 * y);
    copy(to + 4 * margin, row, 4 * width);
    for (let left = 0; left < margin; left++) {
      const right = margin + width + left;
      store<f32>(to + 4 * left, load<f32>(row + 4 * load<i32>(columns + 4 * left)));
      store<f32>(to + 4 * right, load<f32>(row + 4 * load<i32>(columns + 4 * right)));
    }
  }
}

/** A weighted sum along one row. A tap is an offset in bytes from `from`, and a weight. */
export function weighRow(to: usize, from: usize, bytes: i32, offsets: usize, weights: usize, taps: i32): void {
  for (let i = 0; i < bytes; i += 64) {
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let tap = 0; tap < 4 * taps; tap += 4) {
      const at = from + i + load<i32>(offsets + tap);
      const weight = v128.load32_splat(weights + tap);
      a = f32x4.add(a, f32x4.mul(weight, v128.load(at)));
      b = f32x4.add(b, f32x4.mul(weight, v128.load(at, 16)));
      c = f32x4.add(c, f32x4.mul(weight, v128.load(at, 32)));
      d = f32x4.add(d, f32x4.mul(weight, v128.load(at, 48)));
    }
    v128.store(to + i, a);
    v128.store(to + i, b, 16);
    v128.store(to + i, c, 32);
    v128.store(to + i, d, 48);
  }
}

/** Replaces whole numbers by their entries in a table of floats. */
export function lookUp(signal: usize, bytes: i32, table: usize): void {
  for (let i = 0; i < bytes; i += 4) store<f32>(signal + i, load<f32>(table + 4 * <i32>load<f32>(signal + i)));
}
