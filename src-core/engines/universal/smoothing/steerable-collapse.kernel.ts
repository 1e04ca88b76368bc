import type { Wrap } from '../../../numeric/edges';
import type { Raster } from '../../../image/raster';
import type { Kernel } from '../../../runtime/work';
import { fit, type Levels } from './levels';
import { mirrorBand } from './steerable';
import { benchFor, CORE, countTiles, MARGIN, coverTile, readChannel, SIDE, tilesAlong } from './tiles';
import type { Channel, Square } from './tiles';

export interface CollapseJob {
  /** The gathered picture, which is read, and the same again, which is changed. */
  original: Raster;
  result: Raster;
  channel: Channel;
  levels: Levels;
  wrap: Wrap;
  orientations: 1 | 3;
  /** For each pixel of the result, the number of its source, and its place in that source's bands. */
  input: Uint8Array;
  addresses: Uint32Array;
  /** By source, then by band. */
  bands: Float32Array[][];
}

/** Steps 3, 5 and 6 of algorithm 5. A piece is two tiles of the result, as the two parts of one plane. */
const kernel: Kernel<CollapseJob> = {
  name: 'steerable-collapse',
  run(job, piece, checkpoint) {
    checkpoint();
    const { original } = job;
    const { pyramid, plane, before, squares } = benchFor(job.orientations);
    const pair = [2 * piece, Math.min(2 * piece + 1, countTiles(original) - 1)];
    pair.forEach((tile, part) => {
      coverTile(tile, original, job.wrap, squares[part]);
      readChannel(original, job.channel, squares[part], plane, part);
    });
    before.set(plane);
    pyramid.collapse(plane, (band, index) =>
      squares.forEach((square, part) => gatherBand(job, index, square, band, part)),
    );
    pair.forEach((tile, part) => applyChange(job, tile, part, before, plane));
  },
};

export default kernel;

function gatherBand(job: CollapseJob, index: number, { pixels, mirrored }: Square, band: Float64Array, part: number) {
  const { input, addresses } = job;
  const stores = job.bands.flatMap((bands) => [bands[index], bands[mirrorBand(index)]]);
  for (let i = 0; i < pixels.length; i++) {
    band[2 * i + part] = stores[2 * (input[pixels[i]] - 1) + mirrored[i]][addresses[pixels[i]]];
  }
}

/** The plane was matted, so it is the change that carries over to the picture, and not the value. */
function applyChange(job: CollapseJob, tile: number, part: number, before: Float64Array, after: Float64Array): void {
  const { width, height, channels, samples } = job.original;
  const { levels, result } = job;
  const left = (tile % tilesAlong(width)) * CORE;
  const top = Math.floor(tile / tilesAlong(width)) * CORE;
  const across = Math.min(CORE, width - left);
  for (let y = 0; y < Math.min(CORE, height - top); y++) {
    let from = 2 * ((y + MARGIN) * SIDE + MARGIN) + part;
    let at = ((top + y) * width + left) * channels + job.channel.index;
    for (let x = 0; x < across; x++, from += 2, at += channels) {
      result.samples[at] = fit(samples[at] + after[from] - before[from], levels);
    }
  }
}
