import type { Wrap } from '../../../numeric/edges';
import type { Raster } from '../../../image/raster';
import type { Kernel } from '../../../runtime/work';
import { clampToRange, type ChannelRange } from './channel-range';
import { mirrorBand } from './steerable';
import { scratchFor, CORE, countTiles, MARGIN, coverTile, readChannel, SIDE, tilesAlong } from './tiles';
import type { MattedChannel, TileWindow } from './tiles';

export interface CollapseJob {
  /** The rendered picture, which is only read, and an equal one that receives the changes. */
  original: Raster;
  result: Raster;
  channel: MattedChannel;
  range: ChannelRange;
  wrap: Wrap;
  orientedBands: 1 | 3;
  /** For each pixel of the result, the number of its source, and its place in that source's bands. */
  input: Uint8Array;
  bandIndices: Uint32Array;
  /** By source, then by band. */
  bands: Float32Array[][];
}

/** Steps 3, 5 and 6 of algorithm 5. A chunk is two tiles of the result, as the real and imaginary parts of a signal. */
const kernel: Kernel<CollapseJob> = {
  name: 'steerable-collapse',
  run(job, chunk, checkpoint) {
    checkpoint();
    const { original } = job;
    const { pyramid, signal, before, windows } = scratchFor(job.orientedBands);
    const pair = [2 * chunk, Math.min(2 * chunk + 1, countTiles(original) - 1)];
    pair.forEach((tile, part) => {
      coverTile(tile, original, job.wrap, windows[part]);
      readChannel(original, job.channel, windows[part], signal, part);
    });
    before.set(signal);
    pyramid.collapse(signal, (band, index) =>
      windows.forEach((window, part) => gatherBand(job, index, window, band, part)),
    );
    pair.forEach((tile, part) => applyChange(job, tile, part, before, signal));
  },
};

export default kernel;

/** Fills one part of `band` with the sources' coefficients, moved by the source map as the pixels were. */
function gatherBand(
  job: CollapseJob,
  index: number,
  { pixels, mirrored }: TileWindow,
  band: Float64Array,
  part: number,
) {
  const { input, bandIndices } = job;
  const stores = job.bands.flatMap((bands) => [bands[index], bands[mirrorBand(index)]]);
  for (let i = 0; i < pixels.length; i++) {
    band[2 * i + part] = stores[2 * (input[pixels[i]] - 1) + mirrored[i]][bandIndices[pixels[i]]];
  }
}

/** The signal was composited over the matte, so its change is added to the picture, in place of its value. */
function applyChange(job: CollapseJob, tile: number, part: number, before: Float64Array, after: Float64Array): void {
  const { width, height, channels, samples } = job.original;
  const { range, result } = job;
  const left = (tile % tilesAlong(width)) * CORE;
  const top = Math.floor(tile / tilesAlong(width)) * CORE;
  const across = Math.min(CORE, width - left);
  for (let y = 0; y < Math.min(CORE, height - top); y++) {
    let from = 2 * ((y + MARGIN) * SIDE + MARGIN) + part;
    let at = ((top + y) * width + left) * channels + job.channel.index;
    for (let x = 0; x < across; x++, from += 2, at += channels) {
      result.samples[at] = clampToRange(samples[at] + after[from] - before[from], range);
    }
  }
}
