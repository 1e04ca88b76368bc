import type { Size } from '#core/numeric/box';
import { asBuffer, latin1 } from '../bytes';
import { TiffDirectory } from '../read/tiff-directory';
import { FieldType, longs, shorts, TiffBuilder, type TiffField } from '../write/tiff-directory';
import { readResources } from './iptc';
import { attempt, MAX_BLOCK_BYTES, offerResolution } from './metadata';
import type { Exif, FoundMetadata, Metadata, Resolution } from './metadata';

export const Tag = {
  DESCRIPTION: 270,
  ORIENTATION: 274,
  X_RESOLUTION: 282,
  Y_RESOLUTION: 283,
  RESOLUTION_UNIT: 296,
  SOFTWARE: 305,
  ARTIST: 315,
  XMP: 700,
  COPYRIGHT: 33432,
  IPTC: 33723,
  PHOTOSHOP: 34377,
  PHOTO: 34665,
  GPS: 34853,
  MAKER_NOTE: 37500,
  COLOUR_SPACE: 40961,
  WIDTH: 40962,
  HEIGHT: 40963,
  INTEROP: 40965,
};

/** The white point, the primaries and the gamma. */
const COLOUR_TAGS = [318, 319, 42240];
/** The subject's area and place, in pixels, and the sensor's pixels to the unit. */
const GEOMETRY_TAGS = [37396, 41492, 41486, 41487, 41488];
const GEOTIFF_TAGS = [33550, 33920, 33922, 34264, 34735, 34736, 34737, 50844];
/** Of the main directory all text is kept, and these: ratings, Windows' own fields, and exposure as TIFF/EP has it. */
const MAIN_TAGS = [...COLOUR_TAGS, 18246, 18249, 40091, 40092, 40093, 40094, 40095, 33434, 33437, 34855, 37386];
/** The names of inks, the compression of the stored pixels, and Windows' padding. */
const OBSOLETE_TAGS = [333, 37122, 59932, 59933];
const POINTER_TAGS = [Tag.PHOTO, Tag.GPS, Tag.INTEROP, Tag.MAKER_NOTE];

/** Reads a TIFF file's metadata, or the Exif data of another format, which may start with its name or a JPEG marker. */
export function readExif(block: Buffer, found: FoundMetadata): void {
  const file = block.subarray(Math.max(0, block.toString('latin1', 0, 32).search(/II[*+]\0|MM\0[*+]/)));
  attempt(found, 'Exif data', () => {
    const main = new TiffDirectory(file);
    const child = (parent: TiffDirectory | undefined, tag: number) => {
      const [directory] = parent?.children(tag) ?? [];
      if (directory ? directory.isDamaged : parent?.numbers(tag)[0]) found.unkept.add('damaged Exif fields');
      return directory;
    };
    const photo = child(main, Tag.PHOTO);
    if (main.isDamaged) found.unkept.add('damaged Exif fields');
    readEmbedded(main, found);
    const isDescriptive = (tag: number) =>
      (main.entries.get(tag)!.type === FieldType.ASCII || MAIN_TAGS.includes(tag)) &&
      ![...GEOTIFF_TAGS, Tag.XMP, Tag.IPTC, Tag.PHOTOSHOP].includes(tag) &&
      !(tag === Tag.SOFTWARE && main.bytes(tag)!.toString() === 'Mottle\0');
    const makerNote = photo?.entries.get(Tag.MAKER_NOTE);
    found.geoTiff = fieldsOf(main, (tag) => GEOTIFF_TAGS.includes(tag));
    found.exif = {
      bigEndian: main.bigEndian,
      main: fieldsOf(main, isDescriptive),
      photo: fieldsOf(photo),
      interop: fieldsOf(child(photo, Tag.INTEROP), (tag) => tag <= 2),
      gps: fieldsOf(child(main, Tag.GPS)),
      makerNote: makerNote && { at: makerNote.at, bytes: withoutPreviews(photo!.bytes(Tag.MAKER_NOTE)!) },
    };
  });
}

/** What the main directory holds that other formats keep elsewhere. */
function readEmbedded(main: TiffDirectory, found: FoundMetadata): void {
  found.orientation = main.numbers(Tag.ORIENTATION)[0];
  const [unit = 2] = main.numbers(Tag.RESOLUTION_UNIT);
  const [x, y] = [Tag.X_RESOLUTION, Tag.Y_RESOLUTION].map((tag) => {
    const [numerator, denominator = 1] = main.numbers(tag);
    return (numerator / denominator) * (unit === 3 ? 2.54 : 1);
  });
  if (unit !== 1) offerResolution(found, x, y || x);
  const [xmp, resources, iptc] = [Tag.XMP, Tag.PHOTOSHOP, Tag.IPTC].map((tag) => main.bytes(tag));
  if (xmp) found.xmpPackets.push(xmp.toString());
  if (resources) readResources(resources, found);
  found.iptc ??= iptc;
}

function fieldsOf(directory: TiffDirectory | undefined, wanted: (tag: number) => boolean = () => true): TiffField[] {
  const fields: TiffField[] = [];
  let total = 0;
  for (const [tag, { length }] of directory?.entries ?? []) {
    if (POINTER_TAGS.includes(tag) || OBSOLETE_TAGS.includes(tag) || !wanted(tag)) continue;
    // Fields may overlap, so a small file could ask for any amount of memory.
    if ((total += length) > MAX_BLOCK_BYTES) throw new Error('too large');
    const field = directory!.field(tag);
    if (field) fields.push(field);
  }
  return fields;
}

/** Some cameras keep a JPEG of the scene in their notes. It is blanked, so that the offsets around it stay right. */
function withoutPreviews(note: Buffer): Uint8Array {
  const copy = asBuffer(new Uint8Array(note));
  // Olympus and Minolta overwrite the first byte of a preview, so that byte is not looked for.
  const start = copy.toString('latin1').search(/\xd8\xff([\xc0\xc4\xdb\xe0\xee\xfe]\0|\xe1..Exif)/s);
  if (start < 0) return copy;
  const end = copy.lastIndexOf(latin1('\xff\xd9'));
  return copy.fill(0, start, end > start ? end + 2 : copy.length);
}

export function emptyExif(): Exif {
  return { bigEndian: false, main: [], photo: [], interop: [], gps: [] };
}

export function isEmpty({ main, photo, gps, makerNote }: Exif): boolean {
  return main.length + photo.length + gps.length === 0 && !makerNote;
}

export function textField(tag: number, text: string): TiffField {
  return [tag, FieldType.ASCII, Buffer.from(`${text}\0`)];
}

/** How the new picture differs from the one that the metadata was written for. */
export interface Change {
  size: Size;
  /** The old orientation. The new picture is upright. */
  orientation: number;
  resized: boolean;
  reshaped: boolean;
  /** The colours were converted to sRGB. */
  converted: boolean;
}

export function updateExif(exif: Exif, { size, orientation, resized, converted }: Change): Exif {
  const outdated = [...(converted ? COLOUR_TAGS : []), ...(resized || orientation > 1 ? GEOMETRY_TAGS : [])];
  const current = (fields: TiffField[]) => fields.filter(([tag]) => !outdated.includes(tag));
  const renewed = [longs(Tag.WIDTH, [size.width]), longs(Tag.HEIGHT, [size.height])];
  if (converted) renewed.push(shorts(Tag.COLOUR_SPACE, 1));
  return {
    ...exif,
    main: current(exif.main),
    photo: exif.photo.length > 0 ? [...current(exif.photo), ...renewed] : [],
    interop: converted ? [] : exif.interop,
  };
}

/** Adds the lesser directories to `file`, and gives the main one's fields. Call it first, for the maker's notes. */
export function addExif(file: TiffBuilder, { main, photo, interop, gps, makerNote }: Exif): TiffField[] {
  const pointer = (tag: number, fields: TiffField[]) =>
    fields.length > 0 ? [longs(tag, [file.addDirectory(fields)])] : [];
  if (makerNote) file.add(makerNote.bytes, makerNote.at);
  const note: TiffField[] = makerNote ? [[Tag.MAKER_NOTE, FieldType.UNDEFINED, makerNote.bytes]] : [];
  return [
    ...main,
    shorts(Tag.ORIENTATION, 1),
    ...pointer(Tag.PHOTO, [...photo, ...note, ...pointer(Tag.INTEROP, interop)]),
    ...pointer(Tag.GPS, gps),
  ];
}

/** TIFF and Exif require them, and take 72 an inch for "unknown". */
export function resolutionFields({ x, y }: Resolution = { x: 72, y: 72 }): TiffField[] {
  const rational = (tag: number, value: number): TiffField => {
    const denominator = Number.isInteger(value) ? 1 : 1000;
    return [tag, FieldType.RATIONAL, Uint32Array.of(Math.round(value * denominator), denominator)];
  };
  return [rational(Tag.X_RESOLUTION, x), rational(Tag.Y_RESOLUTION, y), shorts(Tag.RESOLUTION_UNIT, 2)];
}

/** Exif data as a block of its own. */
export function encodeExif({ exif, resolution }: Metadata): Uint8Array | undefined {
  if (!exif) return undefined;
  const file = new TiffBuilder(exif.bigEndian);
  // Exif requires the chroma's position, 531, even where there is none.
  return file.finish(file.addDirectory([...addExif(file, exif), ...resolutionFields(resolution), shorts(531, 1)]));
}
