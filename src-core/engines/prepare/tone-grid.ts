import type { Size } from '../../numeric/box';

/** A picture as a coarse grid, which is all that its lighting needs. */
export interface ToneGrid extends Size {
  /** For each colour channel, the logarithm of each cell's mean tone. */
  tones: Float64Array[];
  /** From 0 to 1: how much a cell tells about the light. Transparent and black ones tell nothing. */
  weights: Float64Array;
}

/** Averages values at the grid's nodes, which are the cells' corners, into values at the cells' centres. */
export function atCentres(corners: Float64Array, { width, height }: ToneGrid): Float64Array {
  return new Float64Array(width * height).map((_, cell) => {
    const node = cell + Math.floor(cell / width);
    return (corners[node] + corners[node + 1] + corners[node + width + 1] + corners[node + width + 2]) / 4;
  });
}
