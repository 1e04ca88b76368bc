import type { Size } from '../../numeric/box';

const ROWS = 32;

/** How many pieces a kernel has that works on bands of rows. */
export function bandsOf({ height }: Size): number {
  return Math.ceil(height / ROWS);
}

export function rowsOf(band: number, { height }: Size): [first: number, end: number] {
  return [band * ROWS, Math.min(height, (band + 1) * ROWS)];
}
