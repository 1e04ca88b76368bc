import type { Size } from '../../numeric/box';
import type { Raster } from '../../image/raster';
import { sharedArray } from '../../runtime/shared-memory';
import type { Work } from '../../runtime/work';
import { clumpNoise, REPEATS, type ClumpShape } from './clumps';
import { BRIGHTNESS, readPlane } from '../relief';
import type { Layer } from './layers';
import type { Wrap } from '../../numeric/edges';
import type { Plane } from '../../numeric/plane';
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
const PAINT_PULL = 5;
/** The most cells each way of a square guide, sharp and blurred. */
const GUIDE_CELLS = [1024, 32];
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
  if (guide) {
    // A sharp edge in the guide would cut through stones. Along a blurred one, the material draws the outline.
    const [weight, sharpness] = [UNIT * FULL_GUIDE * steered * plan.rank, steered ** 6];
    const [sharp, blurred] = greysOf(guide, work.checkpoint);
    terms.push({ plane: sharp, weight: weight * sharpness, wrap: plan.wrap });
    terms.push({ plane: blurred, weight: weight * (1 - sharpness), wrap: plan.wrap });
  }
  const baseWeight = (UNIT * FULL_RELIEF * plan.relief * (1 - 0.6 * steered)) / RELIEF_UNIT;
  return sumUp(picture, { base: relief.levels, baseZero: LEVEL_GROUND, baseWeight, terms }, work);
}

export function pulledToPaint(priorities: Int16Array, pull: Plane, size: Size, wrap: Wrap, work: Work) {
  const terms = [{ plane: pull, weight: UNIT * PAINT_PULL, wrap }];
  return sumUp(size, { base: priorities, baseZero: 0, baseWeight: 1, terms }, work);
}

async function sumUp({ width, height }: Size, parts: Omit<PriorityJob, keyof Size | 'priorities'>, work: Work) {
  const priorities = sharedArray(Int16Array, width * height);
  await work.parallelFor(kernel, { width, height, priorities, ...parts }, Math.ceil(height / ROWS_PER_PIECE));
  return priorities;
}

/** The guide sharp and blurred, from -0.5 at its darkest to 0.5 at its lightest. */
function greysOf(guide: Raster, checkpoint: () => void): Plane[] {
  const side = Math.sqrt(guide.width * guide.height);
  const planes = GUIDE_CELLS.map((cells) => readPlane(guide, BRIGHTNESS, Math.ceil(side / cells), checkpoint));
  let [lowest, highest] = [Infinity, -Infinity];
  for (const value of planes[0].values) {
    lowest = Math.min(lowest, value);
    highest = Math.max(highest, value);
  }
  for (const { values } of planes) {
    checkpoint();
    for (let i = 0; i < values.length; i++) values[i] = (values[i] - lowest) / (highest - lowest || 1) - 0.5;
  }
  return planes;
}
