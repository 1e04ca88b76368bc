import { asBuffer } from './bytes';
import { loadSharp } from './sharp';
import { addDirectory, ENTRY_BYTES, FieldType, TiffBuilder, type TiffField } from './write/tiff-directory';

/** Degrees north and east. */
export interface Location {
  latitude: number;
  longitude: number;
}

/** The entry of an Exif or TIFF directory that points to the GPS directory. */
export const GPS_TAG = 0x8825;

/** Where a photo was taken, if its file says so in a way that makes sense. */
export async function readLocation(bytes: Uint8Array): Promise<Location | undefined> {
  try {
    const file = asBuffer(bytes);
    const isTiff = /^(II\*\0|MM\0\*)/.test(file.toString('latin1', 0, 4));
    const exif = isTiff ? file : (await loadSharp()(file, { limitInputPixels: false }).metadata()).exif;
    return exif && parseExif(exif.toString('latin1', 0, 4) === 'Exif' ? exif.subarray(6) : exif);
  } catch {
    return undefined;
  }
}

export function gpsFields(location: Location): TiffField[] {
  const { north, latitude, east, longitude } = inExifTerms(location);
  const letter = (text: string) => Uint8Array.of(text.charCodeAt(0), 0);
  return [
    [0, FieldType.BYTE, Uint8Array.of(2, 3, 0, 0)], // Version
    [1, FieldType.ASCII, letter(north)],
    [2, FieldType.RATIONAL, Uint32Array.from(latitude.flat())],
    [3, FieldType.ASCII, letter(east)],
    [4, FieldType.RATIONAL, Uint32Array.from(longitude.flat())],
  ];
}

/** Exif data that holds the location and nothing else. */
export function exifOf(location: Location): Uint8Array {
  const file = new TiffBuilder();
  const gps = addDirectory(file, gpsFields(location));
  return file.finish(addDirectory(file, [[GPS_TAG, FieldType.LONG, Uint32Array.of(gps)]]));
}

/** The same, as sharp takes it. */
export function exifForSharp(location: Location) {
  const { north, latitude, east, longitude } = inExifTerms(location);
  const text = (fractions: number[][]) => fractions.map((fraction) => fraction.join('/')).join(' ');
  return {
    IFD3: { GPSLatitudeRef: north, GPSLatitude: text(latitude), GPSLongitudeRef: east, GPSLongitude: text(longitude) },
  };
}

/** Exif has no signs, and writes an angle as three fractions: degrees, minutes and seconds. */
function inExifTerms({ latitude, longitude }: Location) {
  const angle = (degrees: number) => {
    // In ten-thousandths of a second of arc.
    const ticks = Math.round(Math.abs(degrees) * 3600e4);
    return [
      [Math.floor(ticks / 3600e4), 1],
      [Math.floor(ticks / 60e4) % 60, 1],
      [ticks % 60e4, 1e4],
    ];
  };
  return {
    north: latitude < 0 ? 'S' : 'N',
    latitude: angle(latitude),
    east: longitude < 0 ? 'W' : 'E',
    longitude: angle(longitude),
  };
}

/** Throws where an offset leads outside the data. */
function parseExif(exif: Buffer): Location | undefined {
  const view = new DataView(exif.buffer, exif.byteOffset, exif.byteLength);
  const littleEndian = exif[0] === 0x49;
  const uint32At = (at: number) => view.getUint32(at, littleEndian);
  /** Maps each tag of a directory to the position of its value field, which holds the value or its offset. */
  const directory = (at: number) => {
    const starts = Array.from({ length: view.getUint16(at, littleEndian) }, (_, i) => at + 2 + ENTRY_BYTES * i);
    return new Map(starts.map((start) => [view.getUint16(start, littleEndian), start + 8]));
  };
  const pointer = directory(uint32At(4)).get(GPS_TAG);
  if (pointer === undefined) return undefined;
  const gps = directory(uint32At(pointer));
  const read = (tag: number, negative: string) => {
    // The tag before an angle's holds its hemisphere, as a letter.
    const signAt = gps.get(tag - 1);
    const at = gps.get(tag);
    if (at === undefined) return NaN;
    let sum = 0;
    for (let i = 0; i < 3; i++) sum += uint32At(uint32At(at) + 8 * i) / uint32At(uint32At(at) + 8 * i + 4) / 60 ** i;
    return signAt !== undefined && exif[signAt] === negative.charCodeAt(0) ? -sum : sum;
  };
  const [latitude, longitude] = [read(2, 'S'), read(4, 'W')];
  return Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180 ? { latitude, longitude } : undefined;
}
