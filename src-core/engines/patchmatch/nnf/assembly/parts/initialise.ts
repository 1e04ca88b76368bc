// Gives the active patches their first matches, and counts what they use.
import { Ptr } from '../../../../../runtime/assembly/parts/pointer';
import { NNF_BIAS, NNF_VOTE_WEIGHT, NNF_WORDS, REUSE_BLOCK_SHIFT, INACTIVE, RADIUS } from '../../layout';
import { randomBelow, seedRandom } from './random';
import * as uniforms from './uniforms';
import { entryAt, matchOf, setMatch } from './uniforms';

export function initRandomNnf(seed: u32): void {
  seedRandom(seed);
  for (let k = 0; k < uniforms.columns * uniforms.rows; k++) {
    const entry = entryAt(uniforms.nnf, k, 0);
    if (matchOf(entry) !== INACTIVE)
      begin(entry, load<i32>(uniforms.validCentres + 4 * randomBelow(uniforms.validCentreCount)));
  }
}

/** Gives all patches one offset, which puts the target's top left at (x, y) in the source. */
export function initShiftedNnf(x: i32, y: i32): void {
  for (let row = 0; row < uniforms.rows; row++) {
    for (let column = 0; column < uniforms.columns; column++) {
      const entry = entryAt(uniforms.nnf, column, row);
      if (matchOf(entry) === INACTIVE) continue;
      begin(entry, inside(x + column * uniforms.step + RADIUS, y + row * uniforms.step + RADIUS));
    }
  }
}

/** Takes the matches of another NNF of the same shape, in which other patches may be active. */
export function initNnfFrom(other: Ptr<i32>): void {
  const columns = uniforms.columns;
  for (let row = 0; row < uniforms.rows; row++) {
    for (let column = 0; column < columns; column++) {
      const entry = entryAt(uniforms.nnf, column, row);
      if (matchOf(entry) === INACTIVE) continue;
      const match = max(0, matchOf(other + 4 * NNF_WORDS * nearestActive(other, columns, uniforms.rows, column, row)));
      begin(entry, inside(match & 0xffff, match >> 16));
    }
  }
}

function begin(entry: usize, match: i32): void {
  setMatch(entry, match);
  store<f32>(entry, 1, 4 * NNF_VOTE_WEIGHT);
  v128.store(entry, f32x4.splat(0), 4 * NNF_BIAS);
}

/** The nearest match whose patch lies inside the source. */
function inside(x: i32, y: i32): i32 {
  return (
    (within(y, RADIUS, uniforms.sourceHeight - 1 - RADIUS) << 16) | within(x, RADIUS, uniforms.sourceWidth - 1 - RADIUS)
  );
}

function within(value: i32, lowest: i32, highest: i32): i32 {
  return max(lowest, min(highest, value));
}

/**
 * Carries matches over from the patches of the level above. This target begins (left, top) of its pixels into that one,
 * and its source (sourceLeft, sourceTop) into that one's.
 */
export function upsampleNnf(
  parents: Ptr<i32>,
  columns: i32,
  rows: i32,
  step: i32,
  left: i32,
  top: i32,
  sourceLeft: i32,
  sourceTop: i32,
): void {
  for (let row = 0; row < uniforms.rows; row++) {
    const y = top + row * uniforms.step + RADIUS;
    for (let column = 0; column < uniforms.columns; column++) {
      const entry = entryAt(uniforms.nnf, column, row);
      if (matchOf(entry) === INACTIVE) continue;
      const x = left + column * uniforms.step + RADIUS;
      const index = nearestActive(parents, columns, rows, nearest(x, step, columns), nearest(y, step, rows));
      const parent = parents + 4 * NNF_WORDS * index;
      const match = max(0, matchOf(parent));
      const sourceX = 2 * (match & 0xffff) - sourceLeft + x - 2 * ((index % columns) * step + RADIUS);
      const sourceY = 2 * (match >> 16) - sourceTop + y - 2 * ((index / columns) * step + RADIUS);
      const kept = inside(sourceX, sourceY);
      setMatch(entry, kept);
      // A match that had to be pushed back inside the source no longer has its neighbours' offset.
      const inStep = (kept & 0xffff) === sourceX && kept >> 16 === sourceY;
      store<f32>(entry, load<f32>(parent, 4 * NNF_VOTE_WEIGHT) * (inStep ? 1 : 1e-3), 4 * NNF_VOTE_WEIGHT);
      v128.store(entry, v128.load(parent, 4 * NNF_BIAS), 4 * NNF_BIAS);
    }
  }
}

/** Along one side, the coarse patch whose centre is nearest to that of a fine pixel. */
function nearest(fine: i32, step: i32, count: i32): i32 {
  return within((2 * fine - 1 - 4 * RADIUS + 2 * step) / (4 * step), 0, count - 1);
}

/** The index of the patch, or if that is inactive, of one beside it that is not. */
function nearestActive(nnf: Ptr<i32>, columns: i32, rows: i32, column: i32, row: i32): i32 {
  const own = row * columns + column;
  if (matchOf(nnf + 4 * NNF_WORDS * own) !== INACTIVE) return own;
  for (let k = 0; k < 9; k++) {
    const index = within(row + k / 3 - 1, 0, rows - 1) * columns + within(column + (k % 3) - 1, 0, columns - 1);
    if (matchOf(nnf + 4 * NNF_WORDS * index) !== INACTIVE) return index;
  }
  return own;
}

export function updateReusePenalty(reusePenalty: Ptr<f32>, blocks: i32, price: f32, freeUses: f32): void {
  const usesPerPatch = <f32>(uniforms.step * uniforms.step) / <f32>(1 << (2 * REUSE_BLOCK_SHIFT));
  const perRow = (uniforms.sourceWidth >> REUSE_BLOCK_SHIFT) + 1;
  for (let i = 0; i < blocks; i++) store<f32>(reusePenalty + 4 * i, 0);
  for (let k = 0; k < uniforms.columns * uniforms.rows; k++) {
    const match = matchOf(entryAt(uniforms.nnf, k, 0));
    if (match === INACTIVE) continue;
    const block =
      reusePenalty + 4 * ((match >> (16 + REUSE_BLOCK_SHIFT)) * perRow + ((match & 0xffff) >> REUSE_BLOCK_SHIFT));
    store<f32>(block, load<f32>(block) + usesPerPatch);
  }
  for (let i = 0; i < blocks; i++) {
    const uses = load<f32>(reusePenalty + 4 * i);
    if (uses > 0) store<f32>(reusePenalty + 4 * i, uses > freeUses ? price * (uses - freeUses) : 0);
  }
}
