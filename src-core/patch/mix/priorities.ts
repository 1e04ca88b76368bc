import type { Size } from '../../image/box';
import { luminance } from '../../image/colour';
import type { Raster } from '../../image/raster';
import { sharedArray } from '../../work/shared';
import type { Work } from '../../work/work';
import { clumpNoise, REPEATS, type ClumpShape } from './clumps';
import type { Layer } from './layers';
import type { Plane, Wrap } from './planes';
import kernel, { ROWS_PER_PIECE, type PriorityJob } from './priorities.kernel';
import { LEVEL_GROUND, RELIEF_UNIT, type Relief } from './relief';

/** All that a texture's priorities depend on, beside its layer and the guide. */
export interface PriorityPlan extends ClumpShape {
  seed: number;
  wrap: Wrap;
  /** How strongly relief decides. Below 0, hollows count as heights. */
  relief: number;
  guideStrength: number;
  /** The texture's place from the middle of the list. The first ones are drawn to the guide's dark parts. */
  rank: number;
}

/** One standard deviation of the clumps, as a priority. Sixteen bits hold about 31 of them each way. */
const UNIT = 1024;
/** These weights are in such units. */
const FULL_RELIEF = 2.7;
const FULL_GUIDE = 6;
const PAINT_PULL = 6;
/** Relief has its plain weight where clumps are this many times larger than its features. Fine grain only frays. */
const CLUMP_PER_FEATURE = 12;
/** More relief than this, summed over the textures, would break the clumps into a litter of bits. */
const MOST_RELIEF = 1.3;

/** How much each relief counts of itself: the most where it is bold, and its features are large beside the clumps. */
export function reliefWeights(reliefs: Relief[], clumpSize: number): number[] {
  const weights = reliefs.map(
    ({ boldness, featureSize }) => boldness * Math.sqrt((CLUMP_PER_FEATURE * featureSize) / clumpSize),
  );
  const excess = Math.max(1, weights.reduce((sum, weight) => sum + weight) / MOST_RELIEF);
  return weights.map((weight) => weight / excess);
}

/** How strongly a texture claims each pixel: its clumps, plus its relief, plus its liking for the guide's grey. */
export function prioritiesOf({ picture, relief }: Layer, guide: Raster | undefined, plan: PriorityPlan, work: Work) {
  const steered = guide ? plan.guideStrength : 0;
  const clumps = clumpNoise(picture, plan, plan.seed, work.checkpoint);
  const terms = [{ plane: clumps, weight: UNIT * (1 - 0.85 * steered), wrap: REPEATS }];
  if (guide) terms.push({ plane: greysOf(guide), weight: UNIT * FULL_GUIDE * steered * plan.rank, wrap: plan.wrap });
  const baseWeight = (UNIT * FULL_RELIEF * plan.relief * (1 - 0.6 * steered)) / RELIEF_UNIT;
  return sumUp(picture, { base: relief.levels, baseZero: LEVEL_GROUND, baseWeight, terms }, work);
}

export function pulledToPaint(priorities: Int16Array, pull: Plane, size: Size, wrap: Wrap, work: Work) {
  const terms = [{ plane: pull, weight: UNIT * PAINT_PULL, wrap }];
  return sumUp(size, { base: priorities, baseZero: 0, baseWeight: 1, terms }, work);
}

async function sumUp({ width, height }: Size, parts: Omit<PriorityJob, keyof Size | 'priorities'>, work: Work) {
  const priorities = sharedArray(Int16Array, width * height);
  await work.spread(kernel, { width, height, priorities, ...parts }, Math.ceil(height / ROWS_PER_PIECE));
  return priorities;
}

/** From -0.5 at the guide's darkest to 0.5 at its lightest. */
function greysOf(guide: Raster): Plane {
  const values = luminance(guide);
  let [lowest, highest] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    if (!Number.isFinite(values[i])) values[i] = 0;
    lowest = Math.min(lowest, values[i]);
    highest = Math.max(highest, values[i]);
  }
  for (let i = 0; i < values.length; i++) values[i] = (values[i] - lowest) / (highest - lowest || 1) - 0.5;
  return { width: guide.width, height: guide.height, values };
}
