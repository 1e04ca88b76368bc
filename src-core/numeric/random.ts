/** 32 well-mixed bits from a seed and up to three integer keys, such as a position and a pass. */
export function hash(seed: number, a: number, b = 0, c = 0): number {
  return scramble(scramble(scramble(scramble(seed + 0x9e3779b9) ^ a) + b) ^ c) >>> 0;
}

/** The same, as a fraction in [0, 1). */
export function hashUnit(seed: number, a: number, b = 0, c = 0): number {
  return hash(seed, a, b, c) / 2 ** 32;
}

/** A stream of random numbers (the sfc32 generator). Different keys give independent streams of one seed. */
export class Random {
  // A typed array keeps the state as raw 32-bit integers, where fields would be boxed.
  private readonly state = new Int32Array(4);

  constructor(seed: number, a = 0, b = 0) {
    for (let i = 0; i < 4; i++) this.state[i] = hash(seed, a, b, i);
  }

  /** 32 bits, as a signed integer. */
  bits(): number {
    const state = this.state;
    const result = (state[0] + state[1] + state[3]++) | 0;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + result;
    return result;
  }

  /** A fraction in [0, 1). */
  unit(): number {
    return (this.bits() >>> 0) / 2 ** 32;
  }

  /** An integer from 0 to `count - 1`. */
  below(count: number): number {
    return Math.floor(this.unit() * count);
  }
}

/** A 32-bit xorshift-multiply finaliser: each input bit flips about half of the output bits. */
function scramble(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x21f0aaad);
  value = Math.imul(value ^ (value >>> 15), 0x735a2d97);
  return value ^ (value >>> 15);
}
