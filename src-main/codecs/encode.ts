import { formatSize, sameSize } from '#core/numeric/box';
import { MAX_SIDE } from '#core/image/limits';
import type { Raster } from '#core/image/raster';
import { InputError, messageOf, UsageError } from '#core/runtime/errors';
import type { ExportFormat } from './formats';
import { convertProfile } from './profiles';
import { fitTo, type FormatLimits } from './write/fit';
import type { WriteOptions, WriterOptions } from './write/options';
import { writePng } from './write/png';
import { writeTga } from './write/tga';
import { writeTiff } from './write/tiff';
import { JPEG_QUALITY, writeAvif, writeJpeg, writeWebp } from './write/with-sharp';

export type { WriteOptions };

interface Writer extends FormatLimits {
  maxSide: number;
  write(raster: Raster, options: WriterOptions): Uint8Array | Promise<Uint8Array>;
}

const WRITERS: Record<ExportFormat, Writer> = {
  png: { title: 'PNG', bits: 16, channels: [1, 2, 3, 4], profiles: true, maxSide: MAX_SIDE, write: writePng },
  tiff: {
    title: 'TIFF',
    bits: 32,
    channels: [1, 2, 3, 4],
    profiles: true,
    maxSide: MAX_SIDE,
    write: writeTiff,
  },
  jpeg: { title: 'JPEG', bits: 8, channels: [1, 3], profiles: true, maxSide: 65_500, write: writeJpeg },
  webp: { title: 'WebP', bits: 8, channels: [3, 4], profiles: true, maxSide: 16_383, write: writeWebp },
  avif: { title: 'AVIF', bits: 10, channels: [3, 4], profiles: true, maxSide: 16_384, write: writeAvif },
  tga: { title: 'TGA', bits: 8, channels: [1, 3, 4], profiles: false, maxSide: 65_535, write: writeTga },
  exr: {
    title: 'EXR',
    bits: 32,
    channels: [1, 2, 3, 4],
    profiles: false,
    linear: 'any',
    maxSide: MAX_SIDE,
    write: async (raster, options) => (await import('./write/exr')).writeExr(raster, options),
  },
  hdr: {
    title: 'Radiance HDR',
    bits: 32,
    channels: [3],
    profiles: false,
    linear: 'srgb',
    unsigned: true,
    maxSide: MAX_SIDE,
    write: async (raster, options) => (await import('./write/radiance')).writeRadiance(raster, options),
  },
};

const LOCATION_NOTICES = {
  kept: 'The file still says where the photo was taken, as it was edited in place. One under another name would not.',
  'left out': 'Where the photo was taken is left out. A new file says that only if you ask to keep the location.',
};

/** Writes the pixels, their profile and the original's metadata. There is a notice for each thing that is lost. */
export async function encodePicture(
  raster: Raster,
  format: ExportFormat,
  options: WriteOptions = {},
): Promise<{ bytes: Uint8Array; notices: string[] }> {
  const { quality, srgb, isData } = options;
  const writer = WRITERS[format];
  if (quality !== undefined && !(Number.isInteger(quality) && quality >= 1 && quality <= 100)) {
    throw new UsageError(`The quality is ${quality}. Give a whole number from 1 to 100.`);
  }
  if (Math.max(raster.width, raster.height) > writer.maxSide) {
    throw new InputError(
      `The picture is ${formatSize(raster)}, and ${writer.title} holds at most ${writer.maxSide} pixels a side. ` +
        'Choose PNG or TIFF, or a smaller size.',
    );
  }
  const fitted = await fitTo(srgb && !isData ? await convertProfile(raster, undefined) : raster, { ...writer, isData });
  const converted = raster.profile ? !fitted.raster.profile : Boolean(srgb && !isData);
  const inherited = await inherit(options, raster, format, converted, fitted.notices);
  try {
    return { bytes: await writer.write(fitted.raster, { quality, ...inherited }), notices: fitted.notices };
  } catch (cause) {
    const failure = `The picture, ${formatSize(raster)}, could not be written as ${writer.title} (${messageOf(cause)}).`;
    throw new InputError(`${failure} Choose another format or a smaller size.`, { cause });
  }
}

/** What the new file takes from the original: its metadata, and a JPEG's quality. */
async function inherit(
  options: WriteOptions,
  { width, height }: Raster,
  format: ExportFormat,
  converted: boolean,
  notices: string[],
): Promise<WriterOptions> {
  const { original, keepLocation } = options;
  if (!original) return {};
  const { carryMetadata, compressionOf } = await import('./metadata/carry');
  const { metadata, lost, location } = await carryMetadata(original, { width, height, format, converted }, options);
  if (lost.length > 0)
    notices.push(
      `The original holds more than this ${WRITERS[format].title} file can keep. Left out: ${lost.join(', ')}.`,
    );
  if (keepLocation && !location) notices.push('The original has no location to keep.');
  if (!keepLocation && location) notices.push(LOCATION_NOTICES[location]);
  const before = format === 'jpeg' && options.quality === undefined && compressionOf(original);
  if (!before) return { metadata };
  // The same table on the same blocks adds almost no error. Any other adds its own, so it should not be coarse.
  return before.isExact && sameSize(original, { width, height })
    ? { metadata, quality: before.quality, subsample: before.isSubsampled }
    : { metadata, quality: Math.max(JPEG_QUALITY, before.quality) };
}
