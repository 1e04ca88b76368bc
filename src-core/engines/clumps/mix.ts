// A mix is a label map over layers, much as in height blending with a splat map.
//
// 1. Each texture is grown into a layer that covers the result, and gets a relief (layers.ts, relief.ts).
// 2. Each gets a priority at every pixel: noise, relief and grain, plus a bias from the guide and paint (priorities.ts).
// 3. A pixel's label is the argmax of priority plus offset. One offset for each texture is solved for, so that the
//    labels have the shares that were asked for (offsets.ts).
// 4. Pixels are copied from their labels' layers, and the borders are feathered and shaded (mixture.kernel.ts).
//    Heights are stacked (strata.ts).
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
import { growLayers, tintedPictures, type Layer, type LayersPlan, type PosedTexture } from './layers';
import { memoizeEach, type Keyed } from './memoize';
import { fractionsLeft, paintStrokes, type Ground, type Stroke } from './paint';
import type { Stones } from '../relief';
import { isSolid, stackingOrder } from './strata';
import { levelByStone, paintByStone, stonesToKeep } from './whole-stones';
import { UNIT, prioritiesOf, withPaintBias, reliefWeights, type PriorityPlan } from './priorities';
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
  /** Without it, that is chosen from the transition. */
  softness?: number;
  bevel: number;
  /** From 0 to 1, how dark the creases between textures are. Without it, that is chosen from the transition. */
  shadow?: number;
  shadesColour: boolean;
  /** From 0 to 1, how widely one texture thins out into another. Without it, that is chosen from the textures. */
  transition?: number;
  /** Without it, stones are kept whole where two textures have them. */
  keepWhole?: boolean;
  stackHeights: boolean;
  paintAdds: boolean;
}

export interface Mixture {
  /** Source k is texture k, grown to the size of the result. Every pixel keeps its place. */
  collage: Collage;
  stack: Stack;
  /** The fraction of the result that each texture covers, and that is painted with it. */
  shares: number[];
  paintedShares: number[];
  layers: Layer[];
  keepsWhole: boolean;
  /** The values in use of the settings that may be left to the engine. */
  chosen: { transition: number; shadow: number; softness: number };
}

/** The progress at the end of steps 1 and 2. */
const GROWN = 0.8;
const PRIORITISED = 0.97;

/** The height that normals show at a crisp border, as a part of a texture's side. */
const RIM = 1 / 250;
const CRISP_SHADOW = 0.4;
const GRAIN_SOFTNESS = 0.4;

export async function mixClumps(ingredients: Ingredient[], plan: MixPlan, work: Work): Promise<Mixture> {
  const { size, wrap } = plan;
  const area = size.width * size.height;
  const grown = await growLayers(ingredients, plan, subtask(work, 0, GROWN));
  const values = grown.map(({ value }) => value);
  const stones = await stonesToKeep(grown, plan.keepWhole, wrap, work);
  // A guide asks for its own shapes, which a wide transition would scatter.
  const transition = plan.transition ?? fittingTransition(values) * (1 - (plan.guide ? plan.guideStrength : 0));
  let prioritised: Keyed<Int16Array>[] = await prioritiseLayers(
    grown,
    ingredients,
    { ...plan, transition },
    subtask(work, GROWN, PRIORITISED),
  );
  if (stones) prioritised = await levelled(prioritised, stones, size, subtask(work, PRIORITISED, PRIORITISED));
  const { painted, priorities, counts } = await withPaint(prioritised, stones?.value, plan, work);
  const position = await work.memoize(memoKey([], 'mix positions', area), () => identityPositions(size, work));

  const shares = ingredients.map(({ share }) => share);
  const { bevel, stackHeights, paintAdds } = plan;
  // A grain is only a pixel or two wide, and a full pixel of feathering would wash it out.
  const softness = plan.softness ?? Math.max(GRAIN_SOFTNESS, 1 - 2 * transition);
  // In a stack the lift is added last, as levelling would undo it.
  const tints = ingredients.map(({ tint }) => (stackHeights ? { ...tint, lift: 0 } : tint));
  const layers = (await tintedPictures(grown, tints, work)).map(({ value }) => value);
  // Scattered grains have border all round, and at full strength their shadows would add up to a dark band.
  const shadow = plan.shadow ?? CRISP_SHADOW * (1 - transition) ** 4;
  const shadows = shadowsOf(
    values.map(({ relief }) => relief),
    shadow,
    plan.shadesColour,
  );
  const order = stackingOrder(
    values,
    ingredients.map(({ tint }) => tint.lift),
  );
  const strata = {
    order,
    isInlaid: stones !== undefined,
    ramp: stones ? 1 : UNIT * (0.5 + 3 * transition),
    rim: RIM * values[order[0].texture].sampleSide * (1 - transition) ** 3,
  };
  const effects = { softness, bevel, shadows, strata: stackHeights ? strata : undefined };
  const field = { ...size, wrap, priorities, painted };
  const labels = sharedArray(Uint8Array, area);
  const fractions = paintAdds ? shares : fractionsLeft(shares, counts, area);
  const { offsets, counts: won } = withArena((arena) =>
    solveOffsets(arena, coarseToFine(field), fractions, labels, work.checkpoint),
  );
  const draw = (work: Work) =>
    drawMixture({ ...field, labels, offsets, shares, fractions, paintedCounts: counts }, layers, effects, work);
  const map = { ...size, input: labels, position, boxes: [wholeOf(size)] };
  return {
    collage: { map, sources: layers, draw },
    stack: { ...field, layers, effects, paintedCounts: counts, paintAdds },
    shares: won.map((count, k) => (count + counts[k]) / area),
    paintedShares: counts.map((count) => count / area),
    layers: values,
    chosen: { transition, shadow, softness },
    keepsWhole: stones !== undefined,
  };
}

function prioritiseLayers(
  layers: Keyed<Layer>[],
  ingredients: Ingredient[],
  mix: MixPlan & { transition: number },
  work: Work,
) {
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
      // A wall has no grains to shed, so what lies on it draws the border.
      grain: mix.transition * (layer.value.relief.hasLayout ? 0.3 : 1),
      rank,
    };
    return {
      key: memoKey(guide ? [layer, guide] : [layer], 'mix priorities', plan),
      make: () => prioritiesOf(layer.value, guide, plan, work),
    };
  });
}

function levelled(prioritised: Keyed<Int16Array>[], stones: Keyed<Stones>, size: Size, work: Work) {
  return memoizeEach(prioritised, work, (priorities) => ({
    key: memoKey([priorities, stones], 'mix levelled'),
    make: async () => levelByStone(priorities.value, stones.value, size, work.checkpoint),
  }));
}

/** `counts` has the number of each texture's painted pixels. */
async function withPaint(prioritised: Keyed<Int16Array>[], stones: Stones | undefined, plan: MixPlan, work: Work) {
  const { strokes, size, wrap, paintAdds } = plan;
  const priorities = prioritised.map(({ value }) => value);
  const count = priorities.length;
  if (strokes.length === 0) return { priorities, counts: prioritised.map(() => 0) };
  const ground: Ground = {
    affinity: affinityIn([...priorities]),
    settle: stones && ((painted) => paintByStone(painted, count + 1, stones, size, work.checkpoint)),
    staysPut: paintAdds || stones !== undefined,
  };
  const followed = stones || strokes.some(({ softness }) => softness) ? prioritised : [];
  const paintKey = memoKey(followed, 'mix paint', strokes, count, size, wrap, ground.staysPut);
  const { painted, counts, biases } = await work.memoize(paintKey, () =>
    paintStrokes(strokes, count, size, wrap, work.checkpoint, ground),
  );
  for (const [k, bias] of biases.entries()) {
    if (!bias) continue;
    const key = memoKey([prioritised[k], { key: paintKey }], 'mix biased');
    priorities[k] = await work.memoize(key, () => withPaintBias(prioritised[k].value, bias, size, wrap, work));
  }
  return { priorities, counts, painted };
}

/** A texture's lead over the mean of the others, through a sigmoid. */
function affinityIn(priorities: Int16Array[]): Ground['affinity'] {
  return (texture, pixel) => {
    let sum = 0;
    for (const values of priorities) sum += values[pixel];
    const lead = (priorities.length * priorities[texture - 1][pixel] - sum) / (priorities.length - 1) / UNIT;
    return lead / Math.sqrt(4 + lead * lead);
  };
}

/** Loose textures thin out into each other over a wide band, and less so over rock or masonry, whose hollows shape the border. */
function fittingTransition(layers: Layer[]): number {
  if (layers.every(({ relief }) => relief.hasLayout)) return 0;
  return layers.some(isSolid) ? 0.3 : 0.6;
}

function identityPositions({ width, height }: Size, work: Work): Uint32Array {
  const positions = sharedArray(Uint32Array, width * height);
  for (let start = 0; start < positions.length; start += width) {
    work.checkpoint();
    for (let i = start; i < start + width; i++) positions[i] = i;
  }
  return positions;
}
