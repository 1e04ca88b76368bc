// Small files made byte by byte, with none of the code that is under test.
import { crc32 } from 'node:zlib';

const SIZES = { 1: 1, 2: 1, 3: 2, 4: 4, 7: 1 };

/** An uncompressed 8-bit TIFF. A page is a raster with `tags` as `{ tag: [type, ...values] }`, and maybe a `sub` page. */
export function tiffOf(...pages) {
  let file = Buffer.from('II*\0\0\0\0\0');
  const append = (bytes) => (file = Buffer.concat([file, bytes])).length - bytes.length;
  const add = ({ width, height, channels, samples, tags = {}, sub = undefined }, next = 0) => {
    const fields = Object.entries<any>({
      256: [4, width],
      257: [4, height],
      258: [3, ...Array(channels).fill(8)],
      259: [3, 1],
      262: [3, channels < 3 ? 1 : 2],
      273: [4, append(Buffer.from(samples))],
      277: [3, channels],
      278: [4, height],
      279: [4, samples.length],
      ...(sub && { 330: [4, add(sub)] }),
      ...tags,
    });
    const directory = Buffer.alloc(6 + 12 * fields.length);
    directory.writeUInt16LE(fields.length);
    fields.forEach(([tag, [type, ...values]], i) => {
      const data = Buffer.alloc(values.length * SIZES[type]);
      values.forEach((value, k) => data.writeUIntLE(value, k * SIZES[type], SIZES[type]));
      directory.writeUInt32LE(Number(tag) + type * 65536, 2 + 12 * i);
      directory.writeUInt32LE(values.length, 6 + 12 * i);
      if (data.length > 4) directory.writeUInt32LE(append(data), 10 + 12 * i);
      else data.copy(directory, 10 + 12 * i);
    });
    directory.writeUInt32LE(next, directory.length - 4);
    return append(directory);
  };
  const first = pages.reduceRight((next, page) => add(page, next), 0);
  file.writeUInt32LE(first, 4);
  return file;
}

export function withSegment(jpeg, marker, ...parts) {
  const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
  const head = Buffer.of(0xff, marker, (body.length + 2) >> 8, body.length + 2);
  return Buffer.concat([jpeg.subarray(0, 2), head, body, jpeg.subarray(2)]);
}

export function withChunk(png, type, ...parts) {
  const body = Buffer.concat([type, ...parts].map((part) => Buffer.from(part)));
  const word = (value) => Buffer.of(value >> 24, value >> 16, value >> 8, value);
  return Buffer.concat([png.subarray(0, 33), word(body.length - 4), body, word(crc32(body)), png.subarray(33)]);
}

export const packetOf = (attributes, elements = '') =>
  '<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">' +
  `<rdf:Description xmlns:xmp="http://ns.adobe.com/xap/1.0/" xmp:Rating="4" ${attributes}>${elements}` +
  '</rdf:Description></rdf:RDF></x:xmpmeta>';

export const withXmp = (jpeg, packet) => withSegment(jpeg, 0xe1, 'http://ns.adobe.com/xap/1.0/\0', packet);
