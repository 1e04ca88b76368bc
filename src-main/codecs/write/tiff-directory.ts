import { concatenate, latin1 } from '../bytes';

/** An entry of an image file directory (IFD). Signed and 32-bit float values are held as their bits. */
export type TiffField = [tag: number, type: number, values: Uint8Array | Uint16Array | Uint32Array | Float64Array];

/** The field types of TIFF 6.0. A RATIONAL is two LONGs: a numerator and a denominator. */
export const FieldType = { BYTE: 1, ASCII: 2, SHORT: 3, LONG: 4, RATIONAL: 5, UNDEFINED: 7, SRATIONAL: 10, DOUBLE: 12 };

/** Tag (2 bytes), type (2), count (4), and the value or its offset (4). */
const ENTRY_BYTES = 12;

export function unitsPerValue(type: number): number {
  return type === FieldType.RATIONAL || type === FieldType.SRATIONAL ? 2 : 1;
}

export const shorts = (tag: number, ...values: number[]): TiffField => [tag, FieldType.SHORT, Uint16Array.from(values)];
export const longs = (tag: number, values: number[]): TiffField => [tag, FieldType.LONG, Uint32Array.from(values)];

/** A TIFF file as it is built up. Exif data has the same form. */
export class TiffBuilder {
  private readonly parts: Uint8Array[] = [];
  private readonly offsets = new Map<ArrayBufferView, number>();
  private length = 8;

  constructor(private readonly bigEndian = false) {}

  /** Returns the part's offset, which TIFF wants even. A part that is there already is not added again. */
  add(part: TiffField[2], earliest = 0): number {
    if (this.offsets.has(part)) return this.offsets.get(part)!;
    const offset = Math.max(earliest, this.length);
    const end = offset + part.byteLength;
    this.offsets.set(part, offset);
    this.parts.push(new Uint8Array(offset - this.length), this.stored(part), new Uint8Array(end % 2));
    this.length = end + (end % 2);
    return offset;
  }

  /** Returns its offset. Of several fields with one tag, the last counts. */
  addDirectory(fields: TiffField[]): number {
    const sorted = [...new Map(fields.map((field) => [field[0], field])).values()].sort(([a], [b]) => a - b);
    const directory = new Uint8Array(2 + ENTRY_BYTES * sorted.length + 4);
    directory.set(this.stored(Uint16Array.of(sorted.length)));
    sorted.forEach(([tag, type, values], i) => {
      const entry = directory.subarray(2 + ENTRY_BYTES * i);
      entry.set(this.stored(Uint16Array.of(tag, type)));
      entry.set(this.stored(Uint32Array.of(values.length / unitsPerValue(type))), 4);
      entry.set(this.stored(values.byteLength <= 4 ? values : Uint32Array.of(this.add(values))), 8);
    });
    return this.add(directory);
  }

  finish(firstDirectory: number): Uint8Array {
    const header = [latin1(this.bigEndian ? 'MM\0*' : 'II*\0'), this.stored(Uint32Array.of(firstDirectory))];
    return concatenate([...header, ...this.parts]);
  }

  private stored({ buffer, byteOffset, byteLength, BYTES_PER_ELEMENT: unit }: TiffField[2]): Uint8Array {
    const bytes = new Uint8Array(buffer, byteOffset, byteLength);
    return this.bigEndian && unit > 1 ? bytes.map((_, i) => bytes[i ^ (unit - 1)]) : bytes;
  }
}
