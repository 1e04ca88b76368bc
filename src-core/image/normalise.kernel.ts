import type { Kernel } from '../runtime/work';
import { normalise } from './normals';
import type { Raster } from './raster';

/** `normalise`, a band of rows to a chunk. `input` is a source map's. */
interface NormaliseJob {
  normals: Raster;
  input?: Uint8Array;
}

export const NORMALISED_ROWS = 64;

export default {
  name: 'normalise',
  run({ normals, input }, band) {
    const { samples, channels, width } = normals;
    const [first, end] = [band, band + 1].map((edge) => edge * NORMALISED_ROWS * width);
    const rows = { ...normals, samples: samples.subarray(first * channels, end * channels) };
    normalise(rows, input && { input: input.subarray(first, end) });
  },
} satisfies Kernel<NormaliseJob>;
