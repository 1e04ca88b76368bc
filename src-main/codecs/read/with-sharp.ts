import type { Metadata, Sharp, SharpOptions } from 'sharp';
import type { Channels, BitDepth, Raster } from '#core/image/raster';
import { messageOf } from '#core/runtime/errors';
import { loadSharp, spaceOf } from '../sharp';
import { isOwnTiff } from '../write/tiff';
import { replaceNonFinite, tagIfLinearLight } from './floats';
import { profileFromNclx } from './nclx';
import { replicateBits, pixelsOf, toRaster } from './pixels';
import { checkHeaderSize, unsupported, type Reader, type InputFile } from './reader';

type Open = (options?: SharpOptions) => Sharp;

const ODD_DEPTH_ERROR = /not a whole number of bytes/;
const UNSUPPORTED_SAMPLES = 'a TIFF of signed, 10-, 12- or 32-bit integers';
const SAMPLES_REMEDY = 'Export it as unsigned 16-bit or as floating point.';

export const read: Reader = async (source) => {
  const opener = (failOn: 'warning' | 'error'): Open => {
    const common = { failOn, autoOrient: true, ignoreIcc: true, limitInputPixels: false };
    return (options) => loadSharp()(source.bytes, { ...common, ...options });
  };
  const header = await opener('error')()
    .metadata()
    .catch((error: unknown) => {
      throw ODD_DEPTH_ERROR.test(messageOf(error)) ? unsupported(source, UNSUPPORTED_SAMPLES, SAMPLES_REMEDY) : error;
    });
  checkHeaderSize(header, source);
  if (header.format !== 'heif' && (header.pages ?? 1) > 1) {
    source.notify(`has ${header.pages} ${header.format === 'tiff' ? 'pages' : 'frames'}. Only the first was read.`);
  }
  if (header.format !== 'jpeg')
    return readPixels(opener(header.format === 'tiff' ? 'error' : 'warning'), header, source);
  // Some cameras write harmless flaws into every JPEG, and the decoder warns of them as it does of lost data.
  return readPixels(opener('warning'), header, source).catch(async () => {
    const raster = await readPixels(opener('error'), header, source);
    source.notify('has flaws in its data. Look it over for stripes or grey blocks.');
    return raster;
  });
};

async function readPixels(open: Open, header: Metadata, source: InputFile): Promise<Raster> {
  if (header.space === 'cmyk') return readCmyk(open, header, source);
  if (header.space.startsWith('lab')) return readLab(open, header, source);
  const colours = header.channels < 3 || ['b-w', 'grey16'].includes(header.space) ? 1 : 3;
  const channels = (colours + Number(header.channels > colours)) as Channels;
  if (header.channels > channels)
    source.notify(`has ${header.channels} channels. Only the first ${channels} were read.`);
  if (header.depth === 'uchar') return readIntegers(open, header, source, channels, 8);
  if (header.depth === 'ushort') return readIntegers(open, header, source, channels, 16);
  if (header.depth === 'float' || header.depth === 'double') return readFloats(open, header, source, channels);
  throw unsupported(source, UNSUPPORTED_SAMPLES, SAMPLES_REMEDY);
}

async function readCmyk(open: Open, header: Metadata, { notify }: InputFile): Promise<Raster> {
  const pixels = await pixelsOf(open({ ignoreIcc: false }).toColourspace('srgb'), 8);
  notify('was converted from CMYK to 8-bit sRGB.');
  return toRaster(pixels, { channels: header.hasAlpha ? 4 : 3, depth: 8 });
}

async function readLab(open: Open, header: Metadata, { notify }: InputFile): Promise<Raster> {
  const { labToSrgb } = await import('./lab');
  const pixels = await pixelsOf(open().toColourspace('lab'), 32);
  notify('was converted from Lab to sRGB.');
  return labToSrgb(pixels, header.bitsPerSample === 8 ? 8 : 16);
}

async function readIntegers(open: Open, header: Metadata, source: InputFile, channels: Channels, depth: BitDepth) {
  const profile = header.icc ?? (header.format === 'heif' ? profileFromNclx(source) : undefined);
  const format = { channels, depth, profile };
  if (channels === 2) return readGreyAndAlpha(() => open().toColourspace(spaceOf(format)), format);
  const pixels = await pixelsOf(open().toColourspace(spaceOf(format)), depth);
  // 10- and 12-bit samples arrive shifted, which would leave white grey and opacity partial.
  if (header.format === 'heif' && depth === 16) replicateBits(pixels, header.bitsPerSample ?? 16);
  return toRaster(pixels, format);
}

async function readFloats(open: Open, header: Metadata, source: InputFile, channels: Channels): Promise<Raster> {
  const format = { channels, depth: 32, profile: header.icc } as const;
  const image = () => open().toColourspace(header.space);
  const raster = channels === 2 ? await readGreyAndAlpha(image, format) : toRaster(await pixelsOf(image(), 32), format);
  if (isOwnTiff(source.bytes)) return raster;
  replaceNonFinite(raster, source);
  return raster.profile ? raster : tagIfLinearLight(raster);
}

/** sharp's raw output leaves out the alpha of grey, so that takes a pass of its own. */
async function readGreyAndAlpha(image: () => Sharp, format: Parameters<typeof toRaster>[1]): Promise<Raster> {
  const raster = toRaster(await pixelsOf(image().extractChannel(0), format.depth), format);
  const { samples } = await pixelsOf(image().extractChannel(1), format.depth);
  for (let i = 0; i < samples.length; i++) raster.samples[2 * i + 1] = samples[i];
  return raster;
}
