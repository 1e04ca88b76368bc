import type { From } from '../../../image/copy-from';
import { whiteOf } from '../../../image/raster';
import { createSourceMap, type SeamCorrection } from '../../../image/source-map';
import type { Wrap } from '../../../numeric/edges';
import { sharedArray } from '../../../runtime/shared-memory';
import type { Work } from '../../../runtime/work';
import { blendCopy, isWholeShift, piecesIn, placeCopy } from '../../clone';
import type { HealTask } from '../../heal-task';
import { effectiveWhite } from '../exposure';
import { fillHole, type Filled, type FillOptions } from '../fill-hole';
import { findRegions } from '../regions';
import { eachHolePixel, WarpWriter } from './warp-writer';

export type { From };

/** Fills the hole from one place. Where that is off the picture or may not be copied, PatchMatch fills in. */
export async function fillFrom(task: HealTask, from: From, options: FillOptions, work: Work): Promise<Filled> {
  const placement = placeCopy(task, from, true, work.checkpoint);
  const isWholePixels = isWholeShift(placement);
  /** Returns how many pixels found no source. */
  const lay = ({ map, regions, uncertainty }: Filled) => {
    let missing = 0;
    for (const { box } of regions) {
      const { pieceAt, labels } = piecesIn(placement, box);
      const writer = new WarpWriter(task, map, box, labels);
      eachHolePixel(task, box, work.checkpoint, (x, y) => {
        const piece = pieceAt(x, y);
        piece.label ??= isWholePixels ? 0 : writer.add(piece.transform, piece.steps);
        if (writer.write(x, y, piece.transform, piece.label)) uncertainty[y * map.width + x] = 0;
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

export function blendingFrom(task: HealTask, wrap?: Wrap): SeamCorrection {
  const { photo, hole, hidden } = task;
  return blendCopy({ guides: [photo], barred: [[hole, hidden]], wrap }, effectiveWhite(task) / whiteOf(photo));
}
