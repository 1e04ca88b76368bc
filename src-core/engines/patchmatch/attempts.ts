import { hash } from '../../numeric/random';
import type { Arena } from '../../runtime/arena';
import type { Target } from './nnf/target';
import { LANES } from './nnf/layout';
import { patchMatchPass, vote, type Matching, type Passes } from './nnf/matching';
import { SEARCHES } from './effort';
import { addressOf } from '../../runtime/wasm';
import bindHealing from './healing.generated';

/** An attempt's weight in the consensus falls with this power of its energy. */
const WEIGHT_EXPONENT = 4;
/** Passes that look for patches like the consensus, before the vote may change it. */
const HELD_PASSES = 4;
/** Deep in the hole the mean of unlike textures is flat, so the best attempt keeps this weight there. */
const BEST_WEIGHT = 0.6;

/** The `count` attempts whose patches fit best, the best first. */
export function lowestEnergy(arena: Arena, attempts: Target[], count: number): Target[] {
  return attempts
    .map((target) => ({ target, energy: energyOf(arena, target) }))
    .sort((a, b) => a.energy - b.energy)
    .slice(0, count)
    .map(({ target }) => target);
}

/** The weighted mean of the attempts' pixels, and for each pixel the variance of their colours. */
export interface Consensus {
  mean: Float32Array;
  variance: Float32Array;
}

export function consensusOf(arena: Arena, attempts: Target[]): Consensus {
  const count = attempts[0].isUnknown.length;
  const weights = attempts.map((target) => energyOf(arena, target) ** -WEIGHT_EXPONENT);
  const total = weights.reduce((sum, weight) => sum + weight);
  const mean = arena.zeros(Float32Array, LANES * count);
  const variance = arena.zeros(Float32Array, count);
  const { addToMean, addToVariance } = bindHealing(arena.memory);
  attempts.forEach(({ pixels }, k) => addToMean(addressOf(pixels), weights[k] / total, count, addressOf(mean)));
  attempts.forEach(({ pixels }, k) =>
    addToVariance(addressOf(pixels), weights[k] / total, count, addressOf(mean), addressOf(variance)),
  );
  return { mean, variance };
}

/**
 * Merges the attempts into `matching.target`, the best of them: each patch takes, from any of them, the match that is
 * most like their consensus. What most attempts found, such as an edge, stays, and what only one invented goes.
 */
export function* merge(matching: Matching, attempts: Target[], { mean }: Consensus, seed: number): Passes {
  const { nnf, pixels, isUnknown, weights, columns, rows } = matching.target;
  const { drawMean, takeCheaper } = bindHealing(matching.arena.memory);
  drawMean(addressOf(pixels), addressOf(isUnknown), addressOf(weights), isUnknown.length, addressOf(mean), BEST_WEIGHT);
  for (const target of attempts) {
    target.pixels.set(pixels);
    yield patchMatchPass({ ...matching, target }, SEARCHES.propagateOnly, 0, false);
  }
  for (const other of attempts) takeCheaper(addressOf(nnf), addressOf(other.nnf), columns * rows);
  for (let k = 0; k < HELD_PASSES; k++) yield patchMatchPass(matching, SEARCHES.coarse, hash(seed, k), k % 2 === 0);
  yield vote(matching);
  yield patchMatchPass(matching, SEARCHES.coarse, seed, true);
  yield vote(matching);
}

function energyOf(arena: Arena, { nnf, columns, rows }: Target): number {
  return bindHealing(arena.memory).energy(addressOf(nnf), columns * rows);
}
