import type { TiffField } from '../write/tiff-directory';

/** Pixels an inch. */
export interface Resolution {
  x: number;
  y: number;
}

/** The directories of Exif, without pointers, without what describes the stored pixels, and without the thumbnail. */
export interface Exif {
  bigEndian: boolean;
  main: TiffField[];
  photo: TiffField[];
  interop: TiffField[];
  gps: TiffField[];
  /** Most makers' notes hold offsets into the Exif data, so they are valid only at `at`, and in its byte order. */
  makerNote?: { at: number; bytes: Uint8Array };
}

/** What a file holds besides its pixels and their profile, in a form that no format owns. */
export interface Metadata {
  exif?: Exif;
  xmp?: string;
  /** IPTC's datasets, in the Information Interchange Model. */
  iptc?: Uint8Array;
  resolution?: Resolution;
  /** PNG's text chunks. A JPEG's comments have the keyword `Comment`. */
  texts?: [keyword: string, text: string][];
  /** The chunks that give a gamma or a colour space other than sRGB without a profile. Mottle only passes them on. */
  pngColour?: (readonly [type: string, data: Uint8Array])[];
  geoTiff?: TiffField[];
  exrAttributes?: [name: string, type: string, value: Uint8Array][];
  radianceLines?: string[];
}

/** A file's metadata as it is read, before it is made true to a new picture. */
export interface FoundMetadata extends Omit<Metadata, 'xmp'> {
  /** A JPEG may have a second packet, for what does not fit in the first. */
  xmpPackets: string[];
  /** As in Exif. From 5 on, the stored rows are the picture's columns. */
  orientation?: number;
  /** What is there but cannot be taken along, as in "the HDR gain map". */
  unkept: Set<string>;
}

/** The most that one block of metadata may hold, once it is unpacked. */
export const MAX_BLOCK_BYTES = 2 ** 23;

/** Runs a parser. A failure is noted and costs only that part, as no damage here should keep a picture from being saved. */
export function attempt<T>({ unkept }: Pick<FoundMetadata, 'unkept'>, what: string, parse: () => T): T | undefined {
  try {
    return parse();
  } catch {
    unkept.add(`damaged or oversized ${what}`);
    return undefined;
  }
}

/** A file may give several. Many programs write a screen's resolution when they know none, so any other is preferred. */
export function offerResolution(found: FoundMetadata, x: number, y: number): void {
  const isSound = [x, y].every((value) => value > 1 && value < 1e6);
  if (isSound && !isForPrint(found.resolution)) found.resolution = { x, y };
}

export function isForPrint(resolution: Resolution | undefined): boolean {
  return resolution !== undefined && ![72, 96].includes(Math.round(resolution.x));
}

/** PNG and BMP count whole pixels a metre, in which 300 an inch is 299.9994. */
export function perInch(perMetre: number): number {
  const whole = Math.round(perMetre * 0.0254);
  return Math.round(whole / 0.0254) === perMetre ? whole : perMetre * 0.0254;
}

/** UTF-8 if it is valid as that, and otherwise Latin-1. */
export function decodeText(bytes: Buffer): string {
  const text = bytes.toString();
  return text.includes('\uFFFD') ? bytes.toString('latin1') : text;
}
