import type { Picture } from '../../../image/picture';
import { hasAlpha } from '../../../image/raster';
import type { SourceMap } from '../../../image/source-map';
import { sharedArray } from '../../../runtime/shared-memory';
import type { Work } from '../../../runtime/work';
import splitKernel from './steerable-split.kernel';
import { CORE, countTiles, tilesAlong, type MattedChannel } from './tiles';

/** A source of up to this many tiles, about two megapixels, has its bands memoized, for when a slider moves. */
const MAX_MEMOIZED_TILES = 200;

/** The fine bands of one source, for the tiles that a map draws on. So the cost follows the result, not the source. */
class SourceBands {
  private readonly tiles: Int32Array;
  /** For each tile of the source, its place in `tiles`. */
  private readonly slots: Int32Array;
  private readonly key?: string;
  private scratch?: Float32Array[];

  constructor(
    private readonly source: Picture,
    used: Uint8Array,
    private readonly orientedBands: 1 | 3,
  ) {
    const all = Int32Array.from(used.keys());
    const needed = all.filter((tile) => used[tile]);
    // With alpha, the bands depend on the matte, which differs from result to result.
    const isMemoized = !hasAlpha(source) && all.length <= Math.min(MAX_MEMOIZED_TILES, 2 * needed.length);
    this.key = isMemoized ? source.key : undefined;
    this.tiles = this.key ? all : needed;
    this.slots = new Int32Array(all.length);
    this.tiles.forEach((tile, slot) => (this.slots[tile] = slot));
  }

  /** Where a pixel of the source is in each band. */
  indexOf(position: number): number {
    const { width } = this.source;
    const y = Math.floor(position / width);
    const x = position - y * width;
    return (this.slots[tileAt(x, y, width)] * CORE + (y % CORE)) * CORE + (x % CORE);
  }

  /** The bands of one channel. They hold until the next call. */
  split(channel: MattedChannel, work: Work): Promise<Float32Array[]> {
    const { source, tiles, orientedBands, key } = this;
    const allocate = () =>
      Array.from({ length: 1 + orientedBands }, () => sharedArray(Float32Array, tiles.length * CORE * CORE));
    const fill = async (bands: Float32Array[]) => {
      const job = { source, channel, orientedBands, tiles, bands };
      if (tiles.length > 0) await work.parallelFor(splitKernel, job, Math.ceil(tiles.length / 2));
      return bands;
    };
    if (!key) return fill((this.scratch ??= allocate()));
    return work.memoize(`steerable bands ${key} ${channel.index} ${orientedBands}`, () => fill(allocate()));
  }
}

/** The bands of each source, and for each pixel of the map its index in those of its own source. */
export function locateBands(map: SourceMap, sources: Picture[], orientedBands: 1 | 3, checkpoint: () => void) {
  const { input, position } = map;
  const used = sources.map((source) => new Uint8Array(countTiles(source)));
  for (let i = 0; i < input.length; i++) {
    if ((i & 0xffff) === 0) checkpoint();
    const { width } = sources[input[i] - 1];
    const y = Math.floor(position[i] / width);
    used[input[i] - 1][tileAt(position[i] - y * width, y, width)] = 1;
  }
  const sourceBands = sources.map((source, k) => new SourceBands(source, used[k], orientedBands));
  const bandIndices = sharedArray(Uint32Array, input.length);
  for (let i = 0; i < input.length; i++) {
    if ((i & 0xffff) === 0) checkpoint();
    bandIndices[i] = sourceBands[input[i] - 1].indexOf(position[i]);
  }
  return { sourceBands, bandIndices };
}

function tileAt(x: number, y: number, width: number): number {
  return Math.floor(y / CORE) * tilesAlong(width) + Math.floor(x / CORE);
}
