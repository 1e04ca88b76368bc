import { middleOf, sameSize, type Point, type Size } from '#core/numeric/box';
import { convertFormat } from '#core/image/colour';
import { interpretMask, type ReadingOptions } from '#core/image/marks/interpret';
import { hasDetail } from '#core/image/marks/on-photo';
import { createMask, firstMarked, isPlainMask, MARKED, maskBounds, type Mask } from '#core/image/mask';
import { editMask, type MaskEdit } from '#core/image/mask-edits';
import { fitMask, maskFromPicture, sameShape } from '#core/image/mask-from-picture';
import { copyRaster, crop, type Raster } from '#core/image/raster';
import { rejectPart, type Rejection } from '#core/image/rejection';
import { erasedPixels } from '#core/image/transparency';
import { InputError } from '#core/runtime/errors';
import { resizeRaster } from '#core/image/resize';

interface MaskFile extends Omit<ReadingOptions, 'photo'> {
  raster: Raster;
  /** The picture that it lies over. */
  over: Raster;
  name: string;
}

/** The flag travels to whichever thread gets the mask next, and spares it a look at every pixel. */
type CheckedMask = Mask & { isChecked: true };

/** Any picture as a mask, at the size of the picture that it lies over. */
export async function readMask({ raster, over, name, ...options }: MaskFile) {
  // A small copy of the photo may have been painted on.
  const mayBeScaledCopy = !sameSize(raster, over) && sameShape(raster, over) && hasDetail(raster);
  const photo = sameSize(raster, over) ? over : mayBeScaledCopy ? await resizeRaster(over, raster) : undefined;
  const { mask, understood } = interpretMask(raster, { ...options, photo });
  const fitted = fitMask(mask, over, name);
  const checked: CheckedMask = { ...fitted.mask, isChecked: true };
  return { mask: checked, notices: [...(understood ? [`${name} ${understood}`] : []), ...fitted.notices] };
}

/** Widens a heal's hole, or narrows it if `pixels` is negative. With no mask, the hole is the photo's transparency. */
export function growHole({ mask, photo, pixels }: { mask?: Raster; photo: Raster; pixels: number }): Mask {
  const hole = mask ? asMask(mask) : erasedPixels(photo);
  if (!hole) throw new InputError('There is no hole to grow. Give a mask, or a photo with transparent pixels.');
  const grown = editMask(hole, { kind: 'grow', pixels }).mask;
  if (pixels >= 0 || firstMarked(grown.samples, 0) >= 0) return grown;
  throw new InputError(`Narrowed by ${-pixels} pixels, the hole is gone. Narrow it by less.`);
}

/** Gives no mask when nothing is left marked. One that no longer fits its picture is begun anew. */
export function changeMask({ before, size, edit }: { before?: Raster; size: Size; edit: MaskEdit }) {
  const start = before && sameShape(before, size) ? fitMask(asMask(before), size, '').mask : createMask(size);
  const { mask, changed } = editMask(start, edit);
  return { mask: firstMarked(mask.samples, 0) < 0 ? undefined : mask, changed: start === before ? changed : undefined };
}

/** The middle of any picture, scaled to `size`, and marked where it is lighter than the middle of its range. */
export async function coverWithMask({ raster, size }: { raster: Raster; size: Size }): Promise<Mask> {
  const middle = crop(raster, middleOf(raster, size));
  const { samples } = await resizeRaster(convertFormat(middle, { channels: 1, depth: 8 }), size);
  let darkest = 255;
  let lightest = 0;
  for (const sample of samples) {
    darkest = Math.min(darkest, sample);
    lightest = Math.max(lightest, sample);
  }
  const mask = createMask(size);
  for (let i = 0; i < samples.length; i++) if (2 * samples[i] > darkest + lightest) mask.samples[i] = MARKED;
  return mask;
}

/** A mask of another size than the first belongs to another canvas, and adds nothing. */
export function uniteMasks([first, ...others]: Raster[]): Raster {
  const united = copyRaster(asMask(first));
  for (const { samples } of others.filter((other) => sameSize(first, other)).map(asMask)) {
    for (let at = firstMarked(samples, 0); at >= 0; at = firstMarked(samples, at + 1)) united.samples[at] = MARKED;
  }
  return united;
}

export function findMarked({ raster }: { raster: Raster }) {
  return maskBounds(asMask(raster));
}

export function findRejected({
  avoided,
  ...rejection
}: Omit<Rejection, 'avoided'> & { avoided?: { raster: Raster; at: Point } }) {
  return rejectPart({ ...rejection, avoided: avoided && { mask: asMask(avoided.raster), at: avoided.at } });
}

export function hasErased({ raster }: { raster: Raster }): boolean {
  return erasedPixels(raster) !== undefined;
}

export function markErased({ raster }: { raster: Raster }): Mask {
  const mask = erasedPixels(raster);
  if (!mask) throw new InputError('This picture has no transparent pixels.');
  return mask;
}

/** A mask that Mottle stored is used as it is. A file that the user put in its place is converted like any picture. */
export function asMask(raster: Raster): Mask {
  return 'isChecked' in raster || isPlainMask(raster) ? (raster as Mask) : maskFromPicture(raster);
}
