import type { Margins } from '../../numeric/box';
import { convertFormat } from '../../image/colour';
import type { Mask } from '../../image/mask';
import { changeAllMaps, type Picture } from '../../image/picture';
import { copyRaster, hasAlpha, type Channels } from '../../image/raster';
import type { Inputs } from '../operation';
import { prepareHeal, type healInputs } from './task';

/** A heal's result with everything but the fill transparent, to lay over the photo in another program. */
export function fillOnly(result: Picture, inputs: Inputs<typeof healInputs>, extend: Margins): Picture {
  return fillOnlyIn(result, prepareHeal(inputs, extend).task.hole);
}

export function fillOnlyIn(result: Picture, hole: Mask): Picture {
  return changeAllMaps(result, (raster) => {
    const channels = (hasAlpha(raster) ? raster.channels : raster.channels + 1) as Channels;
    const layer = hasAlpha(raster) ? copyRaster(raster) : convertFormat(raster, { channels, depth: raster.depth });
    for (let i = 0; i < hole.samples.length; i++) {
      if (hole.samples[i]) continue;
      for (let c = 0; c < channels; c++) layer.samples[i * channels + c] = 0;
    }
    return layer;
  });
}
