import { intersect, type Box } from '#core/numeric/box';
import { concatenate, ENDS_EARLY, latin1, checkedSlice } from '../bytes';

export interface ExrChannel {
  name: string;
  /** Sample type, linearity and the two sampling rates, as stored. */
  details: Buffer;
}

/** The first part of an OpenEXR file. */
export interface ExrFile {
  bytes: Buffer;
  attributes: Map<string, Buffer>;
  attributeTypes: Map<string, string>;
  channels: ExrChannel[];
  compression: number;
  /** The data window, whose pixels are stored, and the display window, which is the picture's frame. */
  data: Box;
  display: Box;
  parts: number;
  isMultipart: boolean;
  /** The position of the table of chunk offsets. */
  offsetsAt: number;
}

const MULTIPART_FLAG = 16;
const TILED_FLAG = 2;
const RLE = 1;

/** By compression: none, RLE, ZIPS, ZIP, PIZ, PXR24, B44, B44A, DWAA, DWAB. */
export const ROWS_PER_CHUNK = [1, 1, 1, 16, 32, 16, 32, 32, 32, 256];

export function parseExr(bytes: Buffer): ExrFile {
  const isMultipart = (bytes.readUInt8(5) & MULTIPART_FLAG) !== 0;
  const cursor = new Cursor(bytes, 8);
  const attributeTypes = new Map<string, string>();
  const attributes = readAttributes(cursor, attributeTypes);
  let parts = 1;
  while (isMultipart && readAttributes(cursor).size > 0) parts++;
  const required = (name: string) => {
    if (!attributes.has(name)) throw new Error(`its header lacks ${name}`);
    return attributes.get(name)!;
  };
  const channels: ExrChannel[] = [];
  const list = new Cursor(required('channels'), 0);
  for (let name = list.text(); name; name = list.text()) channels.push({ name, details: list.next(16) });
  const data = readBox(required('dataWindow'));
  const display = readBox(required('displayWindow'));
  const compression = required('compression').readUInt8();
  const offsetsAt = cursor.at;
  return { bytes, attributes, attributeTypes, channels, compression, data, display, parts, isMultipart, offsetsAt };
}

/** What OpenEXR calls a chunk: a band of rows or a tile, compressed on its own. */
interface ExrChunk {
  box: Box;
  bytes: Buffer;
}

/** The first part at full size. A file that is cut short fails here, before any work is done. */
export function readChunks({ bytes, attributes, data, compression, offsetsAt, isMultipart }: ExrFile): ExrChunk[] {
  const tiles = attributes.get('tiles');
  const width = tiles ? tiles.readUInt32LE(0) : data.width;
  const height = tiles ? tiles.readUInt32LE(4) : ROWS_PER_CHUNK[compression];
  const columns = Math.ceil(data.width / width);
  const offsets = checkedSlice(bytes, offsetsAt, 8 * columns * Math.ceil(data.height / height));
  return Array.from({ length: offsets.length / 8 }, (_, i) => {
    const [column, row] = [i % columns, Math.floor(i / columns)];
    const box = intersect(data, { x: data.x + column * width, y: data.y + row * height, width, height })!;
    const cursor = new Cursor(bytes, Number(offsets.readBigUInt64LE(8 * i)) + (isMultipart ? 4 : 0));
    // A chunk starts with its coordinates: a tile's column, row and two mip levels, or a band's first row.
    const coordinates = tiles ? [column, row, 0, 0] : [box.y];
    if (coordinates.some((value) => cursor.next(4).readInt32LE() !== value))
      throw new Error('its rows are out of place');
    return { box, bytes: cursor.next(cursor.next(4).readUInt32LE()) };
  });
}

/**
 * One chunk as a file of a single tile, with the channels under new names. The decoder knows channels only as
 * R, G, B, A and Y, never returns from a header that is cut short, and would hold a second copy of a whole picture.
 */
export function chunkAsFile(
  { channels, compression }: ExrFile,
  { box, bytes: stored }: ExrChunk,
  names: string[],
): ArrayBuffer {
  // The sample types 1 and 2 take two and four bytes.
  const length = box.width * box.height * channels.reduce((sum, { details }) => sum + 2 * details.readInt32LE(), 0);
  const bytes = compression === RLE && stored.length < length ? decodeRle(stored, length) : stored;
  const list = channels.flatMap(({ details }, i) => [latin1(`${names[i]}\0`), details]);
  return concatenate([
    latin1('v/1\x01'),
    Uint8Array.of(2, TILED_FLAG, 0, 0),
    ...attribute('channels', 'chlist', ...list, Uint8Array.of(0)),
    ...attribute('compression', 'compression', Uint8Array.of(compression)),
    ...attribute('dataWindow', 'box2i', int32sLE(0, 0, box.width - 1, box.height - 1)),
    ...attribute('tiles', 'tiledesc', int32sLE(box.width, box.height), Uint8Array.of(0)),
    Uint8Array.of(0),
    int32sLE(0, 0), // The tile's offset, which the decoder does not look at.
    int32sLE(0, 0, 0, 0, bytes.length),
    bytes,
  ]).buffer;
}

/**
 * OpenEXR's RLE: run-length coded differences between bytes, the even bytes before the odd. three.js's version takes
 * seconds for each megapixel, as it grows an array byte by byte. It treats a chunk of full length as uncompressed.
 */
function decodeRle(runs: Buffer, length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  for (let at = 0, filled = 0, value = 128; filled < length;) {
    const code = runs.readInt8(at++);
    // A negative code starts that many literal bytes. Any other repeats the next byte.
    const count = code < 0 ? -code : code + 1;
    const step = code < 0 ? 1 : 0;
    for (let i = 0; i < count; i++, filled++) {
      value = (value + runs[at + i * step] - 128) & 255;
      bytes[2 * filled < length ? 2 * filled : 2 * filled - length + 1] = value;
    }
    at += step ? count : 1;
    if (at > runs.length) throw new Error(ENDS_EARLY);
  }
  return bytes;
}

export function attribute(name: string, type: string, ...parts: Uint8Array[]): Uint8Array[] {
  const value = concatenate(parts);
  return [latin1(`${name}\0${type}\0`), int32sLE(value.length), value];
}

export function int32sLE(...values: number[]): Uint8Array {
  return new Uint8Array(Int32Array.from(values).buffer);
}

function readAttributes(cursor: Cursor, types = new Map<string, string>()): Map<string, Buffer> {
  const attributes = new Map<string, Buffer>();
  for (let name = cursor.text(); name; name = cursor.text()) {
    types.set(name, cursor.text());
    attributes.set(name, cursor.next(cursor.next(4).readUInt32LE()));
  }
  return attributes;
}

function readBox(value: Buffer): Box {
  const [x, y, right, bottom] = [0, 4, 8, 12].map((at) => value.readInt32LE(at));
  return { x, y, width: right - x + 1, height: bottom - y + 1 };
}

class Cursor {
  constructor(
    private readonly bytes: Buffer,
    public at: number,
  ) {}

  next(length: number): Buffer {
    const start = this.at;
    this.at += length;
    return checkedSlice(this.bytes, start, length);
  }

  text(): string {
    const end = this.bytes.indexOf(0, this.at);
    if (end < 0) throw new Error(ENDS_EARLY);
    return this.next(end + 1 - this.at)
      .toString('latin1')
      .slice(0, -1);
  }
}
