import type { Box } from '../numeric/box';
import type { Wrap } from '../numeric/edges';
import type { Mask } from '../image/mask';
import type { Picture } from '../image/picture';

/** What every heal engine is asked. It has been checked: there is a hole, and at least one pixel to copy from. */
export interface HealTask {
  /** Already extended, if it is to be. What lies under `hole` and `hidden` is arbitrary and must have no effect. */
  photo: Picture;
  hole: Mask;
  /** The box around all of the hole. */
  bounds: Box;
  /** Transparent pixels of the photo. Outside the hole they stay, and are neither copied nor matched. */
  hidden?: Mask;
  /** Another picture, of any size, to copy from instead of the photo. It has the photo's format. */
  source?: Picture;
  /**
   * What may be copied, over `source` if there is one and otherwise over the photo. It already leaves out the hole
   * and transparent pixels. Without it, everything but the hole may be copied.
   */
  allowed?: Mask;
}

/** The sources of a heal's collage. The fill comes from the last, whose `SourceMap.input` is the length of this list. */
export function healSources({ photo, source }: HealTask): Picture[] {
  return source ? [photo, source] : [photo];
}

/** Which opposite edges of the photo join: none, both pairs, left and right as in a panorama, or top and bottom. */
export type HealBorder = 'reflect' | 'wrap' | 'horizontal' | 'vertical';

export function wrapOfBorder(border: HealBorder): Wrap {
  return { x: border === 'wrap' || border === 'horizontal', y: border === 'wrap' || border === 'vertical' };
}
