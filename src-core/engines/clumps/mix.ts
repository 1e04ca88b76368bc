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
import type { Collage } from '../../image/source-map';
import { withArena } from '../../runtime/arena';
import { sharedArray } from '../../runtime/shared-memory';
import { memoKey, subtask, type Work } from '../../runtime/work';
import { keptBed } from './bed';
import { drawMixture } from './draw';
import { withGapsFilled, type BeddedInfill } from './gaps';
import { growLayers, tintedPictures, type Layer } from './layers';
import { memoizeEach, type Keyed } from './memoize';
import { affinityIn, fractionsLeft, paintStrokes, type Ground } from './paint';
import type { Plane } from '../../numeric/plane';
import { settle, type MixPlan } from './plan';
import { fillStones, stoneMajorities, stoneMeans, stoneRunsOf, type StoneRuns } from './stone-runs';
import { bondOf, levelsOf, pavingsToKeep, type Paving } from './whole-stones';
import { guidePlanes, prioritiesOf, withPaintBias, type PriorityPlan } from './priorities';
import type { Stack } from './stack';
import { solveOffsets, coarseToFine } from './offsets';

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

export async function mixClumps(
  textures: Picture[],
  guide: Picture | undefined,
  plan: MixPlan,
  work: Work,
): Promise<Mixture> {
  const { size, wrap, ingredients, paintAdds } = plan;
  const area = size.width * size.height;
  const grown = await growLayers(textures, ingredients, plan, subtask(work, 0, GROWN));
  const values = grown.map(({ value }) => value);
  const pavings = await pavingsToKeep(grown, plan.keepWhole, wrap, work);
  const runs = pavings.map(({ value }) => stoneRunsOf(value, size, { box: wholeOf(size), level: 0 }, work.checkpoint));
  const stones = runs.at(0);
  const guideKey = guide && memoKey([guide], 'mix guide');
  const planes = guide && {
    key: guideKey,
    value: await work.memoize(guideKey, () => guidePlanes(guide, work.checkpoint)),
  };
  const { priorityPlans, tints, effects, chosen } = settle(values, plan, stones !== undefined);
  let prioritised: Keyed<Int16Array>[] = await prioritiseLayers(
    grown,
    planes,
    priorityPlans,
    subtask(work, GROWN, PRIORITISED),
  );
  if (stones) prioritised = await levelled(prioritised, pavings, stones, size, work);
  const { painted, priorities, counts } = await withPaint(prioritised, stones, plan, work);

  const shares = ingredients.map(({ share }) => share);
  const layers = (await tintedPictures(grown, tints, work)).map(({ value }) => value);
  const infills: BeddedInfill[] = [];
  for (const [i, paving] of [...pavings.entries()].slice(1)) {
    const { texture } = paving;
    const [bed] = await tintedPictures([await keptBed(grown, paving, wrap, work)], [tints[texture]], work);
    infills.push({ texture, runs: runs[i], bed: bed.value });
  }
  const field = { ...size, wrap, priorities, painted };
  const labels = sharedArray(Uint8Array, area);
  const fractions = paintAdds ? shares : fractionsLeft(shares, counts, area);
  const { offsets, counts: won } = withArena((arena) =>
    solveOffsets(arena, coarseToFine(field), fractions, labels, work.checkpoint),
  );
  const sources = withGapsFilled(layers, infills, labels, work.checkpoint);
  const draw = (work: Work) =>
    drawMixture({ ...field, labels, offsets, shares, fractions, paintedCounts: counts }, sources, effects, work);
  const map = { ...size, input: labels, position: new Uint32Array(), boxes: [wholeOf(size)] };
  return {
    collage: { map, sources, draw },
    stack: { ...size, wrap, layers: grown, guide: planes?.value ?? [], keepWhole: plan.keepWhole },
    shares: won.map((count, k) => (count + counts[k]) / area),
    paintedShares: counts.map((count) => count / area),
    layers: values,
    chosen,
    keepsWhole: stones !== undefined,
  };
}

function prioritiseLayers(
  layers: Keyed<Layer>[],
  guide: Keyed<Plane[]> | undefined,
  plans: PriorityPlan[],
  work: Work,
) {
  return memoizeEach(layers, work, (layer, k, work) => ({
    key: memoKey(guide ? [layer, guide] : [layer], 'mix priorities', plans[k]),
    make: () => prioritiesOf(layer.value, guide?.value ?? [], plans[k], work),
  }));
}

async function levelled(
  prioritised: Keyed<Int16Array>[],
  pavings: Paving[],
  stones: StoneRuns,
  size: Size,
  work: Work,
) {
  const key = memoKey([...prioritised, ...pavings], 'mix levelled');
  const values = await work.memoize(key, async () => {
    const means = prioritised.map(({ value }) => (work.checkpoint(), stoneMeans(value, stones)));
    const levels = levelsOf(means, await bondOf(pavings, size, work));
    return levels.map((own) => fillStones<Int16Array>(sharedArray(Int16Array, size.width * size.height), own, stones));
  });
  return values.map((value, k) => ({ key: memoKey([{ key }], k), value }));
}

/** `counts` has the number of each texture's painted pixels. */
async function withPaint(prioritised: Keyed<Int16Array>[], stones: StoneRuns | undefined, plan: MixPlan, work: Work) {
  const { strokes, size, wrap, paintAdds } = plan;
  const priorities = prioritised.map(({ value }) => value);
  const count = priorities.length;
  if (strokes.length === 0) return { priorities, counts: prioritised.map(() => 0) };
  const ground: Ground = {
    affinity: affinityIn([...priorities]),
    settle: stones && ((painted) => fillStones(painted, stoneMajorities(painted, count + 1, stones), stones)),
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
    priorities[k] = await work.memoize(key, () =>
      withPaintBias(prioritised[k].value, bias, size, wrap, work.checkpoint),
    );
  }
  return { priorities, counts, painted };
}
