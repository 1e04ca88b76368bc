import { intersect, sameSize, wholeOf, type Box, type Point, type Size } from '#core/numeric/box';
import type { Wrap } from '#core/numeric/edges';
import { copyRaster, crop, paste, type Raster } from '#core/image/raster';
import { InputError } from '#core/runtime/errors';
import { decodePicture } from '../../codecs/decode';
import { encodePicture, type WriteOptions } from '../../codecs/encode';
import type { ExportFormat } from '../../codecs/formats';
import { readLocation } from '../../codecs/location';
import { convertProfile } from '../../codecs/profiles';
import { resizeRaster } from '#core/image/resize';
import { encodeStored, storedExtension } from '../../codecs/stored';

export interface Encoding extends WriteOptions {
  format: ExportFormat;
  /** Convert the colours to sRGB, where otherwise the profile is kept. */
  srgb?: boolean;
  size?: Size;
  /** Scale it as a picture that tiles. */
  wrap?: Wrap;
}

export function decode({ bytes, name }: { bytes: Uint8Array; name: string }) {
  return decodePicture(bytes, name);
}

/** The GPS position in a photo's metadata. */
export function locate({ bytes }: { bytes: Uint8Array }) {
  return readLocation(bytes);
}

export async function encode({ raster, format, srgb, size, wrap, ...options }: Encoding & { raster: Raster }) {
  if (size) raster = await resize({ raster, size, wrap });
  return encodePicture(srgb ? await convertProfile(raster, undefined) : raster, format, options);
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
    if (!inside || !sameSize(inside, raster) || raster.channels !== base.channels || raster.depth !== base.depth) {
      throw new InputError(`${name} does not fit the picture that it lies over. Redraw its step.`);
    }
    paste(result, raster, at);
  }
  return result;
}
