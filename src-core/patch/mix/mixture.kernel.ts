import { holdsColour } from '../../image/materials';
import { isNormalMap } from '../../image/picture';
import type { Raster } from '../../image/raster';
import { Arena } from '../../work/arena';
import type { Kernel } from '../../work/work';
import { traceBand, type Band, type Territory } from './borders';
import { edgingOn } from './edging';
import { lossesOf, shade, SHADOW_REACH, type Shadows } from './shadows';
import { normaliseRim, rimOf, soften } from './softness';

/** What is done along the borders. */
export interface Finish {
  /** The width of a border in pixels. */
  softness: number;
  /** Its width in a height map, if that is more. */
  bevel: number;
  shadows: Shadows;
}

/** Draws every map of a mix, a band of rows to a piece. Away from the borders, a pixel is its layer's exactly. */
export interface MixtureJob {
  territory: Territory;
  /** A map's layers have its size and format. */
  maps: { role?: string; layers: Raster[]; result: Raster }[];
  finish: Finish;
}

export const BAND_ROWS = 128;

export default {
  name: 'mixture',
  run(job, piece, checkpoint) {
    const arena = new Arena();
    try {
      drawBand(arena, job, piece * BAND_ROWS, checkpoint);
    } finally {
      arena.close();
    }
  },
} satisfies Kernel<MixtureJob>;

function drawBand(arena: Arena, { territory, maps, finish }: MixtureJob, top: number, checkpoint: () => void): void {
  const { softness, bevel, shadows } = finish;
  const isShaded = (role?: string) => shadows.strength > 0 && (holdsColour(role) || role === 'ao');
  const hasShadows = maps.some(({ role }) => isShaded(role));
  const margin = 1 + Math.ceil(Math.max(softness / 2, bevel / 2, hasShadows ? SHADOW_REACH * shadows.cell : 0));
  const band = traceBand(arena, territory, top, Math.min(territory.height, top + BAND_ROWS), margin);
  const runs = runsOf(band);
  const rim = rimOf(band, softness);
  const losses = hasShadows ? lossesOf(band, shadows) : undefined;
  for (const { role, layers, result } of maps) {
    checkpoint();
    copyRuns(result, layers, band, runs);
    soften(result, layers, role === 'height' && bevel > softness ? rimOf(band, bevel) : rim);
    if (isNormalMap(role)) normaliseRim(result, rim);
    if (losses && isShaded(role)) shade(result, top * band.width, losses);
  }
}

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
