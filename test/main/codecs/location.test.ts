import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encodePicture } from '#main/codecs/encode';
import { readLocation } from '#main/codecs/location';
import { card, fingerprint, fixture, open, WIDE } from './support';

const SOUTH_WEST = { latitude: -33.4489, longitude: -70.6693 };

test.each(['rgb.jpg', 'rgb.bmp', 'located.jpg'])('%s has no location, or only half of one', async (name) => {
  expect(await readLocation(fixture(name))).toBeUndefined();
});

test.each(['png', 'tiff', 'jpeg', 'webp', 'avif'] as const)(
  '%s keeps one when asked, and changes nothing else',
  async (format) => {
    for (const raster of [card(3), { ...card(3), profile: WIDE }]) {
      const { bytes } = await encodePicture(raster, format, { location: SOUTH_WEST });
      const plain = await encodePicture(raster, format);
      const close = Object.entries(SOUTH_WEST).map(([name, value]) => [name, expect.closeTo(value, 6)]);
      expect(await readLocation(bytes)).toEqual(Object.fromEntries(close));
      expect(await readLocation(plain.bytes)).toBeUndefined();
      expect(fingerprint(await open(bytes))).toEqual(fingerprint(await open(plain.bytes)));
    }
  },
);

test('TGA says that it cannot', async () => {
  expect((await encodePicture(card(3), 'tga', { location: SOUTH_WEST })).notices).toEqual([
    'TGA cannot hold a location, so it was left out.',
  ]);
});

test('altered data gives a place on Earth, or none', async () => {
  const { bytes } = await encodePicture(card(1), 'tiff', { location: SOUTH_WEST });
  const property = fc.asyncProperty(fc.array(fc.tuple(fc.nat(340), fc.nat(255))), async (edits) => {
    const copy = bytes.slice();
    for (const [back, value] of edits) copy[copy.length - 1 - back] = value;
    const { latitude = 0, longitude = 0 } = (await readLocation(copy)) ?? {};
    return Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180;
  });
  await fc.assert(property, { seed: 1, numRuns: 500 });
});
