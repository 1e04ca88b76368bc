import type { Size } from '../../numeric/box';

/** The cells that a graph works on. Along each axis, reads beyond the edge either wrap or are mirrored. */
export interface SignalGrid extends Size {
  wrapsAcross: boolean;
  wrapsDown: boolean;
}

/** The lowest and highest of the finite values, or 0 if there are none. */
export function rangeOf(values: Float32Array): { lowest: number; highest: number } {
  let lowest = Infinity;
  let highest = -Infinity;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value < lowest && value > -Infinity) lowest = value;
    if (value > highest && value < Infinity) highest = value;
  }
  return lowest <= highest ? { lowest, highest } : { lowest: 0, highest: 0 };
}
