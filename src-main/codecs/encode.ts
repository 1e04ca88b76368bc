import { formatSize } from '#core/numeric/box';
import { MAX_SIDE } from '#core/image/limits';
import type { Raster } from '#core/image/raster';
import { InputError, messageOf, UsageError } from '#core/runtime/errors';
import type { ExportFormat } from './formats';
import { fitTo, type FormatLimits } from './write/fit';
import type { WriteOptions } from './write/options';
import { writePng } from './write/png';
import { writeTga } from './write/tga';
import { writeTiff } from './write/tiff';
import { writeAvif, writeJpeg, writeWebp } from './write/with-sharp';

export type { WriteOptions };

interface Writer extends FormatLimits {
  maxSide: number;
  write(raster: Raster, options: WriteOptions): Uint8Array | Promise<Uint8Array>;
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
};

/** Writes the pixels, their profile and, if given, a location. There is a notice for each thing the format loses. */
export async function encodePicture(
  raster: Raster,
  format: ExportFormat,
  { quality, location }: WriteOptions = {},
): Promise<{ bytes: Uint8Array; notices: string[] }> {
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
  const fitted = await fitTo(raster, writer);
  if (location && format === 'tga') fitted.notices.push('TGA cannot hold a location, so it was left out.');
  try {
    return { bytes: await writer.write(fitted.raster, { quality, location }), notices: fitted.notices };
  } catch (cause) {
    const failure = `The picture, ${formatSize(raster)}, could not be written as ${writer.title} (${messageOf(cause)}).`;
    throw new InputError(`${failure} Choose another format or a smaller size.`, { cause });
  }
}
