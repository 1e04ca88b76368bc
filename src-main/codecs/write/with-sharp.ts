import type { Sharp } from 'sharp';
import type { Raster } from '#core/image/raster';
import { loadSharp, spaceOf } from '../sharp';
import type { WriterOptions } from './options';
import { writePng } from './png';
import { writeTiff } from './tiff';

/** An 8- or 16-bit raster as sharp's input, with its numbers and profile as they are. */
export async function toSharp(raster: Raster): Promise<Sharp> {
  const { samples, width, height, channels, profile } = raster;
  const options = { limitInputPixels: false, ignoreIcc: true };
  // Raw input cannot carry a profile.
  const image = profile
    ? loadSharp()(await writeTiff(raster, { compress: false }), options).keepIccProfile()
    : loadSharp()(samples, { ...options, raw: { width, height, channels } });
  return image.toColourspace(spaceOf(raster));
}

export const JPEG_QUALITY = 92;

export async function writeJpeg(raster: Raster, options: WriterOptions): Promise<Uint8Array> {
  const { quality = JPEG_QUALITY, subsample, metadata } = options;
  // Chroma subsampling would smear the fine grain of a texture.
  const chromaSubsampling = subsample ? '4:2:0' : '4:4:4';
  const bytes = await bytesOf((await toSharp(raster)).jpeg({ quality, chromaSubsampling }));
  return metadata ? (await import('../metadata/jpeg')).addJpegMetadata(bytes, metadata) : bytes;
}

export async function writeWebp(raster: Raster, { quality, metadata }: WriterOptions): Promise<Uint8Array> {
  const options = quality === undefined ? { lossless: true, effort: 2 } : { quality, smartSubsample: true };
  const bytes = await bytesOf((await toSharp(raster)).webp({ ...options, exact: true }));
  return metadata ? (await import('../metadata/webp')).addWebpMetadata(bytes, raster, metadata) : bytes;
}

export async function writeAvif(raster: Raster, { quality = 80, metadata }: WriterOptions): Promise<Uint8Array> {
  const { exif, xmp, resolution = { x: 72, y: 72 } } = metadata ?? {};
  const image = exif ? await toSharpWithExif(raster, { exif, resolution }) : await toSharp(raster);
  if (xmp) image.withXmp(xmp);
  return bytesOf(image.avif({ quality, effort: 2, bitdepth: raster.depth === 8 ? 8 : 10 }));
}

/** sharp takes Exif data whole only from its input file. */
async function toSharpWithExif(raster: Raster, metadata: WriterOptions['metadata']): Promise<Sharp> {
  const image = loadSharp()(await writePng(raster, { metadata }), { limitInputPixels: false, ignoreIcc: true });
  return image.keepIccProfile().keepExif().toColourspace(spaceOf(raster));
}

export async function bytesOf(image: Sharp): Promise<Uint8Array> {
  return (await image.toUint8Array()).data;
}
