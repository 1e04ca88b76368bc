import type { Size } from '#core/numeric/box';
import { asBuffer, checkedSlice, concatenate, latin1, uint32sBE } from '../bytes';
import { encodeExif, readExif } from './exif';
import type { FoundMetadata, Metadata } from './metadata';

const HEADER_BYTES = 12;
const MAX_CHUNKS = 100_000;
/** The flags of the VP8X chunk, which a file with any metadata must start with. */
const Has = { XMP: 4, EXIF: 8, ALPHA: 16 };

function chunksOf(file: Buffer): Map<string, Buffer> {
  const chunks = new Map<string, Buffer>();
  const end = Math.min(file.length, 8 + file.readUInt32LE(4));
  for (let at = HEADER_BYTES, count = 0; at + 8 <= end && count < MAX_CHUNKS; count++) {
    const data = checkedSlice(file, at + 8, file.readUInt32LE(at + 4));
    chunks.set(file.toString('latin1', at, at + 4), data);
    at += 8 + data.length + (data.length % 2);
  }
  return chunks;
}

export function readWebpMetadata(file: Buffer, found: FoundMetadata): void {
  const chunks = chunksOf(file);
  if (chunks.has('EXIF')) readExif(chunks.get('EXIF')!, found);
  if (chunks.has('XMP ')) found.xmpPackets.push(chunks.get('XMP ')!.toString());
  if (chunks.has('C2PA')) found.unkept.add('the Content Credentials');
}

/** `webp` is a still picture with no metadata yet. */
export function addWebpMetadata(webp: Uint8Array, { width, height }: Size, metadata: Metadata): Uint8Array {
  const exif = encodeExif(metadata);
  const { xmp } = metadata;
  if (!exif && !xmp) return webp;
  const old = chunksOf(asBuffer(webp));
  const header = Buffer.alloc(10);
  // A simple lossless file says in its own header whether it has alpha, and happens to use the same bit.
  header[0] = old.get('VP8X')?.[0] ?? (old.get('VP8L')?.[4] ?? 0) & Has.ALPHA;
  header[0] |= (exif ? Has.EXIF : 0) | (xmp ? Has.XMP : 0);
  header.writeUIntLE(width - 1, 4, 3);
  header.writeUIntLE(height - 1, 7, 3);
  old.delete('VP8X');
  const chunks = new Map<string, Uint8Array>([['VP8X', header], ...old]);
  if (exif) chunks.set('EXIF', exif);
  if (xmp) chunks.set('XMP ', Buffer.from(xmp));
  return chunk('RIFF', concatenate([latin1('WEBP'), ...[...chunks].map(([type, data]) => chunk(type, data))]));
}

function chunk(type: string, data: Uint8Array): Uint8Array {
  return concatenate([latin1(type), uint32sBE(data.length).swap32(), data, new Uint8Array(data.length % 2)]);
}
