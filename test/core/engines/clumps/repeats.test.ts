import { expect, test } from 'vitest';
import { tilingOf } from '#core/engines/clumps/repeats';
import { withMaps } from '#core/image/picture';
import { hashUnit } from '#core/numeric/random';
import { mixPatch } from '#core/operations/mix/patch';
import { runOperation } from '../../../support/operations';
import { countDifferences, paint, pixelAt } from '../../../support/pictures';

const turn = (2 * Math.PI) / 64;
const wave = (x, y) => 120 + 50 * Math.sin(3 * turn * x + Math.sin(2 * turn * y)) + 40 * Math.sin(2 * turn * y + 1);
const tiling = paint(64, 64, (x, y) => wave(x, y) + 8 * hashUnit(1, x, y));
const mix = (width, height, more = {}) =>
  runOperation(
    mixPatch,
    { textures: [tiling, tiling] },
    { ratios: [1, 0], tile: 'both', size: { width, height }, ...more },
  );

test('a cut is no tile, and nor is grain under a sloping light', () => {
  expect(tilingOf(tiling)).toEqual({ x: true, y: true });
  expect(tilingOf(paint(53, 64, wave))).toEqual({ x: false, y: true });
  expect(tilingOf(paint(256, 256, (x, y) => 60 + y / 16 + 100 * hashUnit(1, x, y)))).toEqual({ x: true, y: false });
});

test('whole repeats keep every pixel, unless it is to be grown again', async () => {
  const repeats = paint(192, 128, (x, y) => pixelAt(tiling, x % 64, y % 64)[0]);
  expect(countDifferences((await mix(192, 128)).picture, repeats)).toBe(0);
  expect(countDifferences((await mix(192, 128, { regrow: true })).picture, repeats)).toBeGreaterThan(0);
});

test('a set that is too large is offered to be fitted, and then shows whole', async () => {
  expect((await mix(32, 32)).notices).toEqual([1, 2].map((k) => expect.stringMatching(`Texture ${k} .*--fit`)));
  const { picture, notices } = await mix(32, 32, { fit: true });
  expect(notices).toEqual([]);
  const errors = [...picture.samples].map((value, i) => value - 3.5 - wave(2 * (i % 32) + 0.5, 2 * (i >> 5) + 0.5));
  expect(Math.max(...errors.map(Math.abs))).toBeLessThan(6);
});

test('a square set that tiles one way is forgiven a hairline the other way, and a picture is not', () => {
  const smooth = (x, y) => 120 + 60 * Math.sin(turn * x) + 30 * Math.sin(turn * y);
  // Each row has a ramp of its own, too fine to show between strips.
  const hairline = paint(64, 64, (x, y) => smooth(x, y) + (y % 2 ? 1 : -1) * 0.5 * (x - 32));
  const set = (raster) => withMaps(raster, [['height', raster]]);
  expect(tilingOf(hairline)).toEqual({ x: false, y: true });
  expect(tilingOf(set(hairline))).toEqual({ x: true, y: true });
  expect(tilingOf(set(paint(64, 64, (x, y) => smooth(0.75 * x, y))))).toEqual({ x: false, y: true });
});
