import type { Mask } from '../../image/mask';
import { isNormalMap, withMaps } from '../../image/picture';
import type { SeamCorrection } from '../../image/source-map';
import type { Box, Size } from '../../numeric/box';
import type { Wrap } from '../../numeric/edges';
import blocksKernel from './quilt-blend-blocks.kernel';
import kernel from './quilt-blend.kernel';

/** The correction's decay length, as a fraction of a patch's side, and its limit in pixels. */
const DECAY_FRACTION = 0.1;
const MAX_DECAY_LENGTH = 48;
/** A tile is solved with a margin of this many decay lengths. A seam beyond it would add under 1/40 of its step. */
const MARGIN = 3;

/**
 * Hides seams in the gradient domain (Pérez et al., "Poisson Image Editing", 2003), by adding a smooth membrane that
 * cancels the step across each. The equation is screened, so the membrane decays to 0 and tiles can be solved apart.
 * The cuts already avoid edges, so unlike Heal's correction this needs no edge weights, and one V-cycle will do.
 *
 * `blocks` is the size of a reduced canvas that the whole map was scaled up from. The membrane is then that small too.
 */
export function blendSeams(patchSide: number, wrap: Wrap, hidden: (Mask | undefined)[], blocks?: Size): SeamCorrection {
  return (gathered, rasters, map, work, role) => {
    const decay = Math.max(2, Math.min(MAX_DECAY_LENGTH, DECAY_FRACTION * patchSide));
    const decayLength = blocks ? Math.max(1, (decay * blocks.width) / map.width) : decay;
    const margin = Math.ceil(MARGIN * decayLength);
    const tiles = tilesOf(blocks ?? map, Math.max(256, 4 * margin));
    const sources = rasters.map((raster) => withMaps(raster, []));
    const normalRole = isNormalMap(role) ? role : undefined;
    const job = { gathered, sources, normalRole, hidden, map, wrap, decayLength, margin, tiles };
    const options = { cost: map.width * map.height };
    return blocks
      ? work.parallelFor(blocksKernel, { ...job, blocks }, tiles.length, options)
      : work.parallelFor(kernel, job, tiles.length, options);
  };
}

function tilesOf({ width, height }: Size, side: number): Box[] {
  const tiles: Box[] = [];
  for (let y = 0; y < height; y += side) {
    for (let x = 0; x < width; x += side) {
      tiles.push({ x, y, width: Math.min(side, width - x), height: Math.min(side, height - y) });
    }
  }
  return tiles;
}
