/** A square of cells, each with a tone from 0 to the top colour, which is made one row at a time. */
export interface ToneGrid {
  side: number;
  /** Rows count from the bottom. The array is good until the next call. */
  row(y: number): Float32Array;
}

/**
 * The weight in a cell's tone of each level from 0 to `treeDepth`. Without shading, only the last counts. Shading moves
 * that fraction of its weight evenly onto all the levels but 0.
 */
export function levelWeights(treeDepth: number, shading: number): number[] {
  if (treeDepth === 0) return [1];
  return Array.from({ length: treeDepth + 1 }, (_, k) =>
    k === 0 ? 0 : shading / treeDepth + (k === treeDepth ? 1 - shading : 0),
  );
}
