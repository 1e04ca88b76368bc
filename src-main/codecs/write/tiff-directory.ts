import { concatenate, latin1 } from '../bytes';

/** An entry of an image file directory (IFD). */
export type TiffField = [tag: number, type: number, values: Uint8Array | Uint16Array | Uint32Array];

/** The field types of TIFF 6.0. A RATIONAL is two LONGs: a numerator and a denominator. */
export const FieldType = { BYTE: 1, ASCII: 2, SHORT: 3, LONG: 4, RATIONAL: 5, UNDEFINED: 7 };

/** Tag (2 bytes), type (2), count (4), and the value or its offset (4). */
export const ENTRY_BYTES = 12;

/** A little-endian TIFF file as it is built up. Exif data has the same form. */
export class TiffBuilder {
  private readonly header = latin1('II*\0\0\0\0\0');
  private readonly parts: Uint8Array[] = [this.header];
  private readonly offsets = new Map<ArrayBufferView, number>();
  private length = this.header.length;

  /** Returns the part's offset, which TIFF wants even. A part that is there already is not added again. */
  add(part: ArrayBufferView): number {
    const offset = this.offsets.get(part) ?? this.length;
    if (offset < this.length) return offset;
    const { buffer, byteOffset, byteLength } = part;
    this.offsets.set(part, offset);
    this.parts.push(new Uint8Array(buffer, byteOffset, byteLength), new Uint8Array(byteLength % 2));
    this.length += byteLength + (byteLength % 2);
    return offset;
  }

  finish(firstDirectory: number): Uint8Array {
    this.header.writeUInt32LE(firstDirectory, 4);
    return concatenate(this.parts);
  }
}

/** Returns its offset. The fields are in the order of their tags, as TIFF 6.0 demands. */
export function addDirectory(file: TiffBuilder, fields: TiffField[]): number {
  const directory = Buffer.alloc(2 + ENTRY_BYTES * fields.length + 4);
  directory.writeUInt16LE(fields.length);
  fields.forEach(([tag, type, values], i) => {
    const entry = directory.subarray(2 + ENTRY_BYTES * i);
    entry.writeUInt16LE(tag);
    entry.writeUInt16LE(type, 2);
    entry.writeUInt32LE(type === FieldType.RATIONAL ? values.length / 2 : values.length, 4);
    if (values.byteLength <= 4) entry.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), 8);
    else entry.writeUInt32LE(file.add(values), 8);
  });
  return file.add(directory);
}
