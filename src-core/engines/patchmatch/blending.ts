import { healSources, type HealTask } from '../heal-task';
import { whiteOf, type Raster } from '../../image/raster';
import { seamCorrection, type SeamOptions } from '../../image/seams/correction';
import type { SeamCorrection } from '../../image/source-map';
import { effectiveWhite } from './exposure';
import { largestRadius, NARROW_RADIUS, type Region } from './regions';

/** A seam's correction fades over this many radii of the hole. Any further, and small errors would add up. */
const DECAY_RADII = 8;
const MIN_DECAY_LENGTH = 50;
/** A fill from another picture keeps its own colour beyond about this fraction of the hole's radius. */
const FOREIGN_DECAY_RADII = 0.2;
/** A step at the rim of more than this fraction of white is an outline, and stays. It is low, so that an object which the hole clips does not bleed into the fill. */
const RIM_EDGE = 0.23;
/** The same between patches is higher, as a step between two patches is ragged, and looks worse than a soft one until that smears an outline. */
const EDGE = 0.4;
/** See `SeamOptions`. A narrow hole has no room for a smudge, and yielding would only flatten its grain. */
const YIELDS_AT = 0.015;
const HUE_WEIGHT = 2;

/** Corrects the seams, and then evens the light, unless the fill is another picture's and so brings its own. */
export function blending(
  task: HealTask,
  regions: Region[],
  evenLight: (healed: Raster, checkpoint: () => void) => void,
  wrap?: SeamOptions['wrap'],
): SeamCorrection {
  const { hole, hidden, source } = task;
  const radius = largestRadius(regions);
  const exposure = effectiveWhite(task) / whiteOf(task.photo);
  const decayLength = source
    ? Math.max(1, FOREIGN_DECAY_RADII * radius)
    : Math.max(MIN_DECAY_LENGTH, DECAY_RADII * radius);
  const correctSeams = seamCorrection({
    guides: healSources(task),
    barred: [[hole, hidden]],
    edge: EDGE * exposure,
    rimEdge: RIM_EDGE * exposure,
    hueWeight: HUE_WEIGHT,
    yieldsAt: radius < NARROW_RADIUS ? undefined : YIELDS_AT * exposure,
    decayLength,
    wrap,
  });
  if (source) return correctSeams;
  return async (gathered, sources, map, work, role) => {
    await correctSeams(gathered, sources, map, work, role);
    evenLight(gathered, work.checkpoint);
  };
}
