import { constants, crc32, deflateRaw, deflateRawSync, deflateSync, type ZlibOptions } from 'node:zlib';
import { paletteIndices, unpackColour } from '#core/image/indexed';
import type { Raster } from '#core/image/raster';
import { concatenate, latin1, uint32sBE } from '../bytes';
import { COLOUR_TYPES, INDEXED_COLOUR_TYPE, PNG_SIGNATURE } from '../png/format';
import { filterRows } from '../png/rows';
import { compressBands, deflateInBackground, rowsPerBand } from './bands';
import type { WriterOptions } from './options';

const ZLIB_HEADER = Uint8Array.of(0x78, 0x5e);
const EMPTY_LAST_BLOCK = Uint8Array.of(0x03, 0x00);
const TRIAL_BYTES = 2 ** 16;
const BANDS_PER_TRIAL = 4;

/**
 * An 8- or 16-bit raster as PNG, indexed if it still fits its palette.
 * Loading sharp would take longer than this does for a megapixel, and sharp cannot
 * attach a profile without converting to it. Bands of rows are deflated in parallel. Each ends in a sync flush, so
 * that they join into one zlib stream, as in pigz.
 */
export async function writePng(picture: Raster, { metadata }: WriterOptions = {}): Promise<Uint8Array> {
  const indices = picture.channels >= 3 ? paletteIndices(picture) : undefined;
  const raster: Raster = indices ? { ...picture, channels: 1, samples: indices } : picture;
  const { width, height, depth, channels, profile } = raster;
  const metadataChunks = metadata ? (await import('../metadata/png')).pngMetadataChunks(metadata) : [];
  let adler = 1;
  let zlibOptions: ZlibOptions;
  const bands = await compressBands(raster, (top, rows) => {
    const { filtered, checksum } = filterRows(raster, top, rows, adler);
    adler = checksum;
    if (top % (BANDS_PER_TRIAL * rowsPerBand(raster)) === 0) zlibOptions = chooseZlibOptions(filtered);
    return deflateInBackground(deflateRaw, filtered, { ...zlibOptions, finishFlush: constants.Z_SYNC_FLUSH });
  });
  return concatenate([
    latin1(PNG_SIGNATURE),
    ...pngChunk(
      'IHDR',
      uint32sBE(width, height),
      Uint8Array.of(depth, indices ? INDEXED_COLOUR_TYPE : COLOUR_TYPES[channels], 0, 0, 0),
    ),
    ...(profile ? pngChunk('iCCP', latin1('ICC profile\0\0'), deflateSync(profile)) : []),
    ...metadataChunks.flatMap(([type, data]) => pngChunk(type, data)),
    ...(indices ? paletteChunks(picture) : []),
    ...bands.flatMap((band, i) => {
      const start = i === 0 ? [ZLIB_HEADER] : [];
      const end = i === bands.length - 1 ? [EMPTY_LAST_BLOCK, uint32sBE(adler)] : [];
      return pngChunk('IDAT', ...start, band, ...end);
    }),
    ...pngChunk('IEND'),
  ]);
}

/** A raster with alpha gets a tRNS chunk even if it is opaque, so that it is read back with the same channels. */
function paletteChunks({ palette = [], channels }: Raster): Uint8Array[] {
  const colours = palette.map(unpackColour);
  return [
    ...pngChunk('PLTE', Uint8Array.from(colours.flatMap((colour) => colour.slice(0, 3)))),
    ...(channels === 4
      ? pngChunk(
          'tRNS',
          Uint8Array.from(colours, (colour) => colour[3]),
        )
      : []),
  ];
}

function pngChunk(type: string, ...parts: Uint8Array[]): Uint8Array[] {
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  return [
    uint32sBE(length),
    latin1(type),
    ...parts,
    uint32sBE(parts.reduce((crc, part) => crc32(part, crc), crc32(type))),
  ];
}

/** LZ77 matching is slow, and beats run-length coding on a pattern but not on a photo. A short trial tells which. */
function chooseZlibOptions(filtered: Uint8Array): ZlibOptions {
  const trial = filtered.subarray(-TRIAL_BYTES);
  const runsOnly = { strategy: constants.Z_RLE };
  const matchingPays = deflateRawSync(trial, { level: 2 }).length < 0.95 * deflateRawSync(trial, runsOnly).length;
  return matchingPays ? { level: 5 } : runsOnly;
}
