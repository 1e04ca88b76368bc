import { expect, test } from 'vitest';
import { withMaps } from '#core/image/picture';
import { hashUnit } from '#core/numeric/random';
import { adjustLevels } from '#core/operations/adjust/levels';
import { runOperation, scatteredWork } from '../../../support/operations';
import { noise, paint, pixelAt } from '../../../support/pictures';
import { correlation, mean } from '../../../support/statistics';

const run = (picture, settings, match?) =>
  runOperation(adjustLevels, { picture, match }, settings, { work: scatteredWork });
const adjusted = async (colour, settings, depth: 8 | 16 | 32 = 8) =>
  pixelAt(
    (
      await run(
        paint(1, 1, () => colour, depth),
        settings,
      )
    ).picture,
    0,
    0,
  );
const channel = (raster, c) => Array.from<number>(raster.samples).filter((_, i) => i % raster.channels === c);
const luma = ([red, green, blue]) => 0.299 * red + 0.587 * green + 0.114 * blue;

test('the defaults change nothing', async () => {
  const picture = noise(20, 20, 1, 4);
  expect((await run(picture, {})).picture.samples).toEqual(picture.samples);
});

test.each([
  [[51, 102, 204, 77], { black: 0.2, white: 0.6 }, 8, [0, 128, 255, 77]],
  [[10, 200, 255], { black: 1, white: 0 }, 8, [245, 55, 0]],
  [[32768], { midtones: -1 }, 16, [8192]],
  [[2], { white: 0.5 }, 32, [4]],
  [[200, 100, 50], { saturation: 0 }, 8, [124, 124, 124]],
  [[90], { tint: '#b45a2d', tintStrength: 1 }, 8, [145, 72, 36]],
] as const)('%j with %j at %i bits is %j', async (colour, settings, depth, expected) => {
  const result = await adjusted(colour, settings, depth);
  expected.forEach((value, c) => expect(Math.abs(result[c] - value)).toBeLessThanOrEqual(depth === 32 ? 1e-6 : 1));
});

test('a third of a turn takes red to green, at the same brightness', async () => {
  const [red, green, blue] = await adjusted([170, 90, 90], { hue: 120 });
  expect(green).toBeGreaterThan(Math.max(red, blue) + 40);
  expect(luma([red, green, blue])).toBeCloseTo(luma([170, 90, 90]), 0);
});

test("matching takes the other's visible mean and contrast, and keeps the pattern", async () => {
  const picture = paint(40, 40, (x, y) => [150, 80, 60].map((value) => value + 30 * hashUnit(1, x, y)));
  const other = paint(60, 30, (x, y) =>
    x < 20 ? [255, 0, 255, 0] : [...[50, 110, 40].map((value) => value + (y % 2) * 40), 255],
  );
  const { picture: result } = await run(picture, {}, other);
  [70, 130, 60].forEach((value, c) => expect(mean(channel(result, c))).toBeCloseTo(value, 0));
  expect(Math.sqrt(mean(channel(result, 1).map((value) => (value - 130) ** 2)))).toBeCloseTo(20, 0);
  expect(correlation(channel(result, 1), channel(picture, 1))).toBeGreaterThan(0.99);
  const { picture: half } = await run(picture, { matchStrength: 0.5 }, other);
  expect(mean(channel(half, 0))).toBeCloseTo((70 + mean(channel(picture, 0))) / 2, 0);
});

test('ranges stretch maps about their mean, and the normals follow the heights', async () => {
  const steps = paint(2, 1, (x) => 100 + 40 * x);
  const normal = paint(2, 1, () => [0.5 + 0.3, 0.5, 0.5 + 0.4], 32);
  const picture = withMaps(noise(2, 1), Object.entries({ height: steps, roughness: steps, ao: steps, normal }));
  const { picture: result, notices } = await run(picture, { heightRange: 2, roughness: -0.2, roughnessRange: 0.5 });
  const { height, roughness, ao } = result.maps;
  expect([height, roughness, ao].map((map) => channel(map, 0))).toEqual([
    [80, 160],
    [59, 79],
    [100, 140],
  ]);
  const [x, , z] = pixelAt(result.maps.normal, 0, 0).map((value) => 2 * value - 1);
  expect(x / z).toBeCloseTo(1.5);
  expect(Math.hypot(x, z)).toBeCloseTo(1);
  expect([result.samples, notices]).toEqual([picture.samples, []]);
});

test('a setting for a map that is not there gets a notice', async () => {
  expect((await run(noise(2, 2), { roughness: 0.1 })).notices).toEqual([expect.stringContaining('no roughness map')]);
});
