import { intersect, sameSize, wholeOf, type Box, type Point, type Size } from '#core/numeric/box';
import type { Wrap } from '#core/numeric/edges';
import { convertFormat } from '#core/image/colour';
import { colourChannels, copyRaster, crop, paste, type Raster } from '#core/image/raster';
import { InputError } from '#core/runtime/errors';
import { decodePicture } from '../../codecs/decode';
import { encodePicture, type WriteOptions } from '../../codecs/encode';
import type { ExportFormat } from '../../codecs/formats';
import type { MetadataChoice } from '../../codecs/write/options';
import { resizeRaster } from '#core/image/resize';
import { encodeStored, storedExtension } from '../../codecs/stored';

export interface Encoding extends WriteOptions {
  format: ExportFormat;
  size?: Size;
  /** Scale it as a picture that tiles. */
  wrap?: Wrap;
}

export function decode({ bytes, name, isStored }: { bytes: Uint8Array; name: string; isStored?: boolean }) {
  return decodePicture(bytes, name, { isStored });
}

export async function findLosses({
  bytes,
  format,
  ...choice
}: MetadataChoice & { bytes: Uint8Array; format: ExportFormat }) {
  return (await import('../../codecs/losses')).findLosses(bytes, format, choice);
}

export async function encode({ raster, format, size, wrap, ...options }: Encoding & { raster: Raster }) {
  if (size) raster = await resize({ raster, size, wrap });
  return encodePicture(raster, format, options);
}

export function resize({ raster, size, wrap }: { raster: Raster; size: Size; wrap?: Wrap }) {
  return sameSize(size, raster) ? raster : resizeRaster(raster, size, { wrap });
}

export async function zip(files: Record<string, Uint8Array>): Promise<Uint8Array> {
  const { zipSync } = await import('fflate');
  // Pictures are compressed already.
  return zipSync(files, { level: 0 });
}

export async function animate(input: { frames: Raster[]; format: 'webp' | 'gif'; framesPerSecond: number }) {
  const { encodeAnimation } = await import('../../codecs/animation');
  return encodeAnimation(input.frames, input.format, input);
}

export function encodeForProject({ raster, part }: { raster: Raster; part?: Box }) {
  return encodeStored(part ? crop(raster, part) : raster);
}

/** A file name made from the content: all of the raster, or one part of it and the file that it lies over. */
export async function fingerprint({ raster, delta }: { raster: Raster; delta?: { over: string; part: Box } }) {
  // Most commands never need it, and it is slow to load.
  const { createHash } = await import('node:crypto');
  const place = delta && [delta.over, delta.part.x, delta.part.y];
  const { width, height, channels, depth, samples, profile } = delta ? crop(raster, delta.part) : raster;
  const digest = createHash('sha256')
    .update(JSON.stringify([width, height, channels, depth, place]))
    .update(profile ?? '')
    .update(samples)
    .digest('hex');
  return `${digest.slice(0, 24)}.${storedExtension(raster)}`;
}

/** Rebuilds a result that is stored as deltas, by pasting them over a copy of their base, oldest first. */
export function applyDeltas({ base, deltas }: { base: Raster; deltas: { raster: Raster; at: Point; name: string }[] }) {
  const result = copyRaster(base);
  for (const { raster, at, name } of deltas) {
    const inside = intersect({ ...wholeOf(raster), x: at.x, y: at.y }, wholeOf(base));
    const isAlike = colourChannels(raster) === colourChannels(base) && raster.depth === base.depth;
    if (!inside || !sameSize(inside, raster) || !isAlike || raster.channels < base.channels) {
      throw new InputError(`${name} does not fit the picture that it lies over. Redraw its step.`);
    }
    // An earlier release took any extra channel of an input for alpha, so its deltas may have one more than their base.
    paste(result, convertFormat(raster, base), at);
  }
  return result;
}
