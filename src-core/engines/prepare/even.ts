// Flat-field correction, with the field estimated from the picture itself. The picture is averaged into a coarse grid
// of log tones (measure.ts), smooth lighting is fitted to those robustly (lighting.ts), and each pixel is multiplied by
// a gain that is interpolated from the grid's nodes (even-relight.kernel.ts).
import { luma } from '../../image/colour';
import { createRaster, type Raster } from '../../image/raster';
import { subtask, type Work } from '../../runtime/work';
import { atCentres, type ToneGrid } from './tone-grid';
import relight from './even-relight.kernel';
import { fitLighting } from './lighting';
import { measureTones } from './measure';
import { wrapOfEdges, type Edges } from './tiling';

interface EvenSettings {
  strength: number;
  /** In percent of the side of a square with the picture's area. */
  featureSize: number;
  colour: number;
  neutral: number;
  edges: Edges;
}

/** The logarithm of the largest change of tone, about four stops of light. More would only bring up noise. */
const MAX_LOG_GAIN = 1.2;

/** Divides a picture by its lighting, keeping its average tone. */
export async function evenOut(source: Raster, settings: EvenSettings, work: Work): Promise<Raster> {
  const grid = await measureTones(source, subtask(work, 0, 0.25));
  if (!grid.weights.some((weight) => weight > 0)) return source;
  const wrap = await wrapOfEdges(settings.edges, source, () => grid);
  const deviation = (settings.featureSize / 200) * Math.sqrt(source.width * source.height);
  const sigma = { x: (deviation * grid.width) / source.width, y: (deviation * grid.height) / source.height };
  const { lighting, meanLight } = fitLighting(grid, sigma, wrap, work);
  const target = createRaster(source, source);
  const gains = keepingMean(gainsFor(lighting, meanLight, settings), grid);
  const job = { source, target, gains, columns: grid.width, rows: grid.height };
  await work.parallelFor(relight, job, source.height, { onProgress: subtask(work, 0.35, 1).progress });
  return target;
}

function gainsFor(lighting: Float64Array[], meanLight: number[], settings: EvenSettings): Float64Array[] {
  const { strength, colour, neutral } = settings;
  const greyOf = (values: number[]) => (values.length === 1 ? values[0] : luma(values[0], values[1], values[2]));
  const brightness = lighting[0].map((_, node) => greyOf(lighting.map((plane, c) => plane[node] - meanLight[c])));
  return lighting.map((plane, c) => {
    const cast = neutral * (meanLight[c] - greyOf(meanLight));
    return plane.map((light, node) => {
      const excess = brightness[node] + colour * (light - meanLight[c] - brightness[node]);
      return Math.exp(-strength * (Math.max(-MAX_LOG_GAIN, Math.min(MAX_LOG_GAIN, excess)) + cast));
    });
  });
}

/**
 * Scales the gains to keep the mean tone. The fit is to logarithms, so a deep shadow would otherwise darken the result.
 */
function keepingMean(gains: Float64Array[], grid: ToneGrid): Float64Array[] {
  let before = 0;
  let after = 0;
  gains.forEach((plane, c) =>
    atCentres(plane, grid).forEach((gain, cell) => {
      const tone = grid.weights[cell] * Math.exp(grid.tones[c][cell]);
      before += tone;
      after += gain * tone;
    }),
  );
  return gains.map((plane) => plane.map((gain) => (gain * before) / after));
}
