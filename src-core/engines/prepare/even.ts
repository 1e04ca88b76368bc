import { luma } from '../../image/colour';
import { createRaster, type Raster } from '../../image/raster';
import { subtask, type Work } from '../../runtime/work';
import { atCentres, measureCells, type Cells } from './cells';
import relight from './even-relight.kernel';
import { fitLighting } from './lighting';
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
const MOST_CHANGE = 1.2;

/** Divides a picture by its lighting, keeping its average tone. */
export async function evenOut(source: Raster, settings: EvenSettings, work: Work): Promise<Raster> {
  const cells = await measureCells(source, subtask(work, 0, 0.25));
  if (!cells.weights.some((weight) => weight > 0)) return source;
  const wrap = await wrapOfEdges(settings.edges, source, () => cells);
  const deviation = (settings.featureSize / 200) * Math.sqrt(source.width * source.height);
  const window = { x: (deviation * cells.width) / source.width, y: (deviation * cells.height) / source.height };
  const { lighting, levels } = fitLighting(cells, window, wrap, work);
  const target = createRaster(source, source);
  const gains = keepingMean(gainsFor(lighting, levels, settings), cells);
  const job = { source, target, gains, columns: cells.width, rows: cells.height };
  await work.parallelFor(relight, job, source.height, { onProgress: subtask(work, 0.35, 1).progress });
  return target;
}

function gainsFor(lighting: Float64Array[], levels: number[], settings: EvenSettings): Float64Array[] {
  const { strength, colour, neutral } = settings;
  const greyOf = (values: number[]) => (values.length === 1 ? values[0] : luma(values[0], values[1], values[2]));
  const brightness = lighting[0].map((_, node) => greyOf(lighting.map((plane, c) => plane[node] - levels[c])));
  return lighting.map((plane, c) => {
    const cast = neutral * (levels[c] - greyOf(levels));
    return plane.map((light, node) => {
      const excess = brightness[node] + colour * (light - levels[c] - brightness[node]);
      return Math.exp(-strength * (Math.max(-MOST_CHANGE, Math.min(MOST_CHANGE, excess)) + cast));
    });
  });
}

/** The fit is to logarithms, whose mean a deep shadow drags down, so the picture would come out darker. */
function keepingMean(gains: Float64Array[], cells: Cells): Float64Array[] {
  let [before, after] = [0, 0];
  gains.forEach((plane, c) =>
    atCentres(plane, cells).forEach((gain, cell) => {
      const tone = cells.weights[cell] * Math.exp(cells.tones[c][cell]);
      before += tone;
      after += gain * tone;
    }),
  );
  return gains.map((plane) => plane.map((gain) => (gain * before) / after));
}
