// Lets the seam correction treat warped patches like shifted ones. Each gets a source of its own in the window's copy
// of the map, in which every pixel lies where it does in the result. Reads of such a source are answered by resampling.
import type { Box, Size } from '../../numeric/box';
import { wrap } from '../../numeric/edges';
import { CELL_FLOATS } from '../../numeric/poisson/layout';
import { rowOf, type SpanGrid } from '../../numeric/poisson/span-grid';
import type { WarpField, WarpSampler } from '../warp';
import {
  CUT_READS,
  READ_AFTER,
  READ_BACKWARD,
  READ_BEFORE,
  READ_FORWARD,
  READ_POSITION,
  READ_SOURCE,
  READ_WORDS,
} from './layout';

/** Rewrites the window's `inputs` and the grid's `positions` for the warped pixels. Patch k becomes input `first` + k. */
export function separateWarpedPatches(
  fields: WarpField[],
  map: Size,
  window: Box,
  grid: SpanGrid,
  inputs: Uint8Array,
  positions: Uint32Array,
  first: number,
): void {
  for (const { box, labels, patches } of fields) {
    for (let y = 0; y < window.height; y++) {
      const v = wrap(window.y + y - box.y, map.height);
      if (v >= box.height) continue;
      const row = rowOf(grid, y + 1);
      const start = wrap(window.y + y, map.height) * map.width;
      for (let x = row.first - 1; x < row.end - 1; x++) {
        const u = wrap(window.x + x - box.x, map.width);
        const label = u < box.width ? labels[v * box.width + u] : 0;
        if (label === 0) continue;
        inputs[y * window.width + x] = first + patches[label];
        positions[row.base + x + 1] = start + wrap(window.x + x, map.width);
      }
    }
  }
}

/** Answers the reads of sources from `first` on: a warped pixel, and the one with which its patch would go on. */
export function answerWarpedReads(
  reads: Int32Array,
  count: number,
  first: number,
  fields: WarpField[],
  map: Size,
  sampler: WarpSampler,
  values: Float32Array,
): void {
  const answer = (own: number, onward: number) => {
    if (reads[READ_WORDS * own + READ_SOURCE] < first) return;
    const position = reads[READ_WORDS * own + READ_POSITION];
    const row = Math.floor(position / map.width);
    for (const field of fields) {
      const { box, labels } = field;
      const u = wrap(position - row * map.width - box.x, map.width);
      const v = wrap(row - box.y, map.height);
      const label = u < box.width && v < box.height ? labels[v * box.width + u] : 0;
      if (label === 0) continue;
      sampler.read(field.transforms, label, box.x + u, box.y + v, values, CELL_FLOATS * own);
      const next = reads[READ_WORDS * onward + READ_POSITION];
      if (next < 0) return;
      const step = Math.sign(next - position);
      const isDown = Math.abs(next - position) === map.width;
      sampler.read(
        field.transforms,
        label,
        box.x + u + (isDown ? 0 : step),
        box.y + v + (isDown ? step : 0),
        values,
        CELL_FLOATS * onward,
      );
      return;
    }
  };
  for (let cut = 0; cut < count; cut += CUT_READS) {
    answer(cut + READ_BEFORE, cut + READ_FORWARD);
    answer(cut + READ_AFTER, cut + READ_BACKWARD);
  }
}
