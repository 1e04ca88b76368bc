import { wrap } from '../numeric/edges';
import type { Kernel } from '../runtime/work';
import type { Raster } from './raster';
import { WarpSampler, type WarpField } from './warp';

/** A chunk is a band of one field's rows. */
export interface Warping {
  bands: { field: WarpField; from: number; to: number }[];
  source: Raster;
  result: Raster;
  role?: string;
}

export default {
  name: 'warp',
  run({ bands, source, result, role }, chunk, checkpoint) {
    checkpoint();
    const { field, from, to } = bands[chunk];
    const { box, labels } = field;
    const sampler = new WarpSampler(source, role);
    for (let y = from; y < to; y++) {
      const row = wrap(box.y + y, result.height) * result.width;
      for (let x = 0, i = y * box.width; x < box.width; x++, i++) {
        if (labels[i] === 0) continue;
        const at = (row + wrap(box.x + x, result.width)) * result.channels;
        sampler.read(field.transforms, labels[i], box.x + x, box.y + y, result.samples, at);
      }
    }
  },
} satisfies Kernel<Warping>;
