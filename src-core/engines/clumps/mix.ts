// A mix is a label map over layers, much as in height blending with a splat map.
//
// 1. Each texture is grown into a layer that covers the result, and gets a relief (layers.ts, relief.ts).
// 2. Each gets a priority at every pixel: noise, plus relief, plus a bias from the guide and paint (priorities.ts).
// 3. A pixel's label is the argmax of priority plus offset. One offset for each texture is solved for, so that the
//    labels have the shares that were asked for (offsets.ts).
// 4. Pixels are copied from their labels' layers, and the borders are feathered and shaded (mixture.kernel.ts).
//
// Steps 1 and 2 do not depend on the shares, and are memoized.
import { wholeOf, type Size } from '../../numeric/box';
import type { Picture } from '../../image/picture';
import { hash } from '../../numeric/random';
import type { Collage } from '../../image/source-map';
import { withArena } from '../../runtime/arena';
import { sharedArray } from '../../runtime/shared-memory';
import { memoKey, subtask, type Work } from '../../runtime/work';
import type { ClumpShape } from './noise';
import { drawMixture } from './draw';
import { growLayers, type Layer, type LayersPlan, type PosedTexture } from './layers';
import { memoizeEach, type Keyed } from './memoize';
import { fractionsLeft, paintStrokes, type Stroke } from './paint';
import { prioritiesOf, withPaintBias, reliefWeights, type PriorityPlan } from './priorities';
import { shadowsOf } from './shadows';
import type { Stack } from './stack';
import { solveOffsets, coarseToFine } from './offsets';

interface Ingredient extends PosedTexture {
  /** The shares sum to 1. */
  share: number;
  /** How strongly its relief decides. Below 0, hollows count as heights. */
  relief: number;
}

interface MixPlan extends ClumpShape, LayersPlan {
  strokes: Stroke[];
  guide?: Picture;
  guideStrength: number;
  softness: number;
  bevel: number;
  /** From 0 to 1, how dark the creases between textures are. */
  shadow: number;
}

export interface Mixture {
  /** Source k is texture k, grown to the size of the result. Every pixel keeps its place. */
  collage: Collage;
  stack: Stack;
  /** The fraction of the result that each texture covers, and that is painted with it. */
  shares: number[];
  paintedShares: number[];
  layers: Layer[];
}

/** The progress at the end of steps 1 and 2. */
const GROWN = 0.8;
const PRIORITISED = 0.97;

export async function mixClumps(ingredients: Ingredient[], plan: MixPlan, work: Work): Promise<Mixture> {
  const { size, wrap } = plan;
  const area = size.width * size.height;
  const grown = await growLayers(ingredients, plan, subtask(work, 0, GROWN));
  const prioritised = await prioritiseLayers(grown, ingredients, plan, subtask(work, GROWN, PRIORITISED));
  const { painted, priorities, counts } = await withPaint(prioritised, plan, work);
  const position = await work.memoize(memoKey([], 'mix positions', area), () => identityPositions(size, work));

  const shares = ingredients.map(({ share }) => share);
  const layers = grown.map(({ value }) => value.picture);
  const reliefs = grown.map(({ value }) => value.relief);
  const effects = { softness: plan.softness, bevel: plan.bevel, shadows: shadowsOf(reliefs, plan.shadow) };
  const field = { ...size, wrap, priorities, painted };
  const labels = sharedArray(Uint8Array, area);
  const fractions = fractionsLeft(shares, counts, area);
  const { offsets, counts: won } = withArena((arena) =>
    solveOffsets(arena, coarseToFine(field), fractions, labels, work.checkpoint),
  );
  const draw = (work: Work) => drawMixture({ ...field, labels, offsets }, layers, effects, work);
  const map = { ...size, input: labels, position, boxes: [wholeOf(size)] };
  return {
    collage: { map, sources: layers, draw },
    stack: { ...field, layers, effects, paintedCounts: counts },
    shares: won.map((count, k) => (count + counts[k]) / area),
    paintedShares: counts.map((count) => count / area),
    layers: grown.map(({ value }) => value),
  };
}

function prioritiseLayers(layers: Keyed<Layer>[], ingredients: Ingredient[], mix: MixPlan, work: Work) {
  const { clumpSize, stretch, direction, roughness, wrap, guide, guideStrength } = mix;
  const weights = reliefWeights(
    layers.map(({ value }) => value.relief),
    clumpSize,
  );
  const common = { clumpSize, stretch, direction, roughness, wrap, guideStrength };
  return memoizeEach(layers, work, (layer, k, work) => {
    const rank = k - (layers.length - 1) / 2;
    const plan: PriorityPlan = {
      ...common,
      seed: hash(mix.seed, k, 1),
      relief: weights[k] * ingredients[k].relief,
      rank,
    };
    return {
      key: memoKey(guide ? [layer, guide] : [layer], 'mix priorities', plan),
      make: () => prioritiesOf(layer.value, guide, plan, work),
    };
  });
}

/** `counts` has the number of each texture's painted pixels. */
async function withPaint(prioritised: Keyed<Int16Array>[], { strokes, size, wrap }: MixPlan, work: Work) {
  const priorities = prioritised.map(({ value }) => value);
  if (strokes.length === 0) return { priorities, counts: prioritised.map(() => 0) };
  const paintKey = memoKey([], 'mix paint', strokes, prioritised.length, size, wrap);
  const { painted, counts, biases } = await work.memoize(paintKey, () =>
    paintStrokes(strokes, prioritised.length, size, wrap, work.checkpoint),
  );
  for (const [k, bias] of biases.entries()) {
    if (!bias) continue;
    const key = memoKey([prioritised[k]], 'mix biased', strokes);
    priorities[k] = await work.memoize(key, () => withPaintBias(prioritised[k].value, bias, size, wrap, work));
  }
  return { priorities, counts, painted };
}

function identityPositions({ width, height }: Size, work: Work): Uint32Array {
  const positions = sharedArray(Uint32Array, width * height);
  for (let start = 0; start < positions.length; start += width) {
    work.checkpoint();
    for (let i = start; i < start + width; i++) positions[i] = i;
  }
  return positions;
}
