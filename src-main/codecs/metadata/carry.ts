// Decides what of an original's metadata a new file gets.
import { sameSize, type Size } from '#core/numeric/box';
import { asBuffer } from '../bytes';
import type { ExportFormat } from '../formats';
import type { MetadataChoice, Original } from '../write/options';
import { emptyExif, encodeExif, isEmpty, Tag, textField, updateExif, type Change } from './exif';
import { updateIptc } from './iptc';
import { MAX_SEGMENT_BYTES, readJpegCompression, type JpegCompression } from './jpeg';
import { attempt, isForPrint, type FoundMetadata, type Metadata } from './metadata';
import { readMetadata } from './read';

const HOLDS: Record<ExportFormat, (keyof Metadata)[]> = {
  png: ['exif', 'xmp', 'iptc', 'resolution', 'texts', 'pngColour'],
  tiff: ['exif', 'xmp', 'iptc', 'resolution', 'geoTiff'],
  jpeg: ['exif', 'xmp', 'iptc', 'resolution', 'texts'],
  webp: ['exif', 'xmp', 'resolution'],
  avif: ['exif', 'xmp', 'resolution'],
  tga: [],
  exr: ['exrAttributes'],
  hdr: ['radianceLines'],
};

/** What to call each part when it is lost. The headers of EXR and Radiance mean nothing in another format. */
const TITLES: Partial<Record<keyof Metadata, string>> = {
  exif: 'the Exif data',
  xmp: 'the XMP data',
  iptc: 'the IPTC data',
  resolution: 'the print resolution',
  texts: 'the text notes',
  pngColour: "the PNG's gamma or colour space",
  geoTiff: 'the map coordinates',
};

/** The Exif fields that stand for PNG's keywords in other formats. */
const TEXT_TAGS = new Map([
  ['Author', Tag.ARTIST],
  ['Copyright', Tag.COPYRIGHT],
  ['Description', Tag.DESCRIPTION],
  ['Comment', Tag.DESCRIPTION],
  ['Software', Tag.SOFTWARE],
]);

/** Of a PNG keyword, an EXR attribute or a Radiance variable. */
const NAMES_A_PLACE = /gps|latitude|longitude|altitude|latlong|location|^(city|state|country)$/i;

/** TIFF has its own fields up to here, and JPEG's segment ends soon after. */
const MAKER_NOTE_RANGE = [16, 60_000];

/** These makers' notes have their own byte order and count offsets from their own start, so they may lie anywhere. */
const MOVABLE_NOTES = ['Apple iOS', 'Nikon\0\x02', 'FUJIFILM', 'OLYMPUS\0', 'OM SYSTEM'];

interface Carried {
  metadata: Metadata;
  /** What the new file lacks, though it was not asked to. The location is not listed. */
  lost: string[];
  /** What became of the original's location, if it has one. */
  location?: 'kept' | 'left out';
}

export async function carryMetadata(
  original: Original,
  target: Size & { format: ExportFormat; converted?: boolean },
  { replacesOriginal = false, keepLocation = replacesOriginal, stripMetadata }: MetadataChoice,
): Promise<Carried> {
  const found = await readMetadata(asBuffer(original.bytes));
  if (stripMetadata) {
    // Pictures and videos are more than metadata, so their loss is still reported. A gamma is part of the colours.
    const lost = [...found.unkept].filter((what) => !/^damaged|Credentials/.test(what));
    return { metadata: { pngColour: target.converted ? undefined : found.pngColour }, lost };
  }
  const { width, height, format, converted = false } = target;
  const change: Change = {
    size: { width, height },
    orientation: found.orientation && found.orientation <= 8 ? found.orientation : 1,
    resized: !sameSize(original, target),
    reshaped: Math.abs(width * original.height - height * original.width) > Math.max(original.width, original.height),
    converted,
  };
  const { metadata, hasLocation } = await update(found, change, keepLocation);
  fitToFormat(metadata, format, found.unkept);
  return { metadata, lost: [...found.unkept], ...(hasLocation && { location: keepLocation ? 'kept' : 'left out' }) };
}

/** How the original was compressed, if it is a JPEG. */
export function compressionOf({ bytes }: Original): JpegCompression | undefined {
  if (bytes[0] !== 0xff || bytes[1] !== 0xd8) return undefined;
  return attempt({ unkept: new Set() }, 'tables', () => readJpegCompression(asBuffer(bytes)));
}

/** Makes each part true to the new picture, and takes the location out of it. */
async function update(found: FoundMetadata, change: Change, keepLocation: boolean) {
  const { resolution: stored, unkept } = found;
  const resolution = stored && change.orientation >= 5 ? { x: stored.y, y: stored.x } : stored;
  const exif = found.exif && updateExif(found.exif, change);
  const iptc = found.iptc && attempt(found, 'IPTC data', () => updateIptc(found.iptc!, keepLocation));
  // The XML parser is loaded only for a file that needs it.
  const updateXmp = found.xmpPackets.length > 0 ? (await import('./xmp')).updateXmp : undefined;
  const xmp = attempt(found, 'XMP data', () => updateXmp?.(found.xmpPackets, { ...change, resolution }, keepLocation));

  // A camera that has no fix still writes a GPS directory, with its version and little else.
  const hasCoordinates = exif?.gps.some(([tag]) => [2, 4, 20, 22, 28].includes(tag));
  let hasLocation = Boolean(hasCoordinates || iptc?.hasLocation || xmp?.hasLocation);
  const withoutPlaces = <T>(list: T[] | undefined, isPlace: (entry: T) => boolean) => {
    hasLocation ||= list?.some(isPlace) ?? false;
    const kept = keepLocation ? list : list?.filter((entry) => !isPlace(entry));
    return kept?.length ? kept : undefined;
  };
  const metadata: Metadata = {
    resolution,
    iptc: iptc?.iptc,
    xmp: xmp?.xmp,
    pngColour: change.converted ? undefined : found.pngColour,
    texts: withoutPlaces(found.texts, ([keyword]) => NAMES_A_PLACE.test(keyword)),
    geoTiff: withoutPlaces(found.geoTiff, () => true),
    exrAttributes: withoutPlaces(found.exrAttributes, ([name]) => NAMES_A_PLACE.test(name)),
    radianceLines: withoutPlaces(found.radianceLines, (line) => NAMES_A_PLACE.test(line.split('=')[0])),
  };
  if (metadata.geoTiff && (change.resized || change.orientation > 1)) {
    unkept.add(TITLES.geoTiff!);
    metadata.geoTiff = undefined;
  }
  if (exif && !keepLocation) {
    exif.gps = [];
    // Some cameras repeat the place in their notes, in forms of their own.
    if (hasLocation && exif.makerNote) {
      unkept.add("the camera maker's notes (which may name the place)");
      exif.makerNote = undefined;
    }
  }
  if (exif && !isEmpty(exif)) metadata.exif = exif;
  return { metadata, hasLocation };
}

/** Moves or removes, in place, what the format cannot hold. */
function fitToFormat(metadata: Metadata, format: ExportFormat, lost: Set<string>): void {
  const holds = HOLDS[format];
  if (format !== 'png' && holds.includes('exif')) moveTextsToExif(metadata, format, lost);
  if ((format === 'webp' || format === 'avif') && isForPrint(metadata.resolution)) metadata.exif ??= emptyExif();
  for (const part of Object.keys(metadata) as (keyof Metadata)[]) {
    if (holds.includes(part) || !metadata[part]) continue;
    const title = TITLES[part];
    if (title && (part !== 'resolution' || isForPrint(metadata.resolution))) lost.add(title);
    metadata[part] = undefined;
  }
  const { exif } = metadata;
  // A TIFF has its size in fields of its own.
  if (exif && format === 'tiff') exif.photo = exif.photo.filter(([tag]) => tag !== Tag.WIDTH && tag !== Tag.HEIGHT);
  if (exif?.makerNote) {
    const { at, bytes } = exif.makerNote;
    const isInRange = at >= MAKER_NOTE_RANGE[0] && at + bytes.length <= MAKER_NOTE_RANGE[1];
    // sharp lays out an AVIF's Exif data anew, and TIFF files are written little-endian.
    const start = asBuffer(bytes).toString('latin1', 0, 16);
    if (MOVABLE_NOTES.some((signature) => start.startsWith(signature))) exif.makerNote = { at: 0, bytes };
    else if (!isInRange || format === 'avif' || (format === 'tiff' && exif.bigEndian)) dropMakerNote();
  }
  const isTooLarge = () =>
    ['jpeg', 'avif'].includes(format) && (encodeExif(metadata)?.length ?? 0) > MAX_SEGMENT_BYTES - 6;
  if (isTooLarge() && exif?.makerNote) dropMakerNote();
  if (isTooLarge()) {
    // The date and the copyright are short, so they outlast whatever made it too large.
    for (const part of ['main', 'photo', 'gps'] as const)
      exif![part] = exif![part].filter(([, , values]) => values.byteLength <= 2048);
    if (isTooLarge()) metadata.exif = undefined;
    lost.add(metadata.exif ? 'the longest Exif fields' : TITLES.exif!);
  }

  function dropMakerNote() {
    exif!.makerNote = undefined;
    lost.add("the camera maker's notes");
  }
}

/** Only a JPEG's comments stay texts. */
function moveTextsToExif(metadata: Metadata, format: ExportFormat, lost: Set<string>): void {
  const comments = metadata.texts?.filter(([keyword, text]) => {
    if (format === 'jpeg' && keyword === 'Comment') return true;
    const tag = TEXT_TAGS.get(keyword);
    const isFree = tag && !metadata.exif?.main.some(([other]) => other === tag);
    if (isFree) (metadata.exif ??= emptyExif()).main.push(textField(tag, text));
    else if (tag !== Tag.SOFTWARE) lost.add(`the text "${keyword}"`);
    return false;
  });
  metadata.texts = comments?.length ? comments : undefined;
}
