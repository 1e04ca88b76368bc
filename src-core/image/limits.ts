import { InputError } from '../runtime/errors';
import { formatSize, type Size } from '../numeric/box';

/** The largest picture. As 16-bit RGBA it takes 1 GiB, half of what one allocation may take under Electron. */
export const MAX_PIXELS = 2 ** 27;
export const MAX_SIDE = 65_500;

/** The longest side of a picture that is grown or mixed. */
export const MAX_RESULT_SIDE = 8192;

/** Call it before allocating. `what` starts the sentence: a file name, or "The extended picture". */
export function checkSize(size: Size, what: string): void {
  if (size.width * size.height <= MAX_PIXELS && Math.max(size.width, size.height) <= MAX_SIDE) return;
  throw new InputError(
    `${what} is ${formatSize(size)}, over the limit of ${Math.floor(MAX_PIXELS / 1e6)} megapixels ` +
      `and ${MAX_SIDE} pixels a side. Make it smaller.`,
  );
}

/** In pixels, either way. */
export const MAX_MASK_GROWTH = 1000;
