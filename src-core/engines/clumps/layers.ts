import { sameSize, type Box, type Size } from '../../numeric/box';
import { commonFormat, convertFormat } from '../../image/colour';
import { normalise } from '../../image/normals';
import { changeAllMaps, isNormalMap, withMaps, type Picture } from '../../image/picture';
import { hash } from '../../numeric/random';
import { createRaster, type PixelFormat, type Raster } from '../../image/raster';
import { render } from '../../image/render';
import { hiddenPixels } from '../../image/transparency';
import { subtask, type Work } from '../../runtime/work';
import { growPatches } from '../quilting';
import type { Wrap } from '../../numeric/edges';
import { posed, type Pose } from './pose';
import { reliefOf, type Relief } from './relief';

/** A texture that covers the whole result. */
export interface Layer {
  picture: Picture;
  relief: Relief;
}

/** All that a layer depends on, beside its texture. */
export interface LayerPlan extends Pose {
  size: Size;
  wrap: Wrap;
  seed: number;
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
const RELIEF_ROLE = 'relief';

export function formatsOf(textures: Picture[]): Formats {
  const roles = Object.keys(textures[0].maps ?? {}).filter((role) => textures.every(({ maps }) => maps?.[role]));
  const maps: Formats['maps'] = roles.map((role) => [role, commonFormat(textures.map(({ maps }) => maps![role]))]);
  return { lead: commonFormat(textures), maps };
}

export async function growLayer(texture: Picture, plan: LayerPlan, work: Work): Promise<Layer> {
  const { size, wrap, seed, formats } = plan;
  const limit = { width: Math.max(size.width, MAX_SAMPLE_SIDE), height: Math.max(size.height, MAX_SAMPLE_SIDE) };
  const sample = posed(texture, plan, limit, work.checkpoint);
  if (coversResult(sample, plan)) {
    const x = hash(seed, 0) % (sample.width - size.width + 1);
    const y = hash(seed, 1) % (sample.height - size.height + 1);
    const part = changeAllMaps(sample, (raster, role) => crop(raster, role, { x, y, ...size }, work.checkpoint));
    return { picture: inFormats(part, formats), relief: reliefOf(part, work.checkpoint) };
  }
  const relief = reliefOf(sample, work.checkpoint);
  const heights: Raster = {
    width: sample.width,
    height: sample.height,
    channels: 1,
    depth: 8,
    samples: relief.heights,
  };
  const converted = inFormats(sample, formats);
  // As one of the maps, the relief goes through whatever growing does to the sample.
  const material = { ...converted, maps: { ...converted.maps, [RELIEF_ROLE]: heights } };
  const { sources, ...collage } = await growPatches([material], { size, wrap, seed }, subtask(work, 0.1, 0.5));
  const picture = await render(
    { ...collage, sources: sources.map((source) => inFormats(source, formats)) },
    subtask(work, 0.5, 1),
  );
  const grown = await render({ map: collage.map, sources: sources.map(({ maps }) => maps![RELIEF_ROLE]) }, work);
  return { picture, relief: { ...relief, heights: grown.samples as Uint8Array } };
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
