import { hash } from '../../numeric/random';
import type { Arena } from '../../runtime/arena';
import type { Canvas } from './nnf/canvas';
import { LANES } from './nnf/layout';
import { sweep, vote, type Matching, type Passes } from './nnf/matching';
import { SEARCHES } from './effort';
import { healLoops } from './loops';

/** An attempt's weight in the consensus falls with this power of its energy. */
const SEVERITY = 4;
/** Sweeps that look for patches like the consensus, before the vote may change it. */
const HELD_SWEEPS = 4;
/** Deep in the hole the mean of unlike textures is flat, so the best attempt has this share there. */
const LEAD = 0.6;

/** The `count` attempts whose patches fit best, the best first. */
export function fittest(arena: Arena, attempts: Canvas[], count: number): Canvas[] {
  return attempts
    .map((canvas) => ({ canvas, energy: energyOf(arena, canvas) }))
    .sort((a, b) => a.energy - b.energy)
    .slice(0, count)
    .map(({ canvas }) => canvas);
}

/** The weighted mean of the attempts' pixels, and for each pixel the variance of their colours. */
export interface Consensus {
  mean: Float32Array;
  variance: Float32Array;
}

export function consensusOf(arena: Arena, attempts: Canvas[]): Consensus {
  const count = attempts[0].open.length;
  const weights = attempts.map((canvas) => energyOf(arena, canvas) ** -SEVERITY);
  const total = weights.reduce((sum, weight) => sum + weight);
  const [mean, variance] = [arena.zeros(Float32Array, LANES * count), arena.zeros(Float32Array, count)];
  const { addToMean, addToVariance } = healLoops(arena.memory);
  attempts.forEach(({ pixels }, k) => addToMean(pixels.byteOffset, weights[k] / total, count, mean.byteOffset));
  attempts.forEach(({ pixels }, k) =>
    addToVariance(pixels.byteOffset, weights[k] / total, count, mean.byteOffset, variance.byteOffset),
  );
  return { mean, variance };
}

/**
 * Merges the attempts into `matching.canvas`, the best of them: each cell takes, from any of them, the match that is
 * most like their consensus. What most attempts found, such as an edge, stays, and what only one invented goes.
 */
export function* merge(matching: Matching, attempts: Canvas[], { mean }: Consensus, seed: number): Passes {
  const { cells, pixels, open, weights, columns, rows } = matching.canvas;
  const { drawMean, takeCheaper } = healLoops(matching.arena.memory);
  drawMean(pixels.byteOffset, open.byteOffset, weights.byteOffset, open.length, mean.byteOffset, LEAD);
  for (const canvas of attempts) {
    canvas.pixels.set(pixels);
    yield sweep({ ...matching, canvas }, SEARCHES.still, 0, false);
  }
  for (const other of attempts) takeCheaper(cells.byteOffset, other.cells.byteOffset, columns * rows);
  for (let k = 0; k < HELD_SWEEPS; k++) yield sweep(matching, SEARCHES.coarse, hash(seed, k), k % 2 === 0);
  yield vote(matching);
  yield sweep(matching, SEARCHES.coarse, seed, true);
  yield vote(matching);
}

function energyOf(arena: Arena, { cells, columns, rows }: Canvas): number {
  return healLoops(arena.memory).energy(cells.byteOffset, columns * rows);
}
