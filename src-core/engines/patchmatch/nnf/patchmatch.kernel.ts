import { hash } from '../../../numeric/random';
import type { Memory } from '../../../runtime/arena';
import { addressOf, type Address } from '../../../runtime/wasm';
import type { Kernel } from '../../../runtime/work';
import { OFFER_WORDS, SIDE } from './layout';
import bindMatching, { type Uniforms } from './matching.generated';

/** One pass over a target. A chunk is a band of `band` rows. */
export interface Pass {
  memory: Memory;
  uniforms: Uniforms;
  rows: number;
  band: number;
  /** Roughly how many patches it compares or draws. */
  effort: number;
  action:
    | { name: 'search'; seed: number; backward: boolean }
    | { name: 'vote' }
    | { name: 'select'; usable: Address<Uint8Array>; choices: Address<Int32Array>; scratch: Int32Array };
}

/** The words that each band of a `select` pass needs for itself: an offer from each patch over one pixel. */
export const SCRATCH_WORDS = OFFER_WORDS * SIDE * SIDE;

export function matchingWasm(memory: Memory, uniforms: Uniforms) {
  const wasm = bindMatching(memory);
  wasm.setUniforms(uniforms);
  return wasm;
}

export default {
  name: 'patchmatch',
  run({ memory, uniforms, rows, band, action }, chunk, checkpoint) {
    checkpoint();
    const wasm = matchingWasm(memory, uniforms);
    const from = chunk * band;
    const to = Math.min(rows, from + band);
    if (action.name === 'search') wasm.patchMatchPass(from, to, action.backward, hash(action.seed, chunk));
    else if (action.name === 'vote') wasm.vote(from, to);
    else
      wasm.selectSources(
        from,
        to,
        rows,
        action.usable,
        action.choices,
        addressOf(action.scratch, chunk * SCRATCH_WORDS),
      );
  },
} satisfies Kernel<Pass>;
