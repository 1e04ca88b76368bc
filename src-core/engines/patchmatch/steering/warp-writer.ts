import { MARKED } from '../../../image/mask';
import type { SourceMap } from '../../../image/source-map';
import { createWarpField, labelAdder, type WarpField } from '../../../image/warp';
import type { Box } from '../../../numeric/box';
import { project, type Matrix3 } from '../../../numeric/matrix3';
import type { HealTask } from '../../heal-task';

const MAX_LABELS = 2 ** 16;

/** Gives pixels of a hole their sources through transforms, and never lets a filter read what may not be copied. */
export class WarpWriter {
  readonly field: WarpField;
  private readonly input: number;
  readonly add: ReturnType<typeof labelAdder>;

  constructor(
    private readonly task: HealTask,
    private readonly map: SourceMap,
    box: Box,
    labelCount = MAX_LABELS,
  ) {
    this.field = createWarpField(box, labelCount);
    this.add = labelAdder(this.field);
    this.input = task.source ? 2 : 1;
    map.warps = { input: this.input, fields: [...(map.warps?.fields ?? []), this.field] };
  }

  /**
   * Whether the pixel's source may be copied. It is resampled if all that the filter reads may be too. With `label` 0,
   * or beside what may not be read, the nearest whole pixel is copied.
   */
  write(x: number, y: number, transform: Matrix3, label: number): boolean {
    const { map, field } = this;
    const to = project(transform, x + 0.5, y + 0.5);
    const u = Math.floor(to.x);
    const v = Math.floor(to.y);
    if (!this.isAllowed(u, v)) return false;
    map.input[y * map.width + x] = this.input;
    map.position[y * map.width + x] = v * (this.task.source ?? map).width + u;
    // The seam correction reads one pixel further than the filter's two.
    for (let k = 0; k < 49 && label > 0; k++)
      if (!this.isAllowed(u - 3 + (k % 7), v - 3 + Math.floor(k / 7))) label = 0;
    field.labels[(y - field.box.y) * field.box.width + x - field.box.x] = label;
    return true;
  }

  private isAllowed(x: number, y: number): boolean {
    const { photo, source = photo, hole, allowed } = this.task;
    if (!(x >= 0 && y >= 0 && x < source.width && y < source.height)) return false;
    const at = y * source.width + x;
    return allowed ? allowed.samples[at] === MARKED : source !== photo || hole.samples[at] !== MARKED;
  }
}

/** Visits each pixel of the hole within a box. */
export function eachHolePixel(
  { hole }: HealTask,
  box: Box,
  checkpoint: () => void,
  visit: (x: number, y: number) => void,
): void {
  for (let y = box.y; y < box.y + box.height; y++) {
    if (y % 16 === 0) checkpoint();
    for (let x = box.x, at = y * hole.width + x; x < box.x + box.width; x++, at++)
      if (hole.samples[at] === MARKED) visit(x, y);
  }
}
