import { convertFormat } from '#core/image/colour';
import type { Raster } from '#core/image/raster';
import { InputError } from '#core/work/errors';
import type { ExportFormat } from './formats';
import { toSharp } from './raw';

export async function encodePicture(
  raster: Raster,
  format: ExportFormat,
  { quality }: { quality?: number } = {},
): Promise<{ bytes: Uint8Array; notices: string[] }> {
  if (format === 'tga') throw new InputError('TGA cannot be written yet. Choose PNG.');
  const deep = raster.depth > 8 && (format === 'png' || format === 'tiff');
  const spaces = raster.channels < 3 ? ['b-w', 'grey16'] : ['srgb', 'rgb16'];
  const image = toSharp(convertFormat(raster, { channels: raster.channels, depth: deep ? 16 : 8 }));
  image.toColourspace(spaces[Number(deep)]);
  if (format === 'png') image.png({ compressionLevel: 3 });
  else if (format === 'tiff') image.tiff({ compression: 'deflate' });
  else image.toFormat(format, { quality, lossless: format === 'webp' && quality === undefined });
  return { bytes: (await image.toUint8Array()).data, notices: [] };
}
