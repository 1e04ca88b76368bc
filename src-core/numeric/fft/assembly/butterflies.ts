// A radix-2 Cooley-Tukey FFT down the columns of a complex plane, one strip at a time (see layout.ts). A complex plane
// holds all its real parts, row by row, and then all its imaginary ones. Sizes count elements.
import { Ptr } from '../../../runtime/assembly/parts/pointer';
import { STRIP_IMAGINARY_BYTES, STRIP_LANES, STRIP_ROW_BYTES, STRIP_ROW_FLOATS, TWIDDLE_BYTES } from '../layout';

const FLOAT_BYTES = 4;
const VECTOR_BYTES = 16;

/** Copies the columns that start at `left` into a strip. */
export function gatherStrip(plane: Ptr<f32>, width: i32, height: i32, left: i32, strip: Ptr<f32>): void {
  const imaginary = FLOAT_BYTES * width * height;
  for (let y = 0; y < height; y++) {
    const from = plane + FLOAT_BYTES * (y * width + left);
    for (let i = 0; i < STRIP_IMAGINARY_BYTES; i += VECTOR_BYTES) {
      v128.store(strip + STRIP_ROW_BYTES * y + i, v128.load(from + i));
      v128.store(strip + STRIP_ROW_BYTES * y + i, v128.load(from + imaginary + i), STRIP_IMAGINARY_BYTES);
    }
  }
}

/** Writes the strip's columns as rows of the transposed plane, which is `height` wide and `width` high. */
export function scatterStrip(plane: Ptr<f32>, width: i32, height: i32, left: i32, strip: Ptr<f32>): void {
  const row = FLOAT_BYTES * height;
  for (let lane = 0; lane < STRIP_ROW_FLOATS; lane += 4) {
    const start = plane + row * (left + (lane % STRIP_LANES) + (lane / STRIP_LANES) * width);
    for (let y = 0; y < height; y += 4) {
      // Transpose a 4x4 block: four lanes of four rows.
      const from = strip + STRIP_ROW_BYTES * y + FLOAT_BYTES * lane;
      const a = v128.load(from);
      const b = v128.load(from + STRIP_ROW_BYTES);
      const c = v128.load(from + 2 * STRIP_ROW_BYTES);
      const d = v128.load(from + 3 * STRIP_ROW_BYTES);
      const lowAb = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
      const lowCd = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
      const highAb = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
      const highCd = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
      const to = start + FLOAT_BYTES * y;
      v128.store(to, v128.shuffle<f32>(lowAb, lowCd, 0, 1, 4, 5));
      v128.store(to + row, v128.shuffle<f32>(lowAb, lowCd, 2, 3, 6, 7));
      v128.store(to + 2 * row, v128.shuffle<f32>(highAb, highCd, 0, 1, 4, 5));
      v128.store(to + 3 * row, v128.shuffle<f32>(highAb, highCd, 2, 3, 6, 7));
    }
  }
}

/** Decimation in frequency, in place: it leaves the rows in bit-reversed order. See `twiddlesFor`. */
export function forward(strip: Ptr<f32>, height: i32, twiddles: Ptr<f32>): void {
  const half = height >> 1;
  for (let k = 0; k < half; k++) {
    const cosine = v128.load32_splat(twiddles + TWIDDLE_BYTES * (half + k));
    const sine = v128.load32_splat(twiddles + TWIDDLE_BYTES * (half + k), FLOAT_BYTES);
    for (let a = strip + STRIP_ROW_BYTES * k, end = a + STRIP_IMAGINARY_BYTES; a < end; a += VECTOR_BYTES) {
      const b = a + STRIP_ROW_BYTES * half;
      const real = f32x4.sub(v128.load(a), v128.load(b));
      const imaginary = f32x4.sub(v128.load(a, STRIP_IMAGINARY_BYTES), v128.load(b, STRIP_IMAGINARY_BYTES));
      v128.store(a, f32x4.add(v128.load(a), v128.load(b)));
      v128.store(
        a,
        f32x4.add(v128.load(a, STRIP_IMAGINARY_BYTES), v128.load(b, STRIP_IMAGINARY_BYTES)),
        STRIP_IMAGINARY_BYTES,
      );
      v128.store(b, f32x4.sub(f32x4.mul(real, cosine), f32x4.mul(imaginary, sine)));
      v128.store(b, f32x4.add(f32x4.mul(real, sine), f32x4.mul(imaginary, cosine)), STRIP_IMAGINARY_BYTES);
    }
  }
  if (half === 1) return;
  forward(strip, half, twiddles);
  forward(strip + STRIP_ROW_BYTES * half, half, twiddles);
}

/** Decimation in time, from bit-reversed order: the inverse of `forward`, but for a factor of `height`. */
export function backward(strip: Ptr<f32>, height: i32, twiddles: Ptr<f32>): void {
  const half = height >> 1;
  if (half > 1) {
    backward(strip, half, twiddles);
    backward(strip + STRIP_ROW_BYTES * half, half, twiddles);
  }
  for (let k = 0; k < half; k++) {
    const cosine = v128.load32_splat(twiddles + TWIDDLE_BYTES * (half + k));
    const sine = v128.load32_splat(twiddles + TWIDDLE_BYTES * (half + k), FLOAT_BYTES);
    for (let a = strip + STRIP_ROW_BYTES * k, end = a + STRIP_IMAGINARY_BYTES; a < end; a += VECTOR_BYTES) {
      const b = a + STRIP_ROW_BYTES * half;
      const real = f32x4.add(f32x4.mul(v128.load(b), cosine), f32x4.mul(v128.load(b, STRIP_IMAGINARY_BYTES), sine));
      const imaginary = f32x4.sub(
        f32x4.mul(v128.load(b, STRIP_IMAGINARY_BYTES), cosine),
        f32x4.mul(v128.load(b), sine),
      );
      v128.store(b, f32x4.sub(v128.load(a), real));
      v128.store(b, f32x4.sub(v128.load(a, STRIP_IMAGINARY_BYTES), imaginary), STRIP_IMAGINARY_BYTES);
      v128.store(a, f32x4.add(v128.load(a), real));
      v128.store(a, f32x4.add(v128.load(a, STRIP_IMAGINARY_BYTES), imaginary), STRIP_IMAGINARY_BYTES);
    }
  }
}

/** Multiplies one complex plane by another, element by element. */
export function multiply(plane: Ptr<f32>, factors: Ptr<f32>, area: i32): void {
  const offset = FLOAT_BYTES * area;
  for (let at = 0; at < offset; at += VECTOR_BYTES) {
    const a = v128.load(plane + at);
    const b = v128.load(plane + offset + at);
    const c = v128.load(factors + at);
    const d = v128.load(factors + offset + at);
    v128.store(plane + at, f32x4.sub(f32x4.mul(a, c), f32x4.mul(b, d)));
    v128.store(plane + offset + at, f32x4.add(f32x4.mul(a, d), f32x4.mul(b, c)));
  }
}
