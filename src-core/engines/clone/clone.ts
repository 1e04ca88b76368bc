import { widen, type Box } from '../../numeric/box';
import { wrap, type Wrap } from '../../numeric/edges';
import type { Matrix3 } from '../../numeric/matrix3';
import type { Mask } from '../../image/mask';
import type { Picture } from '../../image/picture';
import { seamCorrection } from '../../image/seams/correction';
import { createSourceMap, type Collage, type SourceMap } from '../../image/source-map';
import { hiddenPixels } from '../../image/transparency';
import { createWarpField } from '../../image/warp';
import type { Work } from '../../runtime/work';
import { coverageOf, fadeInto, type Softness } from './feather';

export interface CloneTask extends Softness {
  photo: Picture;
  mask: Mask;
  bounds: Box;
  /** An affine map from the result to the place that is copied. */
  transform: Matrix3;
  joined: Wrap;
  /** Whether the copy takes on the colour and light around the mask. */
  blends: boolean;
}

/** Copies one place of the photo into the mask. Where that lies outside the picture or is transparent, nothing changes. */
export function cloneInto(task: CloneTask, work: Work): { collage: Collage; copiedPixels: number } {
  const { photo, mask, joined, blends } = task;
  const hidden = hiddenPixels(photo);
  const { map, copiedPixels } = mapCopy(task, hidden, work);
  // With a rim of unmarked pixels, from which the feather is measured.
  const box = widen(task.bounds, 1, photo);
  const coverage = coverageOf(mask, box, task);
  const blend = blends ? seamCorrection({ guides: [photo], barred: [[hidden]], wrap: joined }) : undefined;
  const correctSeams: Collage['correctSeams'] = async (gathered, sources, ...rest) => {
    await blend?.(gathered, sources, ...rest);
    fadeInto(gathered, sources[0], box, coverage);
  };
  return { collage: { map, sources: [photo], correctSeams }, copiedPixels };
}

function mapCopy({ mask, bounds, transform: m, joined }: CloneTask, hidden: Mask | undefined, work: Work) {
  const { width, height } = mask;
  const map: SourceMap = createSourceMap(mask, [bounds]);
  const isShift =
    m[0] === 1 && m[1] === 0 && m[3] === 0 && m[4] === 1 && Number.isInteger(m[2]) && Number.isInteger(m[5]);
  // Label 0 means a plain copy, so the one transform is label 1.
  const field = isShift ? undefined : createWarpField(bounds, 2);
  if (field) {
    field.transforms.set(m, m.length);
    field.patches[1] = 1;
    map.warps = { input: 1, fields: [field] };
  }
  let copiedPixels = 0;
  for (let y = bounds.y, i = 0; y < bounds.y + bounds.height; y++) {
    work.checkpoint();
    for (let x = bounds.x, at = y * width + x; x < bounds.x + bounds.width; x++, at++, i++) {
      if (!mask.samples[at]) continue;
      const u = Math.floor(m[0] * (x + 0.5) + m[1] * (y + 0.5) + m[2]);
      const v = Math.floor(m[3] * (x + 0.5) + m[4] * (y + 0.5) + m[5]);
      if ((!joined.x && (u < 0 || u >= width)) || (!joined.y && (v < 0 || v >= height))) continue;
      const position = wrap(v, height) * width + wrap(u, width);
      if (hidden?.samples[position]) continue;
      map.input[at] = 1;
      map.position[at] = position;
      if (field) field.labels[i] = 1;
      copiedPixels++;
    }
  }
  return { map, copiedPixels };
}
