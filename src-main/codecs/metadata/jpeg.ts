import { asBuffer, checkedSlice, concatenate, latin1, uint32sBE } from '../bytes';
import { TiffDirectory } from '../read/tiff-directory';
import { encodeExif, readExif } from './exif';
import { iptcAsResource, readResources } from './iptc';
import { attempt, decodeText, offerResolution, type FoundMetadata, type Metadata } from './metadata';

const Marker = { TABLES: 0xdb, SCAN: 0xda, JFIF: 0xe0, EXIF: 0xe1, MPF: 0xe2, JUMBF: 0xeb, IPTC: 0xed, COMMENT: 0xfe };
const FRAME_MARKERS = [0xc0, 0xc1, 0xc2];
const MAX_SEGMENTS = 10_000;
export const MAX_SEGMENT_BYTES = 65_533;

// What each kind of segment starts with.
const EXIF = 'Exif\0\0';
const XMP = 'http://ns.adobe.com/xap/1.0/\0';
const XMP_EXTENSION = 'http://ns.adobe.com/xmp/extension/\0';
const PHOTOSHOP = 'Photoshop 3.0\0';
/** A digest in 32 digits, the extension's whole length, and this part's offset. */
const EXTENSION_HEAD_BYTES = 40;

/** The luminance table of the JPEG standard, in zigzag order. libjpeg scales it by the quality. */
const STANDARD_TABLE = [
  16, 11, 12, 14, 12, 10, 16, 14, 13, 14, 18, 17, 16, 19, 24, 40, 26, 24, 22, 22, 24, 49, 35, 37, 29, 40, 58, 51, 61,
  60, 57, 51, 56, 55, 64, 72, 92, 78, 64, 68, 87, 69, 55, 56, 80, 109, 81, 87, 95, 98, 103, 104, 103, 62, 77, 113, 121,
  112, 100, 120, 92, 101, 103, 99,
];

/** The segments ahead of the pixels. Like a decoder, it skips stray bytes between them. */
function* segmentsOf(file: Buffer): Generator<{ marker: number; data: Buffer }> {
  for (let at = 2, count = 0; count < MAX_SEGMENTS; count++) {
    while (file.readUInt8(at) !== 0xff || [0, 0xff].includes(file.readUInt8(at + 1))) at++;
    const marker = file[at + 1];
    if (marker === Marker.SCAN) return;
    const data = checkedSlice(file, at + 4, file.readUInt16BE(at + 2) - 2);
    yield { marker, data };
    at += 4 + data.length;
  }
  throw new Error('too many segments');
}

export function readJpegMetadata(file: Buffer, found: FoundMetadata): void {
  const segments = [...segmentsOf(file)];
  const all = (wanted: number, start: string) =>
    segments
      .filter(({ marker, data }) => marker === wanted && data.toString('latin1', 0, start.length) === start)
      .map(({ data }) => data.subarray(start.length));
  const [jfif] = all(Marker.JFIF, 'JFIF\0');
  if (jfif?.length >= 7 && jfif[2] > 0) {
    const scale = jfif[2] === 2 ? 2.54 : 1;
    offerResolution(found, scale * jfif.readUInt16BE(3), scale * jfif.readUInt16BE(5));
  }
  const exif = all(Marker.EXIF, EXIF);
  if (exif.length > 0) readExif(Buffer.concat(exif), found);
  readResources(Buffer.concat(all(Marker.IPTC, PHOTOSHOP)), found);
  found.xmpPackets.push(...all(Marker.EXIF, XMP).map(String));
  attempt(found, 'XMP data', () => {
    const parts = all(Marker.EXIF, XMP_EXTENSION).sort((a, b) => a.readUInt32BE(36) - b.readUInt32BE(36));
    const extension = Buffer.concat(parts.map((part) => part.subarray(EXTENSION_HEAD_BYTES)));
    if (extension.length > 0) found.xmpPackets.push(extension.toString());
  });
  found.texts = all(Marker.COMMENT, '').map((text) => ['Comment', decodeText(text).replaceAll('\0', '')]);

  const hasGainMap = ['hdr-gain-map/1.0', 'HDRGainMap/1.0', 'iso:ts:21496'].some((sign) => file.includes(sign));
  const [index] = all(Marker.MPF, 'MPF\0');
  const further = index ? (attempt(found, 'index of pictures', () => countFurtherPictures(index)) ?? 0) : 0;
  if (hasGainMap) found.unkept.add('the HDR gain map');
  if (further > Number(hasGainMap)) found.unkept.add('the further pictures in the file');
  if (all(Marker.JUMBF, 'JP').some((data) => data.includes('c2pa'))) found.unkept.add('the Content Credentials');
  if (file.includes('MotionPhoto_Data')) found.unkept.add("the motion photo's video");
}

/** Those after the first in a Multi-Picture index, but for previews, whose types start with 1. */
function countFurtherPictures(index: Buffer): number {
  const directory = new TiffDirectory(index);
  const entries = directory.bytes(0xb002) ?? Buffer.alloc(0);
  let count = 0;
  for (let at = 16; at + 16 <= entries.length; at += 16) if (entries[at + (directory.bigEndian ? 1 : 2)] !== 1) count++;
  return count;
}

export interface JpegCompression {
  /** The lowest of libjpeg's qualities that is at least as fine as the file. */
  quality: number;
  /** The file has that quality's very table, so that saving it again changes next to nothing. */
  isExact: boolean;
  /** Its chroma has half the resolution both ways. */
  isSubsampled: boolean;
}

export function readJpegCompression(file: Buffer): JpegCompression | undefined {
  let table: number[] | undefined;
  let isSubsampled = false;
  for (const { marker, data } of segmentsOf(file)) {
    if (FRAME_MARKERS.includes(marker)) isSubsampled = data[5] === 3 && data[7] === 0x22 && data[10] === 0x11;
    // Each table starts with its precision and its number, in four bits each.
    for (let at = 0; marker === Marker.TABLES && at < data.length; at += data[at] >> 4 ? 129 : 65) {
      const size = data[at] >> 4 ? 2 : 1;
      if ((data[at] & 15) === 0) table = STANDARD_TABLE.map((_, i) => data.readUIntBE(at + 1 + size * i, size));
    }
  }
  if (!table) return undefined;
  const coarseness = (steps: number[]) => steps.reduce((sum, step) => sum + Math.log(Math.max(1, step)), 0);
  for (let quality = 1; ; quality++) {
    const scale = quality < 50 ? Math.floor(5000 / quality) : 200 - 2 * quality;
    const steps = STANDARD_TABLE.map((step) => Math.min(255, Math.max(1, Math.floor((step * scale + 50) / 100))));
    if (coarseness(steps) <= coarseness(table)) return { quality, isExact: `${steps}` === `${table}`, isSubsampled };
  }
}

/** `jpeg` has no metadata yet, and the Exif data fits in one segment. */
export async function addJpegMetadata(jpeg: Uint8Array, metadata: Metadata): Promise<Uint8Array> {
  const { xmp, iptc, resolution, texts = [] } = metadata;
  const segments: Uint8Array[] = [];
  /** As many segments as `data` needs, each starting with `head`. */
  const add = (marker: number, head: (offset: number) => string, data: Uint8Array) => {
    const room = MAX_SEGMENT_BYTES - head(0).length;
    for (let at = 0; at < data.length; at += room) {
      const body = concatenate([latin1(head(at)), data.subarray(at, at + room)]);
      segments.push(uint32sBE(((0xff00 | marker) << 16) | (body.length + 2)), body);
    }
  };
  if (resolution) {
    const [x, y] = [resolution.x, resolution.y].map((value) => Math.min(65_535, Math.round(value)));
    add(Marker.JFIF, () => 'JFIF\0', Uint8Array.of(1, 2, 1, x >> 8, x, y >> 8, y, 0, 0));
  }
  add(Marker.EXIF, () => EXIF, encodeExif(metadata) ?? new Uint8Array());
  const room = MAX_SEGMENT_BYTES - XMP.length;
  if (xmp && Buffer.byteLength(xmp) > room) {
    const { standard, extension, digest } = (await import('./xmp')).splitXmp(xmp, room);
    add(Marker.EXIF, () => XMP, Buffer.from(standard));
    add(Marker.EXIF, (at) => XMP_EXTENSION + digest + uint32sBE(extension.length, at).toString('latin1'), extension);
  } else if (xmp) add(Marker.EXIF, () => XMP, Buffer.from(xmp));
  if (iptc) add(Marker.IPTC, () => PHOTOSHOP, iptcAsResource(iptc));
  for (const [, text] of texts) add(Marker.COMMENT, () => '', Buffer.from(text));
  // A JFIF segment has to come first, and there may be only one.
  const own = jpeg[3] === Marker.JFIF ? 4 + asBuffer(jpeg).readUInt16BE(4) : 2;
  return concatenate([jpeg.subarray(0, resolution ? 2 : own), ...segments, jpeg.subarray(own)]);
}
