// A strip holds 16 lines of complex numbers side by side: in each of its rows, 16 real parts and 16 imaginary ones.

const ROW = 128;

/** Takes 16 columns of a plane as the real parts. */
export function loadColumns(strip: usize, from: usize, width: i32, height: i32): void {
  for (let y = 0; y < height; y++) {
    for (let i = 0; i < 64; i += 16) {
      v128.store(strip + ROW * y + i, v128.load(from + 4 * width * y + i));
      v128.store(strip + ROW * y + i, f32x4.splat(0), 64);
    }
  }
}

export function storeColumns(to: usize, strip: usize, width: i32, height: i32, lanes: i32): void {
  for (let y = 0; y < height; y++) {
    for (let i = 0; i < 4 * lanes; i += 4) store<f32>(to + 4 * width * y + i, load<f32>(strip + ROW * y + i));
  }
}

/** Turns 16 rows of a strip about their diagonal. */
export function transpose(to: usize, from: usize): void {
  for (let part = 0; part < ROW; part += 64) {
    for (let y = 0; y < 16; y += 4) {
      for (let x = 0; x < 16; x += 4) {
        const at = from + part + ROW * y + 4 * x;
        const lowAb = v128.shuffle<f32>(v128.load(at), v128.load(at, ROW), 0, 4, 1, 5);
        const highAb = v128.shuffle<f32>(v128.load(at), v128.load(at, ROW), 2, 6, 3, 7);
        const lowCd = v128.shuffle<f32>(v128.load(at, 2 * ROW), v128.load(at, 3 * ROW), 0, 4, 1, 5);
        const highCd = v128.shuffle<f32>(v128.load(at, 2 * ROW), v128.load(at, 3 * ROW), 2, 6, 3, 7);
        const target = to + part + ROW * x + 4 * y;
        v128.store(target, v128.shuffle<f32>(lowAb, lowCd, 0, 1, 4, 5));
        v128.store(target, v128.shuffle<f32>(lowAb, lowCd, 2, 3, 6, 7), ROW);
        v128.store(target, v128.shuffle<f32>(highAb, highCd, 0, 1, 4, 5), 2 * ROW);
        v128.store(target, v128.shuffle<f32>(highAb, highCd, 2, 3, 6, 7), 3 * ROW);
      }
    }
  }
}

/** Multiplies each row by its own complex factor, or with a `sign` of -1 by the conjugate. */
export function turnRows(to: usize, from: usize, rows: i32, factors: usize, sign: f32): void {
  for (let y = 0; y < rows; y++) {
    const c = v128.load32_splat(factors + 8 * y);
    const d = f32x4.splat(sign * load<f32>(factors + 8 * y, 4));
    for (let i = ROW * y, end = i + 64; i < end; i += 16) product(to + i, from + i, c, d);
  }
}

export function multiplyStrips(strip: usize, factors: usize, rows: i32): void {
  for (let y = 0; y < rows; y++) {
    for (let i = ROW * y, end = i + 64; i < end; i += 16) {
      product(strip + i, strip + i, v128.load(factors + i), v128.load(factors + i, 64));
    }
  }
}

/** `gains` holds 16 real numbers for each row. */
export function amplifyStrip(strip: usize, gains: usize, rows: i32, scale: f32): void {
  for (let y = 0; y < rows; y++) {
    for (let i = 0; i < ROW; i += 16) {
      const gain = f32x4.mul(v128.load(gains + 64 * y + (i & 63)), f32x4.splat(scale));
      v128.store(strip + ROW * y + i, f32x4.mul(v128.load(strip + ROW * y + i), gain));
    }
  }
}

function product(to: usize, from: usize, c: v128, d: v128): void {
  const a = v128.load(from);
  const b = v128.load(from, 64);
  v128.store(to, f32x4.sub(f32x4.mul(a, c), f32x4.mul(b, d)));
  v128.store(to, f32x4.add(f32x4.mul(a, d), f32x4.mul(b, c)), 64);
}
