import { constants, deflate } from 'node:zlib';
import { colourChannels, hasAlpha, type Raster } from '#core/image/raster';
import { asBuffer, concatenate, latin1 } from '../bytes';
import { addExif, resolutionFields, Tag } from '../metadata/exif';
import type { Metadata } from '../metadata/metadata';
import { compressBands, deflateInBackground, rowsPerBand } from './bands';
import { FieldType, longs, shorts, TiffBuilder, type TiffField } from './tiff-directory';

const HEADER_BYTES = 8;
const SOFTWARE = latin1('Mottle\0');

/** True for a file from `writeTiff`, whose floats are a raster's own numbers and need no interpreting. */
export function isOwnTiff(bytes: Uint8Array): boolean {
  const file = asBuffer(bytes);
  return file.subarray(HEADER_BYTES, HEADER_BYTES + SOFTWARE.length).equals(SOFTWARE);
}

/** Any raster as little-endian TIFF, sample for sample. sharp can write neither grey floats nor a given profile. */
export async function writeTiff(
  raster: Raster,
  { compress = true, metadata = {} }: { compress?: boolean; metadata?: Metadata } = {},
): Promise<Uint8Array> {
  const rowBytes = raster.samples.byteLength / raster.height;
  const strips = await compressBands(raster, async (top, rows) => {
    const strip = asBuffer(raster.samples).subarray(top * rowBytes, (top + rows) * rowBytes);
    if (!compress) return strip;
    const options = raster.depth === 32 ? { strategy: constants.Z_RLE } : { level: 3 };
    return deflateInBackground(deflate, predict(strip, raster), options);
  });
  const file = new TiffBuilder();
  file.add(SOFTWARE);
  const described = metadataFields(file, metadata);
  const offsets = strips.map((strip) => file.add(strip));
  return file.finish(file.addDirectory([...imageFields(raster, compress, offsets, strips), ...described]));
}

function metadataFields(file: TiffBuilder, { exif, xmp, iptc, resolution, geoTiff = [] }: Metadata): TiffField[] {
  const fields = [...(exif ? addExif(file, exif) : []), ...resolutionFields(resolution), ...geoTiff];
  if (xmp) fields.push([Tag.XMP, FieldType.BYTE, Buffer.from(xmp)]);
  // By custom, IPTC's bytes are declared as 32-bit numbers.
  const padded = iptc && concatenate([iptc, new Uint8Array(-iptc.length & 3)]);
  if (padded) fields.push([Tag.IPTC, FieldType.LONG, new Uint32Array(padded.buffer)]);
  return fields;
}

function imageFields(raster: Raster, compress: boolean, offsets: number[], strips: Uint8Array[]): TiffField[] {
  const perChannel = (value: number) => Array<number>(raster.channels).fill(value);
  const isFloat = raster.depth === 32;
  const lengths = strips.map((strip) => strip.length);
  const fields: (TiffField | false | undefined)[] = [
    longs(256, [raster.width]), // Image width
    longs(257, [raster.height]), // Image length
    shorts(258, ...perChannel(raster.depth)), // Bits per sample
    shorts(259, compress ? 8 : 1), // Compression: deflate or none
    shorts(262, colourChannels(raster) === 1 ? 1 : 2), // Photometric: grey or RGB
    longs(273, offsets), // Strip offsets
    shorts(277, raster.channels), // Samples per pixel
    longs(278, [rowsPerBand(raster)]), // Rows per strip
    longs(279, lengths), // Strip byte counts
    shorts(284, 1), // Planar configuration: interleaved
    [305, FieldType.ASCII, SOFTWARE],
    compress && shorts(317, isFloat ? 3 : 2), // Predictor: floating point or horizontal differencing
    hasAlpha(raster) && shorts(338, 2), // Extra sample: straight alpha
    shorts(339, ...perChannel(isFloat ? 3 : 1)), // Sample format: float or unsigned
    raster.profile && [34675, FieldType.UNDEFINED, raster.profile], // ICC profile
  ];
  return fields.filter((field) => !!field);
}

/**
 * TIFF's horizontal predictor: each sample less the one on its left. For the floating-point predictor, each row's
 * bytes are first regrouped by significance, the highest first.
 */
function predict(strip: Uint8Array, { width, channels, depth }: Raster): Uint8Array {
  const bytes = depth === 32 ? shuffleFloatBytes(strip, width * channels) : new Uint8Array(strip);
  const values = depth === 16 ? new Uint16Array(bytes.buffer) : bytes;
  const rowLength = width * channels * (depth === 32 ? 4 : 1);
  for (let start = 0; start < values.length; start += rowLength) {
    for (let i = start + rowLength - 1; i >= start + channels; i--) values[i] -= values[i - channels];
  }
  return bytes;
}

function shuffleFloatBytes(strip: Uint8Array, perRow: number): Uint8Array {
  const shuffled = new Uint8Array(strip.length);
  for (let start = 0, o = 0; start < strip.length; start += 4 * perRow) {
    for (let byte = 3; byte >= 0; byte--) {
      for (let i = 0; i < perRow; i++) shuffled[o++] = strip[start + 4 * i + byte];
    }
  }
  return shuffled;
}
