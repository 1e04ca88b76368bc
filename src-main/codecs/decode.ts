import { checkSize } from '#core/image/limits';
import { createRaster, type Channels, type Raster } from '#core/image/raster';
import { InputError, messageOf } from '#core/work/errors';
import { loadSharp } from './sharp';

export async function decodePicture(
  bytes: Uint8Array,
  name: string,
): Promise<{ raster: Raster; format: string; notices: string[] }> {
  try {
    const image = loadSharp()(bytes, { ignoreIcc: true, autoOrient: true, limitInputPixels: false });
    const header = await image.metadata();
    checkSize(header, name);
    const deep = header.depth === 'ushort';
    const channels = ((header.channels < 3 ? 1 : 3) + Number(header.hasAlpha)) as Channels;
    const space = deep ? 'rgb16' : 'srgb';
    const { data, info } = await image
      .toColourspace(space)
      .raw({ depth: deep ? 'ushort' : 'uchar' })
      .toUint8Array();
    const raster = createRaster(info, { channels, depth: deep ? 16 : 8, profile: header.icc });
    const source = deep ? new Uint16Array(data.buffer) : data;
    if (channels > 2) raster.samples.set(source);
    else {
      for (let i = 0, o = 0; i < source.length; i += info.channels, o += channels) {
        raster.samples[o] = source[i];
        if (channels === 2) raster.samples[o + 1] = source[i + 3];
      }
    }
    return { raster, format: header.format === 'jpeg' ? 'jpg' : header.format, notices: [] };
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`${name} cannot be read (${messageOf(error)}). Copy or export it again.`);
  }
}
