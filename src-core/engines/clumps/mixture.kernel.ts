import { isNormalMap } from '../../image/picture';
import type { Raster } from '../../image/raster';
import { withArena } from '../../runtime/arena';
import type { Kernel } from '../../runtime/work';
import type { Band, Territory } from './borders';
import { edgingOn } from './edging';
import { BAND_ROWS, finishBand, type Finish } from './finish';
import { shade } from './shadows';
import { normaliseRim, soften } from './softness';

/** Draws every map of a mix, a band of rows to a piece. Away from the borders, a pixel is its layer's exactly. */
export interface MixtureJob {
  territory: Territory;
  /** A map's layers have its size and format. */
  maps: { role?: string; layers: Raster[]; result: Raster }[];
  finish: Finish;
}

export default {
  name: 'mixture',
  run({ territory, maps, finish }, piece, checkpoint) {
    withArena((arena) => {
      const roles = maps.map(({ role }) => role);
      const { band, touches } = finishBand(arena, territory, finish, piece * BAND_ROWS, roles);
      const runs = runsOf(band);
      maps.forEach(({ role, layers, result }, k) => {
        checkpoint();
        const { rim, losses } = touches[k];
        copyRuns(result, layers, band, runs);
        soften(result, layers, rim);
        if (isNormalMap(role)) normaliseRim(result, rim);
        if (losses) shade(result, band.top * band.width, losses);
      });
    });
  },
} satisfies Kernel<MixtureJob>;

/** Where each run of one texture ends. */
function runsOf({ arena, owners }: Band): Int32Array {
  const ends = arena.take(Int32Array, owners.length);
  return ends.subarray(0, edgingOn(arena.memory).findRuns(owners.byteOffset, owners.length, ends.byteOffset));
}

/** A longer run is worth the cost of a call. */
const SHORT_RUN_BYTES = 256;

/** Copies four bytes at a time, whatever the format. The next run mends what one writes past its end. */
function copyRuns(result: Raster, layers: Raster[], { owners, top, width }: Band, ends: Int32Array): void {
  const pixelBytes = (result.channels * result.depth) >> 3;
  const [first, length] = [top * width * pixelBytes, owners.length * pixelBytes];
  const [bytes, ...sourceBytes] = [result, ...layers].map(
    ({ samples }) => new Uint8Array(samples.buffer, samples.byteOffset + first, length),
  );
  const [target, ...sources] = [bytes, ...sourceBytes].map(
    ({ buffer, byteOffset }) => new DataView(buffer, byteOffset),
  );
  for (let run = 0, start = 0; run < ends.length; start = ends[run++]) {
    const end = ends[run] * pixelBytes;
    let at = start * pixelBytes;
    if (end - at > SHORT_RUN_BYTES || end + 4 > length) bytes.set(sourceBytes[owners[start] - 1].subarray(at, end), at);
    else {
      const source = sources[owners[start] - 1];
      for (; at < end; at += 4) target.setInt32(at, source.getInt32(at, true), true);
    }
  }
}
