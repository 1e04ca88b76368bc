// Loops of a radix-2 Fourier transform down the columns of a plane, 16 columns at a time. A plane holds all its real
// parts and then all its imaginary ones. A strip holds, for each row, 16 real parts and 16 imaginary ones.

const ROW = 128;

export function gatherStrip(plane: usize, width: i32, height: i32, left: i32, strip: usize): void {
  const imaginary = 4 * width * height;
  for (let y = 0; y < height; y++) {
    const from = plane + 4 * (y * width + left);
    for (let i = 0; i < 64; i += 16) {
      v128.store(strip + ROW * y + i, v128.load(from + i));
      v128.store(strip + ROW * y + i, v128.load(from + imaginary + i), 64);
    }
  }
}

/** Writes the strip's columns as rows, of a plane that is `height` wide and `width` high. */
export function scatterStrip(plane: usize, width: i32, height: i32, left: i32, strip: usize): void {
  const row = 4 * height;
  for (let lane = 0; lane < 32; lane += 4) {
    const start = plane + row * (left + (lane & 15) + (lane >> 4) * width);
    for (let y = 0; y < height; y += 4) {
      const from = strip + ROW * y + 4 * lane;
      const a = v128.load(from);
      const b = v128.load(from + ROW);
      const c = v128.load(from + 2 * ROW);
      const d = v128.load(from + 3 * ROW);
      const lowAb = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
      const lowCd = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
      const highAb = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
      const highCd = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
      const to = start + 4 * y;
      v128.store(to, v128.shuffle<f32>(lowAb, lowCd, 0, 1, 4, 5));
      v128.store(to + row, v128.shuffle<f32>(lowAb, lowCd, 2, 3, 6, 7));
      v128.store(to + 2 * row, v128.shuffle<f32>(highAb, highCd, 0, 1, 4, 5));
      v128.store(to + 3 * row, v128.shuffle<f32>(highAb, highCd, 2, 3, 6, 7));
    }
  }
}

/** Decimation in frequency. `turns` holds the cosine and sine of -pi * k / half at index half + k. */
export function forward(strip: usize, height: i32, turns: usize): void {
  const half = height >> 1;
  for (let k = 0; k < half; k++) {
    const cosine = v128.load32_splat(turns + 8 * (half + k));
    const sine = v128.load32_splat(turns + 8 * (half + k), 4);
    for (let a = strip + ROW * k, end = a + 64; a < end; a += 16) {
      const b = a + ROW * half;
      const real = f32x4.sub(v128.load(a), v128.load(b));
      const imaginary = f32x4.sub(v128.load(a, 64), v128.load(b, 64));
      v128.store(a, f32x4.add(v128.load(a), v128.load(b)));
      v128.store(a, f32x4.add(v128.load(a, 64), v128.load(b, 64)), 64);
      v128.store(b, f32x4.sub(f32x4.mul(real, cosine), f32x4.mul(imaginary, sine)));
      v128.store(b, f32x4.add(f32x4.mul(real, sine), f32x4.mul(imaginary, cosine)), 64);
    }
  }
  if (half === 1) return;
  forward(strip, half, turns);
  forward(strip + ROW * half, half, turns);
}

/** Retraces `forward`, and leaves the values multiplied by `height`. */
export function backward(strip: usize, height: i32, turns: usize): void {
  const half = height >> 1;
  if (half > 1) {
    backward(strip, half, turns);
    backward(strip + ROW * half, half, turns);
  }
  for (let k = 0; k < half; k++) {
    const cosine = v128.load32_splat(turns + 8 * (half + k));
    const sine = v128.load32_splat(turns + 8 * (half + k), 4);
    for (let a = strip + ROW * k, end = a + 64; a < end; a += 16) {
      const b = a + ROW * half;
      const real = f32x4.add(f32x4.mul(v128.load(b), cosine), f32x4.mul(v128.load(b, 64), sine));
      const imaginary = f32x4.sub(f32x4.mul(v128.load(b, 64), cosine), f32x4.mul(v128.load(b), sine));
      v128.store(b, f32x4.sub(v128.load(a), real));
      v128.store(b, f32x4.sub(v128.load(a, 64), imaginary), 64);
      v128.store(a, f32x4.add(v128.load(a), real));
      v128.store(a, f32x4.add(v128.load(a, 64), imaginary), 64);
    }
  }
}

export function multiply(plane: usize, factors: usize, area: i32): void {
  const offset = 4 * area;
  for (let at = 0; at < offset; at += 16) {
    const a = v128.load(plane + at);
    const b = v128.load(plane + offset + at);
    const c = v128.load(factors + at);
    const d = v128.load(factors + offset + at);
    v128.store(plane + at, f32x4.sub(f32x4.mul(a, c), f32x4.mul(b, d)));
    v128.store(plane + offset + at, f32x4.add(f32x4.mul(a, d), f32x4.mul(b, c)));
  }
}
