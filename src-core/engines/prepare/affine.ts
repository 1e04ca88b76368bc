import { luma } from '../../image/colour';

export type Triple = [number, number, number];

/** An affine map of three channels: for each result, three weights and a constant. */
export type Affine = number[][];

/** Multiplies each channel's distance from `from` by its gain, and adds that to `to`. */
export function scaling(gains: number[], from: number[], to: number[]): Affine {
  return gains.map((gain, c) => [...[0, 1, 2].map((k) => (k === c ? gain : 0)), to[c] - gain * from[c]]);
}

export const IDENTITY = scaling([1, 1, 1], [0, 0, 0], [0, 0, 0]);

const [RED, GREEN, BLUE] = [luma(1, 0, 0), luma(0, 1, 0), luma(0, 0, 1)];
const [CB, CR] = [2 * (1 - BLUE), 2 * (1 - RED)];

export const toYCbCr: Affine = [
  [RED, GREEN, BLUE, 0],
  [-RED / CB, -GREEN / CB, 0.5, 0],
  [0.5, -GREEN / CR, -BLUE / CR, 0],
];

export const fromYCbCr: Affine = [
  [1, 0, CR, 0],
  [1, (-BLUE * CB) / GREEN, (-RED * CR) / GREEN, 0],
  [1, CB, 0, 0],
];

export function transform(map: Affine, [a, b, c]: Triple): number[] {
  return map.map((row) => row[0] * a + row[1] * b + row[2] * c + row[3]);
}

/** The maps applied in turn, from left to right. */
export function compose(...maps: Affine[]): Affine {
  return maps.reduce((before, after) =>
    after.map(([a, b, c, constant]) =>
      [0, 1, 2, 3].map((k) => a * before[0][k] + b * before[1][k] + c * before[2][k] + (k === 3 ? constant : 0)),
    ),
  );
}
