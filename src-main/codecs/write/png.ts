import { constants, crc32, deflateRaw, deflateRawSync, deflateSync, type ZlibOptions } from 'node:zlib';
import type { Raster } from '#core/image/raster';
import { concatenate, latin1, words } from '../bytes';
import { exifOf, type Location } from '../location';
import { COLOUR_TYPES, PNG_SIGNATURE } from '../png/layout';
import { filterRows } from '../png/rows';
import { bandsOf, deflateAside, rowsPerBand } from './bands';

const ZLIB_HEADER = Uint8Array.of(0x78, 0x5e);
const EMPTY_LAST_BLOCK = Uint8Array.of(0x03, 0x00);
const TRIAL_BYTES = 2 ** 16;
const BANDS_PER_TRIAL = 4;

/**
 * An 8- or 16-bit raster as PNG. Loading sharp would take longer than this does for a megapixel, and sharp cannot
 * attach a profile without converting to it. Bands are deflated side by side, and join into one stream.
 */
export async function writePng(raster: Raster, { location }: { location?: Location } = {}): Promise<Uint8Array> {
  const { width, height, depth, channels, profile } = raster;
  let checksum = 1;
  let deflation: ZlibOptions;
  const bands = await bandsOf(raster, (top, rows) => {
    const { filtered, checksum: next } = filterRows(raster, top, rows, checksum);
    checksum = next;
    if (top % (BANDS_PER_TRIAL * rowsPerBand(raster)) === 0) deflation = bestDeflation(filtered);
    return deflateAside(deflateRaw, filtered, { ...deflation, finishFlush: constants.Z_SYNC_FLUSH });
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
