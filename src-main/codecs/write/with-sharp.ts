import type { Sharp } from 'sharp';
import type { Raster } from '#core/image/raster';
import { exifForSharp, type Location } from '../location';
import { loadSharp, spaceOf } from '../sharp';
import type { WriteOptions } from './options';
import { writeTiff } from './tiff';

/** An 8- or 16-bit raster as sharp's input, with its numbers and profile as they are. */
export async function toSharp(raster: Raster, location?: Location): Promise<Sharp> {
  const { samples, width, height, channels, profile } = raster;
  const options = { limitInputPixels: false, ignoreIcc: true };
  // Raw input cannot carry a profile.
  const image = profile
    ? loadSharp()(await writeTiff(raster, { compress: false }), options).keepIccProfile()
    : loadSharp()(samples, { ...options, raw: { width, height, channels } });
  if (location) image.withExif(exifForSharp(location));
  return image.toColourspace(spaceOf(raster));
}

export async function writeJpeg(raster: Raster, { quality = 92, location }: WriteOptions): Promise<Uint8Array> {
  // Chroma subsampling would smear the fine grain of a texture.
  return bytesOf((await toSharp(raster, location)).jpeg({ quality, chromaSubsampling: '4:4:4' }));
}

export async function writeWebp(raster: Raster, { quality, location }: WriteOptions): Promise<Uint8Array> {
  const options = quality === undefined ? { lossless: true, effort: 2 } : { quality, smartSubsample: true };
  return bytesOf((await toSharp(raster, location)).webp({ ...options, exact: true }));
}

export async function writeAvif(raster: Raster, { quality = 80, location }: WriteOptions): Promise<Uint8Array> {
  return bytesOf((await toSharp(raster, location)).avif({ quality, effort: 2, bitdepth: raster.depth === 8 ? 8 : 10 }));
}

export async function bytesOf(image: Sharp): Promise<Uint8Array> {
  return (await image.toUint8Array()).data;
}
