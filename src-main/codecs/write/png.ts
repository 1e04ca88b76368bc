import { constants, crc32, deflateRaw, deflateRawSync, deflateSync, type ZlibOptions } from 'node:zlib';
import type { Raster } from '#core/image/raster';
import { asBuffer, concatenate, latin1, words } from '../bytes';
import { exifOf, type Location } from '../location';
import { COLOUR_TYPES, Filter, paeth, PNG_SIGNATURE } from '../png-layout';
import { bandsOf, deflateAside } from './bands';

const ZLIB_HEADER = Uint8Array.of(0x78, 0x5e);
const EMPTY_LAST_BLOCK = Uint8Array.of(0x03, 0x00);
const TRIAL_BYTES = 2 ** 16;

/**
 * An 8- or 16-bit raster as PNG. Loading sharp would take longer than this does for a megapixel, and sharp cannot
 * attach a profile without converting to it. Bands are deflated side by side, and join into one stream.
 */
export async function writePng(raster: Raster, { location }: { location?: Location } = {}): Promise<Uint8Array> {
  const { width, height, depth, channels, profile } = raster;
  let checksum = 1;
  const bands = await bandsOf(raster, (top, rows) => {
    const filtered = filterRows(raster, top, rows);
    checksum = adler32(filtered, checksum);
    return deflateAside(deflateRaw, filtered, { ...bestDeflation(filtered), finishFlush: constants.Z_SYNC_FLUSH });
  });
  return concatenate([
    latin1(PNG_SIGNATURE),
    ...chunk('IHDR', words(width, height), Uint8Array.of(depth, COLOUR_TYPES[channels], 0, 0, 0)),
    ...(profile ? chunk('iCCP', latin1('ICC profile\0\0'), deflateSync(profile)) : []),
    ...(location ? chunk('eXIf', exifOf(location)) : []),
    ...bands.flatMap((band, i) => {
      const start = i === 0 ? [ZLIB_HEADER] : [];
      const end = i === bands.length - 1 ? [EMPTY_LAST_BLOCK, words(checksum)] : [];
      return chunk('IDAT', ...start, band, ...end);
    }),
    ...chunk('IEND'),
  ]);
}

function chunk(type: string, ...parts: Uint8Array[]): Uint8Array[] {
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  return [words(length), latin1(type), ...parts, words(parts.reduce((crc, part) => crc32(part, crc), crc32(type)))];
}

/** Searching for repeats is slow and gains nothing on a photo, but much on a pattern. A short trial tells which. */
function bestDeflation(filtered: Uint8Array): ZlibOptions {
  const trial = filtered.subarray(-TRIAL_BYTES);
  const runsOnly = { strategy: constants.Z_RLE };
  const repeats = deflateRawSync(trial, { level: 2 }).length < 0.95 * deflateRawSync(trial, runsOnly).length;
  return repeats ? { level: 5 } : runsOnly;
}

function filterRows(raster: Raster, top: number, rows: number): Uint8Array {
  const step = (raster.channels * raster.depth) / 8;
  const length = raster.width * step;
  // The rows as PNG orders their bytes, after the row above them, which is black at the top of the picture.
  const source = Buffer.alloc((rows + 1) * length);
  source.set(asBuffer(raster.samples).subarray(Math.max(0, top - 1) * length, (top + rows) * length), top ? 0 : length);
  if (raster.depth === 16) source.swap16();
  const filtered = Buffer.alloc(rows * (length + 1));
  for (let y = 0; y < rows; y++) {
    const [above, row] = [y, y + 1].map((index) => source.subarray(index * length, (index + 1) * length));
    filtered[y * (length + 1)] = Filter.PAETH;
    filterRow(row, above, step, filtered.subarray(y * (length + 1) + 1));
  }
  return filtered;
}

function filterRow(row: Uint8Array, above: Uint8Array, step: number, target: Uint8Array): void {
  for (let i = 0; i < step; i++) target[i] = row[i] - above[i];
  for (let i = step; i < row.length; i++) target[i] = row[i] - paeth(row[i - step], above[i], above[i - step]);
}

/** The checksum of a zlib stream (RFC 1950), carried on from `previous`. */
function adler32(bytes: Uint8Array, previous: number): number {
  let low = previous & 0xffff;
  let high = previous >>> 16;
  // In 2048 steps neither sum can pass 2^30, so both stay small integers.
  for (let start = 0; start < bytes.length; start += 2048) {
    const end = Math.min(bytes.length, start + 2048);
    for (let i = start; i < end; i++) {
      low += bytes[i];
      high += low;
    }
    low %= 65521;
    high %= 65521;
  }
  return (high << 16) | low;
}
