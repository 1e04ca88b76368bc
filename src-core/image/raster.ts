import { sharedArray } from '../runtime/shared-memory';
import type { Box, Point, Size } from '../numeric/box';

export type Samples = Uint8Array | Uint16Array | Float32Array;

/** Bits per sample. 32 is floating point, with white at 1 and the same transfer curve as the integer depths. */
export type BitDepth = 8 | 16 | 32;

/** Grey, grey and alpha, RGB, RGBA. Alpha is never premultiplied. */
export type Channels = 1 | 2 | 3 | 4;

export interface PixelFormat {
  channels: Channels;
  depth: BitDepth;
}

/** Interleaved samples, row by row from the top. Only the code that creates a raster may change it. */
export interface Raster extends Size, PixelFormat {
  samples: Samples;
  /** The ICC profile that gives the numbers their colours. Without one they are sRGB, or data. */
  profile?: Uint8Array;
  /** The colour table of the indexed file that it comes from, packed as in `indexed.ts`. An edit may have left it behind. */
  palette?: readonly number[];
}

const ARRAY_TYPES = { 8: Uint8Array, 16: Uint16Array, 32: Float32Array };
const WHITE = { 8: 255, 16: 65535, 32: 1 };

/** A black, transparent raster in shared memory. Passing a raster as `format` takes over its profile and palette too. */
export function createRaster(
  { width, height }: Size,
  format: PixelFormat & Pick<Raster, 'profile' | 'palette'>,
): Raster {
  const { channels, depth, profile, palette } = format;
  const samples = sharedArray<Samples>(ARRAY_TYPES[depth], width * height * channels);
  return { width, height, channels, depth, samples, ...(profile && { profile }), ...(palette && { palette }) };
}

/** The sample value of white, and of full opacity. */
export function whiteOf({ depth }: PixelFormat): number {
  return WHITE[depth];
}

export function hasAlpha({ channels }: PixelFormat): boolean {
  return channels % 2 === 0;
}

export function colourChannels({ channels }: PixelFormat): 1 | 3 {
  return channels < 3 ? 1 : 3;
}

export function copyRaster(raster: Raster): Raster {
  const copy = createRaster(raster, raster);
  copy.samples.set(raster.samples);
  return copy;
}

/** `box` must lie inside the raster. */
export function crop(raster: Raster, box: Box): Raster {
  const part = createRaster(box, raster);
  const rowLength = box.width * raster.channels;
  for (let y = 0; y < box.height; y++) {
    const start = ((box.y + y) * raster.width + box.x) * raster.channels;
    part.samples.set(raster.samples.subarray(start, start + rowLength), y * rowLength);
  }
  return part;
}

/** Writes `part`, which has the target's format and fits inside it, with its top left at `at`. */
export function paste(target: Raster, part: Raster, at: Point): void {
  const rowLength = part.width * part.channels;
  for (let y = 0; y < part.height; y++) {
    const row = part.samples.subarray(y * rowLength, (y + 1) * rowLength);
    target.samples.set(row, ((at.y + y) * target.width + at.x) * target.channels);
  }
}
