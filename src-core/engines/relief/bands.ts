import type { Size } from '../../numeric/box';

const ROWS = 32;

/** The number of chunks of a kernel that takes a band of rows for each. */
export function bandCount({ height }: Size): number {
  return Math.ceil(height / ROWS);
}

export function rowsOf(band: number, { height }: Size): [first: number, end: number] {
  return [band * ROWS, Math.min(height, (band + 1) * ROWS)];
}
