/**
 * The minimum error boundary cut, by dynamic programming: the path along a band, moving at most one place sideways at
 * each step, whose `cost` sums to the least. It gives the place across the band for each step along it.
 */
export function minimumErrorCut(length: number, breadth: number, cost: (along: number, across: number) => number) {
  const sums = new Float32Array(length * breadth);
  const cheapest = (along: number, from: number, to: number) => {
    const row = along * breadth;
    let best = Math.max(0, from);
    for (let i = best + 1; i <= to && i < breadth; i++) if (sums[row + i] < sums[row + best]) best = i;
    return best;
  };
  for (let along = 0, at = 0; along < length; along++) {
    for (let across = 0; across < breadth; across++, at++) {
      let before = 0;
      if (along > 0) {
        before = sums[at - breadth];
        if (across > 0) before = Math.min(before, sums[at - breadth - 1]);
        if (across < breadth - 1) before = Math.min(before, sums[at - breadth + 1]);
      }
      sums[at] = before + cost(along, across);
    }
  }
  const path = new Int32Array(length);
  path[length - 1] = cheapest(length - 1, 0, breadth);
  for (let along = length - 2; along >= 0; along--)
    path[along] = cheapest(along, path[along + 1] - 1, path[along + 1] + 1);
  return path;
}
