import { InputError } from '#core/runtime/errors';
import { PNG_SIGNATURE } from '../png/format';
import { unsupported, type Reader } from './reader';
import { UNREADABLE } from './unreadable';

interface FileType {
  title: string;
  extension: string;
  /** `start` is the beginning of the file, as Latin-1: one character for each byte. */
  matches(start: string): boolean;
  load(): Promise<Reader>;
}

/** An SVG file may open with long comments and entities. */
const START_BYTES = 2 ** 16;

const startsWith =
  (...signatures: string[]) =>
  (start: string) =>
    signatures.some((signature) => start.startsWith(signature));

/** HEIC and AVIF list their brands in an opening `ftyp` box. */
const hasBrand = (brands: RegExp) => (start: string) =>
  start.startsWith('ftyp', 4) && brands.test(start.slice(8, start.charCodeAt(3)));

const fileType = (
  title: string,
  extension: string,
  matches: FileType['matches'],
  module: () => Promise<{ read: Reader }>,
) => ({
  title,
  extension,
  matches,
  load: async () => (await module()).read,
});

const withSharp = () => import('./with-sharp');

const FILE_TYPES: FileType[] = [
  fileType('PNG', 'png', startsWith(PNG_SIGNATURE), () => import('./png')),
  fileType('JPEG', 'jpg', startsWith('\xff\xd8\xff'), withSharp),
  fileType('WebP', 'webp', (start) => /^RIFF.{4}WEBP/s.test(start), withSharp),
  fileType('TIFF', 'tif', startsWith('II*\0', 'MM\0*', 'II+\0', 'MM\0+'), withSharp),
  fileType('GIF', 'gif', startsWith('GIF87a', 'GIF89a'), withSharp),
  fileType('AVIF', 'avif', hasBrand(/avi[fs]/), withSharp),
  fileType('HEIC', 'heic', hasBrand(/hei[cxms]|hev[cx]|mif1/), () => import('./heic')),
  fileType(
    'BMP',
    'bmp',
    (start) => /^BM.{13}\0\0\0/s.test(start),
    () => import('./bmp'),
  ),
  fileType('PSD', 'psd', startsWith('8BPS'), () => import('./psd')),
  fileType('EXR', 'exr', startsWith('v/1\x01'), () => import('./exr')),
  fileType('Radiance HDR', 'hdr', startsWith('#?RADIANCE', '#?RGBE'), () => import('./radiance')),
  fileType('SVG', 'svg', isSvg, () => import('./svg')),
  fileType('TGA', 'tga', isTga, () => import('./tga')),
];

export function identify(bytes: Buffer, name: string): FileType {
  if (bytes.length === 0) throw new InputError(`${name} is empty. Copy, download or export it again.`);
  const start = bytes.toString('latin1', 0, START_BYTES);
  const found = FILE_TYPES.find(({ matches }) => matches(start));
  // These two may be something else in disguise: TIFF is the basis of raw files, and TGA has no signature.
  if (!found || ['tif', 'tga'].includes(found.extension)) {
    const [kind, , remedy] = UNREADABLE.find(([, signature]) => signature.test(start)) ?? [];
    if (kind) throw unsupported({ name }, kind, remedy);
  }
  if (found) return found;
  const titles = FILE_TYPES.map(({ title }) => title).join(', ');
  const what = bytes.subarray(0, 512).some((byte) => byte < 9)
    ? 'not a picture of a known kind'
    : 'text, not a picture';
  throw new InputError(`${name} is ${what}. Choose a file in one of these formats: ${titles}.`);
}

function isSvg(start: string): boolean {
  // Without its zeros and its byte order mark, UTF-16 reads as ASCII.
  const text = start.replaceAll('\0', '').replace(/^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?\s*/, '');
  return text.startsWith('<') && /^(\w+:)?svg$/.test(/<([\w:]+)/.exec(text.replace(/<!--.*?(-->|$)/gs, ''))?.[1] ?? '');
}

/** TGA has no signature, so it is tried last, by whether its header makes sense. */
function isTga(start: string): boolean {
  const hasPalette = start.charCodeAt(1);
  const type = start.charCodeAt(2);
  const bits = start.charCodeAt(16);
  return hasPalette <= 1 && [1, 2, 3, 9, 10, 11].includes(type) && [8, 15, 16, 24, 32].includes(bits);
}
