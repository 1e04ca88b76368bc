import type { Box } from '../../numeric/box';
import type { Mask } from '../../image/mask';
import { hasAlpha, whiteOf, type Raster } from '../../image/raster';
import { Joins } from '../../image/seams/joins';
import { IN_PLACE, type SourceMap } from '../../image/source-map';
import { withArena, type Arena } from '../../runtime/arena';
import type { Kernel } from '../../runtime/work';
import { createMembrane, membraneLoops, settle, type Membrane } from '../../numeric/poisson/membrane';
import type { Wrap } from './quilt';

/** A piece is a tile. It reads only the sources, as other tiles are changing `gathered`. */
interface Blending {
  gathered: Raster;
  sources: Raster[];
  /** Set if the sources are normal maps. */
  normalRole?: string;
  /** For each source, the pixels whose colour means nothing. */
  hidden: (Mask | undefined)[];
  map: SourceMap;
  wrap: Wrap;
  reach: number;
  margin: number;
  tiles: Box[];
}

export default {
  name: 'quilt-blend',
  run(job, piece, checkpoint) {
    const { margin, reach } = job;
    const tile = job.tiles[piece];
    withArena((arena) => {
      checkpoint();
      const membrane = createMembrane(
        arena,
        { width: tile.width + 2 * margin, height: tile.height + 2 * margin },
        reach,
      );
      if (loadSeams(job, tile, membrane) === 0) return;
      checkpoint();
      settle(arena, membrane);
      addMembrane(arena, job, tile, membrane);
    });
  },
} satisfies Kernel<Blending>;

/** Pulls the two sides of each seam apart by its mismatch. Returns the number of such steps. */
function loadSeams(job: Blending, tile: Box, { loads, width, height }: Membrane): number {
  const { map, margin, wrap } = job;
  const { input, position } = map;
  const barred = job.hidden.map((mask) => [mask]);
  const joins = new Joins(map, job.sources, barred, job.normalRole);
  const isVisible = (p: number) => joins.isReadable(input[p] - 1, position[p]);
  let count = 0;
  const pull = (p: number, q: number, down: number, at: number) => {
    if (input[p] === IN_PLACE || input[q] === IN_PLACE || joins.continues(p, q, 1 - down, down)) return;
    count++;
    if (!isVisible(p) || !isVisible(q)) return;
    joins.measure(p, q, 1 - down, down);
    for (let c = 0; c < 4; c++) {
      loads[4 * at + c] -= joins.mismatch[c];
      loads[4 * (at + (down ? width : 1)) + c] += joins.mismatch[c];
    }
  };

  const columns = pixelsAlong(tile.x - margin, width, map.width, wrap.x);
  const rows = pixelsAlong(tile.y - margin, height, map.height, wrap.y);
  for (let y = 0; y + 1 < height; y++) {
    if (rows[y] < 0) continue;
    const [row, below] = [rows[y] * map.width, (rows[y + 1] < 0 ? rows[y] : rows[y + 1]) * map.width];
    for (let x = 0; x + 1 < width;) {
      const before = count;
      const isInside = columns[x] >= 0;
      if (isInside && columns[x + 1] >= 0) pull(row + columns[x], row + columns[x + 1], 0, y * width + x);
      if (isInside && rows[y + 1] >= 0) pull(row + columns[x], below + columns[x], 1, y * width + x);
      x++;
      if (isInside && columns[x] >= 0 && count === before) x = nextChange(position, columns, row, below, x);
    }
  }
  return count;
}

/** The map's coordinate for each of a range, or -1 past an edge that does not wrap. */
function pixelsAlong(first: number, count: number, length: number, wraps: boolean): Int32Array {
  return new Int32Array(count).map((_, i) => {
    const at = first + i;
    return wraps ? ((at % length) + length) % length : at >= 0 && at < length ? at : -1;
  });
}

/** The first column from `x` on whose steps to the right and down are not those of the column before it. */
function nextChange(position: Uint32Array, columns: Int32Array, row: number, below: number, x: number): number {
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

function addMembrane(arena: Arena, { gathered, map, margin }: Blending, tile: Box, membrane: Membrane): void {
  const { samples, channels, depth } = gathered;
  const bytes = arena.take(Uint8Array, tile.width * channels + 8);
  for (let y = 0; y < tile.height; y++) {
    const first = (tile.y + y) * map.width + tile.x;
    const start = 4 * ((y + margin) * membrane.width + margin);
    const values = membrane.values.subarray(start, start + 4 * tile.width);
    const inputs = map.input.subarray(first, first + tile.width);
    for (let x = inputs.indexOf(IN_PLACE); x >= 0 && x < tile.width; x++) {
      if (inputs[x] === IN_PLACE) values[4 * x] = values[4 * x + 1] = values[4 * x + 2] = values[4 * x + 3] = 0;
    }
    const row = samples.subarray(first * channels, (first + tile.width) * channels);
    if (depth !== 8) {
      addToDeep(row, gathered, values);
      continue;
    }
    bytes.set(row);
    membraneLoops(arena.memory).addToBytes(bytes.byteOffset, channels, tile.width, values.byteOffset);
    row.set(bytes.subarray(0, row.length));
  }
}

function addToDeep(row: Raster['samples'], format: Raster, values: Float32Array): void {
  const { channels, depth } = format;
  for (let c = 0; c < channels; c++) {
    const highest = depth === 16 || (hasAlpha(format) && c === channels - 1) ? whiteOf(format) : Infinity;
    const rounding = depth === 16 ? 0.5 : 0;
    for (let i = c, at = c; i < row.length; i += channels, at += 4) {
      // Light must not turn negative, though data may be.
      row[i] = Math.max(Math.min(0, row[i]), Math.min(highest, row[i] + values[at] + rounding));
    }
  }
}
