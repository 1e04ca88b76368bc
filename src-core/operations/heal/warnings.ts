import { countMarked, maskBounds } from '../../image/mask';
import { erasedPixels } from '../../image/transparency';
import type { Margins } from '../../numeric/box';
import type { Inputs } from '../operation';
import type { healInputs } from './task';

/** A hole that is most of the photo is far more often a mask that is meant the other way round. */
export function warnOfLargeHole(
  { photo, mask }: Inputs<typeof healInputs>,
  { extend }: { extend?: Margins },
): string[] {
  const hole = mask ?? (Object.values(extend ?? {}).some(Boolean) ? undefined : erasedPixels(photo));
  const bounds = hole && maskBounds(hole);
  const area = photo.width * photo.height;
  if (!hole || !bounds || 2 * bounds.width * bounds.height <= area) return [];
  const share = countMarked(hole, bounds) / area;
  const remedy = mask
    ? 'If the other part was meant, invert the mask.'
    : 'With no mask, all that is transparent is filled.';
  return share > 0.5 ? [`The hole is ${Math.floor(100 * share)}% of the photo. ${remedy}`] : [];
}
