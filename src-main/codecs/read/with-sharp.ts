import type { Metadata, Sharp, SharpOptions } from 'sharp';
import { convertFormat } from '#core/image/colour';
import type { Channels, BitDepth, Raster } from '#core/image/raster';
import { messageOf } from '#core/runtime/errors';
import { loadSharp, spaceOf } from '../sharp';
import { isOwnTiff } from '../write/tiff';
import { replaceNonFinite, tagIfLinearLight } from './floats';
import { profileFromNclx } from './nclx';
import { replicateBits, pixelsOf, toRaster } from './pixels';
import { checkHeaderSize, noteExtraChannels, noteOtherPictures, unsupported } from './reader';
import type { Reader, InputFile } from './reader';
import { isTiff } from './tiff-directory';
import { readTiffLayout } from './tiff-layout';
import { CAMERA_RAW, CAMERA_RAW_REMEDY } from './unreadable';

type Open = (options?: SharpOptions) => Sharp;

/** The raster's channels, and which of the file's is its alpha. */
interface Wanted {
  channels: Channels;
  alphaAt: number;
}

const ODD_DEPTH_ERROR = /not a whole number of bytes/;
const UNSUPPORTED_SAMPLES = 'a TIFF of signed, 10-, 12- or 32-bit integers';
const SAMPLES_REMEDY = 'Export it as unsigned 16-bit or as floating point.';

export const read: Reader = async (source) => {
  const layout = isTiff(source.bytes) ? readTiffLayout(source.bytes) : undefined;
  if (layout?.isCameraRaw && !source.isStored) throw unsupported(source, CAMERA_RAW, CAMERA_RAW_REMEDY);
  const place = layout?.isCameraRaw ? undefined : layout?.place;
  const opener = (failOn: 'warning' | 'error'): Open => {
    const common = { failOn, autoOrient: true, ignoreIcc: true, limitInputPixels: false, ...place };
    return (options) => loadSharp()(source.bytes, { ...common, ...options });
  };
  const header = await opener('error')()
    .metadata()
    .catch((error: unknown) => {
      throw ODD_DEPTH_ERROR.test(messageOf(error)) ? unsupported(source, UNSUPPORTED_SAMPLES, SAMPLES_REMEDY) : error;
    });
  checkHeaderSize(header, source);
  const noun = layout ? 'page' : header.format === 'heif' ? 'picture' : 'frame';
  noteOtherPictures(layout?.pages ?? header.pages ?? 1, source, noun);
  if (header.format === 'heif' && source.bytes.toString('latin1', 8, 12) === 'avis') {
    source.notify('is animated. Only its first frame was read.');
    source.leaveUnread('the later frames');
  }
  if (layout) return readPixels(opener('error'), header, source, layout.extrasAreAlpha);
  if (header.format !== 'jpeg') return readPixels(opener('warning'), header, source);
  // Some cameras write harmless flaws into every JPEG, and the decoder warns of them as it does of lost data.
  return readPixels(opener('warning'), header, source).catch(async () => {
    const raster = await readPixels(opener('error'), header, source);
    source.notify('has flaws in its data. Look it over for stripes or grey blocks.');
    return raster;
  });
};

/** Where the file does not say what its extra channels are, the first is alpha. */
async function readPixels(open: Open, header: Metadata, source: InputFile, extrasAreAlpha: boolean[] = []) {
  const isCmyk = header.space === 'cmyk';
  const isLab = header.space.startsWith('lab');
  const colours = isCmyk ? 4 : header.channels < 3 || ['b-w', 'grey16'].includes(header.space) ? 1 : 3;
  // sharp counts a fourth channel in 8-bit Lab, which is not in the file.
  const length = isLab && header.depth === 'uchar' ? extrasAreAlpha.length : header.channels - colours;
  const extras = Array.from({ length }, (_, i) => extrasAreAlpha[i] ?? i === 0);
  // A conversion of colours passes on only the first extra channel.
  const hasAlpha = isCmyk || isLab ? extras[0] === true : extras.includes(true);
  noteExtraChannels(extras.length - Number(hasAlpha), source);
  const channels = (Math.min(3, colours) + Number(hasAlpha)) as Channels;
  const wanted = { channels, alphaAt: colours + extras.indexOf(true) };
  if (isCmyk) return readCmyk(open, source, channels);
  if (isLab) return readLab(open, header, source, channels);
  if (header.depth === 'uchar') return readIntegers(open, header, source, wanted, 8);
  if (header.depth === 'ushort') return readIntegers(open, header, source, wanted, 16);
  if (header.depth === 'double') source.leaveUnread('the 64-bit precision');
  if (header.depth === 'float' || header.depth === 'double') return readFloats(open, header, source, wanted);
  throw unsupported(source, UNSUPPORTED_SAMPLES, SAMPLES_REMEDY);
}

async function readCmyk(open: Open, { notify, leaveUnread }: InputFile, channels: Channels): Promise<Raster> {
  const pixels = await pixelsOf(open({ ignoreIcc: false }).toColourspace('srgb'), 8);
  notify('was converted from CMYK to 8-bit sRGB.');
  leaveUnread('the CMYK inks');
  return toRaster(pixels, { channels, depth: 8 });
}

async function readLab(open: Open, header: Metadata, source: InputFile, channels: Channels): Promise<Raster> {
  const { labToSrgb } = await import('./lab');
  const pixels = await pixelsOf(open().toColourspace('lab'), 32);
  source.notify('was converted from Lab to sRGB.');
  source.leaveUnread('the Lab colours');
  const depth = header.bitsPerSample === 8 ? 8 : 16;
  return convertFormat(await labToSrgb(pixels, depth), { channels, depth });
}

async function readIntegers(open: Open, header: Metadata, source: InputFile, wanted: Wanted, depth: BitDepth) {
  const profile = header.icc ?? (header.format === 'heif' ? profileFromNclx(source) : undefined);
  const format = { ...wanted, depth, profile };
  if (wanted.channels === 2) return readGreyAndAlpha(() => open().toColourspace(spaceOf(format)), format);
  const pixels = await pixelsOf(open().toColourspace(spaceOf(format)), depth);
  // 10- and 12-bit samples arrive shifted, which would leave white grey and opacity partial.
  if (header.format === 'heif' && depth === 16) replicateBits(pixels, header.bitsPerSample ?? 16);
  return toRaster(pixels, format, wanted.alphaAt);
}

async function readFloats(open: Open, header: Metadata, source: InputFile, wanted: Wanted): Promise<Raster> {
  const format = { ...wanted, depth: 32, profile: header.icc } as const;
  const image = () => open().toColourspace(header.space);
  const raster =
    wanted.channels === 2
      ? await readGreyAndAlpha(image, format)
      : toRaster(await pixelsOf(image(), 32), format, wanted.alphaAt);
  if (isOwnTiff(source.bytes)) return raster;
  replaceNonFinite(raster, source);
  return raster.profile ? raster : tagIfLinearLight(raster);
}

/** sharp's raw output leaves out the alpha of grey, so that takes a pass of its own. */
async function readGreyAndAlpha(image: () => Sharp, format: Parameters<typeof toRaster>[1] & Wanted): Promise<Raster> {
  const raster = toRaster(await pixelsOf(image().extractChannel(0), format.depth), format);
  const { samples } = await pixelsOf(image().extractChannel(format.alphaAt as 1 | 2 | 3), format.depth);
  for (let i = 0; i < samples.length; i++) raster.samples[2 * i + 1] = samples[i];
  return raster;
}
