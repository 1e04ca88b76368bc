import { widen, type Box } from '../../numeric/box';
import type { Mask } from '../../image/mask';
import type { BytePlane } from '../../numeric/byte-plane';
import { colourChannels, type Raster } from '../../image/raster';
import { fieldAdder } from '../../image/seams/field-adder';
import { CELL_FLOATS } from '../../numeric/poisson/layout';
import { createPoissonSystem, solvePoisson } from '../../numeric/poisson/multigrid';
import { rowOf, spanGridOver, type SpanGrid } from '../../numeric/poisson/span-grid';
import { addressOf } from '../../runtime/wasm';
import { withArena, type Arena } from '../../runtime/arena';
import bindHealing from './healing.generated';
import type { Region } from './regions';

/** The hole's radius spans about this many blocks. */
const BLOCKS_PER_RADIUS = 10;
/** The screening term at full uncertainty, times the radius squared. The lowest eigenvalue of a round hole is 5.8. */
const SCREENING = 10;
/** Blocks with less uncertainty than this are held fixed like the rim, so that an object beyond them cannot tint the rest. */
const CONFIDENT = 0.15;
const SOLVER_STEPS = 5;

/** A window in square blocks. */
interface Blocks {
  window: Box;
  side: number;
  /** The pixels of the window that this region filled. */
  filled: BytePlane;
  grid: SpanGrid;
}

/**
 * A copied patch brings its own broad light and shade, which shows as a blotch. Where that is uncertain, this draws
 * it towards the smooth surface that the rim spans. Details, and the rim itself, stay as they are.
 */
export function evenLighting(
  healed: Raster,
  { hole, hidden }: { hole: Mask; hidden?: Mask },
  uncertainty: Uint8Array,
  region: Region,
  checkpoint: () => void,
): void {
  const side = Math.round(region.radius / BLOCKS_PER_RADIUS);
  if (side < 2) return;
  withArena((arena) => {
    const blocks = blocksOver(arena, hole, region.box, side);
    const { grid } = blocks;
    const { buildMembraneSystem, buildScreenedSystem } = bindHealing(arena.memory);
    const { colours, tallies } = readBlocks(arena, healed, hidden, uncertainty, blocks, checkpoint);
    const rows = addressOf(grid.rows);
    const membrane = createPoissonSystem(arena, grid);
    buildMembraneSystem(
      rows,
      grid.height,
      addressOf(tallies),
      addressOf(membrane.weights),
      addressOf(membrane.rhs),
      addressOf(colours),
      CONFIDENT,
    );
    const toMembrane = solvePoisson(arena, membrane, SOLVER_STEPS, checkpoint);
    const screened = createPoissonSystem(arena, grid);
    buildScreenedSystem(
      rows,
      grid.height,
      addressOf(tallies),
      addressOf(screened.weights),
      addressOf(screened.rhs),
      addressOf(toMembrane),
      SCREENING * (side / region.radius) ** 2,
    );
    addField(arena, healed, blocks, solvePoisson(arena, screened, SOLVER_STEPS, checkpoint), checkpoint);
  });
}

function blocksOver(arena: Arena, hole: Mask, box: Box, side: number): Blocks {
  const window = widen(box, side, hole);
  const { width, height } = window;
  const filled = { width, height, bytes: arena.zeros(Uint8Array, width * height) };
  for (let y = box.y; y < box.y + box.height; y++) {
    const start = y * hole.width + box.x;
    filled.bytes.set(hole.samples.subarray(start, start + box.width), (y - window.y) * width + box.x - window.x);
  }
  return { window, side, filled, grid: spanGridOver(arena, filled, side) };
}

/** The blocks' sums: see assembly/parts/lighting.ts. */
function readBlocks(
  arena: Arena,
  healed: Raster,
  hidden: Mask | undefined,
  uncertainty: Uint8Array,
  { window, side, filled, grid }: Blocks,
  checkpoint: () => void,
): { colours: Float32Array; tallies: Float32Array } {
  const { samples, channels } = healed;
  const { addToBlocks } = bindHealing(arena.memory);
  const [colours, tallies] = [0, 1].map(() => arena.zeros(Float32Array, CELL_FLOATS * grid.cells));
  const floats = arena.take(Float32Array, window.width * channels);
  const [uncertainties, skipped] = [0, 1].map(() => arena.zeros(Uint8Array, window.width));
  for (let y = 0; y < window.height; y++) {
    if (y % 64 === 0) checkpoint();
    const { base, storedFirst, storedEnd } = rowOf(grid, Math.floor(y / side) + 1);
    const first = Math.max(1, storedFirst);
    const x = (first - 1) * side;
    const count = Math.min(window.width, (storedEnd - 1) * side) - x;
    if (count <= 0) continue;
    const at = (window.y + y) * healed.width + window.x + x;
    floats.set(samples.subarray(at * channels, (at + count) * channels));
    uncertainties.set(uncertainty.subarray(at, at + count));
    if (hidden) skipped.set(hidden.samples.subarray(at, at + count));
    const block = CELL_FLOATS * (base + first);
    addToBlocks(
      addressOf(floats),
      channels,
      colourChannels(healed),
      addressOf(uncertainties),
      addressOf(skipped),
      side,
      addressOf(filled.bytes, y * window.width + x),
      count,
      addressOf(colours, block),
      addressOf(tallies, block),
    );
  }
  return { colours, tallies };
}

/** Adds the blocks' values, bilinearly, to the filled pixels. */
function addField(
  arena: Arena,
  healed: Raster,
  { window, side, filled, grid }: Blocks,
  field: Float32Array,
  checkpoint: () => void,
): void {
  const { enlargeField } = bindHealing(arena.memory);
  const add = fieldAdder(arena, healed, window.width);
  const line = addressOf(arena.take(Float32Array, CELL_FLOATS * window.width));
  for (let y = 0; y < window.height; y++) {
    if (y % 64 === 0) checkpoint();
    const { first, end } = rowOf(grid, Math.floor(y / side) + 1);
    const x = (first - 1) * side;
    const count = Math.min(window.width, (end - 1) * side) - x;
    if (count <= 0) continue;
    enlargeField(addressOf(grid.rows), grid.width, grid.height, addressOf(field), side, x, y, count, line);
    add((window.y + y) * healed.width + window.x + x, count, addressOf(filled.bytes, y * window.width + x), line);
  }
}
