import { widen, type Box } from '../../numeric/box';
import { wrap, type Wrap } from '../../numeric/edges';
import type { From } from '../../image/copy-from';
import type { Mask } from '../../image/mask';
import type { Picture } from '../../image/picture';
import { createSourceMap, type Collage, type SourceMap } from '../../image/source-map';
import { hiddenPixels } from '../../image/transparency';
import { createWarpField, labelAdder } from '../../image/warp';
import type { Work } from '../../runtime/work';
import { blendCopy } from './blend';
import { coverageOf, fadeInto, type Softness } from './feather';
import { placeCopy } from './place';
import { isWholeShift, piecesIn, type Placement } from './placement';
import { trim } from './trim';

export interface CloneTask extends Softness {
  photo: Picture;
  mask: Mask;
  bounds: Box;
  place: From;
  joined: Wrap;
  /** Whether the copy takes on the colour and light around the mask, and never brings back what the mask covers. */
  blends: boolean;
  /** Whether the seam may move into the mask, to where it shows least. */
  trims: boolean;
}

/** Copies one place of the photo into the mask. Where that lies outside the picture or is transparent, nothing changes. */
export function cloneInto(task: CloneTask, work: Work): { collage: Collage; copiedPixels: number } {
  const { photo, bounds, place, joined, blends, trims } = task;
  const hidden = hiddenPixels(photo);
  const placed = placeCopy({ photo, hole: task.mask, bounds, hidden }, place, blends, work.checkpoint);
  const mask = trims ? trim(photo, task.mask, bounds, placed, work.checkpoint) : task.mask;
  // The seams between repeats are copies of the rim, so they follow the trimmed one.
  const placement = { ...placed, hole: placed.hole && mask };
  const { map, copiedPixels } = mapCopy({ ...task, mask }, placement, hidden, work);
  // With a rim of unmarked pixels, from which the feather is measured.
  const box = widen(bounds, 1, photo);
  const coverage = coverageOf(mask, box, task);
  const blend = blends ? blendCopy({ guides: [photo], barred: [[hidden, placement.hole]], wrap: joined }) : undefined;
  const correctSeams: Collage['correctSeams'] = async (gathered, sources, ...rest) => {
    await blend?.(gathered, sources, ...rest);
    fadeInto(gathered, sources[0], box, coverage);
  };
  return { collage: { map, sources: [photo], correctSeams }, copiedPixels };
}

function mapCopy({ mask, bounds, joined }: CloneTask, placement: Placement, hidden: Mask | undefined, work: Work) {
  const { width, height } = mask;
  const map: SourceMap = createSourceMap(mask, [bounds]);
  const { pieceAt, labels } = piecesIn(placement, bounds);
  const field = isWholeShift(placement) ? undefined : createWarpField(bounds, labels);
  if (field) map.warps = { input: 1, fields: [field] };
  const addLabel = field && labelAdder(field);
  let copiedPixels = 0;
  for (let y = bounds.y, i = 0; y < bounds.y + bounds.height; y++) {
    work.checkpoint();
    for (let x = bounds.x, at = y * width + x; x < bounds.x + bounds.width; x++, at++, i++) {
      if (!mask.samples[at]) continue;
      const piece = pieceAt(x, y);
      const m = piece.transform;
      const u = Math.floor(m[0] * (x + 0.5) + m[1] * (y + 0.5) + m[2]);
      const v = Math.floor(m[3] * (x + 0.5) + m[4] * (y + 0.5) + m[5]);
      if ((!joined.x && (u < 0 || u >= width)) || (!joined.y && (v < 0 || v >= height))) continue;
      const position = wrap(v, height) * width + wrap(u, width);
      if (hidden?.samples[position]) continue;
      map.input[at] = 1;
      map.position[at] = position;
      if (addLabel) field.labels[i] = piece.label ??= addLabel(m, piece.steps);
      copiedPixels++;
    }
  }
  return { map, copiedPixels };
}
