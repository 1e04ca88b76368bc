import { TiffDirectory } from './tiff-directory';

const Tag = { KIND: 254, COMPRESSION: 259, PHOTOMETRIC: 262, MAKE: 271, SUB: 330, EXTRA: 338, DNG_VERSION: 50706 };
/** A colour filter array, and linear raw. */
const RAW_PHOTOMETRICS = [32803, 34892];
/** Those of Sony, Samsung, Nikon, Kodak and Pentax. */
const RAW_COMPRESSIONS = [32767, 32769, 32770, 32772, 34713, 65000, 65535];

export interface TiffLayout {
  isCameraRaw: boolean;
  /** Where the picture is, as sharp's options: the first directory may hold only a preview. */
  place: { page?: number; tiff?: { subifd: number } };
  /** Without previews and the smaller levels of a pyramid. */
  pages: number;
  /** For each channel beyond the colours, whether it is transparency. Empty if the file does not say. */
  extrasAreAlpha: boolean[];
}

/** What the directories say that sharp does not. Most camera raw files are TIFFs that start with a thumbnail. */
export function readTiffLayout(file: Buffer): TiffLayout {
  const first = new TiffDirectory(file);
  const chain = [...first.chain()];
  const children = first.children(Tag.SUB);
  const isPreview = (directory: TiffDirectory) => (directory.numbers(Tag.KIND)[0] & 1) === 1;
  const isRaw = (directory: TiffDirectory) =>
    directory.entries.has(Tag.DNG_VERSION) ||
    RAW_PHOTOMETRICS.includes(directory.numbers(Tag.PHOTOMETRIC)[0]) ||
    RAW_COMPRESSIONS.includes(directory.numbers(Tag.COMPRESSION)[0]);
  const page = chain.findIndex((directory) => !isPreview(directory));
  const subifd = page === 0 ? -1 : children.findIndex((directory) => !isPreview(directory));
  const main = children[subifd] ?? chain[page] ?? first;
  return {
    isCameraRaw: [...chain, ...children].some(isRaw) || (subifd >= 0 && first.entries.has(Tag.MAKE)),
    place: subifd >= 0 ? { tiff: { subifd } } : { page: Math.max(0, page) },
    pages: chain.filter((directory) => !isPreview(directory)).length,
    extrasAreAlpha: main.numbers(Tag.EXTRA).map((meaning) => meaning !== 0),
  };
}
