import type { Arena } from '../runtime/arena';
import { addressOf } from '../runtime/wasm';
import bindRowSums from './row-sums.generated';

/**
 * Gives a function that adds up the rows from `top` up to `bottom`, of `length` samples each, always into the same
 * array. The samples must be whole numbers of 8 or 16 bits.
 */
export function rowSummer(arena: Arena, samples: Uint8Array | Uint16Array | Float32Array, length: number) {
  const { addBytes, addWords } = bindRowSums(arena.memory);
  const sums = arena.take(Int32Array, length);
  const row = samples instanceof Uint8Array ? arena.take(Uint8Array, length) : arena.take(Uint16Array, length);
  return (top: number, bottom: number): Int32Array => {
    sums.fill(0);
    for (let y = top; y < bottom; y++) {
      row.set(samples.subarray(y * length, (y + 1) * length));
      if (row instanceof Uint8Array) addBytes(addressOf(sums), addressOf(row), length);
      else addWords(addressOf(sums), addressOf(row), length);
    }
    return sums;
  };
}
