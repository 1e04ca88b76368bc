import type { Size } from '../../numeric/box';
import type { Raster } from '../../image/raster';
import { sharedArray } from '../../runtime/shared-memory';
import type { Work } from '../../runtime/work';
import type { MipRect } from '../../image/tiles';
import { withArena, type Arena } from '../../runtime/arena';
import { addressOf } from '../../runtime/wasm';
import bindFields from './fields.generated';
import type { NoisePlan } from './noise';
import type { Weights } from './priority-sum';
import { bandOf, takePadded, upsamplePlane } from './upsample';
import { BRIGHTNESS, readPlane } from '../relief';
import type { Layer } from './layers';
import type { Wrap } from '../../numeric/edges';
import type { Plane } from '../../numeric/plane';
import kernel, { ROWS_PER_CHUNK } from './priorities.kernel';
import { MEAN_HEIGHT, HEIGHT_PER_DEVIATION, type Relief } from './relief';

/** All that a texture's priorities depend on, beside its layer and the guide. */
export interface PriorityPlan extends NoisePlan {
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

/** A texture's priority is its noise, relief and grain, plus the guide's grey times its rank. */
export function weightsOf(plan: PriorityPlan, hasGuide: boolean): Weights {
  const guideStrength = hasGuide ? plan.guideStrength : 0;
  const perHeight = (UNIT * (1 - 0.6 * guideStrength)) / HEIGHT_PER_DEVIATION;
  const [heights, grain] = [perHeight * FULL_RELIEF * plan.relief, perHeight * FULL_GRAIN * plan.grain];
  const guide = UNIT * FULL_GUIDE * guideStrength * plan.rank;
  // A sharp edge in the guide would cut through stones. Along a blurred one, the material draws the outline.
  const sharpness = guideStrength ** 6;
  return {
    constant: -MEAN_HEIGHT * (heights + grain),
    noise: UNIT * (1 - 0.85 * guideStrength),
    heights,
    grain,
    guide: [guide * sharpness, guide * (1 - sharpness)],
  };
}

/** `guide` is from `guidePlanes`, or empty. */
export async function prioritiesOf(
  { picture, relief, grain }: Layer,
  guide: Plane[],
  plan: PriorityPlan,
  work: Work,
): Promise<Int16Array> {
  const { width, height } = picture;
  const priorities = sharedArray(Int16Array, width * height);
  const weights = weightsOf(plan, guide.length > 0);
  const job = { width, height, priorities, plan, weights, heights: relief.heights, grain, guide };
  await work.parallelFor(kernel, job, Math.ceil(height / ROWS_PER_CHUNK));
  return priorities;
}

export function withPaintBias(priorities: Int16Array, bias: Plane, size: Size, wrap: Wrap, checkpoint: () => void) {
  const biased = sharedArray(Int16Array, priorities.length);
  for (let top = 0; top < size.height; top += ROWS_PER_CHUNK) {
    checkpoint();
    withArena((arena) => {
      const rows = priorities.subarray(top * size.width, (top + ROWS_PER_CHUNK) * size.width);
      const sums = takePadded(arena, Int16Array, rows.length);
      addPaintBias(arena, sums, arena.copyIn(rows), bias, { size, wrap, rect: bandOf(size, top, ROWS_PER_CHUNK) });
      biased.set(sums, top * size.width);
    });
  }
  return biased;
}

/** The same for a part of the picture. Both arrays are in the arena, and `sums` is from `takePadded`. */
export function addPaintBias(
  arena: Arena,
  sums: Int16Array,
  priorities: Int16Array,
  bias: Plane,
  { size, wrap, rect }: { size: Size; wrap: Wrap; rect: MipRect },
): void {
  const release = arena.mark();
  const values = takePadded(arena, Float32Array, sums.length);
  upsamplePlane(arena, values, size, rect, bias, wrap);
  bindFields(arena.memory).addToPriorities(
    addressOf(sums),
    addressOf(priorities),
    sums.length,
    addressOf(values),
    UNIT * PAINT_BIAS,
  );
  release();
}

/** The guide sharp and blurred, from -0.5 at its darkest to 0.5 at its lightest. */
export function guidePlanes(guide: Raster, checkpoint: () => void): Plane[] {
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
