import type { Size } from '../../numeric/box';
import type { Wrap } from '../../numeric/edges';
import type { Plane } from '../../numeric/plane';
import { withArena } from '../../runtime/arena';
import type { Kernel } from '../../runtime/work';
import { clumpNoise, type NoisePlan } from './noise';
import { sumPriorities, type Weights } from './priority-sum';
import { bandOf, takePadded, upsamplePlane } from './upsample';

/** Computes a texture's priorities, a band of rows to a chunk. */
export interface PriorityJob extends Size {
  priorities: Int16Array;
  plan: NoisePlan & { wrap: Wrap };
  weights: Weights;
  heights: Uint8Array;
  grain: Uint8Array;
  guide: Plane[];
}

export const ROWS_PER_CHUNK = 128;

export default {
  name: 'priorities',
  run(job, chunk) {
    const band = bandOf(job, chunk * ROWS_PER_CHUNK, ROWS_PER_CHUNK);
    const [first, count] = [band.box.y * job.width, band.box.height * job.width];
    withArena((arena) => {
      const [noise, ...guide] = [0, ...job.guide].map(() => takePadded(arena, Float32Array, count));
      clumpNoise(arena, noise, job, band, job.plan);
      job.guide.forEach((plane, i) => upsamplePlane(arena, guide[i], job, band, plane, job.plan.wrap));
      const [heights, grain] = [job.heights, job.grain].map((all) => arena.copyIn(all.subarray(first, first + count)));
      const priorities = takePadded(arena, Int16Array, count);
      sumPriorities(arena, priorities, { noise, heights, grain, guide }, job.weights);
      job.priorities.set(priorities, first);
    });
  },
} satisfies Kernel<PriorityJob>;
