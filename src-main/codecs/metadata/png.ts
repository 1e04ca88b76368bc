import { deflateSync, inflateSync } from 'node:zlib';
import { asBuffer, concatenate, latin1, uint32sBE } from '../bytes';
import { readChunks } from '../png/chunks';
import { encodeExif, readExif } from './exif';
import { iptcAsResource, readResources } from './iptc';
import { attempt, MAX_BLOCK_BYTES, offerResolution, perInch, type FoundMetadata, type Metadata } from './metadata';

const XMP_KEYWORD = 'XML:com.adobe.xmp';
const MAX_TEXTS = 1000;

/** ImageMagick repeats other metadata as text, under such keywords. It also notes the file's own dates. */
const REPEATED = /^((date|exif|exifEX|icc|jpeg|png|tiff|xmp|xap|photoshop|iptc|Thumb):|Raw profile type)/i;

export function readPngMetadata(file: Buffer, found: FoundMetadata): void {
  const chunks = readChunks(file);
  const [physical] = chunks.get('pHYs') ?? [];
  if (physical?.[8] === 1) offerResolution(found, perInch(physical.readUInt32BE(0)), perInch(physical.readUInt32BE(4)));
  if (chunks.has('caBX')) found.unkept.add('the Content Credentials');
  const colour = ['gAMA', 'cHRM', 'cICP'].flatMap(
    (type) =>
      chunks
        .get(type)
        ?.slice(0, 1)
        .map((data) => [type, data] as const) ?? [],
  );
  if (!chunks.has('iCCP') && !isSrgb(chunks)) found.pngColour = colour;
  found.texts = [];
  let room = 2 * MAX_BLOCK_BYTES;
  let count = 0;
  for (const type of ['tEXt', 'zTXt', 'iTXt']) {
    for (const chunk of chunks.get(type) ?? []) {
      const entry = attempt(found, 'text', () => readText(type, chunk, ++count > MAX_TEXTS ? 0 : room));
      // After a failure the allowance shrinks too, so that many bad chunks cannot each take their time.
      room -= entry?.[1].length ?? MAX_BLOCK_BYTES;
      if (entry) takeText(...entry, found);
    }
  }
  const [exif] = chunks.get('eXIf') ?? [];
  if (exif) readExif(exif, found);
}

/** Whether the colour chunks say no more than is taken for granted. */
function isSrgb(chunks: Map<string, Buffer[]>): boolean {
  const [gamma, primaries, code] = ['gAMA', 'cHRM', 'cICP'].map((type) => chunks.get(type)?.[0]);
  if (code) return code[0] === 1 && code[1] === 13;
  const isNear = (chunk: Buffer | undefined, at: number, value: number) =>
    !chunk || chunk.length < at + 4 || Math.abs(chunk.readUInt32BE(at) - value) < 1000;
  return (
    chunks.has('sRGB') || (isNear(gamma, 0, 45_455) && isNear(primaries, 8, 64_000) && isNear(primaries, 16, 30_000))
  );
}

function readText(type: string, chunk: Buffer, room: number): [keyword: string, text: string] {
  const end = chunk.indexOf(0);
  if (end < 1 || end > 79 || chunk.length > room) throw new Error('not text');
  // In iTXt, two bytes about compression follow, then a language and a translated keyword.
  const start = { tEXt: end + 1, zTXt: end + 2 }[type] ?? chunk.indexOf(0, chunk.indexOf(0, end + 3) + 1) + 1;
  const isPacked = type === 'zTXt' || (type === 'iTXt' && chunk[end + 1] === 1);
  const text = isPacked ? inflateSync(chunk.subarray(start), { maxOutputLength: room }) : chunk.subarray(start);
  const keyword = chunk.toString('latin1', 0, end);
  return [keyword, text.toString(type === 'iTXt' || keyword === XMP_KEYWORD ? 'utf8' : 'latin1')];
}

function takeText(keyword: string, text: string, found: FoundMetadata): void {
  const kind = /^Raw profile type (exif|app1|xmp|iptc|8bim)$/i.exec(keyword)?.[1].toLowerCase();
  if (keyword === XMP_KEYWORD) found.xmpPackets.push(text);
  else if (!REPEATED.test(keyword)) found.texts!.push([keyword, text]);
  if (!kind) return;
  // A raw profile is its name, its length, and then its bytes in hexadecimal.
  const block = Buffer.from(text.trim().split('\n').slice(2).join('').replace(/\s/g, ''), 'hex');
  if (kind === 'xmp' || block.toString('latin1', 0, 5) === 'http:') found.xmpPackets.push(block.toString());
  else if (kind === 'exif' || kind === 'app1') readExif(block, found);
  else if (block.includes('8BIM')) readResources(block.subarray(block.indexOf('8BIM')), found);
  else found.iptc = block;
}

export function pngMetadataChunks(metadata: Metadata): [type: string, data: Uint8Array][] {
  const { resolution, xmp, iptc, texts = [] } = metadata;
  const chunks: [string, Uint8Array][] = [];
  const add = (type: string, ...parts: Uint8Array[]) => chunks.push([type, concatenate(parts)]);
  const addUnicode = (keyword: string, text: string) => add('iTXt', latin1(`${keyword}\0\0\0\0\0`), Buffer.from(text));
  for (const [type, data] of metadata.pngColour ?? []) add(type, data);
  if (resolution) {
    add('pHYs', uint32sBE(Math.round(resolution.x / 0.0254), Math.round(resolution.y / 0.0254)), Uint8Array.of(1));
  }
  const exif = encodeExif(metadata);
  if (exif) add('eXIf', exif);
  if (xmp) addUnicode(XMP_KEYWORD, xmp);
  if (iptc) {
    // PNG has no chunk for IPTC. ExifTool, ImageMagick and GIMP agree on this text.
    const block = asBuffer(iptcAsResource(iptc));
    const lines = block.toString('hex').replace(/.{1,72}/g, '$&\n');
    const profile = `\nIPTC profile\n${String(block.length).padStart(8)}\n${lines}`;
    add('zTXt', latin1('Raw profile type iptc\0\0'), deflateSync(profile));
  }
  for (const [keyword, text] of texts) {
    if (/^[\n -~\xa0-\xff]*$/.test(text)) add('tEXt', latin1(`${keyword}\0${text}`));
    else addUnicode(keyword, text);
  }
  return chunks;
}
