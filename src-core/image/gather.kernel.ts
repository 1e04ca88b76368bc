import type { Kernel } from '../runtime/work';
import type { Samples } from './raster';
import { IN_PLACE, type SourceMap } from './source-map';

/** Copies each moved pixel from its source. A chunk is a band of `BAND_ROWS` rows of the map. */
interface GatherJob {
  map: SourceMap;
  sources: Samples[];
  result: Samples;
  channels: number;
}

export const BAND_ROWS = 64;

export default {
  name: 'gather',
  run({ map, sources, result, channels }, band, checkpoint) {
    checkpoint();
    const { input, position } = map;
    for (const box of map.boxes) {
      const bottom = Math.min(box.y + box.height, (band + 1) * BAND_ROWS);
      for (let y = Math.max(box.y, band * BAND_ROWS); y < bottom; y++) {
        for (let i = y * map.width + box.x, end = i + box.width; i < end; i++) {
          if (input[i] === IN_PLACE) continue;
          const source = sources[input[i] - 1];
          const from = position[i] * channels;
          const to = i * channels;
          result[to] = source[from];
          if (channels > 1) result[to + 1] = source[from + 1];
          if (channels > 2) result[to + 2] = source[from + 2];
          if (channels > 3) result[to + 3] = source[from + 3];
        }
      }
    }
  },
} satisfies Kernel<GatherJob>;
