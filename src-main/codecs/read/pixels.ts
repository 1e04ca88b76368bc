import type { Sharp } from 'sharp';
import type { Size } from '#core/numeric/box';
import { createRaster, hasAlpha, whiteOf } from '#core/image/raster';
import type { BitDepth, PixelFormat, Raster, Samples } from '#core/image/raster';

/** A decoder's own interleaved output. Alpha is the second of two channels, or else the fourth. */
export interface DecodedPixels extends Size {
  channels: number;
  samples: Samples | Uint8ClampedArray;
}

const SAMPLE_TYPES = { 8: 'uchar', 16: 'ushort', 32: 'float' } as const;
const ARRAY_TYPES = { 8: Uint8Array, 16: Uint16Array, 32: Float32Array };

export async function pixelsOf(image: Sharp, depth: BitDepth): Promise<DecodedPixels> {
  const { data, info } = await image.raw({ depth: SAMPLE_TYPES[depth] }).toUint8Array();
  const { width, height } = info;
  const samples = new ARRAY_TYPES[depth](data.buffer as ArrayBuffer, data.byteOffset, (8 * data.length) / depth);
  // sharp's own count is wrong for 8-bit Lab.
  return { width, height, channels: samples.length / (width * height), samples };
}

/** Copies the channels that `format` has: for grey, the first. */
export function toRaster(pixels: DecodedPixels, format: PixelFormat & Pick<Raster, 'profile'>, alphaAt = 3): Raster {
  const raster = createRaster(pixels, { ...format, profile: format.profile && new Uint8Array(format.profile) });
  const { samples: source, channels: from } = pixels;
  const { samples: target, channels: to } = raster;
  if (from === to) target.set(source);
  else {
    for (let c = 0; c < to; c++) {
      const first = hasAlpha(format) && c === to - 1 ? Math.min(alphaAt, from - 1) : c;
      for (let i = first, o = c; o < target.length; i += from, o += to) target[o] = source[i];
    }
  }
  return raster;
}

/** Bit replication: repeats each sample's top `bits` bits below them, so that the largest value becomes white. */
export function replicateBits({ samples, channels }: DecodedPixels, bits: number, channel?: number): void {
  const step = channel === undefined ? 1 : channels;
  const depth = 8 * samples.BYTES_PER_ELEMENT;
  for (let i = channel ?? 0; i < samples.length; i += step) {
    for (let filled = bits; filled < depth; filled *= 2) samples[i] |= samples[i] >> filled;
  }
}

/** Makes colours that were multiplied by alpha straight, in place. */
export function unpremultiply(raster: Raster): void {
  const { samples, channels, depth } = raster;
  const white = whiteOf(raster);
  for (let i = 0, alpha = channels - 1; i < samples.length; i += channels, alpha += channels) {
    if (!(samples[alpha] > 0 && samples[alpha] < white)) continue;
    for (let c = i; c < alpha; c++) {
      const straight = (samples[c] * white) / samples[alpha];
      samples[c] = depth === 32 ? straight : Math.min(white, straight + 0.5);
    }
  }
}
