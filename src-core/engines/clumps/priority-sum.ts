import type { Arena } from '../../runtime/arena';
import { addressOf, NULL_ADDRESS } from '../../runtime/wasm';
import bindFields from './fields.generated';

/** What a texture's priorities are made of, for some pixels. All are in the arena. */
export interface Terms {
  noise: Float32Array;
  heights: Uint8Array;
  grain: Uint8Array;
  /** Sharp and blurred, or none. */
  guide: Float32Array[];
}

export interface Weights {
  constant: number;
  noise: number;
  heights: number;
  grain: number;
  guide: [sharp: number, blurred: number];
}

/** `priorities` is from `takePadded`. */
export function sumPriorities(arena: Arena, priorities: Int16Array, terms: Terms, weights: Weights): void {
  const [sharp, blurred] = [0, 1].map((i) => (terms.guide[i] ? addressOf(terms.guide[i]) : NULL_ADDRESS));
  bindFields(arena.memory).sumPriorities(
    addressOf(priorities),
    priorities.length,
    weights.constant,
    addressOf(terms.noise),
    weights.noise,
    addressOf(terms.heights),
    weights.heights,
    addressOf(terms.grain),
    weights.grain,
    sharp,
    weights.guide[0],
    blurred,
    weights.guide[1],
  );
}
