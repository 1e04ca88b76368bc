import { crc32 } from 'node:zlib';
import { ENDS_EARLY, checkedSlice } from '../bytes';
import { PNG_SIGNATURE } from './format';

/** The data of a file's chunks, by chunk type. */
export type PngChunks = Map<string, Buffer[]>;

export function readChunks(bytes: Buffer): PngChunks {
  const chunks: PngChunks = new Map();
  for (let at = PNG_SIGNATURE.length; at < bytes.length && !chunks.has('IEND');) {
    const length = bytes.readUInt32BE(at);
    const body = checkedSlice(bytes, at + 4, 4 + length);
    const type = body.toString('latin1', 0, 4);
    // A damaged ancillary chunk, whose type starts in lower case, is skipped: the pixels do not need it.
    if (crc32(body) === bytes.readUInt32BE(at + 8 + length)) {
      if (!chunks.has(type)) chunks.set(type, []);
      chunks.get(type)!.push(body.subarray(4));
    } else if (!/^[a-z]/.test(type)) throw new Error('a checksum does not match');
    at += 12 + length; // The length, the type and the CRC take 4 bytes each.
  }
  if (!chunks.has('IDAT')) throw new Error(ENDS_EARLY);
  return chunks;
}
