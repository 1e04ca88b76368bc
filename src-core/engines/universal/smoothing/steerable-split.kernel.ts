import type { Raster } from '../../../image/raster';
import type { Kernel } from '../../../runtime/work';
import { scratchFor, CORE, MARGIN, MIRRORED, coverTile, readChannel, SIDE, type MattedChannel } from './tiles';

interface SplitJob {
  source: Raster;
  channel: MattedChannel;
  orientedBands: 1 | 3;
  tiles: Int32Array;
  /** For each band, the cores of those tiles, one after another. */
  bands: Float32Array[];
}

/**
 * Step 4 of algorithm 5: the fine bands of a source. A chunk is two tiles, as the real and imaginary parts of a signal.
 */
const kernel: Kernel<SplitJob> = {
  name: 'steerable-split',
  run({ source, channel, orientedBands, tiles, bands }, chunk, checkpoint) {
    checkpoint();
    const { pyramid, signal, windows } = scratchFor(orientedBands);
    const pair = [2 * chunk, Math.min(2 * chunk + 1, tiles.length - 1)];
    pair.forEach((slot, part) => {
      coverTile(tiles[slot], source, MIRRORED, windows[part]);
      readChannel(source, channel, windows[part], signal, part);
    });
    pyramid.split(signal, (band, index) => pair.forEach((slot, part) => keepCore(band, part, bands[index], slot)));
  },
};

export default kernel;

function keepCore(band: Float64Array, part: number, store: Float32Array, slot: number): void {
  for (let y = 0, to = slot * CORE * CORE; y < CORE; y++) {
    for (let x = 0, from = 2 * ((y + MARGIN) * SIDE + MARGIN) + part; x < CORE; x++, from += 2)
      store[to++] = band[from];
  }
}
