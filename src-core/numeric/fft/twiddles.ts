import { TWIDDLE_FLOATS } from './layout';

/** exp(-iπ halfTurns), as its real and imaginary parts. */
export function twiddle(halfTurns: number): [number, number] {
  return [Math.cos(Math.PI * halfTurns), -Math.sin(Math.PI * halfTurns)];
}

/**
 * The twiddle factors for transforms of up to `length`, which is a power of two.
 * Entry `half + k` is exp(-iπ k / half), for the stage whose butterflies pair rows `half` apart.
 */
export function twiddlesFor(length: number): Float32Array {
  const twiddles = new Float32Array(TWIDDLE_FLOATS * length);
  for (let half = 1; half < length; half *= 2) {
    for (let k = 0; k < half; k++) {
      const at = TWIDDLE_FLOATS * (half + k);
      [twiddles[at], twiddles[at + 1]] = twiddle(k / half);
    }
  }
  return twiddles;
}
