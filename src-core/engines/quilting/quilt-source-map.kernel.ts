// Turns the canvas, which holds atlas positions at the reduced size, into a source map at full size. A run of
// consecutive positions in a row is scaled up as a whole, so that it copies consecutive pixels of the exemplar.
import { createSourceMap, type SourceMap } from '../../image/source-map';
import type { Size } from '../../numeric/box';
import { sharedArray } from '../../runtime/shared-memory';
import type { Kernel, Work } from '../../runtime/work';
import { orientedIndices } from './atlas';
import type { Quilt } from './quilt';
import { blockStarts } from './scale';

interface SourceMapJob {
  quilt: Quilt;
  /** Their full sizes. */
  exemplars: Size[];
  map: SourceMap;
}

const ROWS_PER_CHUNK = 128;

const kernel = {
  name: 'quilt-source-map',
  run({ quilt, exemplars, map }, chunk, checkpoint) {
    const { canvas, atlas } = quilt;
    const { input, position, orientation } = map;
    // Here and below, `lefts` and `tops` give the full-size coordinate of each reduced one.
    const entries = atlas.entries.map((entry) => {
      const { columns, rows } = orientedIndices(entry.orientation, exemplars[entry.exemplar]);
      const lefts = blockStarts(columns.length, entry.width);
      const tops = blockStarts(rows.length, entry.height);
      return { ...entry, columns, rows, lefts, tops };
    });
    const lefts = blockStarts(map.width, quilt.width);
    const tops = blockStarts(map.height, quilt.height);
    let entry = entries[0];
    for (let j = chunk * ROWS_PER_CHUNK; j < Math.min(quilt.height, (chunk + 1) * ROWS_PER_CHUNK); j++) {
      checkpoint();
      const row = j * quilt.width;
      for (let i = 0, end; i < quilt.width; i = end) {
        end = endOfRun(canvas, row + i, row + quilt.width) - row;
        const atlasY = Math.floor(canvas[row + i] / atlas.width);
        const atlasX = canvas[row + i] - atlasY * atlas.width;
        if (atlasY < entry.y || atlasY >= entry.y + entry.height) entry = entryAt(entries, atlasY);
        const { columns, rows } = entry;
        const length = lefts[end] - lefts[i];
        // The run starts at (u, v) of the oriented exemplar. Blocks differ in size, so it is clamped to stay inside.
        const u = Math.min(columns.length - length, entry.lefts[atlasX - entry.x]);
        for (let y = tops[j], v = entry.tops[atlasY - entry.y]; y < tops[j + 1]; y++, v++) {
          const first = y * map.width + lefts[i];
          const source = columns[u] + rows[Math.min(v, rows.length - 1)];
          input.fill(entry.exemplar + 1, first, first + length);
          orientation?.fill(entry.orientation, first, first + length);
          fillSequence(position, first, first + length, source, columns[1] - columns[0]);
        }
      }
    }
  },
} satisfies Kernel<SourceMapJob>;

export default kernel;

export async function toSourceMap(quilt: Quilt, exemplars: Size[], size: Size, work: Work): Promise<SourceMap> {
  const map = createSourceMap(size);
  if (quilt.atlas.entries.some(({ orientation }) => orientation !== 0)) {
    map.orientation = sharedArray(Uint8Array, map.input.length);
  }
  // The job is cloned for other threads, so it takes the sizes without the pixels.
  const job = { quilt, exemplars: exemplars.map(({ width, height }) => ({ width, height })), map };
  await work.parallelFor(kernel, job, Math.ceil(quilt.height / ROWS_PER_CHUNK), { cost: map.input.length });
  return map;
}

function entryAt<Entry extends { y: number }>(entries: Entry[], atlasY: number): Entry {
  return entries.findLast(({ y }) => y <= atlasY)!;
}

function endOfRun(canvas: Int32Array, at: number, end: number): number {
  do at++;
  while (at < end && canvas[at] === canvas[at - 1] + 1);
  return at;
}

function fillSequence(values: Uint32Array, first: number, end: number, value: number, step: number): void {
  for (let at = first; at < end; at++, value += step) values[at] = value;
}
