import { extendPalette, packColour, usedColours } from '#core/image/indexed';
import { colourChannels, type Raster } from '#core/image/raster';
import { INDEXED_COLOUR_TYPE } from '../png/format';

/** Each gives the file's table of colours, if it is indexed. The file has been decoded, so its layout is sound. */
const TABLE_READERS: Record<string, ((bytes: Buffer) => number[] | undefined) | undefined> = {
  png(bytes) {
    if (bytes[25] !== INDEXED_COLOUR_TYPE) return undefined;
    const chunks = new Map<string, Buffer>();
    for (let at = 8; at + 8 <= bytes.length && !chunks.has('IDAT'); at += 12 + bytes.readUInt32BE(at)) {
      chunks.set(bytes.toString('latin1', at + 4, at + 8), bytes.subarray(at + 8, at + 8 + bytes.readUInt32BE(at)));
    }
    const alphas = chunks.get('tRNS');
    return entries(chunks.get('PLTE'), 3).map(([red, green, blue], i) =>
      packColour(red, green, blue, alphas?.[i] ?? 255),
    );
  },
  gif(bytes) {
    const length = bytes[10] & 0x80 ? 3 * 2 ** ((bytes[10] & 7) + 1) : 0;
    return entries(bytes.subarray(13, 13 + length), 3).map(([red, green, blue]) => packColour(red, green, blue, 255));
  },
  bmp(bytes) {
    const bits = bytes.readUInt16LE(28);
    if (bits > 8) return undefined;
    const start = 14 + bytes.readUInt32LE(14);
    return fromBgr(bytes.subarray(start, start + 4 * (bytes.readUInt32LE(46) || 2 ** bits)), 4);
  },
  tga(bytes) {
    if ((bytes[2] & 7) !== 1) return undefined;
    const start = 18 + bytes[0];
    // Entries of other sizes are taken from the pixels.
    return bytes[7] === 24 ? fromBgr(bytes.subarray(start, start + 3 * bytes.readUInt16LE(5)), 3) : [];
  },
};

/** The decoded raster with its file's palette, if it has one. `format` is the file's usual extension. */
export function withPalette(raster: Raster, bytes: Buffer, format: string): Raster {
  const table = colourChannels(raster) === 3 && TABLE_READERS[format]?.(bytes);
  const used = table && usedColours(raster);
  return table && used ? { ...raster, palette: extendPalette(table, used) } : raster;
}

function entries(table: Buffer | undefined, size: number): Buffer[] {
  const length = Math.min(256, Math.floor((table?.length ?? 0) / size));
  return Array.from({ length }, (_, i) => table!.subarray(i * size, (i + 1) * size));
}

function fromBgr(table: Buffer, size: number): number[] {
  return entries(table, size).map(([blue, green, red]) => packColour(red, green, blue, 255));
}
