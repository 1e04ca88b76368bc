// A blend is a cross-fade that is given back the contrast that fading loses, as Heeger and Bergen give a noise a texture's.
//
// 1. Each texture becomes a layer that covers the result, as for Clumps.
// 2. Where several have a layout, only one of those shows at a pixel (handover.ts). The others give their surfaces.
// 3. Each channel of each map is cross-faded, and split into a Laplacian pyramid (channel.ts).
// 4. Each level, and then the collapsed picture, gets the histogram that lies between the layers' own (histograms.ts).
//
// Steps 1 and 2 do not depend on the shares, and are memoized. The rest is continuous in them.
import { changeAllMaps, isNormalMap, withMaps, type Picture } from '../../image/picture';
import { createRaster } from '../../image/raster';
import { normaliseInParallel } from '../../image/render';
import { wholeOf } from '../../numeric/box';
import { memoKey, subtask, type Work } from '../../runtime/work';
import { growLayers, isNeutral, tinted, tintedPictures, type LayersPlan, type Treatment } from '../clumps';
import kernel, { type BlendJob } from './blend-channels.kernel';
import type { BlendStack } from './stack';
import type { BlendFrame } from './channel';
import { handoverRanks, layoutsOf, type Layout } from './handover';
import { surfaceOf, surfaceSeed } from './surface';

export interface BlendPlan extends LayersPlan {
  treatments: Treatment[];
  shares: number[];
  layout: Layout;
}

/** The progress at the end of steps 1 and 2. */
const GROWN = 0.6;
const SURFACED = 0.75;

export async function blendTextures(textures: Picture[], plan: BlendPlan, work: Work) {
  const { size, wrap, seed, layout, treatments } = plan;
  const grown = await growLayers(textures, treatments, plan, subtask(work, 0, GROWN));
  const layers = grown.map(({ value }) => value);
  const pictures = await tintedPictures(
    grown,
    treatments.map(({ tint }) => tint),
    work,
  );
  const layouts = layoutsOf(
    layers.map(({ relief }) => relief.hasLayout),
    layout,
  );
  const plain: BlendStack['surfaces'] = layers.map(() => undefined);
  const surfaces = [...plain];
  for (const k of layouts.rivals) {
    const key = memoKey([grown[k]], 'blend surface');
    const surface = await work.memoize(key, () =>
      surfaceOf(layers[k].picture, layers[k].sampleSide, surfaceSeed(seed, k), work),
    );
    const { tint } = treatments[k];
    const make = () => tinted(surface, tint, work.checkpoint, true);
    plain[k] = surface;
    surfaces[k] = isNeutral(tint) ? surface : await work.memoize(memoKey([{ key }], 'blend tint', tint), make);
  }
  const whole = { box: wholeOf(size), level: 0 };
  const ranks =
    layouts.rivals.length > 0 && !layouts.keepsFirst
      ? await work.memoize(memoKey([], 'blend ranks', size, seed), () =>
          handoverRanks(size, whole, seed, work.checkpoint),
        )
      : undefined;
  const frame = { ...size, wrap, ...layouts, ranks };
  const picture = await drawBlend(
    frame,
    pictures.map(({ value }) => value),
    surfaces,
    plan.shares,
    subtask(work, SURFACED, 1),
  );
  const stack: BlendStack = { ...size, wrap, seed, layers, surfaces: plain };
  return { picture, stack, layers };
}

async function drawBlend(
  frame: BlendFrame,
  layers: Picture[],
  surfaces: BlendStack['surfaces'],
  shares: number[],
  work: Work,
): Promise<Picture> {
  const alone = shares.indexOf(1);
  if (alone === 0 || (alone > 0 && !frame.keepsFirst)) return layers[alone];
  const channels: BlendJob['channels'] = [];
  const drawn = changeAllMaps(layers[0], (first, role) => {
    const mapOf = (picture: Picture) => (first === layers[0] ? withMaps(picture, []) : picture.maps![role!]);
    const rasters = { layers: layers.map(mapOf), surfaces: surfaces.map((surface) => surface && mapOf(surface)) };
    const result = createRaster(frame, rasters.layers.find(({ profile }) => profile) ?? first);
    for (let channel = 0; channel < result.channels; channel++) channels.push({ channel, ...rasters, result });
    return result;
  });
  const cost = 4 * frame.width * frame.height * channels.length;
  await work.parallelFor(kernel, { frame, shares, channels }, channels.length, { cost, onProgress: work.progress });
  for (const [role, raster] of [[drawn.role, drawn] as const, ...Object.entries(drawn.maps ?? {})]) {
    if (isNormalMap(role)) await normaliseInParallel(raster, work);
  }
  return drawn;
}
