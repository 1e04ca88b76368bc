import { hash } from '../../image/random';
import { floatsOf, type Canvas } from '../canvas';
import { CELL_COST, CELL_TURN, CELL_WORDS, IDLE, LANES } from '../layout';
import { sweep, vote, type Matching, type Passes } from '../matching';
import { SEARCHES } from './effort';
import { isDeep } from './hole-canvas';

/** An attempt's weight in the consensus falls with this power of its energy. */
const SEVERITY = 4;
/** Sweeps that look for patches like the consensus, before the vote may change it. */
const HELD_SWEEPS = 4;
/** Deep in the hole the mean of unlike textures is flat, so the best attempt has this share there. */
const LEAD = 0.6;

/** The `count` attempts whose patches fit best, the best first. */
export function fittest(attempts: Canvas[], count: number): Canvas[] {
  return attempts
    .map((canvas) => ({ canvas, energy: energyOf(canvas) }))
    .sort((a, b) => a.energy - b.energy)
    .slice(0, count)
    .map(({ canvas }) => canvas);
}

/** The weighted mean of the attempts' pixels, and for each pixel the variance of their colours. */
export interface Consensus {
  mean: Float32Array;
  variance: Float32Array;
}

export function consensusOf(attempts: Canvas[]): Consensus {
  const { open } = attempts[0];
  const weights = attempts.map((canvas) => energyOf(canvas) ** -SEVERITY);
  const total = weights.reduce((sum, weight) => sum + weight);
  const mean = new Float32Array(attempts[0].pixels);
  const variance = new Float32Array(open.length);
  for (let i = 0; i < open.length; i++) {
    if (!open[i]) continue;
    for (let lane = 0, at = i * LANES; lane < LANES; lane++, at++) {
      let sum = 0;
      let squares = 0;
      for (let k = 0; k < attempts.length; k++) {
        const value = attempts[k].pixels[at];
        sum += weights[k] * value;
        squares += weights[k] * value * value;
      }
      mean[at] = sum / total;
      if (lane < LANES / 2) variance[i] += Math.max(0, squares / total - (sum / total) ** 2);
    }
  }
  return { mean, variance };
}

/**
 * Merges the attempts into `matching.canvas`, the best of them: each cell takes, from any of them, the match that is most like their consensus.
 * What most attempts found, such as an edge, stays, and what only one of them invented goes.
 */
export function* merge(matching: Matching, attempts: Canvas[], { mean }: Consensus, seed: number): Passes {
  const { cells, pixels, open } = matching.canvas;
  for (let i = 0; i < open.length; i++) {
    if (!open[i]) continue;
    const lead = isDeep(matching.canvas, i) ? LEAD : 0;
    for (let at = i * LANES; at < (i + 1) * LANES; at++)
      pixels[at] = Math.round(mean[at] + lead * (pixels[at] - mean[at]));
  }
  for (const canvas of attempts) {
    canvas.pixels.set(pixels);
    yield sweep({ ...matching, canvas }, SEARCHES.still, 0, false);
  }
  const costs = floatsOf(cells);
  for (const other of attempts) {
    const otherCosts = floatsOf(other.cells);
    for (let at = 0; at < cells.length; at += CELL_WORDS) {
      if (otherCosts[at + CELL_COST] < costs[at + CELL_COST]) cells.set(other.cells.subarray(at, at + CELL_WORDS), at);
    }
  }
  for (let k = 0; k < HELD_SWEEPS; k++) yield sweep(matching, SEARCHES.coarse, hash(seed, k), k % 2 === 0);
  yield vote(matching);
  yield sweep(matching, SEARCHES.coarse, seed, true);
  yield vote(matching);
}

/** Roots, so that a few hopeless patches do not decide. */
function energyOf({ cells }: Canvas): number {
  const floats = floatsOf(cells);
  let sum = 0;
  for (let at = 0; at < cells.length; at += CELL_WORDS) {
    if (cells[at + CELL_TURN] !== IDLE) sum += Math.sqrt(floats[at + CELL_COST]);
  }
  return sum;
}
