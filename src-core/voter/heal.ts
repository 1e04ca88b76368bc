import { healSources, type HealTask } from '../image/heal-task';
import { Random } from '../image/random';
import { createSourceMap, IN_PLACE } from '../image/source-map';
import type { Work } from '../work/work';

/** Each cell of the hole keeps copying a random neighbour, until all have a colour of the good data. */
export function healByVoting(task: HealTask, radius: number, seed: number, work: Work) {
  const { hole, bounds } = task;
  const map = createSourceMap(hole, [bounds]);
  const drawing = { map, sources: healSources(task) };
  const random = new Random(seed);
  const reach = Math.floor(radius);
  const near = (at: number, size: number) => Math.min(size - 1, Math.max(0, at + random.below(2 * reach + 1) - reach));
  for (let step = 0, empty = 1; empty > 0 || step < 200; step++) {
    empty = 0;
    for (let y = bounds.y; y < bounds.y + bounds.height; y++) {
      work.checkpoint();
      for (let x = bounds.x; x < bounds.x + bounds.width; x++) {
        const cell = y * hole.width + x;
        if (!hole.samples[cell]) continue;
        const other = near(y, hole.height) * hole.width + near(x, hole.width);
        if (!hole.samples[other] || map.input[other] !== IN_PLACE) {
          map.position[cell] = hole.samples[other] ? map.position[other] : other;
          map.input[cell] = 1;
        } else if (map.input[cell] === IN_PLACE) empty++;
      }
    }
    work.preview(() => drawing);
    work.progress(Math.min(1, step / 200));
  }
  return { drawing, figures: [{ id: 'radius', title: 'Scatter', value: radius, unit: 'px' }] };
}
