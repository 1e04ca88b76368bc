import { sameSize, type Box, type Size } from '../../numeric/box';
import { commonFormat, convertFormat } from '../../image/colour';
import { normalise } from '../../image/normals';
import { changeAllMaps, isNormalMap, withMaps, type Picture } from '../../image/picture';
import { hash } from '../../numeric/random';
import { createRaster, whiteOf, type PixelFormat, type Raster } from '../../image/raster';
import { render } from '../../image/render';
import { hiddenPixels } from '../../image/transparency';
import { memoKey, subtask, type Work } from '../../runtime/work';
import { growPatches } from '../quilting';
import type { Wrap } from '../../numeric/edges';
import { grainOf } from './grain';
import { isNeutral, tinted, type Tint } from './tint';
import { memoizeEach, type Keyed } from './memoize';
import { repeated, repeatSize, resized, tilingOf } from './repeats';
import { isSideways, posed, roomFor, scaleOf, type Pose } from './pose';
import { reliefOf, type Relief } from './relief';

/** A texture that covers the whole result. */
export interface Layer {
  picture: Picture;
  relief: Relief;
  /** See grain.ts. */
  grain: Uint8Array;
  /** The mean side of the texture, at the scale that it has here. */
  sampleSide: number;
  /** The size of its texture, and the pose that it was made in, with any scale that fitted it. */
  origin: Size & Pose;
  /** Of its height map, with white at 1. */
  moments: { mean: number; deviation: number };
  /** The texture tiles, but only a part of it has room in the result. */
  isTooLarge?: boolean;
}

/** All that a mix's automatic settings are chosen from. */
export type LayerTraits = Omit<Layer, 'picture' | 'grain'>;

/** What is done to one texture. */
export interface Treatment extends Pose {
  tint: Tint;
}

export interface LayersPlan {
  size: Size;
  wrap: Wrap;
  seed: number;
  /** Shrinks a texture that is larger than the result until it has room. */
  fit: boolean;
  /** Grows even a texture that could be repeated. */
  regrow: boolean;
}

/** All that a layer depends on, beside its texture. */
interface LayerPlan extends Pose, LayersPlan {
  formats: Formats;
}

/** The result's pixel formats. Layers are converted to them once, so that drawing a frame needs no conversion. */
interface Formats {
  lead: PixelFormat;
  maps: [role: string, format: PixelFormat][];
}

/**
 * An enlarged texture is cropped to this side, or to the result if that is larger. More would add no visible variety.
 */
const MAX_SAMPLE_SIDE = 2048;
const HEIGHT_SAMPLES = 2 ** 14;
const RELIEF_ROLE = 'relief';
const GRAIN_ROLE = 'grain';
const OPEN = { x: false, y: false };

export function growLayers(
  textures: Picture[],
  poses: Pose[],
  { size, wrap, seed, fit, regrow }: LayersPlan,
  work: Work,
) {
  const formats = formatsOf(textures);
  return memoizeEach(textures, work, (texture, k, work) => {
    const { scale, rotation } = poses[k];
    const plan: LayerPlan = { size, wrap, seed: hash(seed, k), fit, regrow, scale, rotation, formats };
    const make = async (): Promise<Layer> => {
      const layer = await layerOf(texture, plan, work);
      const origin = { width: texture.width, height: texture.height, scale: scaleOf(texture, plan, plan), rotation };
      return { ...layer, origin, moments: heightMoments(layer.picture) };
    };
    return { key: memoKey([texture], 'mix layer', plan), make };
  });
}

/** The layers' pictures with their tints. Nothing else depends on those, so a tint moves no border. */
export async function tintedPictures(
  layers: Keyed<Pick<Layer, 'picture'>>[],
  tints: Tint[],
  work: Work,
): Promise<Keyed<Picture>[]> {
  const pictures: Keyed<Picture>[] = [];
  for (const [k, layer] of layers.entries()) {
    const key = memoKey([layer], 'mix tint', tints[k]);
    const { picture } = layer.value;
    const make = () => tinted(picture, tints[k], work.checkpoint);
    pictures.push({ key, value: isNeutral(tints[k]) ? picture : await work.memoize(key, make) });
  }
  return pictures;
}

function formatsOf(textures: Picture[]): Formats {
  const roles = Object.keys(textures[0].maps ?? {}).filter((role) => textures.every(({ maps }) => maps?.[role]));
  const maps: Formats['maps'] = roles.map((role) => [role, commonFormat(textures.map(({ maps }) => maps![role]))]);
  return { lead: commonFormat(textures), maps };
}

async function layerOf(texture: Picture, plan: LayerPlan, work: Work): Promise<Omit<Layer, 'moments' | 'origin'>> {
  const { size, wrap, rotation } = plan;
  const turned = isSideways(rotation) ? { width: texture.height, height: texture.width } : texture;
  const room = roomFor(texture, rotation, size);
  const scale = scaleOf(texture, plan, plan);
  const sampleSide = scale * Math.sqrt(texture.width * texture.height);
  const found = tilingOf(texture);
  const tiling = isSideways(rotation) ? { x: found.y, y: found.x } : found;
  const mayRepeat = !plan.regrow && rotation % 90 === 0;
  const repeat = mayRepeat && !hiddenPixels(texture) && repeatSize(turned, tiling, scale, size, wrap);
  if (repeat && (wrap.x || wrap.y || sameSize(repeat, size))) {
    const upright = posed(texture, { scale: 1, rotation }, turned, work.checkpoint);
    const sample = await resized(upright, repeat, tiling, work.checkpoint);
    return { ...repeatLayer(sample, tiling, plan, work.checkpoint), sampleSide };
  }
  const isTooLarge = tiling.x && tiling.y && scale > room && room < 1;
  return { ...(await growLayer(texture, { ...plan, scale }, work)), sampleSide, isTooLarge };
}

function repeatLayer(sample: Picture, tiling: Wrap, { size, formats }: LayerPlan, checkpoint: () => void) {
  const relief = reliefOf(sample, checkpoint, tiling);
  const [heights, grain] = [relief.heights, grainOf(sample, relief, tiling, checkpoint)].map(
    (values) => repeated(asRaster(values, sample), size, checkpoint).samples as Uint8Array,
  );
  const picture = changeAllMaps(inFormats(sample, formats), (raster) => repeated(raster, size, checkpoint));
  return { picture, relief: { ...relief, heights }, grain };
}

function asRaster(samples: Uint8Array, { width, height }: Size): Raster {
  return { width, height, channels: 1, depth: 8, samples };
}

async function growLayer(texture: Picture, plan: LayerPlan, work: Work) {
  const { size, wrap, seed, formats } = plan;
  const limit = { width: Math.max(size.width, MAX_SAMPLE_SIDE), height: Math.max(size.height, MAX_SAMPLE_SIDE) };
  const sample = posed(texture, plan, limit, work.checkpoint);
  if (coversResult(sample, plan)) {
    const x = hash(seed, 0) % (sample.width - size.width + 1);
    const y = hash(seed, 1) % (sample.height - size.height + 1);
    const part = changeAllMaps(sample, (raster, role) => crop(raster, role, { x, y, ...size }, work.checkpoint));
    const relief = reliefOf(part, work.checkpoint);
    return {
      picture: inFormats(part, formats),
      relief,
      grain: grainOf(part, relief, OPEN, work.checkpoint),
    };
  }
  const relief = reliefOf(sample, work.checkpoint);
  const [heights, grain] = [relief.heights, grainOf(sample, relief, OPEN, work.checkpoint)].map((values) =>
    asRaster(values, sample),
  );
  const converted = inFormats(sample, formats);
  // As one of the maps, the relief goes through whatever growing does to the sample.
  const material = { ...converted, maps: { ...converted.maps, [RELIEF_ROLE]: heights, [GRAIN_ROLE]: grain } };
  const { sources, ...collage } = await growPatches([material], { size, wrap, seed }, subtask(work, 0.1, 0.5));
  const picture = await render(
    { ...collage, sources: sources.map((source) => inFormats(source, formats)) },
    subtask(work, 0.5, 1),
  );
  const planes = sources.map(({ maps }) => withMaps(maps![RELIEF_ROLE], [[GRAIN_ROLE, maps![GRAIN_ROLE]]]));
  const grown = await render({ map: collage.map, sources: planes }, work);
  const [grownHeights, grownGrain] = [grown, grown.maps![GRAIN_ROLE]].map(({ samples }) => samples as Uint8Array);
  return { picture, relief: { ...relief, heights: grownHeights }, grain: grownGrain };
}

/** Whether a crop of the sample can be the layer, which looks better than anything grown. */
function coversResult(sample: Picture, { size, wrap }: LayerPlan): boolean {
  return !wrap.x && !wrap.y && sample.width >= size.width && sample.height >= size.height && !hiddenPixels(sample);
}

/** Normals get their unit length here, as those of a grown layer do from the renderer. */
function crop(raster: Raster, role: string | undefined, box: Box, checkpoint: () => void): Raster {
  if (sameSize(raster, box) && !isNormalMap(role)) return raster;
  const part = createRaster(box, raster);
  const length = box.width * raster.channels;
  for (let y = 0; y < box.height; y++) {
    checkpoint();
    const start = ((box.y + y) * raster.width + box.x) * raster.channels;
    const samples = part.samples.subarray(y * length, (y + 1) * length);
    samples.set(raster.samples.subarray(start, start + length));
    if (isNormalMap(role)) normalise({ ...part, height: 1, samples });
  }
  return part;
}

function inFormats(picture: Picture, { lead, maps }: Formats): Picture {
  const converted = maps.map(([role, format]) => [role, convertFormat(picture.maps![role], format)] as const);
  return withMaps(convertFormat(picture, lead), converted, picture.role);
}

function heightMoments(picture: Picture): { mean: number; deviation: number } {
  const raster = picture.role === 'height' ? picture : picture.maps?.height;
  if (!raster) return { mean: 0, deviation: 0 };
  const run = (raster.width * raster.height) / HEIGHT_SAMPLES;
  let [sum, squares] = [0, 0];
  for (let i = 0; i < HEIGHT_SAMPLES; i++) {
    const value = raster.samples[raster.channels * Math.floor((i + ((i * 0.618034) % 1)) * run)] / whiteOf(raster) || 0;
    sum += value;
    squares += value * value;
  }
  const mean = sum / HEIGHT_SAMPLES;
  return { mean, deviation: Math.sqrt(Math.max(0, squares / HEIGHT_SAMPLES - mean * mean)) };
}
