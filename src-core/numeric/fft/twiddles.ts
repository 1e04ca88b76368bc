/** The cosine and sine of so many half turns clockwise. */
export function turn(halves: number): [number, number] {
  return [Math.cos(Math.PI * halves), -Math.sin(Math.PI * halves)];
}

/** What the butterflies multiply by, in transforms of up to `length`, which is a power of two. */
export function turnsFor(length: number): Float32Array {
  const turns = new Float32Array(2 * length);
  for (let half = 1; half < length; half *= 2) {
    for (let k = 0; k < half; k++) [turns[2 * (half + k)], turns[2 * (half + k) + 1]] = turn(k / half);
  }
  return turns;
}
