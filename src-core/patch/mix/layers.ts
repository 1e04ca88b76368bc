import type { Size } from '../../image/box';
import { commonFormat, convertFormat } from '../../image/colour';
import { changeAllMaps, withMaps, type Picture } from '../../image/picture';
import { hash } from '../../image/random';
import { crop, type PixelFormat } from '../../image/raster';
import { render } from '../../image/render';
import type { SourceMap } from '../../image/source-map';
import { hiddenPixels } from '../../image/transparency';
import { sharedArray } from '../../work/shared';
import { stage, type Work } from '../../work/work';
import { simulate } from '../../universal/simulate';
import type { Wrap } from './planes';
import { posed, type Pose } from './pose';
import { reliefOf } from './relief';

/** A texture that covers the whole result. */
export interface Layer {
  picture: Picture;
  relief: Int8Array;
}

/** All that a layer depends on, beside its texture. */
export interface LayerPlan extends Pose {
  size: Size;
  wrap: Wrap;
  seed: number;
  formats: Formats;
}

/** What the result will be. Layers are made so at once, which spares the renderer a conversion on every frame. */
interface Formats {
  lead: PixelFormat;
  maps: [role: string, format: PixelFormat][];
}

/** Of an enlarged texture, this much each way is variety enough to grow from. */
const AMPLE_SIDE = 2048;

export function formatsOf(textures: Picture[]): Formats {
  const roles = Object.keys(textures[0].maps ?? {}).filter((role) => textures.every(({ maps }) => maps?.[role]));
  const maps: Formats['maps'] = roles.map((role) => [role, commonFormat(textures.map(({ maps }) => maps![role]))]);
  return { lead: commonFormat(textures), maps };
}

export async function growLayer(texture: Picture, plan: LayerPlan, work: Work): Promise<Layer> {
  const { size, wrap, seed, formats } = plan;
  const limit = { width: Math.max(size.width, AMPLE_SIDE), height: Math.max(size.height, AMPLE_SIDE) };
  const sample = posed(texture, plan, limit, work.checkpoint);
  if (coversAsItIs(sample, plan)) {
    const x = hash(seed, 0) % (sample.width - size.width + 1);
    const y = hash(seed, 1) % (sample.height - size.height + 1);
    const part = changeAllMaps(sample, (raster) => crop(raster, { x, y, ...size }));
    return { picture: inFormats(part, formats), relief: reliefOf(part, work.checkpoint) };
  }
  const relief = reliefOf(sample, work.checkpoint);
  const order = { textures: [inFormats(sample, formats)], weights: [1], alike: true, size, seed };
  const { collage } = await simulate(
    order,
    {
      tile: wrap.x ? (wrap.y ? 'both' : 'horizontal') : wrap.y ? 'vertical' : 'none',
      freedom: 0.25,
      layout: 'pieces',
      raggedness: 0.7,
      align: true,
      smooth: true,
      evenTone: true,
      scan: 'hilbert',
      quantizer: 'adaptive',
      tolerance: 24,
      predictor: true,
      context: true,
    },
    stage(work, 0.1, 0.7),
  );
  const picture = await render(collage, stage(work, 0.7, 1));
  return { picture, relief: gatherRelief(relief, collage.map, work.checkpoint) };
}

/** Nothing grown is better than the texture itself. */
function coversAsItIs(sample: Picture, { size, wrap }: LayerPlan): boolean {
  return !wrap.x && !wrap.y && sample.width >= size.width && sample.height >= size.height && !hiddenPixels(sample);
}

function inFormats(picture: Picture, { lead, maps }: Formats): Picture {
  const converted = maps.map(([role, format]) => [role, convertFormat(picture.maps![role], format)] as const);
  return withMaps(convertFormat(picture, lead), converted, picture.role);
}

function gatherRelief(relief: Int8Array, { width, position }: SourceMap, checkpoint: () => void): Int8Array {
  const gathered = sharedArray(Int8Array, position.length);
  for (let start = 0; start < position.length; start += width) {
    checkpoint();
    for (let i = start; i < start + width; i++) gathered[i] = relief[position[i]];
  }
  return gathered;
}
