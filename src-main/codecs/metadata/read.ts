import { checkedSlice } from '../bytes';
import { parseExr } from '../read/exr-file';
import { identify } from '../read/identify';
import { extensionAreaOf } from '../read/tga';
import { TiffDirectory } from '../read/tiff-directory';
import { loadSharp } from '../sharp';
import { emptyExif, readExif, Tag, textField } from './exif';
import { readResources } from './iptc';
import { readJpegMetadata } from './jpeg';
import { decodeText, offerResolution, perInch, type FoundMetadata } from './metadata';
import { readPngMetadata } from './png';
import { readWebpMetadata } from './webp';

/** Photoshop keeps a TIFF's layers in this field. */
const LAYERS_TAG = 37724;

/** The attributes that say how an EXR's pixels are stored, and its preview. */
const EXR_STRUCTURE =
  /^(channels|chromaticities|chunkCount|compression|d\w+Window|dwa\w+|lineOrder|multiView|name|preview|tiles|type|version|view|cryptomatte.*)$/;

/** By the usual extension of what the file is. */
const READERS: Record<string, ((file: Buffer, found: FoundMetadata) => void | Promise<void>) | undefined> = {
  jpg: readJpegMetadata,
  png: readPngMetadata,
  webp: readWebpMetadata,
  avif: readHeif,
  heic: readHeif,
  tif(file, found) {
    readExif(file, found);
    if (new TiffDirectory(file).entries.has(LAYERS_TAG)) found.unkept.add("Photoshop's layers");
  },
  psd(file, found) {
    // The resources follow the header and the palette.
    const at = 30 + file.readUInt32BE(26);
    const exif = readResources(checkedSlice(file, at + 4, file.readUInt32BE(at)), found);
    if (exif) readExif(exif, found);
  },
  bmp(file, found) {
    offerResolution(found, perInch(file.readInt32LE(38)), perInch(file.readInt32LE(42)));
  },
  tga(file, found) {
    const area = extensionAreaOf(file);
    const text = (tag: number, start: number, end: number) => {
      const value = area
        ? decodeText(area.subarray(start, end))
            .replace(/[\0\s]+/g, ' ')
            .trim()
        : '';
      return value ? [textField(tag, value)] : [];
    };
    found.exif = { ...emptyExif(), main: [...text(Tag.ARTIST, 2, 43), ...text(Tag.DESCRIPTION, 43, 367)] };
  },
  exr(file, found) {
    const { attributes, attributeTypes } = parseExr(file);
    found.exrAttributes = [...attributes]
      .filter(([name]) => !EXR_STRUCTURE.test(name) && attributeTypes.get(name) !== 'preview')
      .map(([name, value]) => [name, attributeTypes.get(name)!, value]);
  },
  hdr(file, found) {
    const [header] = file.toString('latin1', 0, 2 ** 16).split(/\n\r?\n/, 1);
    found.radianceLines = header.split(/\r?\n/).filter((line) => !/^(#\?|FORMAT=)/.test(line));
  },
};

/** What a picture file holds besides its pixels. It never fails: what cannot be read is listed as not kept. */
export async function readMetadata(file: Buffer): Promise<FoundMetadata> {
  const found: FoundMetadata = { xmpPackets: [], unkept: new Set() };
  try {
    await READERS[identify(file, '').extension]?.(file, found);
  } catch {
    found.unkept.add('damaged metadata');
  }
  found.xmpPackets = found.xmpPackets.filter((packet) => /[^\s\0]/.test(packet));
  const says = (pattern: RegExp) => found.xmpPackets.some((packet) => pattern.test(packet));
  if (says(/:(MotionPhoto|MicroVideo)(=["']|>)1/)) found.unkept.add("the motion photo's video");
  if (says(/photos\/(1\.0|dd\/1\.0)\/depthmap/)) found.unkept.add('the depth map');
  return found;
}

async function readHeif(file: Buffer, found: FoundMetadata): Promise<void> {
  // The list of a file's pictures and their kinds is in the box that follows the first.
  const start = file.readUInt32BE(0);
  const boxes = file.toString('latin1', start, start + Math.min(2 ** 20, file.readUInt32BE(start)));
  if (/hdrgainmap|\0\0tmap/.test(boxes)) found.unkept.add('the HDR gain map');
  if (/auxid:2|auxiliary:depth/.test(boxes)) found.unkept.add('the depth map');
  const { exif, xmp } = await loadSharp()(file, { limitInputPixels: false, unlimited: true }).metadata();
  if (exif) readExif(exif, found);
  if (xmp) found.xmpPackets.push(xmp.toString());
}
