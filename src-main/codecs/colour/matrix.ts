/** 3x3, row by row. */
export type Matrix = readonly number[];

export function multiply(a: Matrix, b: Matrix): Matrix {
  return a.map((_, i) => {
    const [row, column] = [i - (i % 3), i % 3];
    return a[row] * b[column] + a[row + 1] * b[column + 3] + a[row + 2] * b[column + 6];
  });
}

export function apply(m: Matrix, [x, y, z]: readonly number[]): number[] {
  return [0, 3, 6].map((row) => m[row] * x + m[row + 1] * y + m[row + 2] * z);
}

/** Not finite if there is no inverse. */
export function invert([a, b, c, d, e, f, g, h, i]: Matrix): Matrix {
  const adjugate = [
    [e * i - f * h, c * h - b * i, b * f - c * e],
    [f * g - d * i, a * i - c * g, c * d - a * f],
    [d * h - e * g, b * g - a * h, a * e - b * d],
  ];
  const determinant = a * adjugate[0][0] + b * adjugate[1][0] + c * adjugate[2][0];
  return adjugate.flat().map((value) => value / determinant);
}

export function diagonal([x, y, z]: readonly number[]): Matrix {
  return [x, 0, 0, 0, y, 0, 0, 0, z];
}

export function fromColumns(columns: readonly number[][]): Matrix {
  return [0, 1, 2].flatMap((row) => columns.map((column) => column[row]));
}
