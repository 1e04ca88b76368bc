import { colourChannels, type Raster } from '../../image/raster';
import { sharedArray } from '../../runtime/shared-memory';
import type { Work } from '../../runtime/work';
import average from './even-cells.kernel';
import type { ToneGrid } from './tone-grid';

/** About this many cells lie along the side of a square picture. */
const CELLS = 64;

export async function measureTones(source: Raster, work: Work): Promise<ToneGrid> {
  const cellSide = Math.max(1, Math.sqrt(source.width * source.height) / CELLS);
  const along = (side: number) => Math.min(4 * CELLS, Math.max(1, Math.round(side / cellSide)));
  const [width, height] = [along(source.width), along(source.height)];
  const plane = () => sharedArray(Float64Array, width * height);
  const grid = { width, height, tones: Array.from({ length: colourChannels(source) }, plane), weights: plane() };
  await work.parallelFor(average, { source, grid }, height, { onProgress: work.progress });
  return grid;
}
