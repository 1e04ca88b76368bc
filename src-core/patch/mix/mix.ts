import { wholeOf, type Size } from '../../image/box';
import type { Picture } from '../../image/picture';
import { hash } from '../../image/random';
import type { Collage } from '../../image/source-map';
import { sharedArray } from '../../work/shared';
import { stage, type Work } from '../../work/work';
import type { ClumpShape } from './clumps';
import { drawMixture, type Finish } from './draw';
import { formatsOf, growLayer, type Layer, type LayerPlan } from './layers';
import { fractionsLeft, paintStrokes, type Stroke } from './paint';
import type { Wrap } from './planes';
import type { Pose } from './pose';
import { prioritiesOf, pulledToPaint, type PriorityPlan } from './priorities';
import { divide } from './thresholds';

export interface Ingredient extends Pose {
  texture: Picture;
  /** The shares sum to 1. */
  share: number;
  /** How strongly its relief decides. Below 0, hollows count as heights. */
  relief: number;
}

export interface MixPlan extends ClumpShape, Finish {
  size: Size;
  wrap: Wrap;
  seed: number;
  strokes: Stroke[];
  guide?: Picture;
  guideStrength: number;
}

export interface Mixture {
  /** Source k is texture k, grown to the size of the result. Every pixel keeps its place. */
  collage: Collage;
  /** The fraction of the result that each texture covers, and that is painted with it. */
  shares: number[];
  paintedShares: number[];
}

/** The part of the progress that growing takes. */
const GROWING = 0.9;

/** All but the last step is remembered, and does not depend on the shares. */
export async function mixPatches(ingredients: Ingredient[], plan: MixPlan, work: Work): Promise<Mixture> {
  const { size, wrap, strokes } = plan;
  const area = size.width * size.height;
  const painting =
    strokes.length > 0
      ? await remember(work, ['paint', strokes, ingredients.length, size, wrap], () =>
          paintStrokes(strokes, ingredients.length, size, wrap, work.checkpoint),
        )
      : undefined;
  const layers: Layer[] = [];
  const priorities: Int16Array[] = [];
  for (let k = 0; k < ingredients.length; k++) {
    const part = stage(work, (GROWING * k) / ingredients.length, (GROWING * (k + 1)) / ingredients.length);
    const { layer, name: layerName } = await layerOf(ingredients, k, plan, part);
    const { claims, name } = await claimsOf(layer, layerName, ingredients, k, plan, part);
    const pull = painting?.pulls[k];
    layers.push(layer);
    priorities.push(
      pull
        ? await remember(work, ['pulled', name, strokes], () => pulledToPaint(claims, pull, size, wrap, work))
        : claims,
    );
  }
  const position = await remember(work, ['positions', area], () => countUp(size, work));
  work.progress(GROWING);

  const painted = painting?.counts ?? ingredients.map(() => 0);
  const shares = ingredients.map(({ share }) => share);
  const contest = { priorities, painted: painting?.painted };
  const division = divide(contest, fractionsLeft(shares, painted, area), work.checkpoint);
  const map = { ...size, input: division.owners, position, boxes: [wholeOf(size)] };
  const draw = (work: Work) => drawMixture({ ...size, wrap, ...contest, ...division }, layers, plan, work);
  return {
    collage: { map, sources: layers.map(({ picture }) => picture), draw },
    shares: division.counts.map((count, k) => (count + painted[k]) / area),
    paintedShares: painted.map((count) => count / area),
  };
}

async function layerOf(ingredients: Ingredient[], k: number, { size, wrap, seed }: MixPlan, work: Work) {
  const { texture, scale, rotation } = ingredients[k];
  const formats = formatsOf(ingredients.map(({ texture }) => texture));
  const plan: LayerPlan = { size, wrap, seed: hash(seed, k), scale, rotation, formats };
  const name = ['layer', texture.key, plan];
  return { name, layer: await remember(work, name, () => growLayer(texture, plan, work)) };
}

async function claimsOf(layer: Layer, layerName: Name, ingredients: Ingredient[], k: number, mix: MixPlan, work: Work) {
  const { clumpSize, stretch, direction, roughness, wrap, guide, guideStrength } = mix;
  const plan: PriorityPlan = {
    ...{ clumpSize, stretch, direction, roughness, wrap, guideStrength },
    seed: hash(mix.seed, k, 1),
    relief: ingredients[k].relief,
    rank: guide ? k - (ingredients.length - 1) / 2 : 0,
  };
  const name = ['priorities', layerName, guide ? guide.key : null, plan];
  return { name, claims: await remember(work, name, () => prioritiesOf(layer, guide, plan, work)) };
}

/** Lists what a value depends on. A picture without a key leaves an `undefined` in it, and then nothing is kept. */
type Name = unknown[];

async function remember<Value>(work: Work, name: Name, make: () => Value | Promise<Value>): Promise<Value> {
  return name.flat(Infinity).includes(undefined) ? make() : work.remember(`mix ${JSON.stringify(name)}`, make);
}

function countUp({ width, height }: Size, work: Work): Uint32Array {
  const positions = sharedArray(Uint32Array, width * height);
  for (let start = 0; start < positions.length; start += width) {
    work.checkpoint();
    for (let i = start; i < start + width; i++) positions[i] = i;
  }
  return positions;
}
