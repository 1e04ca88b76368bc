// A pattern's tree depth is how many times its square is subdivided, which is the length of a cell's address.

/** With no tree depth given, a picture has at most this many cells a side. */
export const DEFAULT_SIDE = 1296;

/** The greatest tree depth that has at most `side` cells a side. */
export function treeDepthWithin(base: number, side: number): number {
  let treeDepth = 0;
  while (base ** (treeDepth + 1) <= side) treeDepth++;
  return treeDepth;
}
