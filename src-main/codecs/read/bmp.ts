import { decode } from 'bmp-ts';
import type { Channels } from '#core/image/raster';
import { checkedSlice } from '../bytes';
import { replicateBits, toRaster } from './pixels';
import { checkHeaderSize, unsupported, type Reader } from './reader';

const INFO_AT = 14;
const MASKS_AT = 54;
const DEFAULT_MASKS: Record<number, number[] | undefined> = { 16: [0x7c00, 0x3e0, 0x1f], 32: [0xff0000, 0xff00, 0xff] };
const Compression = { NONE: 0, RLE8: 1, RLE4: 2, MASKS: 3, ALPHA_MASKS: 6 };

export const read: Reader = (source) => {
  const bytes = Buffer.from(source.bytes);
  const infoLength = bytes.readUInt32LE(INFO_AT);
  if (infoLength < 40 || infoLength === 64) throw unsupported(source, 'an OS/2 bitmap');
  const size = checkHeaderSize({ width: bytes.readInt32LE(18), height: Math.abs(bytes.readInt32LE(22)) }, source);
  const bitsPerPixel = bytes.readUInt16LE(28);
  const compression = bytes.readUInt32LE(30);
  if (!Object.values(Compression).includes(compression)) throw unsupported(source, 'a BMP with a rare compression');
  // bmp-ts ignores runs that are cut short, and trusts masks that the header says are unused.
  const isRle = compression === Compression.RLE8 || compression === Compression.RLE4;
  if (isRle) checkedSlice(bytes, bytes.readUInt32LE(10), bytes.readUInt32LE(34));
  if (infoLength > 40 && compression === Compression.NONE) {
    DEFAULT_MASKS[bitsPerPixel]?.forEach((mask, i) => bytes.writeUInt32LE(mask, MASKS_AT + 4 * i));
  }
  const { data, palette } = decode(bytes, { toRGBA: true, maxResolutionInMP: Infinity });
  const pixels = { ...size, channels: 4, samples: data };
  const masks =
    bitsPerPixel === 16 || bitsPerPixel === 32 ? readMasks(bytes, infoLength, compression, bitsPerPixel) : [];
  for (const [channel, mask] of masks.entries()) if (mask) replicateBits(pixels, countSetBits(mask), channel);
  // Many programs declare an alpha channel and leave it at zero.
  const hasAlpha = !!masks[3] && data.some((value, i) => i % 4 === 3 && value > 0);
  const isGrey = bitsPerPixel <= 8 && palette.every(({ red, green, blue }) => red === green && green === blue);
  const channels = (isGrey ? 1 : 3 + Number(hasAlpha)) as Channels;
  return toRaster(pixels, { channels, depth: 8, profile: readProfile(bytes, infoLength) });
};

function countSetBits(mask: number): number {
  return mask.toString(2).replaceAll('0', '').length;
}

function readMasks(bytes: Buffer, infoLength: number, compression: number, bitsPerPixel: number): number[] {
  if (infoLength === 40 && compression === Compression.NONE) return DEFAULT_MASKS[bitsPerPixel]!;
  const length = infoLength > 52 || compression === Compression.ALPHA_MASKS ? 4 : 3;
  return Array.from({ length }, (_, i) => bytes.readUInt32LE(MASKS_AT + 4 * i));
}

function readProfile(bytes: Buffer, infoLength: number): Uint8Array | undefined {
  const info = bytes.subarray(INFO_AT);
  const isEmbedded = infoLength >= 124 && info.toString('latin1', 56, 60) === 'DEBM';
  return isEmbedded ? checkedSlice(info, info.readUInt32LE(112), info.readUInt32LE(116)) : undefined;
}
