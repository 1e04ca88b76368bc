import type { Raster } from '#core/image/raster';
import { latin1 } from '../bytes';

const HEADER_BYTES = 18;
const FOOTER = latin1('\0\0\0\0\0\0\0\0TRUEVISION-XFILE.\0');

/** 8-bit grey, RGB or RGBA. Uncompressed and from the bottom row up, the one kind that every game engine reads. */
export function writeTga({ width, height, channels, samples }: Raster): Uint8Array {
  const bytes = new Uint8Array(HEADER_BYTES + samples.length + FOOTER.length);
  const header = new DataView(bytes.buffer);
  header.setUint8(2, channels === 1 ? 3 : 2);
  header.setUint16(12, width, true);
  header.setUint16(14, height, true);
  header.setUint8(16, 8 * channels);
  header.setUint8(17, channels === 4 ? 8 : 0);
  const rowLength = width * channels;
  for (let y = 0; y < height; y++) {
    bytes.set(samples.subarray(y * rowLength, (y + 1) * rowLength), HEADER_BYTES + (height - 1 - y) * rowLength);
  }
  // TGA stores blue first.
  if (channels > 1) {
    for (let at = HEADER_BYTES; at < HEADER_BYTES + samples.length; at += channels) {
      const red = bytes[at];
      bytes[at] = bytes[at + 2];
      bytes[at + 2] = red;
    }
  }
  bytes.set(FOOTER, HEADER_BYTES + samples.length);
  return bytes;
}
