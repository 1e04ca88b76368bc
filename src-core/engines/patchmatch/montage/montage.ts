// Replaces parts of a fill by large pieces of the picture, wherever that leaves fewer visible seams. PatchMatch decides
// a layout on coarse levels and sees one patch at a time, so it loses the phase of fine patterns and copies fragments.
// A piece is one shift, slightly sheared or scaled if that fits better (pieces.ts). Graph cuts then choose, for each
// cell, between the pieces and the fill so far (after He and Sun 2012, and Agarwala et al. 2004).
import type { Arena } from '../../../runtime/arena';
import { addressOf } from '../../../runtime/wasm';
import type { Prior } from '../nnf/matching';
import type { RegionPyramids } from '../region-pyramids';
import type { Claims } from '../structure/claims';
import { Grid, type Scene } from './grid';
import { handOver, originsOf } from './handover';
import { AFFINE_FLOATS, EQUATION_FLOATS, SAMPLE_FLOATS } from './layout';
import { proposePieces } from './pieces';
import { unaryCosts, type Pieces } from './unary';

interface Setting {
  /** About how many pieces to try. A label is a byte, so at most 200. */
  count: number;
  prior?: Prior;
  seed: number;
}

const MIN_RING_CELLS = 8;

/** Claims the pieces that improve on `scene.attempt`, and points its patches there. */
export function claimPieces(
  arena: Arena,
  scene: Scene,
  claims: Claims,
  pyramids: RegionPyramids,
  setting: Setting,
  checkpoint: () => void,
): void {
  const release = arena.mark();
  const grid = new Grid(arena, scene, checkpoint);
  if (grid.holeCount > 0 && grid.cellCount - grid.holeCount >= MIN_RING_CELLS) {
    const affines = proposePieces(grid, setting.count, setting.seed, checkpoint);
    const count = affines.length / AFFINE_FLOATS;
    grid.holdPieces(count);
    const pieces = { affines, biases: arena.take(Int16Array, 4 * count * grid.blockCount) };
    const labels = cut(
      grid,
      count,
      unaryCosts(grid, pieces, originsOf(grid, claims), setting.prior, checkpoint),
      checkpoint,
    );
    if (labels.some((piece) => piece > 0)) {
      alignSeams(grid, labels, pieces, checkpoint);
      handOver(grid, labels, affines, claims, pyramids);
    }
  }
  release();
}

/** The piece of each cell. */
function cut(grid: Grid, count: number, unary: Float32Array, checkpoint: () => void): Uint8Array {
  const { arena, cellCount } = grid;
  const wasm = grid.wasm();
  const labels = arena.zeros(Uint8Array, cellCount);
  const graph = addressOf(arena.take(Uint8Array, wasm.GRAPH_BYTES_PER_CELL.value * cellCount));
  const expand = (piece: number) => (checkpoint(), wasm.expand(piece, addressOf(unary), addressOf(labels), graph));
  for (let piece = 1; piece < count; piece++) expand(piece);
  // Later pieces change what the earlier ones, and the fill so far, should keep.
  new Set([0, ...labels]).forEach(expand);
  return labels;
}

/** Moves each piece to suit what now lies around it, so that edges do not step at the cuts. */
function alignSeams(grid: Grid, labels: Uint8Array, { affines, biases }: Pieces, checkpoint: () => void): void {
  const { arena, cellCount } = grid;
  const wasm = grid.wasm();
  const samples = arena.take(Float32Array, SAMPLE_FLOATS * 2 * cellCount);
  const equations = addressOf(arena.take(Float32Array, EQUATION_FLOATS));
  const chosen = [...new Set(labels)].filter((piece) => piece > 0);
  const draw = (piece: number) => wasm.drawPiece(piece, addressOf(affines), addressOf(biases), addressOf(labels));
  chosen.forEach(draw);
  for (const piece of chosen) {
    checkpoint();
    const count = wasm.sampleOutline(piece, addressOf(labels), 2 * cellCount, addressOf(samples));
    const middle = { x: 0, y: 0 };
    for (let at = 0; at < SAMPLE_FLOATS * count; at += SAMPLE_FLOATS) {
      middle.x += samples[at] / count;
      middle.y += samples[at + 1] / count;
    }
    const affine = addressOf(affines, AFFINE_FLOATS * piece);
    if (wasm.alignPiece(addressOf(samples), count, middle.x, middle.y, grid.scene.radius, equations, affine))
      draw(piece);
  }
}
