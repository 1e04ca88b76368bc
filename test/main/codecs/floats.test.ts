import { DataUtils, FloatType } from 'three';
import { EXRLoader } from 'three/examples/jsm/loaders/EXRLoader.js';
import { HDRLoader } from 'three/examples/jsm/loaders/HDRLoader.js';
import { expect, test } from 'vitest';
import { linearProfile, rgbToXyzMatrix } from '#main/codecs/colour/build';
import { encodePicture } from '#main/codecs/encode';
import { parseExr } from '#main/codecs/read/exr-file';
import { loadSharp } from '#main/codecs/sharp';
import { paint } from '../../support/pictures';
import { fingerprint, fixture, open, speckle, srgbCurve } from './support';

const light = (width, height) => ({ ...speckle(width, height, { channels: 3, depth: 32 }), profile: linearProfile() });
const write = async (raster, format, options?) => Buffer.from((await encodePicture(raster, format, options)).bytes);
const sampleType = (file) => parseExr(file).channels[0].details[0];

test('EXR holds any float exactly, as another reader confirms', async () => {
  const raster = light(21, 37);
  const file = await write(raster, 'exr');
  expect(fingerprint(await open(file))).toEqual(fingerprint(raster));
  const { data } = new EXRLoader().setDataType(FloatType).parse(new Uint8Array(file).buffer);
  // Its rows run from the bottom.
  expect([...data.subarray(0, 3)]).toEqual([...raster.samples.subarray(3 * 21 * 36, 3 * 21 * 36 + 3)]);
});

test('every half float is stored as one, and nothing else is', async () => {
  const raster = paint(0x7c00, 2, (x, y) => [DataUtils.fromHalfFloat(x + y * 0x8000)], 32);
  const file = await write(raster, 'exr');
  expect(sampleType(file)).toBe(1);
  expect((await open(file)).samples.every((value, i) => value === raster.samples[i])).toBe(true);
  for (const value of [1.0001, 65_536, 2 ** -25])
    expect(
      sampleType(
        await write(
          paint(1, 1, () => [value], 32),
          'exr',
        ),
      ),
    ).toBe(2);
});

test.each(['rgba-zip.exr', 'greya.exr', 'rgb.hdr'])('%s comes back as it was', async (name) => {
  const raster = await open(fixture(name));
  expect(fingerprint(await open(await write(raster, name.slice(-3))))).toEqual(fingerprint(raster));
});

test.each([
  ['ACES', [0.713, 0.293, 0.165, 0.83, 0.128, 0.044, 0.32168, 0.33767]],
  ['any others', [0.7, 0.3, 0.2, 0.7, 0.1, 0.1, 0.3457, 0.3585]],
])('EXR names the primaries of %s', async (_, primaries) => {
  const file = await write({ ...light(2, 2), profile: linearProfile(rgbToXyzMatrix(primaries)) }, 'exr');
  const stored = parseExr(file).attributes.get('chromaticities');
  primaries.forEach((value, i) => expect(stored.readFloatLE(4 * i)).toBeCloseTo(value, 3));
});

test.each([5, 300])('Radiance HDR %i wide is within half a step of the brightest channel', async (width) => {
  const raster = { ...paint(width, 3, (x, y) => [1.05 ** x, y, x < 200 ? 0.5 : x % 3], 32), profile: linearProfile() };
  const file = await write(raster, 'hdr');
  const { data } = new HDRLoader().setDataType(FloatType).parse(new Uint8Array(file).buffer);
  (await open(file)).samples.forEach((value, i) => {
    const brightest = Math.max(...raster.samples.subarray(i - (i % 3), i - (i % 3) + 3));
    expect(Math.abs(value - raster.samples[i])).toBeLessThanOrEqual(brightest / 255);
    // That reader divides by 255 where Radiance divides by 256.
    expect(Math.abs(data[i + Math.floor(i / 3)] - value)).toBeLessThanOrEqual(brightest / 200);
  });
  expect((await encodePicture(light(4, 4), 'hdr')).notices).toEqual([expect.stringContaining('below 0')]);
});

test.each(['exr', 'hdr'])('to %s, colours become linear light and data keeps its numbers', async (format) => {
  const raster = paint(2, 2, () => [200, 100, 50]);
  expect(255 * srgbCurve((await open(await write(raster, format))).samples[0])).toBeCloseTo(200, 0);
  expect((await open(await write(raster, format, { isData: true }))).samples[0]).toBeCloseTo(200 / 255, 2);
});

test('a float normal map in TIFF has no profile, and every TIFF has a resolution', async () => {
  const normals = paint(4, 4, () => [0.5, 0.5, 1], 32);
  const packed = paint(4, 4, () => [0.9, 0.2, 0], 32);
  const headers = [
    await write(normals, 'tiff'),
    await write(packed, 'tiff', { isData: true }),
    await write(packed, 'tiff'),
  ];
  const read = await Promise.all(headers.map((file) => loadSharp()(file).metadata()));
  expect(read.map(({ hasProfile, density }) => [hasProfile, density])).toEqual([
    [false, 72],
    [false, 72],
    [true, 72],
  ]);
});
