import type { Size } from '../../../numeric/box';
import { fold } from '../../../numeric/edges';
import type { Random } from '../../../numeric/random';
import type { Border, Neighbourhood, Update } from './neighbourhood';

interface VoterGrid extends Size {
  /** Any labels, row by row. */
  opinions: Int32Array;
  /** Cells that are not 0 here are copied but never change. */
  fixed?: Uint8Array;
}

export interface VoterOptions {
  neighbourhood: Neighbourhood;
  update: Update;
  border: Border;
}

/**
 * One step of the plain voter model, in place: every cell copies a random neighbour, either all at once, or one random
 * cell after another as many times as there are cells.
 */
export function stepVoters({ width, height, opinions, fixed }: VoterGrid, rule: VoterOptions, random: Random): void {
  const { offsets, mirrors } = rule.neighbourhood;
  const isSynchronous = rule.update === 'synchronous';
  const source = isSynchronous ? opinions.slice() : opinions;
  for (let i = 0; i < opinions.length; i++) {
    const cell = isSynchronous ? i : random.below(opinions.length);
    if (fixed?.[cell]) continue;
    const pick = 2 * random.below(offsets.length >> 1);
    let x = (cell % width) + offsets[pick];
    let y = ((cell / width) | 0) + offsets[pick + 1];
    if (x < 0 || y < 0 || x >= width || y >= height) {
      if (rule.border === 'reflect' && !mirrors) continue;
      x = fold(x, width, rule.border === 'wrap');
      y = fold(y, height, rule.border === 'wrap');
    }
    opinions[cell] = source[y * width + x];
  }
}
