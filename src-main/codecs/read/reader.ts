import type { Size } from '#core/numeric/box';
import { checkSize } from '#core/image/limits';
import type { Raster } from '#core/image/raster';
import { InputError } from '#core/runtime/errors';

export interface InputFile {
  bytes: Buffer;
  name: string;
  /** Takes the rest of a sentence that starts with the file's name. */
  notify(notice: string): void;
  /** Names a part of the file that is not in the picture, as in "2 more pages". */
  leaveUnread(part: string): void;
  /** It is a project's own copy. Earlier releases imported a raw file as its thumbnail, and their steps build on that. */
  isStored?: boolean;
}

/** An InputError is shown as it is. Any other error means damage, and its message gives the cause. */
export type Reader = (source: InputFile) => Raster | Promise<Raster>;

/** Refuses an empty or oversized picture. Call it before allocating. */
export function checkHeaderSize({ width, height }: Size, { name }: InputFile): Size {
  if (!(width > 0 && height > 0)) throw new Error('it has no pixels');
  checkSize({ width, height }, name);
  return { width, height };
}

/** For a valid file of a kind that cannot be read. */
export function unsupported({ name }: Pick<InputFile, 'name'>, kind: string, remedy = 'Export it as PNG or TIFF.') {
  return new InputError(`${name} is ${kind}, which Mottle cannot read. ${remedy}`);
}

/** For a file of `count` pictures, of which one is read. */
export function noteOtherPictures(count: number, source: InputFile, noun = 'picture'): void {
  if (count < 2) return;
  source.notify(`has ${count} ${noun}s. Only the ${noun === 'picture' ? 'main one' : 'first'} was read.`);
  source.leaveUnread(`${count - 1} more ${noun}${count > 2 ? 's' : ''}`);
}

/** For channels that are neither colour nor transparency, such as a saved selection or a scanner's infrared. */
export function noteExtraChannels(count: number, source: InputFile): void {
  if (count < 1) return;
  const [what, verb] = count > 1 ? [`${count} extra channels`, 'are'] : ['an extra channel', 'is'];
  source.notify(`has ${what} that ${verb} not marked as transparency, and ${verb} left out.`);
  source.leaveUnread(what);
}
