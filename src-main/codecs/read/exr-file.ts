import type { Box } from '#core/image/box';
import { concatenate, ENDS_EARLY, latin1, take } from '../bytes';

export interface ExrChannel {
  name: string;
  /** Sample type, linearity and the two sampling rates, as stored. */
  details: Buffer;
}

/** The first part of an OpenEXR file. */
export interface ExrFile {
  bytes: Buffer;
  attributes: Map<string, Buffer>;
  channels: ExrChannel[];
  compression: number;
  /** The pixels that are stored, and the picture's frame, in one coordinate system. */
  data: Box;
  display: Box;
  parts: number;
  isMultipart: boolean;
  offsetsAt: number;
}

const MULTIPART_FLAG = 16;
const TILED_FLAG = 2;

/** By compression: none, RLE, ZIPS, ZIP, PIZ, PXR24, B44, B44A, DWAA, DWAB. */
export const ROWS_PER_CHUNK = [1, 1, 1, 16, 32, 16, 32, 32, 32, 256];

export function parseExr(bytes: Buffer): ExrFile {
  const isMultipart = (bytes.readUInt8(5) & MULTIPART_FLAG) !== 0;
  const cursor = new Cursor(bytes, 8);
  const attributes = readAttributes(cursor);
  let parts = 1;
  while (isMultipart && readAttributes(cursor).size > 0) parts++;
  const required = (name: string) => {
    if (!attributes.has(name)) throw new Error(`its header lacks ${name}`);
    return attributes.get(name)!;
  };
  const channels: ExrChannel[] = [];
  const list = new Cursor(required('channels'), 0);
  for (let name = list.text(); name; name = list.text()) channels.push({ name, details: list.next(16) });
  const [data, display] = [readBox(required('dataWindow')), readBox(required('displayWindow'))];
  const compression = required('compression').readUInt8();
  return { bytes, attributes, channels, compression, data, display, parts, isMultipart, offsetsAt: cursor.at };
}

/**
 * The full-size pixels of the first part as a file of the plainest kind, with the channels under new names.
 * The decoder knows channels only as R, G, B, A and Y, ignores the table of offsets, and never returns from a cut header.
 */
export function plainExr(file: ExrFile, names: string[]): ArrayBuffer {
  const tileSize = file.attributes.get('tiles')?.subarray(0, 8);
  const chunks = readChunks(file, tileSize);
  const list = file.channels.flatMap(({ details }, i) => [latin1(`${names[i]}\0`), details]);
  return concatenate([
    latin1('v/1\x01'),
    Uint8Array.of(2, tileSize ? TILED_FLAG : 0, 0, 0),
    ...attribute('channels', 'chlist', concatenate([...list, Uint8Array.of(0)])),
    ...attribute('compression', 'compression', Uint8Array.of(file.compression)),
    ...attribute('dataWindow', 'box2i', file.attributes.get('dataWindow')!.subarray(0, 16)),
    ...(tileSize ? attribute('tiles', 'tiledesc', concatenate([tileSize, Uint8Array.of(0)])) : []),
    new Uint8Array(1 + 8 * chunks.length),
    ...chunks,
  ]).buffer;
}

function readChunks({ bytes, data, compression, offsetsAt, isMultipart }: ExrFile, tileSize?: Buffer): Buffer[] {
  const [width, height] = tileSize
    ? [0, 4].map((at) => tileSize.readUInt32LE(at))
    : [data.width, ROWS_PER_CHUNK[compression]];
  const columns = Math.ceil(data.width / width);
  const offsets = take(bytes, offsetsAt, 8 * columns * Math.ceil(data.height / height));
  return Array.from({ length: offsets.length / 8 }, (_, i) => {
    const at = Number(offsets.readBigUInt64LE(8 * i)) + (isMultipart ? 4 : 0);
    const place = tileSize ? [i % columns, Math.floor(i / columns), 0, 0] : [data.y + i * height];
    if (place.some((value, j) => bytes.readInt32LE(at + 4 * j) !== value)) throw new Error('its rows are out of place');
    return take(bytes, at, 4 * place.length + 4 + bytes.readUInt32LE(at + 4 * place.length));
  });
}

function attribute(name: string, type: string, value: Uint8Array): Uint8Array[] {
  return [latin1(`${name}\0${type}\0`), new Uint8Array(Uint32Array.of(value.length).buffer), value];
}

function readAttributes(cursor: Cursor): Map<string, Buffer> {
  const attributes = new Map<string, Buffer>();
  for (let name = cursor.text(); name; name = cursor.text()) {
    cursor.text(); // The type, which the name implies.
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
    return take(this.bytes, (this.at += length) - length, length);
  }

  text(): string {
    const end = this.bytes.indexOf(0, this.at);
    if (end < 0) throw new Error(ENDS_EARLY);
    return this.next(end + 1 - this.at)
      .toString('latin1')
      .slice(0, -1);
  }
}
