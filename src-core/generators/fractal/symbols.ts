import { convertFormat } from '../../image/colour';
import type { Ramp } from '../../image/ramp';
import type { Work } from '../../runtime/work';
import { treeDepthWithin } from './tree-depth';
import { drawFractal } from './draw';
import { MAX_CLICKABLE_TILES } from './limits';
import { UPRIGHT } from './orientation';
import { parseFractal } from './text/parse';
import { symbolsOf } from './text/tile-edits';

const SIDE = 36;

/**
 * A small RGBA picture of what each symbol of a tile system grows into.
 * One without a tile shows its own colour, and '' is an empty cell.
 */
export function drawSymbols(text: string, ramp: Ramp, seed: number | undefined, work: Work) {
  const system = parseFractal(text);
  if (system.kind !== 'tiles' || system.tiles.length > MAX_CLICKABLE_TILES) return [];
  return [...symbolsOf(system), undefined].map((symbol) => {
    const grows = system.tiles.some((tile) => tile.symbol === symbol);
    const view = {
      depth: grows ? treeDepthWithin(system.base, SIDE) : 0,
      zoom: '',
      shading: 0,
      mirror: false,
      ramp,
      seed,
    };
    const { raster } = drawFractal({ ...system, start: { ...system.start, symbol, orientation: UPRIGHT } }, view, work);
    return {
      symbol: symbol ?? '',
      side: raster.width,
      pixels: Array.from(convertFormat(raster, { channels: 4, depth: 8 }).samples),
    };
  });
}
