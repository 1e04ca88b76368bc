import type { Kernel } from '../runtime/work';
import type { Samples } from './raster';
import { IN_PLACE, type SourceMap } from './source-map';

/** Copies each moved pixel from its source. A chunk is a band of `BAND_ROWS` rows of the map. */
interface GatherJob {
  map: SourceMap;
  /** The maps of a material, which share the search for runs. */
  rasters: { sources: Samples[]; result: Samples; channels: number }[];
}

export const BAND_ROWS = 64;

/** So many consecutive pixels are copied faster by `set`, despite the cost of the call. */
const LONG_RUN = 32;

export default {
  name: 'gather',
  run({ map, rasters }, band, checkpoint) {
    checkpoint();
    const { input, position } = map;
    for (const box of map.boxes) {
      const bottom = Math.min(box.y + box.height, (band + 1) * BAND_ROWS);
      for (let y = Math.max(box.y, band * BAND_ROWS); y < bottom; y++) {
        for (let i = y * map.width + box.x, end = i + box.width; i < end;) {
          const own = input[i];
          const shift = (position[i] - i) | 0;
          const start = i++;
          if (own === IN_PLACE) continue;
          while (i < end && ((position[i] - i) | 0) === shift && input[i] === own) i++;
          for (const { sources, result, channels } of rasters) {
            const source = sources[own - 1];
            if (i - start >= LONG_RUN)
              result.set(source.subarray((start + shift) * channels, (i + shift) * channels), start * channels);
            else for (let to = start * channels; to < i * channels; to++) result[to] = source[to + shift * channels];
          }
        }
      }
    }
  },
} satisfies Kernel<GatherJob>;
