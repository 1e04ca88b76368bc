import type { Size } from '../../numeric/box';
import type { Raster } from '../../image/raster';
import { sharedArray } from '../../runtime/shared-memory';
import type { Work } from '../../runtime/work';
import { clumpNoise, WRAP_BOTH, type ClumpShape } from './noise';
import { BRIGHTNESS, readPlane } from '../relief';
import type { Layer } from './layers';
import type { Wrap } from '../../numeric/edges';
import type { Plane } from '../../numeric/plane';
import kernel, { ROWS_PER_CHUNK, type PriorityJob } from './priorities.kernel';
import { MEAN_HEIGHT, HEIGHT_PER_DEVIATION, type Relief } from './relief';

/** All that a texture's priorities depend on, beside its layer and the guide. */
export interface PriorityPlan extends ClumpShape {
  seed: number;
  wrap: Wrap;
  /** How strongly relief decides. Below 0, hollows count as heights. */
  relief: number;
  /** How strongly its grain decides, from 0 to 1. */
  grain: number;
  guideStrength: number;
  /** The texture's index from the middle of the list. The first ones are favoured in the guide's dark parts. */
  rank: number;
}

/** One standard deviation of the clumps, as a priority. Sixteen bits hold about 31 of them each way. */
export const UNIT = 1024;
/** The greatest weights of relief, grain, the guide and paint, in such standard deviations. */
const FULL_RELIEF = 2.7;
const FULL_GRAIN = 1.6;
const FULL_GUIDE = 6;
const PAINT_BIAS = 5;
/** The guide is reduced to at most these mean sides, for a sharp copy and a blurred one. */
const GUIDE_CELLS = [1024, 32];
/**
 * Relief has a weight of its strength where clumps are this many times its features. Finer relief only frays borders.
 */
const CLUMP_PER_FEATURE = 12;
/** More relief than this, summed over the textures, would break the clumps into fragments. */
const MAX_RELIEF = 2;
/** Rock and masonry hold what lies on them in their hollows, so their relief counts this much more than the clumps. */
const SOLID_BOOST = 0.7;

/**
 * Each relief's weight before the user's setting. It rises with its strength, and its feature size against the clumps.
 */
export function reliefWeights(reliefs: Relief[], clumpSize: number): number[] {
  const weights = reliefs.map(
    ({ strength, featureSize }) =>
      strength *
      (1 + SOLID_BOOST * Math.min(1, strength) ** 2) *
      Math.sqrt((CLUMP_PER_FEATURE * featureSize) / clumpSize),
  );
  const excess = Math.max(1, weights.reduce((sum, weight) => sum + weight) / MAX_RELIEF);
  return weights.map((weight) => weight / excess);
}

/** A texture's priority at each pixel: its noise, relief and grain, plus the guide's grey times its rank. */
export function prioritiesOf(
  { picture, relief, grain }: Layer,
  guide: Raster | undefined,
  plan: PriorityPlan,
  work: Work,
) {
  const guideStrength = guide ? plan.guideStrength : 0;
  const clumps = clumpNoise(picture, plan, plan.seed, work.checkpoint);
  const terms = [{ plane: clumps, weight: UNIT * (1 - 0.85 * guideStrength), wrap: WRAP_BOTH }];
  if (guide) {
    // A sharp edge in the guide would cut through stones. Along a blurred one, the material draws the outline.
    const weight = UNIT * FULL_GUIDE * guideStrength * plan.rank;
    const sharpness = guideStrength ** 6;
    const [sharp, blurred] = guidePlanes(guide, work.checkpoint);
    terms.push({ plane: sharp, weight: weight * sharpness, wrap: plan.wrap });
    terms.push({ plane: blurred, weight: weight * (1 - sharpness), wrap: plan.wrap });
  }
  const baseWeight = (UNIT * FULL_RELIEF * plan.relief * (1 - 0.6 * guideStrength)) / HEIGHT_PER_DEVIATION;
  const bases = [
    { values: relief.heights, zero: MEAN_HEIGHT, weight: baseWeight },
    {
      values: grain,
      zero: MEAN_HEIGHT,
      weight: (UNIT * FULL_GRAIN * plan.grain * (1 - 0.6 * guideStrength)) / HEIGHT_PER_DEVIATION,
    },
  ];
  return weightedSum(picture, { bases, terms }, work);
}

export function withPaintBias(priorities: Int16Array, bias: Plane, size: Size, wrap: Wrap, work: Work) {
  const terms = [{ plane: bias, weight: UNIT * PAINT_BIAS, wrap }];
  return weightedSum(size, { bases: [{ values: priorities, zero: 0, weight: 1 }], terms }, work);
}

async function weightedSum({ width, height }: Size, parts: Omit<PriorityJob, keyof Size | 'priorities'>, work: Work) {
  const priorities = sharedArray(Int16Array, width * height);
  await work.parallelFor(kernel, { width, height, priorities, ...parts }, Math.ceil(height / ROWS_PER_CHUNK));
  return priorities;
}

/** The guide sharp and blurred, from -0.5 at its darkest to 0.5 at its lightest. */
function guidePlanes(guide: Raster, checkpoint: () => void): Plane[] {
  const side = Math.sqrt(guide.width * guide.height);
  const planes = GUIDE_CELLS.map((cells) => readPlane(guide, BRIGHTNESS, Math.ceil(side / cells), checkpoint));
  let lowest = Infinity;
  let highest = -Infinity;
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
