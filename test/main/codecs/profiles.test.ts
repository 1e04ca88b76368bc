import { expect, test } from 'vitest';
import { convertFormat } from '#core/image/colour';
import { linearProfile, SRGB_MATRIX } from '#main/codecs/colour/build';
import { convertProfile, sameProfile } from '#main/codecs/profiles';
import { loadSharp } from '#main/codecs/sharp';
import { encodeStored } from '#main/codecs/stored';
import { noise, paint, pixelAt } from '../../support/pictures';
import {
  card,
  fixed,
  GREY_GAMMA_2,
  largestError,
  profileOf,
  sharpProfile,
  shorts,
  speckle,
  srgbCurve,
  tag,
  WIDE,
  xyz,
} from './support';

const column = (i) => [0, 3, 6].map((row) => SRGB_MATRIX[row + i]);
const withCurve = (curve) =>
  profileOf('RGB ', {
    rXYZ: xyz(...column(0)),
    gXYZ: xyz(...column(1)),
    bXYZ: xyz(...column(2)),
    rTRC: curve,
    gTRC: curve,
    bTRC: curve,
  });

/** Linear sRGB as nothing but a look-up table of the cube's eight corners. */
const TABLES_ONLY = profileOf('RGB ', {
  A2B0: tag(
    'mft2',
    Buffer.of(3, 3, 2, 0),
    fixed(1, 0, 0, 0, 1, 0, 0, 0, 1),
    shorts(2, 2, 0, 65535, 0, 65535, 0, 65535),
    ...[0, 1, 2, 3, 4, 5, 6, 7].map((corner) =>
      shorts(
        ...[0, 1, 2].map((row) =>
          [0, 1, 2].reduce((sum, c) => sum + ((corner >> (2 - c)) & 1) * column(c)[row] * 32768, 0),
        ),
      ),
    ),
    shorts(0, 65535, 0, 65535, 0, 65535),
  ),
});

test.each([
  ['Display P3', () => sharpProfile('p3')],
  ['a wide gamut', () => WIDE],
  ['a gamma', () => withCurve(tag('curv', shorts(0, 1, 461, 0)))],
  ['a sampled curve', () => withCurve(tag('curv', shorts(0, 4, 0, 9000, 30000, 65535)))],
  ['a curve with an offset', () => withCurve(tag('para', shorts(1, 0), fixed(2, 1.1, -0.1)))],
])('%s converts as Little CMS does, at every depth', async (_, make) => {
  const raster = { ...noise(32, 32), profile: await make() };
  const { data } = await loadSharp()(await encodeStored(raster))
    .raw()
    .toUint8Array();
  for (const depth of [8, 16, 32]) {
    const converted = await convertProfile(convertFormat(raster, { channels: 3, depth }), undefined);
    expect(converted.depth).toBe(depth);
    expect(largestError(convertFormat(converted, raster), { ...raster, samples: data })).toBeLessThan(2.1);
  }
});

test('sRGB red is (234, 51, 35) in Display P3', async () => {
  const raster = await convertProfile(
    paint(1, 1, () => [255, 0, 0, 77]),
    await sharpProfile('p3'),
  );
  expect(
    largestError(
      raster,
      paint(1, 1, () => [234, 51, 35, 77]),
    ),
  ).toBeLessThanOrEqual(1);
});

test.each([16, 32])('%i bits come back from a wider gamut, alpha exactly and floats unclipped', async (depth) => {
  const raster = speckle(16, 16, { channels: 4, depth });
  const wide = await convertProfile(raster, WIDE);
  expect(largestError(wide, raster)).toBeGreaterThan(20);
  const back = await convertProfile(wide, undefined);
  expect(largestError(back, raster)).toBeLessThan(0.15);
  expect(pixelAt(back, 3, 3)[3]).toBe(pixelAt(raster, 3, 3)[3]);
});

test('grey follows its curve, and becomes RGB only under a profile for RGB', async () => {
  const grey = { ...paint(1, 1, () => [100, 9]), profile: GREY_GAMMA_2 };
  const encoded = Math.round(255 * srgbCurve((100 / 255) ** 2));
  expect(pixelAt(await convertProfile(grey, undefined), 0, 0)).toEqual([encoded, 9]);
  expect(pixelAt(await convertProfile(grey, WIDE), 0, 0)).toEqual([encoded, encoded, encoded, 9]);
  expect(
    pixelAt(
      await convertProfile(
        paint(1, 1, () => encoded),
        GREY_GAMMA_2,
      ),
      0,
      0,
    ),
  ).toEqual([100]);
  expect(
    pixelAt(
      await convertProfile(
        paint(1, 1, () => 77),
        await sharpProfile('srgb'),
      ),
      0,
      0,
    ),
  ).toEqual([77, 77, 77]);
});

test('colour keeps its colours under a grey profile', async () => {
  const raster = convertFormat(card(3), { channels: 3, depth: 16 });
  expect(
    largestError(await convertProfile(await convertProfile(raster, GREY_GAMMA_2), undefined), raster),
  ).toBeLessThan(0.1);
});

test.each([8, 16, 32])('a profile of tables alone converts at %i bits', async (depth) => {
  const raster = convertFormat(card(4), { channels: 4, depth });
  const [byTables, byMatrix] = await Promise.all(
    [TABLES_ONLY, linearProfile()].map((profile) => convertProfile({ ...raster, profile }, WIDE)),
  );
  expect(byTables).toMatchObject({ depth, profile: WIDE });
  expect(largestError(byTables, byMatrix)).toBeLessThan(4);
});

test('nothing is touched between equal profiles, or between two kinds of sRGB', async () => {
  const raster = { ...card(3), profile: await sharpProfile('srgb') };
  expect(await convertProfile(raster, raster.profile.slice())).toBe(raster);
  const plain = await convertProfile(raster, undefined);
  expect(plain.samples).toBe(raster.samples);
  expect(plain).not.toHaveProperty('profile');
  expect([sameProfile(undefined, undefined), sameProfile(WIDE, undefined), sameProfile(WIDE, GREY_GAMMA_2)]).toEqual([
    true,
    false,
    false,
  ]);
});
