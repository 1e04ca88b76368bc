import { expect, test } from 'vitest';
import { convertFormat } from '#core/image/colour';
import { UsageError } from '#core/runtime/errors';
import { linearProfile } from '#main/codecs/colour/build';
import { decodePicture } from '#main/codecs/decode';
import { encodePicture } from '#main/codecs/encode';
import { EXPORT_FORMATS, extensionOf, formatOfPath } from '#main/codecs/formats';
import { convertProfile } from '#main/codecs/profiles';
import { loadSharp } from '#main/codecs/sharp';
import { noise, paint, pixelAt } from '../../support/pictures';
import {
  card,
  fingerprint,
  fixture,
  largestError,
  open,
  PIXEL_FORMATS,
  profileFor,
  speckle,
  srgbCurve,
  WIDE,
} from './support';

const roundTrip = async (raster, format, options?) => open((await encodePicture(raster, format, options)).bytes);

test.each(EXPORT_FORMATS)('%s keeps the colours of every pixel format, with and without a profile', async (format) => {
  for (const pixelFormat of PIXEL_FORMATS) {
    for (const profile of [undefined, profileFor(pixelFormat)]) {
      const flat = paint(8, 8, () => [150, 120, 90, 255]);
      const raster = { ...convertFormat(flat, pixelFormat), profile };
      const { bytes } = await encodePicture(raster, format);
      const decoded = await decodePicture(bytes, 'export');
      expect(decoded.format).toBe(extensionOf(format));
      expect(bytes.buffer.byteLength).toBe(bytes.length);
      const shown = async (one) => convertFormat(await convertProfile(one, undefined), { channels: 4, depth: 8 });
      expect(largestError(await shown(decoded.raster), await shown(raster))).toBeLessThan(4);
    }
  }
});

test.each([
  ['png', PIXEL_FORMATS.slice(0, 8)],
  ['tiff', PIXEL_FORMATS],
  ['webp', PIXEL_FORMATS.slice(2, 4)],
  ['tga', [0, 2, 3].map((i) => PIXEL_FORMATS[i])],
])('%s is lossless, even under transparency, and says nothing', async (format, pixelFormats) => {
  for (const pixelFormat of pixelFormats) {
    const raster = speckle(21, 9, { ...pixelFormat, profile: format === 'tga' ? undefined : profileFor(pixelFormat) });
    if (raster.channels % 2 === 0) raster.samples[raster.channels - 1] = 0;
    const { bytes, notices } = await encodePicture(raster, format);
    expect(fingerprint(await open(bytes))).toEqual(fingerprint(raster));
    expect(notices).toEqual([]);
  }
});

test('libpng reads a PNG of many bands, and finds its profile', async () => {
  const raster = speckle(500, 900, { channels: 3, depth: 16, profile: WIDE });
  const image = loadSharp()((await encodePicture(raster, 'png')).bytes, { ignoreIcc: true });
  expect(new Uint8Array((await image.metadata()).icc)).toEqual(WIDE);
  const { data } = await image.toColourspace('rgb16').raw({ depth: 'ushort' }).toUint8Array();
  expect(Buffer.compare(data, new Uint8Array(raster.samples.buffer))).toBe(0);
});

test('a repeating pattern makes a small PNG', async () => {
  const tile = noise(16, 16);
  const { bytes } = await encodePicture(
    paint(256, 256, (x, y) => pixelAt(tile, x % 16, y % 16)),
    'png',
  );
  expect(bytes.length).toBeLessThan((256 * 256 * 3) / 20);
});

test.each(['png', 'tiff'])('a 16-bit height map keeps its 1024 levels in %s', async (format) => {
  const raster = await roundTrip(
    paint(32, 32, (x, y) => 1000 + 32 * y + x, 16),
    format,
  );
  expect(raster).toMatchObject({ channels: 1, depth: 16 });
  expect(new Set(raster.samples).size).toBe(1024);
});

test.each(['jpeg', 'webp', 'avif'])('%s carries the profile, and a lower quality makes it smaller', async (format) => {
  const raster = { ...noise(32, 32), profile: WIDE };
  const [low, high] = await Promise.all([20, 95].map((quality) => encodePicture(raster, format, { quality })));
  expect(low.bytes.length).toBeLessThan(high.bytes.length);
  expect((await open(low.bytes)).profile).toEqual(WIDE);
});

test.each([
  ['jpeg', { channels: 4, depth: 8 }, /laid on white/],
  ['jpeg', { channels: 3, depth: 16 }, /8 bits a channel, not 16 bits/],
  ['avif', { channels: 3, depth: 16 }, /10 bits a channel/],
  ['png', { channels: 1, depth: 32 }, /not floating point.*clipped.*TIFF/],
  ['webp', { channels: 1, depth: 8 }, /grey picture as RGB/],
  ['tga', { channels: 3, depth: 8, profile: WIDE }, /converted to sRGB/],
])('%s says what it loses of %j', async (format, pixelFormat, notice) => {
  expect((await encodePicture(speckle(8, 8, pixelFormat), format)).notices).toEqual([expect.stringMatching(notice)]);
});

test('JPEG lays transparency on white, and drops an opaque alpha in silence', async () => {
  expect(
    pixelAt(
      await roundTrip(
        paint(8, 8, () => [0, 51]),
        'jpeg',
      ),
      0,
      0,
    ),
  ).toEqual([204]);
  expect(
    (
      await encodePicture(
        paint(8, 8, () => [9, 9, 9, 255]),
        'jpeg',
      )
    ).notices,
  ).toEqual([]);
});

test('linear light gets the sRGB curve on its way to integers', async () => {
  const light = { ...paint(1, 1, () => [0.18, 0.01, 5], 32), profile: linearProfile() };
  const raster = await roundTrip(light, 'png');
  expect(raster.profile).toBeUndefined();
  [0.18, 0.01, 1].forEach((value, c) => expect(raster.samples[c] / 65535).toBeCloseTo(srgbCurve(value), 4));
});

test.each(EXPORT_FORMATS)('%s holds no location', async (format) => {
  const original = fixture('located.jpg');
  const GPS_POINTER = /\x88\x25|\x25\x88/;
  const exifOf = async (bytes) => (await loadSharp()(bytes).metadata()).exif?.toString('latin1') ?? '';
  expect(await exifOf(original)).toMatch(GPS_POINTER);
  const { bytes } = await encodePicture({ ...(await open(original)), profile: WIDE }, format);
  expect(Buffer.from(bytes).toString('latin1')).not.toMatch(/exif|xmpmeta/i);
});

test('a size or quality that a format cannot take is refused', async () => {
  const long = speckle(16_385, 1, { channels: 3, depth: 8 });
  await expect(encodePicture(long, 'webp')).rejects.toThrow(/16385x1.*16383 pixels a side.*Choose PNG/);
  await expect(encodePicture(long, 'avif')).rejects.toThrow(/16384 pixels a side/);
  await expect(encodePicture(card(3), 'jpeg', { quality: 0 })).rejects.toThrow(UsageError);
});

test('a path gives its format in any letter case', () => {
  const paths = ['a.PNG', 'b.c/d.Jpg', 'C:\\e.tiff', 'png', 'f.png/g', 'h.gif'];
  expect(paths.map(formatOfPath)).toEqual(['png', 'jpeg', 'tiff', undefined, undefined, undefined]);
});
