// A bid is 8 * (priority + offset) + 7 - texture. So it never ties, and `~bid & 7` is its texture, from 0.

/** Below every bid. Its texture reads as 7. */
export const NO_BID = -(2 ** 28);

/** What a texture adds to 8 times its priority. */
export function baseOf(texture: number, offsets: Int32Array): number {
  return 8 * offsets[texture] + 7 - texture;
}

/** Keeps the two highest bids. The sign masks stand for comparisons, which the processor would often guess wrongly. */
export function compete(priorities: Int16Array, base: number, best: Int32Array, second: Int32Array): void {
  for (let i = 0; i < priorities.length; i++) {
    const bid = ((priorities[i] << 3) + base) | 0;
    const lead = (best[i] - bid) | 0;
    const gain = lead & (lead >> 31);
    best[i] -= gain;
    const gap = (second[i] - bid - gain) | 0;
    second[i] -= gap & (gap >> 31);
  }
}
