// The loops of the 2D transform in spectrum.ts. numeric/fft/layout.ts describes a strip.
import { STRIP_IMAGINARY_BYTES, STRIP_LANES, STRIP_ROW_BYTES, TWIDDLE_BYTES } from '../../../../numeric/fft/layout';
import { Ptr } from '../../../../runtime/assembly/parts/pointer';
import { CELL_BYTES, VECTOR_BYTES, VECTOR_CELLS } from '../../layout';

/** The real parts of a row of a strip. */
const LANES_BYTES = CELL_BYTES * STRIP_LANES;

/** Copies a strip's worth of columns in as the real parts, and zeroes the imaginary ones. */
export function loadColumns(strip: Ptr<f32>, from: Ptr<f32>, width: i32, height: i32): void {
  for (let y = 0; y < height; y++) {
    for (let i = 0; i < LANES_BYTES; i += VECTOR_BYTES) {
      v128.store(strip + STRIP_ROW_BYTES * y + i, v128.load(from + CELL_BYTES * width * y + i));
      v128.store(strip + STRIP_ROW_BYTES * y + i, f32x4.splat(0), STRIP_IMAGINARY_BYTES);
    }
  }
}

/** Copies the real parts of the first `lanes` lanes out to columns of a signal. */
export function storeColumns(to: Ptr<f32>, strip: Ptr<f32>, width: i32, height: i32, lanes: i32): void {
  for (let y = 0; y < height; y++) {
    for (let i = 0; i < CELL_BYTES * lanes; i += CELL_BYTES)
      store<f32>(to + CELL_BYTES * width * y + i, load<f32>(strip + STRIP_ROW_BYTES * y + i));
  }
}

/** Transposes `count` square blocks of strips. The strides are from one block to the next, in floats. */
export function transposeBlocks(to: Ptr<f32>, toStride: i32, from: Ptr<f32>, fromStride: i32, count: i32): void {
  for (let block = 0; block < count; block++) {
    transpose(to + CELL_BYTES * toStride * block, from + CELL_BYTES * fromStride * block);
  }
}

/** Transposes the real parts and then the imaginary ones, in 4x4 squares. */
function transpose(to: Ptr<f32>, from: Ptr<f32>): void {
  for (let part = 0; part < STRIP_ROW_BYTES; part += STRIP_IMAGINARY_BYTES) {
    for (let y = 0; y < STRIP_LANES; y += VECTOR_CELLS) {
      for (let x = 0; x < STRIP_LANES; x += VECTOR_CELLS) {
        const at = from + part + STRIP_ROW_BYTES * y + CELL_BYTES * x;
        const lowAb = v128.shuffle<f32>(v128.load(at), v128.load(at, STRIP_ROW_BYTES), 0, 4, 1, 5);
        const highAb = v128.shuffle<f32>(v128.load(at), v128.load(at, STRIP_ROW_BYTES), 2, 6, 3, 7);
        const lowCd = v128.shuffle<f32>(
          v128.load(at, 2 * STRIP_ROW_BYTES),
          v128.load(at, 3 * STRIP_ROW_BYTES),
          0,
          4,
          1,
          5,
        );
        const highCd = v128.shuffle<f32>(
          v128.load(at, 2 * STRIP_ROW_BYTES),
          v128.load(at, 3 * STRIP_ROW_BYTES),
          2,
          6,
          3,
          7,
        );
        const target = to + part + STRIP_ROW_BYTES * x + CELL_BYTES * y;
        v128.store(target, v128.shuffle<f32>(lowAb, lowCd, 0, 1, 4, 5));
        v128.store(target, v128.shuffle<f32>(lowAb, lowCd, 2, 3, 6, 7), STRIP_ROW_BYTES);
        v128.store(target, v128.shuffle<f32>(highAb, highCd, 0, 1, 4, 5), 2 * STRIP_ROW_BYTES);
        v128.store(target, v128.shuffle<f32>(highAb, highCd, 2, 3, 6, 7), 3 * STRIP_ROW_BYTES);
      }
    }
  }
}

/** Multiplies each row by its own complex factor, or with a `sign` of -1 by the conjugate. */
export function multiplyRows(to: Ptr<f32>, from: Ptr<f32>, rows: i32, factors: Ptr<f32>, sign: f32): void {
  for (let y = 0; y < rows; y++) {
    const c = v128.load32_splat(factors + TWIDDLE_BYTES * y);
    const d = f32x4.splat(sign * load<f32>(factors + TWIDDLE_BYTES * y, CELL_BYTES));
    for (let i = STRIP_ROW_BYTES * y, end = i + LANES_BYTES; i < end; i += VECTOR_BYTES)
      complexProduct(to + i, from + i, c, d);
  }
}

/** Multiplies one strip by another, element by element. */
export function multiplyStrips(strip: Ptr<f32>, factors: Ptr<f32>, rows: i32): void {
  for (let y = 0; y < rows; y++) {
    for (let i = STRIP_ROW_BYTES * y, end = i + LANES_BYTES; i < end; i += VECTOR_BYTES) {
      complexProduct(strip + i, strip + i, v128.load(factors + i), v128.load(factors + i, STRIP_IMAGINARY_BYTES));
    }
  }
}

/** Multiplies by `scale` and by real gains, of which each row has one for each lane. */
export function amplifyStrip(strip: Ptr<f32>, gains: Ptr<f32>, rows: i32, scale: f32): void {
  for (let y = 0; y < rows; y++) {
    for (let i = 0; i < STRIP_ROW_BYTES; i += VECTOR_BYTES) {
      const gain = f32x4.mul(v128.load(gains + LANES_BYTES * y + (i & (LANES_BYTES - 1))), f32x4.splat(scale));
      v128.store(strip + STRIP_ROW_BYTES * y + i, f32x4.mul(v128.load(strip + STRIP_ROW_BYTES * y + i), gain));
    }
  }
}

/** Writes (a + bi)(c + di), where a + bi is read at `from`. */
function complexProduct(to: Ptr<f32>, from: Ptr<f32>, c: v128, d: v128): void {
  const a = v128.load(from);
  const b = v128.load(from, STRIP_IMAGINARY_BYTES);
  v128.store(to, f32x4.sub(f32x4.mul(a, c), f32x4.mul(b, d)));
  v128.store(to, f32x4.add(f32x4.mul(a, d), f32x4.mul(b, c)), STRIP_IMAGINARY_BYTES);
}
