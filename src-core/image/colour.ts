import { sharedArray } from '../runtime/shared-memory';
import { colourChannels, createRaster, hasAlpha, whiteOf } from './raster';
import type { Channels, BitDepth, PixelFormat, Raster } from './raster';

/** The Y of YCbCr (ITU-R BT.601). */
export function luma(red: number, green: number, blue: number): number {
  return 0.299 * red + 0.587 * green + 0.114 * blue;
}

/** The luma of each pixel, with white at 1. The samples are taken as they are, not made linear. */
export function luminance(raster: Raster): Float32Array {
  const { samples, channels } = raster;
  const values = sharedArray(Float32Array, raster.width * raster.height);
  const scale = 1 / whiteOf(raster);
  for (let i = 0, at = 0; i < values.length; i++, at += channels) {
    values[i] = scale * (channels < 3 ? samples[at] : luma(samples[at], samples[at + 1], samples[at + 2]));
  }
  return values;
}

/** The narrowest format that holds all of these without loss. */
export function commonFormat(formats: readonly PixelFormat[]): PixelFormat {
  const colours = Math.max(...formats.map(colourChannels));
  return {
    channels: (colours + Number(formats.some(hasAlpha))) as Channels,
    depth: Math.max(...formats.map(({ depth }) => depth)) as BitDepth,
  };
}

/** The raster in another format, or itself if it has that format. Alpha is dropped or made opaque, never blended. */
export function convertFormat(raster: Raster, { channels, depth }: PixelFormat): Raster {
  if (raster.channels === channels && raster.depth === depth) return raster;
  const from = colourChannels(raster);
  const to = colourChannels({ channels, depth });
  // A profile describes either grey or RGB, and cannot follow from one to the other.
  const result = createRaster(raster, { channels, depth, profile: from === to ? raster.profile : undefined });
  const white = whiteOf(result);
  const scale = white / whiteOf(raster);
  // An integer array truncates what is stored in it, so adding 0.5 rounds.
  const quantise =
    depth === 32 ? (value: number) => value : (value: number) => Math.min(white, Math.max(0, value + 0.5));
  const source = raster.samples;
  const target = result.samples;
  const readsAlpha = hasAlpha(raster);
  const writesAlpha = hasAlpha(result);
  for (let i = 0, o = 0; i < source.length; i += raster.channels, o += channels) {
    if (from > to) target[o] = quantise(scale * luma(source[i], source[i + 1], source[i + 2]));
    else for (let c = 0; c < to; c++) target[o + c] = quantise(scale * source[from === 1 ? i : i + c]);
    if (writesAlpha) target[o + to] = readsAlpha ? quantise(scale * source[i + from]) : white;
  }
  return result;
}
