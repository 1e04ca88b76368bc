import { checkedSlice } from '../bytes';
import { FieldType, unitsPerValue, type TiffField } from '../write/tiff-directory';

const MAX_ENTRIES = 4096;
const MAX_PAGES = 10_000;

/** The bytes of one number, by field type. A rational is two numbers. The last three types are BigTIFF's. */
const UNIT_BYTES = [0, 1, 1, 2, 4, 4, 1, 1, 2, 4, 4, 4, 8, 4, 0, 0, 8, 8, 8];

interface Entry {
  type: number;
  /** Where its values lie in the file. */
  at: number;
  length: number;
}

/** An image file directory (IFD) of TIFF, BigTIFF or Exif. An entry that leads outside the file is left out. */
export class TiffDirectory {
  readonly entries = new Map<number, Entry>();
  readonly bigEndian: boolean;
  readonly isDamaged: boolean = false;
  /** The size of an offset or a count: 4 bytes, or 8 in BigTIFF. */
  private readonly word: number;
  private readonly end: number;

  /** Without `start`, the file's first directory. Throws if the directory itself is not all there. */
  constructor(
    private readonly file: Buffer,
    start?: number,
  ) {
    if (!isTiff(file)) throw new Error('it has no TIFF header');
    this.bigEndian = file[0] === 0x4d;
    const word = (this.word = this.integer(2, 2) === 43 ? 8 : 4);
    start ??= this.integer(word, word);
    const countBytes = word === 8 ? 8 : 2;
    const count = this.integer(start, countBytes);
    if (count > MAX_ENTRIES) throw new Error('a directory is too long');
    this.end = start + countBytes + count * (4 + 2 * word);
    for (let entry = start + countBytes; entry < this.end; entry += 4 + 2 * word) {
      const type = this.integer(entry + 2, 2);
      const length = this.integer(entry + 4, word) * unitsPerValue(type) * UNIT_BYTES[type];
      const at = length > word ? this.integer(entry + 4 + word, word) : entry + 4 + word;
      if (at + length > file.length) this.isDamaged = true;
      else if (length > 0) this.entries.set(this.integer(entry, 2), { type, at, length });
    }
  }

  /** A field's values as they are stored. */
  bytes(tag: number): Buffer | undefined {
    const entry = this.entries.get(tag);
    return entry && this.file.subarray(entry.at, entry.at + entry.length);
  }

  /** The first of a field's unsigned integers, as many as a directory may have entries. */
  numbers(tag: number): number[] {
    const entry = this.entries.get(tag);
    if (!entry) return [];
    const unit = UNIT_BYTES[entry.type];
    const length = Math.min(MAX_ENTRIES, entry.length / unit);
    return Array.from({ length }, (_, i) => this.integer(entry.at + i * unit, unit));
  }

  /** A copy in this machine's byte order. There is none of a pointer, or of BigTIFF's own types. */
  field(tag: number): TiffField | undefined {
    const type = this.entries.get(tag)?.type;
    if (type === undefined || type > FieldType.DOUBLE) return undefined;
    const { buffer } = new Uint8Array(this.bytes(tag)!);
    const unit = UNIT_BYTES[type] as 1 | 2 | 4 | 8;
    if (this.bigEndian && unit !== 1) Buffer.from(buffer)[({ 2: 'swap16', 4: 'swap32', 8: 'swap64' } as const)[unit]]();
    return [tag, type, new { 1: Uint8Array, 2: Uint16Array, 4: Uint32Array, 8: Float64Array }[unit](buffer)];
  }

  /** The directories that a field points to, without those that cannot be read. */
  children(tag: number): TiffDirectory[] {
    return [...new Set(this.numbers(tag).slice(0, 16))].flatMap((at) => this.tryAt(at) ?? []);
  }

  /** This directory and those that follow it, up to the first that cannot be read or that came before. */
  *chain(): Generator<TiffDirectory> {
    yield this;
    // Directories that do not overlap cannot have more entries than fit in the file.
    let room = this.file.length / 12;
    const seen = new Set([this.end]);
    for (let page = this.next(); page && !seen.has(page.end) && seen.size < MAX_PAGES && room > 0; page = page.next()) {
      seen.add(page.end);
      room -= page.entries.size;
      yield page;
    }
  }

  private next(): TiffDirectory | undefined {
    return this.end + this.word > this.file.length ? undefined : this.tryAt(this.integer(this.end, this.word));
  }

  private tryAt(start: number): TiffDirectory | undefined {
    try {
      return start < 8 ? undefined : new TiffDirectory(this.file, start);
    } catch {
      return undefined;
    }
  }

  private integer(at: number, length: number): number {
    const bytes = checkedSlice(this.file, at, length);
    if (length === 8) return Number(this.bigEndian ? bytes.readBigUInt64BE() : bytes.readBigUInt64LE());
    return this.bigEndian ? bytes.readUIntBE(0, length) : bytes.readUIntLE(0, length);
  }
}

export function isTiff(file: Buffer): boolean {
  return /^(II[*+]\0|MM\0[*+])/.test(file.toString('latin1', 0, 4));
}
