import { InputError } from '../runtime/errors';
import { formatSize, sameSize, type Size } from '../numeric/box';
import { createMask, MARKED, type Mask } from './mask';
import { colourChannels, hasAlpha, whiteOf, type Raster } from './raster';
import { alphaRange } from './transparency';

/**
 * The plain rule for reading a picture as a mask. If part of it is transparent, its opaque pixels are marked, whatever their colour.
 * Otherwise its bright pixels are. The threshold is half of the strongest mark, so a faint or coloured one counts.
 */
export function maskFromPicture(raster: Raster): Mask {
  const { samples, channels } = raster;
  const painted = hasAlpha(raster) && isCutOut(raster);
  const [first, last] = painted ? [channels - 1, channels - 1] : [0, colourChannels(raster) - 1];
  // Most masks contain white, and the built-in search finds it before the JIT would have compiled the loop below.
  let strongest = channels === 1 && samples.includes(whiteOf(raster)) ? whiteOf(raster) : 0;
  for (let c = first; c <= last && strongest < whiteOf(raster); c++) {
    for (let at = c; at < samples.length; at += channels) if (samples[at] > strongest) strongest = samples[at];
  }
  const mask = createMask(raster);
  const marks = mask.samples;
  const threshold = Math.min(strongest, whiteOf(raster)) / 2;
  for (let c = first; c <= last && strongest > 0; c++) {
    for (let i = 0, at = c; i < marks.length; i++, at += channels) if (samples[at] >= threshold) marks[i] = MARKED;
  }
  return mask;
}

/** The mask at the picture's size. One of the same shape is scaled, with a notice; any other is refused. */
export function fitMask(mask: Mask, picture: Size, name: string): { mask: Mask; notices: string[] } {
  if (sameSize(mask, picture)) return { mask, notices: [] };
  if (!sameShape(mask, picture)) {
    throw new InputError(
      `${name} is ${formatSize(mask)}, but the picture is ${formatSize(picture)}. Use a mask of the same shape.`,
    );
  }
  const scaled = createMask(picture);
  const [scaleX, scaleY] = [mask.width / picture.width, mask.height / picture.height];
  for (let y = 0; y < picture.height; y++) {
    const row = Math.floor((y + 0.5) * scaleY) * mask.width;
    for (let x = 0; x < picture.width; x++) {
      scaled.samples[y * picture.width + x] = mask.samples[row + Math.floor((x + 0.5) * scaleX)];
    }
  }
  return { mask: scaled, notices: [`${name} was scaled from ${formatSize(mask)} to ${formatSize(picture)}.`] };
}

/** Whether the smaller could be a scaled copy of the larger, given that a copy's sides are rounded. */
export function sameShape(a: Size, b: Size): boolean {
  if (a.width === b.width || a.height === b.height) return sameSize(a, b);
  const [small, large] = a.width < b.width ? [a, b] : [b, a];
  const mismatch = Math.abs(small.width * large.height - small.height * large.width);
  return small.height < large.height && mismatch < Math.max(large.width, large.height);
}

export function isCutOut(raster: Raster): boolean {
  const { lowest, highest } = alphaRange(raster);
  return lowest <= highest / 2;
}
