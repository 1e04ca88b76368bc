// Reads the fill so far from the claims and the NNF, and writes the chosen pieces back into both.
import { compose, conjugate, scaling, translation, type Matrix3 } from '../../../numeric/matrix3';
import { addressOf } from '../../../runtime/wasm';
import type { RegionPyramids } from '../region-pyramids';
import { snapped, type Claims } from '../structure/claims';
import type { Grid } from './grid';
import { AFFINE_FLOATS, ORIGIN_FLOATS } from './layout';

/** PatchMatch fills this many pixels of the finest level between a piece and the rim, where the cut had no choice. */
const GAP = 2;

/** `ORIGIN_FLOATS` for each pixel of the grid's window. */
export function originsOf(grid: Grid, claims: Claims): Float32Array {
  const { arena, window } = grid;
  const { hole, attempt, level } = grid.scene;
  const origins = arena.zeros(Float32Array, ORIGIN_FLOATS * window.width * window.height);
  const patches = arena.take(Uint8Array, claims.patches.length);
  patches.set(claims.patches);
  const { x, y, width, height } = claims.box;
  grid
    .wasm()
    .readOrigins(
      addressOf(hole.bytes),
      addressOf(claims.drawn),
      addressOf(claims.matrices(arena)),
      addressOf(patches),
      x,
      y,
      width,
      height,
      level,
      addressOf(attempt.nnf),
      attempt.box.x,
      attempt.box.y,
      attempt.columns,
      attempt.rows,
      attempt.step,
      addressOf(origins),
    );
  return origins;
}

/** Claims each piece's pixels, in place of any earlier claim, and points the patches there to the same source. */
export function handOver(
  grid: Grid,
  labels: Uint8Array,
  affines: Float32Array,
  claims: Claims,
  pyramids: RegionPyramids,
): void {
  const wasm = grid.wasm();
  const { level } = grid.scene;
  const claimOf = grid.arena.zeros(Uint16Array, affines.length / AFFINE_FLOATS);
  // In the grid a pixel's centre lies at a whole number, and in the claims at a half.
  const toFinest = compose(scaling(2 ** level), translation(0.5, 0.5));
  for (const piece of new Set(labels)) {
    if (piece === 0) continue;
    const affine: Matrix3 = [...affines.subarray(AFFINE_FLOATS * piece, AFFINE_FLOATS * (piece + 1)), 0, 0, 1];
    claimOf[piece] = claims.add(snapped(conjugate(affine, toFinest), grid.boxOf(labels, piece)), claims.newPatch());
  }
  const { nnf, box: at, columns, rows, step } = grid.scene.attempt;
  wasm.writeMatches(addressOf(labels), addressOf(affines), addressOf(nnf), at.x, at.y, columns, rows, step);

  const { box } = claims;
  const { bytes, width, height } = pyramids.wanted[0];
  const { coverage } = pyramids.pyramid.image;
  for (let y = 0, i = box.y * width + box.x; y < box.height; y++, i += width) {
    const drawn = addressOf(claims.drawn, y * box.width);
    wasm.releasePieces(
      addressOf(labels),
      box.x,
      box.y + y,
      box.width,
      level,
      drawn,
      addressOf(bytes, i),
      addressOf(coverage, i),
    );
  }
  for (let y = 0, i = box.y * width + box.x; y < box.height; y++, i += width) {
    wasm.claimPieces(
      addressOf(labels),
      addressOf(claimOf),
      box.x,
      box.y + y,
      box.width,
      level,
      GAP,
      addressOf(bytes, i),
      addressOf(coverage, i),
      width,
      height,
      addressOf(claims.labels, y * box.width),
    );
  }
}
