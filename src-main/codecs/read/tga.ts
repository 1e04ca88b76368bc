import type { Channels } from '#core/image/raster';
import { ENDS_EARLY, checkedSlice } from '../bytes';
import { toRaster, unpremultiply } from './pixels';
import { checkHeaderSize, noteExtraChannels, type Reader } from './reader';

const HEADER_BYTES = 18;
const Type = { PALETTE: 1, GREY: 3, RLE: 8 };
const Descriptor = { ALPHA_BITS: 15, FROM_RIGHT: 16, FROM_TOP: 32 };

/** What TGA 2.0's extension area says of the alpha bits. Its other values, 0 among them, are too often left unset. */
const Attribute = { IGNORE: 1, RETAIN: 2, PREMULTIPLIED: 4 };
const EXTENSION_BYTES = 495;
const FOOTER_BYTES = 26;

/** Turns the stored pixel at `at` into RGBA in one little-endian word. */
type Unpack = (data: Buffer, at: number) => number;

const OPAQUE = 0xff000000;
const expand5Bits = (five: number) => ((five & 31) << 3) | ((five & 31) >> 2);
const bgr: Unpack = (data, at) => data[at + 2] | (data[at + 1] << 8) | (data[at] << 16);
const argb1555: Unpack = (data, at) => {
  const word = data.readUInt16LE(at);
  return (
    expand5Bits(word >> 10) | (expand5Bits(word >> 5) << 8) | (expand5Bits(word) << 16) | (word >> 15 ? OPAQUE : 0)
  );
};

const COLOURS: Record<number, Unpack | undefined> = {
  15: argb1555,
  16: argb1555,
  24: bgr,
  32: (data, at) => bgr(data, at) | (data[at + 3] << 24),
};
const GREYS: typeof COLOURS = { 8: (data, at) => data[at], 16: (data, at) => data[at] | (data[at + 1] << 24) };

export const read: Reader = (source) => {
  const { bytes } = source;
  const header = checkedSlice(bytes, 0, HEADER_BYTES);
  const { width, height } = checkHeaderSize(
    { width: header.readUInt16LE(12), height: header.readUInt16LE(14) },
    source,
  );
  const type = header[2] & ~Type.RLE;
  const bitsPerPixel = header[16];
  const descriptor = header[17];
  const paletteAt = HEADER_BYTES + header[0];
  const palette = checkedSlice(bytes, paletteAt, header[1] * header.readUInt16LE(5) * bytesFor(header[7]));
  const unpack =
    type === Type.PALETTE
      ? throughPalette(header, palette)
      : unpacker(type === Type.GREY ? GREYS : COLOURS, bitsPerPixel);
  const stored = bytes.subarray(paletteAt + palette.length);
  const pixelBytes = bytesFor(bitsPerPixel);
  const length = width * height * pixelBytes;
  const data = header[2] & Type.RLE ? decodeRle(stored, length, pixelBytes) : checkedSlice(stored, 0, length);

  const pixels = new Int32Array(width * height);
  let usedBits = 0;
  for (let row = 0, at = 0; row < height; row++) {
    const y = descriptor & Descriptor.FROM_TOP ? row : height - 1 - row;
    const line = pixels.subarray(y * width, (y + 1) * width);
    for (let x = 0; x < width; x++, at += pixelBytes) {
      const pixel = unpack(data, at);
      line[x] = pixel;
      usedBits |= pixel;
    }
    if (descriptor & Descriptor.FROM_RIGHT) line.reverse();
  }
  // Writers are careless with the count of alpha bits. A whole byte is alpha if declared or used, one bit only if both.
  const isDeclared = (descriptor & Descriptor.ALPHA_BITS) > 0;
  const isUsed = (usedBits & OPAQUE) !== 0;
  const colourBits = type === Type.PALETTE ? header[7] : bitsPerPixel;
  const hasAlphaByte = colourBits === (type === Type.GREY ? 16 : 32);
  const attribute = extensionAreaOf(bytes)?.[EXTENSION_BYTES - 1];
  const looksLikeAlpha = hasAlphaByte ? isDeclared || isUsed : isDeclared && isUsed;
  const hasAlpha = looksLikeAlpha && attribute !== Attribute.IGNORE && attribute !== Attribute.RETAIN;
  if (looksLikeAlpha && attribute === Attribute.RETAIN) noteExtraChannels(1, source);
  const channels = ((type === Type.GREY ? 1 : 3) + Number(hasAlpha)) as Channels;
  const raster = toRaster(
    { width, height, channels: 4, samples: new Uint8Array(pixels.buffer) },
    { channels, depth: 8 },
  );
  if (hasAlpha && attribute === Attribute.PREMULTIPLIED) unpremultiply(raster);
  return raster;
};

/** A footer at the very end of the file points to it. */
export function extensionAreaOf(file: Buffer): Buffer | undefined {
  const footer = file.subarray(-FOOTER_BYTES);
  if (footer.toString('latin1', 8) !== 'TRUEVISION-XFILE.\0') return undefined;
  const at = footer.readUInt32LE(0);
  const area = file.subarray(at, at + EXTENSION_BYTES);
  return at >= HEADER_BYTES && area.length === EXTENSION_BYTES ? area : undefined;
}

function bytesFor(bitsPerPixel: number): number {
  return Math.ceil(bitsPerPixel / 8);
}

function unpacker(choices: typeof COLOURS, bitsPerPixel: number): Unpack {
  const unpack = choices[bitsPerPixel];
  if (!unpack) throw new Error(`its pixels cannot have ${bitsPerPixel} bits`);
  return unpack;
}

function throughPalette(header: Buffer, palette: Buffer): Unpack {
  const first = header.readUInt16LE(3);
  const entryBytes = bytesFor(header[7]);
  const indexBytes = bytesFor(header[16]);
  const unpack = unpacker(COLOURS, header[7]);
  return (data, at) => {
    const entry = (data.readUIntLE(at, indexBytes) - first) * entryBytes;
    if (entry < 0 || entry >= palette.length) throw new Error('a pixel lies outside its palette');
    return unpack(palette, entry);
  };
}

/** Each packet is a count, then that many pixels, or with the count's top bit set one pixel to repeat. */
function decodeRle(packets: Buffer, length: number, pixelBytes: number): Buffer {
  const data = Buffer.alloc(length);
  for (let at = 0, filled = 0; filled < length;) {
    const count = packets.readUInt8(at++);
    const end = Math.min(length, filled + ((count & 127) + 1) * pixelBytes);
    const next = at + (count & 128 ? pixelBytes : end - filled);
    if (next > packets.length) throw new Error(ENDS_EARLY);
    for (let i = at; filled < end; i = i + 1 < next ? i + 1 : at) data[filled++] = packets[i];
    at = next;
  }
  return data;
}
