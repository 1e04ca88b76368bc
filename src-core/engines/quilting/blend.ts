import type { Box, Size } from '../../numeric/box';
import type { Mask } from '../../image/mask';
import { isNormalMap, withMaps } from '../../image/picture';
import type { SeamCorrection } from '../../image/source-map';
import type { Wrap } from './quilt';
import kernel from './quilt-blend.kernel';

/** A correction fades over this share of a piece, or this many pixels if that is less. */
const REACH = 0.1;
const LONGEST_REACH = 48;
/** What a tile misses from further than this many reaches is under a fortieth of a seam's step. */
const MARGIN = 3;

/**
 * Hides seams in the gradient domain. The cuts already go round edges, so unlike a fill's correction this one is
 * equally stiff everywhere, which makes it several times as fast.
 */
export function blendSeams(pieceSide: number, wrap: Wrap, hidden: (Mask | undefined)[]): SeamCorrection {
  const reach = Math.max(2, Math.min(LONGEST_REACH, REACH * pieceSide));
  const margin = Math.ceil(MARGIN * reach);
  return (gathered, rasters, map, work, role) => {
    const tiles = tilesOf(map, Math.max(256, 4 * margin));
    const sources = rasters.map((raster) => withMaps(raster, []));
    const normalRole = isNormalMap(role) ? role : undefined;
    const job = { gathered, sources, normalRole, hidden, map, wrap, reach, margin, tiles };
    return work.parallelFor(kernel, job, tiles.length, { cost: map.width * map.height });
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
