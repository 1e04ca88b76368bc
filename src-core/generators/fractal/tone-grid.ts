/** A square of cells, each with a tone from 0 to the top colour, which is made one row at a time. */
export interface ToneGrid {
  side: number;
  /** Rows count from the bottom. The array is good until the next call. */
  row(y: number): Float32Array;
}

/** The share of each depth, from 0 to `treeDepth`, in a cell's tone. Shading spreads it from the last over all below 0. */
export function levelWeights(treeDepth: number, shading: number): number[] {
  if (treeDepth === 0) return [1];
  return Array.from({ length: treeDepth + 1 }, (_, k) =>
    k === 0 ? 0 : shading / treeDepth + (k === treeDepth ? 1 - shading : 0),
  );
}
