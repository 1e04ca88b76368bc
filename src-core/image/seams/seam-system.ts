import type { Arena } from '../../runtime/arena';
import { addressOf, NULL_ADDRESS } from '../../runtime/wasm';
import type { Box, Size } from '../../numeric/box';
import { wrap } from '../../numeric/edges';
import type { BytePlane } from '../../numeric/byte-plane';
import { CELL_FLOATS } from '../../numeric/poisson/layout';
import { createPoissonSystem, type PoissonSystem } from '../../numeric/poisson/multigrid';
import { rowOf, spanGridOver, type SpanGrid } from '../../numeric/poisson/span-grid';
import { colourChannels, whiteOf, type Raster } from '../raster';
import type { SourceMap } from '../source-map';
import { fieldsIn, MAX_WARPED_PATCHES, WarpSampler } from '../warp';
import { brightnessOf } from './outlines';
import type { Barred } from './seam-meter';
import {
  CUT_READS,
  CUT_WORDS,
  READ_POSITION,
  READ_SOURCE,
  READ_WORDS,
  SIZE_AREA,
  SIZE_WIDTH,
  SIZE_WORDS,
} from './layout';
import bindSeams from './seams.generated';
import { answerWarpedReads, separateWarpedPatches } from './warped-reads';

/** Keeps the system positive definite where the correction does not decay. */
const MIN_LAMBDA = 1e-7;

/** A collage, for one map of its material. `SeamOptions` explains the rest. */
export interface Seams {
  sources: Raster[];
  map: SourceMap;
  guides: Raster[];
  barred: Barred[];
  edge: number;
  rimEdge: number;
  hueWeight?: number;
  yieldsAt?: number;
  /** That of a normal map, if the sources are such. */
  role?: string;
  /** Below 1, cuts hold the correction loosely, so that it follows their mean over a stretch. */
  cutWeight?: number;
  /** An earlier solution for the guides in this window. Only what it leaves of a mismatch can make that an outline. */
  light?: Float32Array;
}

/**
 * The Poisson system for the correction in a window, and the map's inputs there, or nothing if it has no seam.
 * The window may pass the map's edge where that wraps.
 */
export function buildSeamSystem(
  arena: Arena,
  { map, sources, guides, barred, edge, rimEdge, hueWeight = 1, yieldsAt, role, cutWeight = 1, light }: Seams,
  window: Box,
  decayLength: number,
  checkpoint: () => void,
): { system: PoissonSystem; inputs: BytePlane } | undefined {
  const { width, height } = window;
  const inputs = { width, height, bytes: arena.take(Uint8Array, width * height) };
  for (let y = 0; y < height; y++) copyRun(map.input, map, window.x, window.y + y, width, inputs.bytes, y * width);
  const system = createPoissonSystem(arena, spanGridOver(arena, inputs));

  const release = arena.mark();
  const wasm = bindSeams(arena.memory);
  const columns = arena.take(Int32Array, width);
  for (let x = 0; x < width; x++) columns[x] = wrap(window.x + x, map.width);
  const positions = positionsOf(arena, map, window, system.grid);
  const brightness = yieldsAt ? brightnessOf(arena, guides, system.grid, inputs, positions, yieldsAt) : undefined;
  const fields = fieldsIn(map, window);
  separateWarpedPatches(fields, map, window, system.grid, inputs.bytes, positions, sources.length);
  const warped = (map.warps?.input ?? 1) - 1;
  const sampler = new WarpSampler(sources[warped], role);
  const guideSampler = new WarpSampler(guides[warped]);
  const sourceSizes: Size[] = [...sources, ...Array<Size>(fields.length > 0 ? MAX_WARPED_PATCHES : 0).fill(map)];
  const sizes = arena.take(Int32Array, SIZE_WORDS * sourceSizes.length);
  sourceSizes.forEach((source, k) => {
    sizes[SIZE_WORDS * k + SIZE_WIDTH] = source.width;
    sizes[SIZE_WORDS * k + SIZE_AREA] = source.width * source.height;
  });
  // Each pixel of a row has an edge to the right and one downward.
  const maxCuts = 2 * width;
  const reads = arena.take(Int32Array, READ_WORDS * CUT_READS * maxCuts);
  const values = arena.zeros(Float32Array, CELL_FLOATS * CUT_READS * maxCuts);
  const guidesAreSources = guides.every((raster, k) => raster.samples === sources[k].samples);
  const guideValues = guidesAreSources ? values : arena.zeros(Float32Array, values.length);
  wasm.setUniforms({
    rows: addressOf(system.grid.rows),
    weights: addressOf(system.weights),
    rhs: addressOf(system.rhs),
    inputs: addressOf(inputs.bytes),
    positions: addressOf(positions),
    brightness: brightness ? addressOf(brightness.values) : NULL_ADDRESS,
    outlineStep: brightness?.outlineStep ?? 1,
    width,
    height,
    columns: addressOf(columns),
    sourceSizes: addressOf(sizes),
    cuts: addressOf(arena.take(Int32Array, CUT_WORDS * maxCuts)),
    reads: addressOf(reads),
    cutWeight,
    hueWeight,
    light: light ? addressOf(light) : NULL_ADDRESS,
  });

  // With this screening, a correction falls off as exp(-distance / decayLength).
  const lambda = Math.max(1 / decayLength ** 2, MIN_LAMBDA);
  const startOf = (y: number) => wrap(window.y + y, map.height) * map.width;
  const colours = colourChannels(guides[0]);
  const white = whiteOf(guides[0]);
  let cutCount = 0;
  for (let y = 0; y < height; y++) {
    if (y % 16 === 0) checkpoint();
    const count = CUT_READS * wasm.listCuts(y, startOf(y), startOf(y + 1), lambda);
    for (let source = 0; source < sources.length; source++) {
      for (const mask of barred[source] ?? []) if (mask) refuseReads(reads, count, source, mask.samples);
      answerReads(reads, count, source, sources[source], values);
      if (!guidesAreSources) answerReads(reads, count, source, guides[source], guideValues);
    }
    if (fields.length > 0) {
      answerWarpedReads(reads, count, sources.length, fields, map, sampler, values);
      if (!guidesAreSources) answerWarpedReads(reads, count, sources.length, fields, map, guideSampler, guideValues);
    }
    cutCount += wasm.addCuts(addressOf(values), addressOf(guideValues), colours, edge * white, rimEdge * white);
  }
  release();
  return cutCount > 0 ? { system, inputs } : undefined;
}

/** The map's `position` for each cell of the grid. */
function positionsOf(arena: Arena, map: SourceMap, window: Box, grid: SpanGrid): Uint32Array {
  const positions = arena.take(Uint32Array, grid.cells);
  for (let y = 0; y < window.height; y++) {
    const { base, first, end } = rowOf(grid, y + 1);
    copyRun(map.position, map, window.x + first - 1, window.y + y, end - first, positions, base + first);
  }
  return positions;
}

/** Copies `count` values from (x, y) on, of a map whose edges wrap. */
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
  for (let at = 0; at < READ_WORDS * count; at += READ_WORDS) {
    const position = reads[at + READ_POSITION];
    if (reads[at + READ_SOURCE] === source && position >= 0 && barred[position] !== 0) reads[at + READ_POSITION] = -1;
  }
}

function answerReads(reads: Int32Array, count: number, source: number, raster: Raster, values: Float32Array): void {
  const { samples, channels } = raster;
  for (let k = 0; k < count; k++) {
    const from = reads[READ_WORDS * k + READ_POSITION] * channels;
    if (reads[READ_WORDS * k + READ_SOURCE] !== source || from < 0) continue;
    for (let c = 0; c < channels; c++) values[CELL_FLOATS * k + c] = samples[from + c];
  }
}
