import { isNormalMap } from '../../image/picture';
import type { Raster } from '../../image/raster';
import { withArena } from '../../runtime/arena';
import type { Kernel } from '../../runtime/work';
import { addressOf } from '../../runtime/wasm';
import bindBorderEffects from './border-effects.generated';
import type { Band } from './borders';
import type { LabelMap } from './priority-field';
import { BAND_ROWS, bandEffectsOf, type EdgeEffects } from './edge-effects';
import { shade } from './shadows';
import { normaliseFeather, applyFeather } from './feather';

/** Draws every map of a mix, a band of rows to a chunk. Away from the borders, a pixel is its layer's exactly. */
export interface MixtureJob {
  labelMap: LabelMap;
  /** A map's layers have its size and format. */
  maps: { role?: string; layers: Raster[]; result: Raster }[];
  effects: EdgeEffects;
}

export default {
  name: 'mixture',
  run({ labelMap, maps, effects }, chunk, checkpoint) {
    withArena((arena) => {
      const roles = maps.map(({ role }) => role);
      const { band, mapEffects } = bandEffectsOf(arena, labelMap, effects, chunk * BAND_ROWS, roles);
      const runs = runsOf(band);
      maps.forEach(({ role, layers, result }, k) => {
        checkpoint();
        const { feather, occlusion, stack } = mapEffects[k];
        copyRuns(result, layers, band, runs);
        applyFeather(result, layers, feather);
        if (isNormalMap(role)) normaliseFeather(result, feather);
        stack?.(result, layers);
        if (occlusion) shade(result, band.top * band.width, occlusion);
      });
    });
  },
} satisfies Kernel<MixtureJob>;

/** Where each run of one texture ends. */
function runsOf({ arena, labels }: Band): Int32Array {
  const ends = arena.take(Int32Array, labels.length);
  const count = bindBorderEffects(arena.memory).findRuns(addressOf(labels), labels.length, addressOf(ends));
  return ends.subarray(0, count);
}

/** A longer run is copied faster by `set`, despite the cost of the call. */
const SHORT_RUN_BYTES = 256;

/** Copies four bytes at a time, whatever the format. The next run overwrites what one writes past its end. */
function copyRuns(result: Raster, layers: Raster[], { labels, top, width }: Band, ends: Int32Array): void {
  const pixelBytes = (result.channels * result.depth) >> 3;
  const first = top * width * pixelBytes;
  const length = labels.length * pixelBytes;
  const [bytes, ...sourceBytes] = [result, ...layers].map(
    ({ samples }) => new Uint8Array(samples.buffer, samples.byteOffset + first, length),
  );
  const [target, ...sources] = [bytes, ...sourceBytes].map(
    ({ buffer, byteOffset }) => new DataView(buffer, byteOffset),
  );
  for (let run = 0, start = 0; run < ends.length; start = ends[run++]) {
    const end = ends[run] * pixelBytes;
    let at = start * pixelBytes;
    if (end - at > SHORT_RUN_BYTES || end + 4 > length) bytes.set(sourceBytes[labels[start] - 1].subarray(at, end), at);
    else {
      const source = sources[labels[start] - 1];
      for (; at < end; at += 4) target.setInt32(at, source.getInt32(at, true), true);
    }
  }
}
