import type { Random } from '../../numeric/random';
import type { Raster } from '../../image/raster';
import type { BackReferences } from './back-references';
import type { TypeClassSampler } from './sampler';

/** One texture's part in a mixture. */
export interface Component {
  texture: Raster;
  /** Its number in the source map. */
  input: number;
  /** The pixels of the result that it is to cover. */
  quota: number;
  /** The sequence that was parsed, as the texture's pixels and as symbols. */
  positions: Uint32Array;
  symbols: Int16Array;
  sampler: TypeClassSampler;
  backReferences?: BackReferences;
}

interface Phrase {
  component: Component;
  start: number;
  length: number;
}

/** Puts up to `limit` pixels of a phrase into the result, at least one, and says how many. */
export type Placer = (phrase: Phrase, limit: number) => number;

/**
 * Algorithm 6: interleaves the components' phrases until each has covered its quota. It returns the entropy in bits.
 *
 * A component is chosen in proportion to the phrases that it has left, which makes every interleaving equally likely.
 * Where phrases `collide`, that number is not known beforehand, and is estimated from the pixels that are left.
 */
export function interleave(components: readonly Component[], place: Placer, collide: boolean, random: Random): number {
  const pixelsLeft = components.map(({ quota }) => quota);
  const phrasesLeft = components.map(
    ({ quota, positions, sampler }) => Math.ceil(quota / positions.length) * sampler.phraseCount,
  );
  let bits = 0;
  let previous: Phrase | undefined;
  for (let total = sum(phrasesLeft); total > 0; total = sum(phrasesLeft)) {
    let chosen = 0;
    for (let index = random.below(total); index >= phrasesLeft[chosen];) index -= phrasesLeft[chosen++];
    const component = components[chosen];
    const preferred =
      previous && component.backReferences?.after(previous.component.symbols, previous.start, previous.length);
    const draw = component.sampler.draw(random, preferred);
    bits += Math.log2(total / phrasesLeft[chosen]) + draw.bits;
    previous = { component, start: draw.start, length: draw.length };
    pixelsLeft[chosen] -= place(previous, pixelsLeft[chosen]);
    phrasesLeft[chosen] =
      collide || pixelsLeft[chosen] === 0
        ? Math.ceil((pixelsLeft[chosen] * component.sampler.phraseCount) / component.positions.length)
        : phrasesLeft[chosen] - 1;
  }
  return bits;
}

/** Whole numbers of pixels that sum to `total`, each within one of its share. A share of 0 gets none. */
export function apportion(shares: readonly number[], total: number): number[] {
  const whole = sum(shares);
  const upTo = (count: number) => Math.round((total * sum(shares.slice(0, count))) / whole);
  return shares.map((_, i) => upTo(i + 1) - upTo(i));
}

function sum(values: readonly number[]): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}
