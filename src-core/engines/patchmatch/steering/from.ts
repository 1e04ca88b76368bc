import { transformOf, type From } from '../../../image/copy-from';
import { createSourceMap } from '../../../image/source-map';
import { sharedArray } from '../../../runtime/shared-memory';
import type { Work } from '../../../runtime/work';
import type { HealTask } from '../../heal-task';
import { fillHole, type Filled, type FillOptions } from '../fill-hole';
import { findRegions } from '../regions';
import { eachHolePixel, WarpWriter } from './warp-writer';

export type { From };

/** Fills the hole from one place. Where that lies in the hole itself or off the picture, PatchMatch fills in. */
export async function fillFrom(task: HealTask, from: From, options: FillOptions, work: Work): Promise<Filled> {
  const transform = transformOf(task.bounds, from);
  const isWholePixels = transform.every((value, k) =>
    k === 2 || k === 5 ? Number.isInteger(value) : value === Number(k % 4 === 0),
  );
  /** Returns how many pixels found no source. */
  const lay = ({ map, regions, uncertainty }: Filled) => {
    let missing = 0;
    for (const { box } of regions) {
      const writer = new WarpWriter(task, map, box, 2);
      const label = isWholePixels ? 0 : writer.add(transform, 0);
      eachHolePixel(task, box, work.checkpoint, (x, y) => {
        if (writer.write(x, y, transform, label)) uncertainty[y * map.width + x] = 0;
        else missing++;
      });
    }
    if (isWholePixels) delete map.warps;
    return missing;
  };
  const regions = findRegions(task.hole, task.bounds, work.checkpoint);
  const map = createSourceMap(
    task.photo,
    regions.map(({ box }) => box),
  );
  const alone = {
    map,
    regions,
    uncertainty: sharedArray(Uint8Array, task.hole.samples.length),
    findings: { lines: [], planes: [] },
  };
  if (lay(alone) === 0) return alone;
  const filled = await fillHole(task, { ...options, shiftsOnly: true }, work);
  lay(filled);
  return filled;
}
