import type { Channels } from '#core/image/raster';
import { ENDS_EARLY, take } from '../bytes';
import { toRaster } from './pixels';
import { admit, type Reader } from './reader';

const HEADER_BYTES = 18;
const Type = { PALETTE: 1, GREY: 3, PACKED: 8 };
const Descriptor = { ALPHA_BITS: 15, FROM_RIGHT: 16, FROM_TOP: 32 };

/** Turns the stored pixel at `at` into RGBA in one little-endian word. */
type Unpack = (data: Buffer, at: number) => number;

const OPAQUE = 0xff000000;
const widen = (five: number) => ((five & 31) << 3) | ((five & 31) >> 2);
const bgr: Unpack = (data, at) => data[at + 2] | (data[at + 1] << 8) | (data[at] << 16);
const highColour: Unpack = (data, at) => {
  const word = data.readUInt16LE(at);
  return widen(word >> 10) | (widen(word >> 5) << 8) | (widen(word) << 16) | (word >> 15 ? OPAQUE : 0);
};

const COLOURS: Record<number, Unpack | undefined> = {
  15: highColour,
  16: highColour,
  24: bgr,
  32: (data, at) => bgr(data, at) | (data[at + 3] << 24),
};
const GREYS: typeof COLOURS = { 8: (data, at) => data[at], 16: (data, at) => data[at] | (data[at + 1] << 24) };

export const read: Reader = (source) => {
  const { bytes } = source;
  const header = take(bytes, 0, HEADER_BYTES);
  const { width, height } = admit({ width: header.readUInt16LE(12), height: header.readUInt16LE(14) }, source);
  const [type, bits, descriptor] = [header[2] & ~Type.PACKED, header[16], header[17]];
  const paletteAt = HEADER_BYTES + header[0];
  const palette = take(bytes, paletteAt, header[1] * header.readUInt16LE(5) * bytesFor(header[7]));
  const unpack =
    type === Type.PALETTE ? throughPalette(header, palette) : unpacker(type === Type.GREY ? GREYS : COLOURS, bits);
  const [stored, step] = [bytes.subarray(paletteAt + palette.length), bytesFor(bits)];
  const length = width * height * step;
  const data = header[2] & Type.PACKED ? expandRuns(stored, length, step) : take(stored, 0, length);

  const pixels = new Int32Array(width * height);
  let seen = 0;
  for (let row = 0, at = 0; row < height; row++) {
    const y = descriptor & Descriptor.FROM_TOP ? row : height - 1 - row;
    const line = pixels.subarray(y * width, (y + 1) * width);
    for (let x = 0; x < width; x++, at += step) seen |= line[x] = unpack(data, at);
    if (descriptor & Descriptor.FROM_RIGHT) line.reverse();
  }
  // Writers are careless with the count of alpha bits. A whole byte is alpha if declared or used, one bit only if both.
  const [isDeclared, isUsed] = [(descriptor & Descriptor.ALPHA_BITS) > 0, (seen & OPAQUE) !== 0];
  const colourBits = type === Type.PALETTE ? header[7] : bits;
  const hasAlphaByte = colourBits === (type === Type.GREY ? 16 : 32);
  const hasAlpha = hasAlphaByte ? isDeclared || isUsed : isDeclared && isUsed;
  const channels = ((type === Type.GREY ? 1 : 3) + Number(hasAlpha)) as Channels;
  return toRaster({ width, height, channels: 4, samples: new Uint8Array(pixels.buffer) }, { channels, depth: 8 });
};

function bytesFor(bits: number): number {
  return Math.ceil(bits / 8);
}

function unpacker(choices: typeof COLOURS, bits: number): Unpack {
  const unpack = choices[bits];
  if (!unpack) throw new Error(`its pixels cannot have ${bits} bits`);
  return unpack;
}

function throughPalette(header: Buffer, palette: Buffer): Unpack {
  const [first, entryBytes, indexBytes] = [header.readUInt16LE(3), bytesFor(header[7]), bytesFor(header[16])];
  const unpack = unpacker(COLOURS, header[7]);
  return (data, at) => {
    const entry = (data.readUIntLE(at, indexBytes) - first) * entryBytes;
    if (entry < 0 || entry >= palette.length) throw new Error('a pixel lies outside its palette');
    return unpack(palette, entry);
  };
}

/** Each packet is a count, then that many pixels, or with the count's top bit set one pixel to repeat. */
function expandRuns(packets: Buffer, length: number, step: number): Buffer {
  const data = Buffer.alloc(length);
  for (let at = 0, filled = 0; filled < length;) {
    const count = packets.readUInt8(at++);
    const end = Math.min(length, filled + ((count & 127) + 1) * step);
    const next = at + (count & 128 ? step : end - filled);
    if (next > packets.length) throw new Error(ENDS_EARLY);
    for (let i = at; filled < end; i = i + 1 < next ? i + 1 : at) data[filled++] = packets[i];
    at = next;
  }
  return data;
}
