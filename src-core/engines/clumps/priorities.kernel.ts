import type { Size } from '../../numeric/box';
import type { Kernel } from '../../runtime/work';
import type { Wrap } from '../../numeric/edges';
import { BSplineUpsampler, type Plane } from '../../numeric/plane';

/** Computes a texture's priorities: a weighted sum of full-size `bases`, and of planes upsampled to the result. */
export interface PriorityJob extends Size {
  priorities: Int16Array;
  bases: { values: Uint8Array | Int16Array; zero: number; weight: number }[];
  terms: { plane: Plane; weight: number; wrap: Wrap }[];
}

export const ROWS_PER_CHUNK = 128;
export const MAX_PRIORITY = 32_000;

export default {
  name: 'priorities',
  run(job, chunk, checkpoint) {
    const { width, height, priorities, bases, terms } = job;
    const upsamplers = terms.map(({ plane, wrap }) => new BSplineUpsampler(plane, job, wrap));
    const row = new Float32Array(width);
    for (let y = chunk * ROWS_PER_CHUNK; y < Math.min(height, (chunk + 1) * ROWS_PER_CHUNK); y++) {
      checkpoint();
      row.fill(0);
      for (const { values, zero, weight } of bases) {
        for (let x = 0, i = y * width; weight !== 0 && x < width; x++, i++) row[x] += weight * (values[i] - zero);
      }
      upsamplers.forEach((upsampler, i) => upsampler.addRow(y, terms[i].weight, row));
      for (let x = 0, i = y * width; x < width; x++, i++) {
        // Made positive first, so that `| 0` is a floor on both sides of 0.
        const priority = (row[x] + 2 ** 20) | 0;
        priorities[i] = Math.max(-MAX_PRIORITY, Math.min(MAX_PRIORITY, priority - 2 ** 20));
      }
    }
  },
} satisfies Kernel<PriorityJob>;
