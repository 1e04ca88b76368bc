import { holdsColour } from '../../image/materials';
import { isNormalMap } from '../../image/picture';
import type { Raster } from '../../image/raster';
import type { Kernel } from '../../work/work';
import { traceBorders, type Rows, type Territory } from './borders';
import type { Relief } from './relief';
import { creasesOf, shade, SHADOW_REACH } from './shadows';
import { normaliseRim, rimOf, soften } from './softness';

/** What is done along the borders. */
export interface Treatment {
  reliefs: Relief[];
  softness: number;
  shadow: number;
  /** The side of a cell of the shadows' grid, in pixels. */
  cell: number;
}

/** Draws every map of a mix, a band of rows to a piece. Away from the borders, a pixel is its layer's exactly. */
export interface MixtureJob extends Treatment {
  territory: Territory;
  /** A map's layers have its size and format. */
  maps: { role?: string; layers: Raster[]; result: Raster }[];
}

export const BAND_ROWS = 128;

export default {
  name: 'mixture',
  run({ territory, maps, reliefs, softness, shadow, cell }, piece, checkpoint) {
    const rows = { top: piece * BAND_ROWS, bottom: Math.min(territory.height, (piece + 1) * BAND_ROWS) };
    const margin = 1 + Math.ceil(Math.max(softness / 2, shadow > 0 ? SHADOW_REACH * cell : 0));
    const points = traceBorders(territory, { top: rows.top - margin, bottom: rows.bottom + margin }, checkpoint);
    const runs = runsOf(territory, rows);
    const rim = rimOf(territory, rows, points, softness);
    const creases = shadow > 0 ? creasesOf(territory, rows, points, reliefs, shadow, cell) : undefined;
    for (const { role, layers, result } of maps) {
      checkpoint();
      copyRuns(result, layers, territory.owners, runs);
      soften(result, layers, rim);
      if (isNormalMap(role)) normaliseRim(result, rim);
      if (creases && (holdsColour(role) || role === 'ao')) shade(result, territory, rows, creases, reliefs);
    }
  },
} satisfies Kernel<MixtureJob>;

/** The first pixel of each run of one texture, and last the end of the rows. */
function runsOf({ owners, width }: Territory, { top, bottom }: Rows): Uint32Array {
  const end = bottom * width;
  const starts = new Uint32Array(end - top * width + 1);
  const words = new DataView(owners.buffer);
  let count = 0;
  for (let i = top * width; i < end;) {
    starts[count++] = i;
    const owner = owners[i];
    while (i + 4 <= end && words.getInt32(i) === owner * 0x01010101) i += 4;
    while (i < end && owners[i] === owner) i++;
  }
  starts[count] = end;
  return starts.subarray(0, count + 1);
}

/** Copies four bytes at a time, whatever the format. The next run mends what one writes past its end. */
function copyRuns(result: Raster, layers: Raster[], owners: Uint8Array, starts: Uint32Array): void {
  const [target, ...sources] = [result, ...layers].map(
    ({ samples }) => new DataView(samples.buffer, samples.byteOffset),
  );
  const pixelBytes = (result.channels * result.depth) >> 3;
  const lastWord = starts[starts.length - 1] * pixelBytes - 4;
  for (let run = 0; run + 1 < starts.length; run++) {
    const source = sources[owners[starts[run]] - 1];
    const end = starts[run + 1] * pixelBytes;
    let at = starts[run] * pixelBytes;
    for (; at < end && at <= lastWord; at += 4) target.setInt32(at, source.getInt32(at, true), true);
    for (; at < end; at++) target.setUint8(at, source.getUint8(at));
  }
}
