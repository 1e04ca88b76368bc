import type { Raster } from '../../../image/raster';
import type { Kernel } from '../../../runtime/work';
import { benchFor, CORE, MARGIN, MIRRORED, coverTile, readChannel, SIDE, type Channel } from './tiles';

interface SplitJob {
  source: Raster;
  channel: Channel;
  orientations: 1 | 3;
  tiles: Int32Array;
  /** For each band, the cores of those tiles, one after another. */
  bands: Float32Array[];
}

/** Step 4 of algorithm 5: the fine bands of a source. A piece is two tiles, as the two parts of one plane. */
const kernel: Kernel<SplitJob> = {
  name: 'steerable-split',
  run({ source, channel, orientations, tiles, bands }, piece, checkpoint) {
    checkpoint();
    const { pyramid, plane, squares } = benchFor(orientations);
    const pair = [2 * piece, Math.min(2 * piece + 1, tiles.length - 1)];
    pair.forEach((slot, part) => {
      coverTile(tiles[slot], source, MIRRORED, squares[part]);
      readChannel(source, channel, squares[part], plane, part);
    });
    pyramid.split(plane, (band, index) => pair.forEach((slot, part) => keepCore(band, part, bands[index], slot)));
  },
};

export default kernel;

function keepCore(band: Float64Array, part: number, store: Float32Array, slot: number): void {
  for (let y = 0, to = slot * CORE * CORE; y < CORE; y++) {
    for (let x = 0, from = 2 * ((y + MARGIN) * SIDE + MARGIN) + part; x < CORE; x++, from += 2)
      store[to++] = band[from];
  }
}
