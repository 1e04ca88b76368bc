import { copyRaster } from '../../../image/raster';
import type { SeamCorrection } from '../../../image/source-map';
import type { SimulationSettings } from '../settings';
import { measureRanges } from './channel-range';
import { locateBands } from './source-bands';
import collapseKernel, { type CollapseJob } from './steerable-collapse.kernel';
import { countTiles } from './tiles';
import { evenTone } from './tone';

/** The cell over which tone is judged, as a fraction of a patch's side. For small cells the pyramid does enough. */
const TONE_CELL = 1 / 6;
const LEAST_TONE_CELL = 3;

/**
 * Algorithm 5. The joins show in the finest bands of the rendered picture, so those are replaced by the sources' own
 * bands, moved as the pixels were. Each colour channel is treated separately and in the same way, so a material's maps
 * stay aligned.
 */
export function smoothing(settings: SimulationSettings, phraseLength: number, alike: boolean): SeamCorrection {
  const { wrap, layout } = settings;
  // That layout turns the phrases, so their oriented bands would point the wrong way. It gets one isotropic band.
  const orientedBands = layout === 'scan' ? 1 : 3;
  const cellSize = TONE_CELL * Math.sqrt(phraseLength);

  return async (result, sources, map, work) => {
    const ranges = measureRanges(result, work.checkpoint);
    if (settings.evenTone && cellSize >= LEAST_TONE_CELL) {
      evenTone(result, sources, map, { cellSize, wrap, ranges, alike }, work.checkpoint);
    }
    const original = copyRaster(result);
    const { sourceBands, bandIndices } = locateBands(map, sources, orientedBands, work.checkpoint);
    for (const [index, range] of ranges.entries()) {
      const channel = { index, matte: range.mean };
      const bands: Float32Array[][] = [];
      for (const source of sourceBands) bands.push(await source.split(channel, work));
      const job: CollapseJob = {
        original,
        result,
        channel,
        range,
        wrap,
        orientedBands,
        input: map.input,
        bandIndices,
        bands,
      };
      await work.parallelFor(collapseKernel, job, Math.ceil(countTiles(result) / 2));
    }
  };
}
