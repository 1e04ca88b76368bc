// A blend is a cross-fade that is given back the contrast that fading loses, as Heeger and Bergen give a noise a texture's.
//
// 1. Each texture becomes a layer that covers the result, as for Clumps.
// 2. Where several have a layout, only one of those shows at a pixel (handover.ts). The others give their surfaces.
// 3. Each channel of each map is cross-faded, and split into a Laplacian pyramid (channel.ts).
// 4. Each level, and then the collapsed picture, gets the histogram that lies between the layers' own (histograms.ts).
//
// Steps 1 and 2 do not depend on the shares, and are memoized. The rest is continuous in them.
import { normalise } from '../../image/normals';
import { changeAllMaps, isNormalMap, withMaps, type Picture } from '../../image/picture';
import { createRaster } from '../../image/raster';
import type { Size } from '../../numeric/box';
import { BSplineUpsampler } from '../../numeric/plane';
import { hash } from '../../numeric/random';
import { sharedArray } from '../../runtime/shared-memory';
import { memoKey, subtask, type Work } from '../../runtime/work';
import { clumpNoise, growLayers, tintedPictures, type Layer, type LayersPlan, type Treatment } from '../clumps';
import kernel, { type BlendJob } from './blend-channels.kernel';
import type { BlendStack } from './stack';
import { surfaceOf } from './surface';

export interface BlendPlan extends LayersPlan {
  treatments: Treatment[];
  shares: number[];
  layout: 'auto' | 'first' | 'overlaid';
}

/** The progress at the end of steps 1 and 2. */
const GROWN = 0.6;
const SURFACED = 0.75;

export async function blendTextures(textures: Picture[], plan: BlendPlan, work: Work) {
  const { size, wrap, seed, layout, treatments } = plan;
  const grown = await growLayers(textures, treatments, plan, subtask(work, 0, GROWN));
  const layers = grown.map(({ value }) => value);
  const tinted = await tintedPictures(
    grown,
    treatments.map(({ tint }) => tint),
    work,
  );
  const rivals = rivalsOf(layers, layout);
  const surfaces: BlendStack['surfaces'] = layers.map(() => undefined);
  for (const k of rivals) {
    const make = () => surfaceOf(tinted[k].value, layers[k].sampleSide, hash(seed, k, 2), work);
    surfaces[k] = await work.memoize(memoKey([tinted[k]], 'blend surface'), make);
  }
  const keepsFirst = layout === 'first';
  const ranks =
    rivals.length > 0 && !keepsFirst
      ? await work.memoize(memoKey([], 'blend ranks', size, seed), () => handoverRanks(size, seed, work.checkpoint))
      : undefined;
  const pictures = tinted.map(({ value }) => value);
  const stack: BlendStack = { ...size, wrap, rivals, keepsFirst, ranks, layers: pictures, surfaces };
  return { picture: await drawBlend(stack, plan.shares, subtask(work, SURFACED, 1)), stack, layers };
}

function rivalsOf(layers: Layer[], layout: BlendPlan['layout']): number[] {
  const rivals = [...layers.keys()].filter((k) => layout === 'first' || layers[k].relief.hasLayout);
  return layout !== 'overlaid' && rivals.length > 1 ? rivals : [];
}

async function drawBlend({ layers, surfaces, ...frame }: BlendStack, shares: number[], work: Work): Promise<Picture> {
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
  return changeAllMaps(drawn, (raster, role) => {
    if (isNormalMap(role)) normalise(raster, undefined, work.checkpoint);
    return raster;
  });
}

/** Broad, level clumps, as a wall is rebuilt some courses at a time. */
function handoverRanks(size: Size, seed: number, checkpoint: () => void): Uint8Array {
  const shape = { clumpSize: Math.sqrt(size.width * size.height) / 2, stretch: 2, direction: 0, roughness: 0 };
  const noise = new BSplineUpsampler(clumpNoise(size, shape, seed, checkpoint), size, { x: true, y: true });
  const ranks = sharedArray(Uint8Array, size.width * size.height);
  const row = new Float32Array(size.width);
  for (let y = 0; y < size.height; y++) {
    checkpoint();
    noise.addRow(y, 1, row.fill(0));
    // This sigmoid is close to the normal distribution's, so the ranks are spread about evenly.
    for (let x = 0; x < size.width; x++) ranks[y * size.width + x] = 128 + (128 * row[x]) / Math.sqrt(1 + row[x] ** 2);
  }
  return ranks;
}
