import type { Mask } from '../../image/mask';
import { hasAlpha, whiteOf, type Raster } from '../../image/raster';
import { SeamMeter } from '../../image/seams/seam-meter';
import { IN_PLACE, type SourceMap } from '../../image/source-map';
import type { Box } from '../../numeric/box';
import { wrap, type Wrap } from '../../numeric/edges';
import { addToBytes, createMembrane, solveMembrane, type Membrane } from '../../numeric/poisson/membrane';
import { MEMBRANE_LANES, ROW_PADDING } from '../../numeric/poisson/membrane-layout';
import { withArena, type Arena } from '../../runtime/arena';
import type { Kernel } from '../../runtime/work';

/** A chunk corrects one tile. It measures seams in the sources, as other chunks are changing `gathered`. */
export interface BlendJob {
  gathered: Raster;
  sources: Raster[];
  /** Set if the sources are normal maps. */
  normalRole?: string;
  /** For each source, the pixels whose colour means nothing. */
  hidden: (Mask | undefined)[];
  map: SourceMap;
  wrap: Wrap;
  decayLength: number;
  margin: number;
  tiles: Box[];
}

export default {
  name: 'quilt-blend',
  run(job, chunk, checkpoint) {
    const { margin, decayLength } = job;
    const tile = job.tiles[chunk];
    withArena((arena) => {
      checkpoint();
      const size = { width: tile.width + 2 * margin, height: tile.height + 2 * margin };
      const membrane = createMembrane(arena, size, decayLength);
      if (buildRhs(job, tile, membrane) === 0) return;
      checkpoint();
      solveMembrane(arena, membrane);
      addMembrane(arena, job, tile, membrane);
    });
  },
} satisfies Kernel<BlendJob>;

/**
 * Writes the right-hand side: the divergence of the mismatch, which is what the step across a seam lacks of the step
 * that the sources have there. Returns the number of pairs of pixels that have a seam between them.
 */
function buildRhs(job: BlendJob, tile: Box, { rhs, width, height }: Membrane): number {
  const { map, margin, wrap } = job;
  const { input, position } = map;
  const barred = job.hidden.map((mask) => [mask]);
  const meter = new SeamMeter(map, job.sources, barred, job.normalRole);
  const isVisible = (p: number) => meter.isReadable(input[p] - 1, position[p]);
  let count = 0;
  // `q` is the map's pixel below `p` if `down` is 1, and to its right if 0. `at` is the membrane's point for `p`.
  const addSeam = (p: number, q: number, down: number, at: number) => {
    if (input[p] === IN_PLACE || input[q] === IN_PLACE || meter.continues(p, q, 1 - down, down)) return;
    count++;
    if (!isVisible(p) || !isVisible(q)) return;
    meter.measure(p, q, 1 - down, down);
    for (let c = 0; c < MEMBRANE_LANES; c++) {
      rhs[MEMBRANE_LANES * at + c] -= meter.mismatch[c];
      rhs[MEMBRANE_LANES * (at + (down ? width : 1)) + c] += meter.mismatch[c];
    }
  };

  const columns = pixelsAlong(tile.x - margin, width, map.width, wrap.x);
  const rows = pixelsAlong(tile.y - margin, height, map.height, wrap.y);
  for (let y = 0; y + 1 < height; y++) {
    if (rows[y] < 0) continue;
    const row = rows[y] * map.width;
    const below = (rows[y + 1] < 0 ? rows[y] : rows[y + 1]) * map.width;
    for (let x = 0; x + 1 < width;) {
      const before = count;
      const isInside = columns[x] >= 0;
      if (isInside && columns[x + 1] >= 0) addSeam(row + columns[x], row + columns[x + 1], 0, y * width + x);
      if (isInside && rows[y + 1] >= 0) addSeam(row + columns[x], below + columns[x], 1, y * width + x);
      x++;
      if (isInside && columns[x] >= 0 && count === before) x = skipSeamless(position, columns, row, below, x);
    }
  }
  return count;
}

/** The map's coordinate for each of `count` points from `first` on, or -1 past an edge that does not wrap. */
export function pixelsAlong(first: number, count: number, length: number, wraps: boolean): Int32Array {
  return new Int32Array(count).map((_, i) => {
    const at = first + i;
    return wraps ? wrap(at, length) : at >= 0 && at < length ? at : -1;
  });
}

/**
 * Skips the inside of a patch, where the source position changes by the same amounts to the right and downwards as it
 * does at column `x - 1`, which has no seam. Returns the first column where it does not.
 */
function skipSeamless(position: Uint32Array, columns: Int32Array, row: number, below: number, x: number): number {
  const before = position[row + columns[x - 1]];
  const across = (position[row + columns[x]] - before) | 0;
  const down = (position[below + columns[x - 1]] - before) | 0;
  for (; x + 1 < columns.length && columns[x + 1] >= 0; x++) {
    const here = position[row + columns[x]];
    if (((position[row + columns[x + 1]] - here) | 0) !== across) break;
    if (((position[below + columns[x]] - here) | 0) !== down) break;
  }
  return x;
}

/** Adds the membrane to the tile, except at pixels that are `IN_PLACE`. */
function addMembrane(arena: Arena, { gathered, map, margin }: BlendJob, tile: Box, membrane: Membrane): void {
  const { samples, channels, depth } = gathered;
  const bytes = arena.take(Uint8Array, tile.width * channels + ROW_PADDING);
  for (let y = 0; y < tile.height; y++) {
    const first = (tile.y + y) * map.width + tile.x;
    const start = MEMBRANE_LANES * ((y + margin) * membrane.width + margin);
    const values = membrane.values.subarray(start, start + MEMBRANE_LANES * tile.width);
    const inputs = map.input.subarray(first, first + tile.width);
    for (let x = inputs.indexOf(IN_PLACE); x >= 0 && x < tile.width; x++) {
      if (inputs[x] !== IN_PLACE) continue;
      const at = MEMBRANE_LANES * x;
      values[at] = values[at + 1] = values[at + 2] = values[at + 3] = 0;
    }
    const row = samples.subarray(first * channels, (first + tile.width) * channels);
    if (depth !== 8) {
      addToWideSamples(row, gathered, values);
      continue;
    }
    bytes.set(row);
    addToBytes(arena, bytes, channels, values);
    row.set(bytes.subarray(0, row.length));
  }
}

/** The counterpart of `addToBytes` for 16-bit and float samples. */
export function addToWideSamples(row: Raster['samples'], format: Raster, values: Float32Array): void {
  const { channels, depth } = format;
  for (let c = 0; c < channels; c++) {
    const highest = depth === 16 || (hasAlpha(format) && c === channels - 1) ? whiteOf(format) : Infinity;
    const rounding = depth === 16 ? 0.5 : 0;
    for (let i = c, at = c; i < row.length; i += channels, at += MEMBRANE_LANES) {
      // The correction must not make a value negative, nor a negative one lower.
      row[i] = Math.max(Math.min(0, row[i]), Math.min(highest, row[i] + values[at] + rounding));
    }
  }
}
