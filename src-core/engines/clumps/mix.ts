import { wholeOf, type Size } from '../../numeric/box';
import type { Picture } from '../../image/picture';
import { hash } from '../../numeric/random';
import type { Collage } from '../../image/source-map';
import { withArena } from '../../runtime/arena';
import { sharedArray } from '../../runtime/shared-memory';
import { subtask, type Work } from '../../runtime/work';
import type { ClumpShape } from './clumps';
import { drawMixture } from './draw';
import { formatsOf, growLayer, type Layer, type LayerPlan } from './layers';
import { fractionsLeft, paintStrokes, type Stroke } from './paint';
import type { Wrap } from '../../numeric/edges';
import type { Pose } from './pose';
import { prioritiesOf, pulledToPaint, reliefWeights, type PriorityPlan } from './priorities';
import { shadowsOf } from './shadows';
import type { Stack } from './stack';
import { divide, stagesOf } from './thresholds';

interface Ingredient extends Pose {
  texture: Picture;
  /** The shares sum to 1. */
  share: number;
  /** How strongly its relief decides. Below 0, hollows count as heights. */
  relief: number;
}

interface MixPlan extends ClumpShape {
  size: Size;
  wrap: Wrap;
  seed: number;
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
}

/** Where growing and ranking end, in the progress. */
const [GROWN, RANKED] = [0.8, 0.97];

/** All but the last step is remembered, and does not depend on the shares. */
export async function mixPatches(ingredients: Ingredient[], plan: MixPlan, work: Work): Promise<Mixture> {
  const { size, wrap } = plan;
  const area = size.width * size.height;
  const grown = await growLayers(ingredients, plan, subtask(work, 0, GROWN));
  const ranked = await rankPixels(grown, ingredients, plan, subtask(work, GROWN, RANKED));
  const { painted, priorities, counts } = await withPaint(ranked, plan, work);
  const position = await remember(work, ['positions', area], () => countUp(size, work));

  const shares = ingredients.map(({ share }) => share);
  const [layers, reliefs] = [grown.map(({ value }) => value.picture), grown.map(({ value }) => value.relief)];
  const finish = { softness: plan.softness, bevel: plan.bevel, shadows: shadowsOf(reliefs, plan.shadow) };
  const field = { ...size, wrap, priorities, painted };
  const owners = sharedArray(Uint8Array, area);
  const fractions = fractionsLeft(shares, counts, area);
  const { offsets, counts: won } = withArena((arena) =>
    divide(arena, stagesOf(field), fractions, owners, work.checkpoint),
  );
  const draw = (work: Work) => drawMixture({ ...field, owners, offsets }, layers, finish, work);
  const map = { ...size, input: owners, position, boxes: [wholeOf(size)] };
  return {
    collage: { map, sources: layers, draw },
    stack: { ...field, layers, finish, paintedCounts: counts },
    shares: won.map((count, k) => (count + counts[k]) / area),
    paintedShares: counts.map((count) => count / area),
  };
}

function growLayers(ingredients: Ingredient[], { size, wrap, seed }: MixPlan, work: Work) {
  const formats = formatsOf(ingredients.map(({ texture }) => texture));
  return inTurn(ingredients, work, ({ texture, scale, rotation }, k, work) => {
    const plan: LayerPlan = { size, wrap, seed: hash(seed, k), scale, rotation, formats };
    return { name: ['layer', texture.key, plan], make: () => growLayer(texture, plan, work) };
  });
}

function rankPixels(layers: Named<Layer>[], ingredients: Ingredient[], mix: MixPlan, work: Work) {
  const { clumpSize, stretch, direction, roughness, wrap, guide, guideStrength } = mix;
  const weights = reliefWeights(
    layers.map(({ value }) => value.relief),
    clumpSize,
  );
  const common = { clumpSize, stretch, direction, roughness, wrap, guideStrength };
  return inTurn(layers, work, ({ name, value: layer }, k, work) => {
    const rank = k - (layers.length - 1) / 2;
    const plan: PriorityPlan = {
      ...common,
      seed: hash(mix.seed, k, 1),
      relief: weights[k] * ingredients[k].relief,
      rank,
    };
    return {
      name: ['priorities', name, guide ? guide.key : null, plan],
      make: () => prioritiesOf(layer, guide, plan, work),
    };
  });
}

/** `counts` has the number of each texture's painted pixels. */
async function withPaint(ranked: Named<Int16Array>[], { strokes, size, wrap }: MixPlan, work: Work) {
  const priorities = ranked.map(({ value }) => value);
  if (strokes.length === 0) return { priorities, counts: ranked.map(() => 0) };
  const { painted, counts, pulls } = await remember(work, ['paint', strokes, ranked.length, size, wrap], () =>
    paintStrokes(strokes, ranked.length, size, wrap, work.checkpoint),
  );
  for (const [k, pull] of pulls.entries()) {
    if (!pull) continue;
    const { name, value } = ranked[k];
    priorities[k] = await remember(work, ['pulled', name, strokes], () => pulledToPaint(value, pull, size, wrap, work));
  }
  return { priorities, counts, painted };
}

/** Lists what a value depends on. A picture without a key leaves an `undefined` in it, and then nothing is kept. */
type Name = unknown[];

interface Named<Value> {
  name: Name;
  value: Value;
}

/** Recalls or makes a value for each item, each with an equal part of the progress. */
async function inTurn<Item, Value>(
  items: Item[],
  work: Work,
  describe: (item: Item, index: number, work: Work) => { name: Name; make(): Promise<Value> },
): Promise<Named<Value>[]> {
  const results: Named<Value>[] = [];
  for (const [k, item] of items.entries()) {
    const { name, make } = describe(item, k, subtask(work, k / items.length, (k + 1) / items.length));
    results.push({ name, value: await remember(work, name, make) });
    work.progress((k + 1) / items.length);
  }
  return results;
}

async function remember<Value>(work: Work, name: Name, make: () => Value | Promise<Value>): Promise<Value> {
  return name.flat(Infinity).includes(undefined) ? make() : work.memoize(`mix ${JSON.stringify(name)}`, make);
}

function countUp({ width, height }: Size, work: Work): Uint32Array {
  const positions = sharedArray(Uint32Array, width * height);
  for (let start = 0; start < positions.length; start += width) {
    work.checkpoint();
    for (let i = start; i < start + width; i++) positions[i] = i;
  }
  return positions;
}
