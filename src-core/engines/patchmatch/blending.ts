import { healSources, type HealTask } from '../heal-task';
import type { Raster } from '../../image/raster';
import { seamCorrection, type SeamOptions } from '../../image/seams/correction';
import type { SeamCorrection } from '../../image/source-map';
import { deepestOf, type Region } from './regions';

/** A seam's correction fades over this many depths of the hole. Any further, and small errors would add up. */
const REACH = 8;
const LEAST_REACH = 50;
/** A fill from another picture keeps its own colour beyond about this share of the hole's depth. */
const FOREIGN_REACH = 0.2;
/** Low, so that an object which the hole clips does not bleed into the fill. */
const RIM_EDGE = 0.23;
/** Higher, as a step between two pieces is ragged, and looks worse than a soft one until that smears an outline. */
const EDGE = 0.36;

/** Corrects the seams, and then evens the light, unless the fill is another picture's and so brings its own. */
export function blending(
  task: HealTask,
  regions: Region[],
  evenLight: (healed: Raster, checkpoint: () => void) => void,
  wrap?: SeamOptions['wrap'],
): SeamCorrection {
  const { hole, hidden, source } = task;
  const deepest = deepestOf(regions);
  const reach = source ? Math.max(1, FOREIGN_REACH * deepest) : Math.max(LEAST_REACH, REACH * deepest);
  const correctSeams = seamCorrection({
    guides: healSources(task),
    barred: [[hole, hidden]],
    edge: EDGE,
    rimEdge: RIM_EDGE,
    decayLength: reach,
    wrap,
  });
  if (source) return correctSeams;
  return async (gathered, sources, map, work) => {
    await correctSeams(gathered, sources, map, work);
    evenLight(gathered, work.checkpoint);
  };
}
