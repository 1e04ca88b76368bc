/** With no depth given, a picture has at most this many cells a side. */
export const USUAL_SIDE = 1296;

/** The greatest depth that has at most `side` cells a side. */
export function deepestWithin(base: number, side: number): number {
  let depth = 0;
  while (base ** (depth + 1) <= side) depth++;
  return depth;
}
