import { createRaster } from '#core/image/raster';
import { ENDS_EARLY, checkedSlice } from '../bytes';
import { linearProfile } from '../colour/build';
import { checkHeaderSize, unsupported, type Reader } from './reader';

const MAX_HEADER_BYTES = 2 ** 16;

/** What a unit of mantissa is worth under each exponent. */
const SCALES = Float64Array.from({ length: 256 }, (_, exponent) => (exponent === 0 ? 0 : 2 ** (exponent - 136)));

/** Radiance RGBE: lines of text, an empty line, the size, then rows of three mantissas and a common exponent. */
export const read: Reader = (source) => {
  const start = source.bytes.toString('latin1', 0, MAX_HEADER_BYTES);
  const line = /\n\r?\n([-+])([XY]) +(\d+) +([-+])[XY] +(\d+) *\r?\n/.exec(start);
  if (!line) throw new Error('it gives no size');
  const [text, ySign, firstAxis, rows, xSign, columns] = line;
  const isXyz = start.slice(0, line.index).includes('32-bit_rle_xyze');
  if (isXyz || firstAxis === 'X')
    throw unsupported(source, 'a Radiance picture in XYZ or by columns', 'Export it as EXR.');
  const { width, height } = checkHeaderSize({ width: Number(columns), height: Number(rows) }, source);
  const raster = createRaster({ width, height }, { channels: 3, depth: 32, profile: linearProfile() });
  const row = new Uint8Array(4 * width);
  let at = line.index + text.length;
  for (let y = 0; y < height; y++) {
    at = readRow(source.bytes, at, row);
    if (xSign === '-') new Uint32Array(row.buffer).reverse();
    const target = raster.samples.subarray(3 * width * (ySign === '-' ? y : height - 1 - y));
    for (let i = 0, o = 0; i < row.length; i += 4) {
      for (let c = 0; c < 3; c++) target[o++] = row[i + c] * SCALES[row[i + 3]];
    }
  }
  return raster;
};

/** Fills `row` with RGBE pixels, and returns where the next row starts. */
function readRow(bytes: Buffer, at: number, row: Uint8Array): number {
  const width = row.length / 4;
  const hasRuns = width >= 8 && width < 2 ** 15 && bytes.readUInt32BE(at) === (0x02020000 | width);
  if (!hasRuns) {
    row.set(checkedSlice(bytes, at, row.length));
    return at + row.length;
  }
  at += 4;
  for (let channel = 0; channel < 4; channel++) {
    for (let x = 0; x < width;) {
      const code = bytes.readUInt8(at++);
      const repeats = code > 128;
      const count = repeats ? code - 128 : code;
      if (count === 0 || x + count > width) throw new Error('a row has the wrong length');
      for (let i = 0; i < count; i++) row[4 * x++ + channel] = bytes[repeats ? at : at + i];
      at += repeats ? 1 : count;
    }
  }
  if (at > bytes.length) throw new Error(ENDS_EARLY);
  return at;
}
