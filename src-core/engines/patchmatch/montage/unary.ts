import { addressOf } from '../../../runtime/wasm';
import type { Prior } from '../nnf/matching';
import { NARROW_RADIUS } from '../regions';
import type { Grid } from './grid';
import { AFFINE_FLOATS, CELL, CELL_BYTES } from './layout';

/** What has been proposed for a grid. */
export interface Pieces {
  /** `AFFINE_FLOATS` to a piece. The first piece is the fill so far, and has no transform. */
  affines: Float32Array;
  /** For each piece and block, what is added to its colours. */
  biases: Int16Array;
}

/**
 * Costs for each pixel and each level of difference, in a hole of radius 1: of fitting the ring worse than the best, of
 * being unlike the other pieces, of changing the fill's colours, of what the rim lacks, and of a tinted fill. Seams are
 * paid by their length, so these are divided by the radius.
 */
const CONTEXT_COST = 2;
const ODDITY_COST = 1.6;
const CHANGE_COST = 0.6;
const NOVELTY_COST = 1;
const TINT_COST = 2;
/** For each level of a certain edge's gradient that a piece lacks, beyond this fraction of it. */
const LOST_EDGE_COST = 3;
const EDGE_TOLERANCE = 0.3;
/** The finer levels go on to improve the fill's own seams, so those count less than a piece's. */
const OWN_SEAM_COST = 0.7;
/** In blocks: how far the ring's light, and how far its fit, bear on the hole. */
const LIGHT_REACH = 2.5;
const FIT_REACH = 1.2;
/** A piece is not offered where its error on the ring is more than this times a fair match's. */
const MAX_CONTEXT = 1.2;
/**
 * In a narrow hole, what stands out is more often a joint or a grain than an
 * object. Any rough piece lies about `GRAIN_ODDITY` from the mean, and dull ones must not win by lying nearer.
 */
const GRAIN_ODDITY = 0.9;
/** Every patch there is near the rim, so PatchMatch does better by itself. */
const NARROW_SEAM_COST = 0.55;
const CELLS_PER_CALL = 128;

/** Samples the pieces, and gives the cost of each in each cell of the hole. See assembly/parts/costs.ts. */
export function unaryCosts(
  grid: Grid,
  { affines, biases }: Pieces,
  origins: Float32Array,
  prior: Prior | undefined,
  checkpoint: () => void,
): Float32Array {
  const { arena, holeCount, cellCount, blockCount } = grid;
  const count = affines.length / AFFINE_FLOATS;
  const wasm = grid.wasm();
  const floats = (length: number) => addressOf(arena.take(Float32Array, length));
  const unary = arena.take(Float32Array, count * holeCount);
  const release = arena.mark();
  const [kernel, scratch, context] = [floats(blockCount), floats(12 * blockCount), floats(count * blockCount)];
  const errors = floats(count * (cellCount - holeCount) + 4);
  wasm.weighBlocks(kernel, LIGHT_REACH);
  wasm.sampleFill();
  for (let piece = 1; piece < count; piece++) {
    checkpoint();
    wasm.sampleRing(piece, addressOf(affines), kernel, scratch, addressOf(biases), errors);
  }
  wasm.weighBlocks(kernel, FIT_REACH);
  wasm.measureContext(errors, kernel, scratch, context);
  for (let piece = 1; piece < count; piece++)
    wasm.sampleHole(piece, addressOf(affines), addressOf(biases), context, MAX_CONTEXT);
  const isNarrow = grid.scene.radius * 2 ** grid.scene.level < NARROW_RADIUS;
  const unit = CELL ** 2 / grid.scene.radius;
  const mean = addressOf(arena.take(Uint8Array, CELL_BYTES));
  for (let from = 0; from < holeCount; from += CELLS_PER_CALL) {
    checkpoint();
    const to = Math.min(holeCount, from + CELLS_PER_CALL);
    wasm.measureUnary(
      context,
      unit * CONTEXT_COST,
      unit * ODDITY_COST,
      isNarrow ? GRAIN_ODDITY : 0,
      unit * CHANGE_COST,
      mean,
      addressOf(unary),
      from,
      to,
    );
  }
  wasm.addLostEdges(addressOf(grid.normals), LOST_EDGE_COST, EDGE_TOLERANCE, addressOf(unary));
  wasm.addOwnSeams(addressOf(origins), isNarrow ? NARROW_SEAM_COST : OWN_SEAM_COST, unit * TINT_COST, addressOf(unary));
  for (let piece = 0; prior && piece < count; piece++) {
    const { novelty, width, height, scale, zones, zoneBox } = prior;
    wasm.addNovelty(
      piece,
      addressOf(affines),
      addressOf(origins),
      addressOf(novelty),
      width,
      height,
      scale,
      addressOf(zones),
      zoneBox.x,
      zoneBox.y,
      zoneBox.width,
      zoneBox.height,
      unit * NOVELTY_COST * (isNarrow ? 0.5 : 1),
      addressOf(unary),
    );
  }
  release();
  return unary;
}
