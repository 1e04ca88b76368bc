import type { Size } from '../../numeric/box';
import type { Kernel } from '../../runtime/work';
import type { Wrap } from '../../numeric/edges';
import { BSplineUpsampler, type Plane } from '../../numeric/plane';

/** Sums up a texture's priorities: `base` less `baseZero`, times `baseWeight`, and planes that are stretched over the result. */
export interface PriorityJob extends Size {
  priorities: Int16Array;
  base: Uint8Array | Int16Array;
  baseZero: number;
  baseWeight: number;
  terms: { plane: Plane; weight: number; wrap: Wrap }[];
}

export const ROWS_PER_PIECE = 128;

export default {
  name: 'priorities',
  run(job, piece, checkpoint) {
    const { width, height, priorities, base, baseZero, baseWeight, terms } = job;
    const stretchers = terms.map(({ plane, wrap }) => new BSplineUpsampler(plane, job, wrap));
    const row = new Float32Array(width);
    for (let y = piece * ROWS_PER_PIECE; y < Math.min(height, (piece + 1) * ROWS_PER_PIECE); y++) {
      checkpoint();
      row.fill(-baseWeight * baseZero);
      stretchers.forEach((stretcher, i) => stretcher.addRow(y, terms[i].weight, row));
      for (let x = 0, i = y * width; x < width; x++, i++) {
        // Lifted, so that cutting off the fraction rounds down on both sides of 0.
        const priority = (row[x] + baseWeight * base[i] + 2 ** 20) | 0;
        priorities[i] = Math.max(-32_000, Math.min(32_000, priority - 2 ** 20));
      }
    }
  },
} satisfies Kernel<PriorityJob>;
