import { copyRaster } from '../../../image/raster';
import type { SeamCorrection } from '../../../image/source-map';
import type { Settings } from '../settings';
import { measureLevels } from './levels';
import { locateBands } from './source-bands';
import collapseKernel, { type CollapseJob } from './steerable-collapse.kernel';
import { countTiles } from './tiles';
import { evenTone } from './tone';

/** The cell over which tone is judged, as a fraction of a piece's side. Below the least, the pyramid does enough. */
const TONE_CELL = 1 / 6;
const LEAST_TONE_CELL = 3;

/**
 * Algorithm 5. The gathered picture's finest bands hold the false contours, and are swapped for the sources' own bands,
 * moved as the pixels were. Each colour channel is treated alone and alike, so a material's maps stay in step.
 */
export function smoothing(settings: Settings, phraseLength: number, alike: boolean): SeamCorrection {
  const { wrap, layout } = settings;
  // An oriented band of a piece that was turned would land in the wrong orientation.
  const orientations = layout === 'scan' ? 1 : 3;
  const cell = TONE_CELL * Math.sqrt(phraseLength);

  return async (result, sources, map, work) => {
    const levels = measureLevels(result, work.checkpoint);
    if (settings.evenTone && cell >= LEAST_TONE_CELL) {
      evenTone(result, sources, map, { cell, wrap, levels, alike }, work.checkpoint);
    }
    const original = copyRaster(result);
    const { sourceBands, addresses } = locateBands(map, sources, orientations, work.checkpoint);
    for (const [index, range] of levels.entries()) {
      const channel = { index, matte: range.mean };
      const bands: Float32Array[][] = [];
      for (const source of sourceBands) bands.push(await source.split(channel, work));
      const job: CollapseJob = {
        original,
        result,
        channel,
        levels: range,
        wrap,
        orientations,
        input: map.input,
        addresses,
        bands,
      };
      await work.parallelFor(collapseKernel, job, Math.ceil(countTiles(result) / 2));
    }
  };
}
