import type { Size } from '../../numeric/box';
import { colourChannels, type Raster } from '../../image/raster';
import { sharedArray } from '../../runtime/shared-memory';
import type { Work } from '../../runtime/work';
import average from './even-cells.kernel';

/** A picture as a coarse grid, which is all that its lighting needs. */
export interface Cells extends Size {
  /** For each colour channel, the logarithm of each cell's mean tone. */
  tones: Float64Array[];
  /** From 0 to 1: how much a cell tells about the light. Transparent and black ones tell nothing. */
  weights: Float64Array;
}

/** About so many cells along the side of a square picture. */
const CELLS = 64;

export async function measureCells(source: Raster, work: Work): Promise<Cells> {
  const cellSide = Math.max(1, Math.sqrt(source.width * source.height) / CELLS);
  const along = (side: number) => Math.min(4 * CELLS, Math.max(1, Math.round(side / cellSide)));
  const [width, height] = [along(source.width), along(source.height)];
  const plane = () => sharedArray(Float64Array, width * height);
  const cells = { width, height, tones: Array.from({ length: colourChannels(source) }, plane), weights: plane() };
  await work.parallelFor(average, { source, cells }, height, { onProgress: work.progress });
  return cells;
}

/** From values at the cells' corners. */
export function atCentres(corners: Float64Array, { width, height }: Cells): Float64Array {
  return new Float64Array(width * height).map((_, cell) => {
    const node = cell + Math.floor(cell / width);
    return (corners[node] + corners[node + 1] + corners[node + width + 1] + corners[node + width + 2]) / 4;
  });
}
