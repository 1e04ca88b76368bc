import type { Size } from '#core/numeric/box';
import { checkSize } from '#core/image/limits';
import type { Raster } from '#core/image/raster';
import { InputError } from '#core/runtime/errors';

export interface InputFile {
  bytes: Buffer;
  name: string;
  /** Takes the rest of a sentence that starts with the file's name. */
  notify(notice: string): void;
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
