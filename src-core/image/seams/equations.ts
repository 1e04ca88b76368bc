import type { Arena } from '../../runtime/arena';
import { setGlobals } from '../../runtime/loops';
import type { Box, Size } from '../../numeric/box';
import { wrap } from '../../numeric/edges';
import type { BytePlane } from '../../numeric/byte-plane';
import { colourChannels, whiteOf, type Raster } from '../raster';
import type { SourceMap } from '../source-map';
import { gridOver, rowOf, seamLoops, type Grid } from './grid';
import type { Barred } from './joins';
import { CUT_READS, CUT_WORDS } from './layout';
import { createEquations, type Equations } from './solver';

/** A collage, for one map of its material. `SeamOptions` explains the rest. */
export interface Seams {
  sources: Raster[];
  map: SourceMap;
  guides: Raster[];
  barred: Barred[];
  edge: number;
  rimEdge: number;
}

/**
 * The equations for a window, which may pass the map's edge where that wraps, and the map's inputs there.
 * There are none if it has no seam.
 */
export function writeEquations(
  arena: Arena,
  { map, sources, guides, barred, edge, rimEdge }: Seams,
  window: Box,
  reach: number,
  checkpoint: () => void,
): { equations: Equations; inputs: BytePlane } | undefined {
  const { width, height } = window;
  const inputs = { width, height, bytes: arena.take(Uint8Array, width * height) };
  for (let y = 0; y < height; y++) copyRun(map.input, map, window.x, window.y + y, width, inputs.bytes, y * width);
  const equations = createEquations(arena, gridOver(arena, inputs));

  const release = arena.mark();
  const loops = seamLoops(arena.memory);
  const columns = arena.take(Int32Array, width);
  for (let x = 0; x < width; x++) columns[x] = wrap(window.x + x, map.width);
  const sizes = arena.take(Int32Array, 2 * sources.length);
  sizes.set(sources.flatMap((source) => [source.width, source.width * source.height]));
  const mostCuts = 2 * width;
  const reads = arena.take(Int32Array, 2 * CUT_READS * mostCuts);
  const values = arena.zeros(Float32Array, 4 * CUT_READS * mostCuts);
  const isGuide = guides.every((raster, k) => raster.samples === sources[k].samples);
  const guideValues = isGuide ? values : arena.zeros(Float32Array, values.length);
  setGlobals(loops, {
    rows: equations.grid.rows.byteOffset,
    links: equations.links.byteOffset,
    loads: equations.loads.byteOffset,
    inputs: inputs.bytes.byteOffset,
    positions: positionsOf(arena, map, window, equations.grid).byteOffset,
    width,
    height,
    columns: columns.byteOffset,
    sizes: sizes.byteOffset,
    cuts: arena.take(Int32Array, CUT_WORDS * mostCuts).byteOffset,
    reads: reads.byteOffset,
  });

  const tie = Math.max(1 / reach ** 2, 1e-7);
  const startOf = (y: number) => wrap(window.y + y, map.height) * map.width;
  const [colours, white] = [colourChannels(guides[0]), whiteOf(guides[0])];
  let seams = 0;
  for (let y = 0; y < height; y++) {
    if (y % 16 === 0) checkpoint();
    const count = CUT_READS * loops.listCuts(y, startOf(y), startOf(y + 1), tie);
    for (let source = 0; source < sources.length; source++) {
      for (const mask of barred[source] ?? []) if (mask) refuseReads(reads, count, source, mask.samples);
      answerReads(reads, count, source, sources[source], values);
      if (!isGuide) answerReads(reads, count, source, guides[source], guideValues);
    }
    seams += loops.joinCuts(values.byteOffset, guideValues.byteOffset, colours, edge * white, rimEdge * white);
  }
  release();
  return seams > 0 ? { equations, inputs } : undefined;
}

function positionsOf(arena: Arena, map: SourceMap, window: Box, grid: Grid): Uint32Array {
  const positions = arena.take(Uint32Array, grid.cells);
  for (let y = 0; y < window.height; y++) {
    const { base, first, end } = rowOf(grid, y + 1);
    copyRun(map.position, map, window.x + first - 1, window.y + y, end - first, positions, base + first);
  }
  return positions;
}

/** Copies `count` values from (x, y) on, of a plane whose edges join. */
function copyRun<Values extends Uint8Array | Uint32Array>(
  from: Values,
  { width, height }: Size,
  x: number,
  y: number,
  count: number,
  to: Values,
  at: number,
): void {
  const row = wrap(y, height) * width;
  for (let done = 0, length; done < count; done += length) {
    const start = wrap(x + done, width);
    length = Math.min(count - done, width - start);
    to.set(from.subarray(row + start, row + start + length), at + done);
  }
}

function refuseReads(reads: Int32Array, count: number, source: number, barred: Uint8Array): void {
  for (let at = 0; at < 2 * count; at += 2) {
    if (reads[at] === source && reads[at + 1] >= 0 && barred[reads[at + 1]] !== 0) reads[at + 1] = -1;
  }
}

function answerReads(reads: Int32Array, count: number, source: number, raster: Raster, values: Float32Array): void {
  const { samples, channels } = raster;
  for (let k = 0; k < count; k++) {
    const from = reads[2 * k + 1] * channels;
    if (reads[2 * k] !== source || from < 0) continue;
    for (let c = 0; c < channels; c++) values[4 * k + c] = samples[from + c];
  }
}
