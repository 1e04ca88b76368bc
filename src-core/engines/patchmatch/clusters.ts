import type { Point } from '../../numeric/box';

/** At most `most` of the items, spread over the whole list. */
export function evenlyChosen<Item>(items: Item[], most: number): Item[] {
  if (items.length <= most) return items;
  // The golden ratio's jitter keeps the choice from falling on one side of every row.
  return Array.from({ length: most }, (_, k) => items[Math.floor(((k + ((k * 0.618) % 1)) * items.length) / most)]);
}

export function nearestOf(centres: Point[], x: number, y: number): number {
  let best = 0;
  let least = Infinity;
  for (let k = 0; k < centres.length; k++) {
    const distance = (centres[k].x - x) ** 2 + (centres[k].y - y) ** 2;
    if (distance >= least) continue;
    least = distance;
    best = k;
  }
  return best;
}

/** The centres of `count` compact groups, by a few rounds of k-means on some of the points. */
export function clusterCentres(all: Point[], count: number): Point[] {
  const points = evenlyChosen(all, 16 * count);
  let centres = Array.from({ length: count }, (_, k) => points[Math.floor(((k + 0.5) * points.length) / count)]);
  for (let round = 0; round < 4; round++) {
    const sums = centres.map(() => ({ x: 0, y: 0, count: 0 }));
    for (const { x, y } of points) {
      const sum = sums[nearestOf(centres, x, y)];
      sum.x += x;
      sum.y += y;
      sum.count++;
    }
    centres = sums.map(({ x, y, count }, k) => (count > 0 ? { x: x / count, y: y / count } : centres[k]));
  }
  return centres;
}
