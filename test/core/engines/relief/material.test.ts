import { expect, test } from 'vitest';
import { hashUnit } from '#core/numeric/random';
import { withMaps } from '#core/image/picture';
import { materialRelief } from '#core/operations/material/relief';
import { drawSample } from '#core/generators/samples/index';
import { runOperation } from '../../../support/operations';
import { paint, pixelAt } from '../../../support/pictures';
import { correlation, mean } from '../../../support/statistics';

const mapsOf = async (picture, settings = {}) =>
  (await runOperation(materialRelief, { picture }, settings)).picture.maps;
const channel = (raster, c = 0) => Array.from<number>(raster.samples).filter((_, i) => i % raster.channels === c);

const isJoint = (x, y) => y % 24 < 4 || (x + 24 * Math.floor(y / 24)) % 48 < 4;
const wall = (brick, mortar) => paint(192, 192, (x, y) => (isJoint(x, y) ? mortar : brick) + 12 * hashUnit(1, x, y));

/** The mean on the bricks less that in the joints. */
function lift(map) {
  const where = (joints) => channel(map).filter((_, i) => isJoint(i % 192, Math.floor(i / 192)) === joints);
  return mean(where(false)) - mean(where(true));
}

test.each([
  ['dark', wall(170, 60)],
  ['pale', wall(80, 200)],
])('%s joints lie low, in shade, and are rougher', async (_, picture) => {
  const { height, ao, roughness } = await mapsOf(picture);
  expect(lift(height)).toBeGreaterThan(0.15 * 65535);
  expect(lift(ao)).toBeGreaterThan(40);
  expect(lift(roughness)).toBeLessThan(-10);
  expect(Math.abs(mean(channel(roughness)) - 0.75 * 255)).toBeLessThan(10);
});

test('faint markings get less relief than deep joints', async () => {
  const [faint, deep] = [await mapsOf(wall(170, 162), { hollows: 'dark' }), await mapsOf(wall(170, 60))];
  expect(lift(faint.height)).toBeLessThan(lift(deep.height) / 2);
});

test('Hollows overrules the guess', async () => {
  expect(lift((await mapsOf(wall(170, 60), { hollows: 'light' })).height)).toBeLessThan(0);
  expect(lift((await mapsOf(wall(80, 200), { hollows: 'dark' })).height)).toBeLessThan(0);
});

test('from the colours of a drawn material, the guess follows its true maps', async () => {
  const stones = drawSample('stones');
  const { height, normal } = await mapsOf(withMaps(stones, []));
  expect(correlation(channel(height), channel(stones.maps.height))).toBeGreaterThan(0.5);
  for (const c of [0, 1]) expect(correlation(channel(normal, c), channel(stones.maps.normal, c))).toBeGreaterThan(0.3);
});

test.each([
  ['opengl', 'normal', 1],
  ['directx', 'normal-dx', -1],
])('a given slope has the normal of geometry, in %s', async (normals, role, green) => {
  const slope = paint(20, 20, (x, y) => 65535 * (0.01 * x + 0.02 * y), 16);
  const picture = withMaps(
    paint(20, 20, () => 128),
    [['height', slope]],
  );
  const maps = await mapsOf(picture, { normals, bumpiness: 1, featureSize: 20, edges: 'open' });
  // White is 50 pixels high, so it rises by half a pixel to the right and by one downwards.
  const expected = [-0.5, green, 1].map((part) => 127.5 + (127.5 * part) / 1.5);
  pixelAt(maps[role], 9, 9).forEach((value, c) => expect(Math.abs(value - expected[c])).toBeLessThan(1));
  expect(maps.height.samples).toEqual(slope.samples);
});

test('the maps of a tile that is rolled are the rolled maps', async () => {
  const roll = (raster) => paint(192, 192, (x, y) => pixelAt(raster, (x + 70) % 192, (y + 31) % 192), raster.depth);
  const settings = { featureSize: 12, hollows: 'dark' };
  const [maps, rolled] = [await mapsOf(wall(170, 60), settings), await mapsOf(roll(wall(170, 60)), settings)];
  for (const role of ['height', 'normal', 'ao', 'roughness']) {
    const worst = roll(maps[role]).samples.reduce(
      (most, v, i) => Math.max(most, Math.abs(v - rolled[role].samples[i])),
      0,
    );
    expect(worst, role).toBeLessThanOrEqual(1);
  }
});

test('a plain picture is flat, and uneven light makes no hill', async () => {
  const { height, normal, ao } = await mapsOf(paint(33, 17, () => 90));
  expect([new Set(height.samples).size, new Set(channel(normal, 2)), new Set(ao.samples)]).toEqual([
    1,
    new Set([255]),
    new Set([255]),
  ]);
  const lit = paint(192, 192, (x, y) => (isJoint(x, y) ? 20 : 90) + 0.7 * x);
  const levels = channel((await mapsOf(lit)).height);
  const half = (right) => mean(levels.filter((_, i) => i % 192 >= 96 === right));
  expect(Math.abs(half(true) - half(false))).toBeLessThan(0.04 * 65535);
});

test('only the lacking maps are added, and a normal map alone is refused', async () => {
  const picture = wall(170, 60);
  const maps = await mapsOf(
    withMaps(picture, [
      ['normal-dx', picture],
      ['gloss', picture],
    ]),
  );
  expect(Object.keys(maps)).toEqual(['normal-dx', 'gloss', 'height', 'ao']);
  await expect(mapsOf({ ...picture, role: 'normal' })).rejects.toThrow('This is a normal map');
});

test('pale and dark bricks get flat tops of one height', async () => {
  const brickAt = (x, y) => Math.floor(((x + 24 * Math.floor(y / 24)) % 192) / 48) + 4 * Math.floor(y / 24);
  const picture = paint(192, 192, (x, y) => (isJoint(x, y) ? 30 : 90 + 130 * hashUnit(3, brickAt(x, y))));
  const unevenness = async (settings) => {
    const { height } = await mapsOf(picture, settings);
    const tops = channel(height).filter((_, i) => {
      const [x, y] = [i % 192, Math.floor(i / 192)];
      return Math.abs((y % 24) - 14) < 4 && Math.abs(((x + 24 * Math.floor(y / 24)) % 48) - 26) < 15;
    });
    return (Math.max(...tops) - Math.min(...tops)) / lift(height);
  };
  expect(await unevenness({})).toBeLessThan(0.25);
  expect(await unevenness({ joints: 0 })).toBeGreaterThan(0.5);
});

test('a broad swell under grit keeps its form', async () => {
  const swell = (x, y) => Math.sin((x * Math.PI) / 32) * Math.sin((y * Math.PI) / 32);
  const { height } = await mapsOf(paint(256, 256, (x, y) => 90 + 8 * swell(x, y) + 80 * hashUnit(2, x, y)));
  const truth = channel(height).map((_, i) => swell(i % 256, Math.floor(i / 256)));
  expect(correlation(channel(height), truth)).toBeGreaterThan(0.55);
});

test('sensor noise stays out of the normals, while a scratch and a gritty patch of the same strength show', async () => {
  const speckle = (x, y) => 12 * (hashUnit(1, x, y) + hashUnit(2, x, y) - 1);
  const tilts = async (isSpeckled) => {
    const picture = paint(
      192,
      192,
      (x, y) => 128 + (isSpeckled(x) ? speckle(x, y) : (x + y) % 2) - (x === 96 ? 40 : 0),
    );
    const { normal } = await mapsOf(picture, { grain: 1, featureSize: 24 });
    const tilt = (x) => mean(Array.from({ length: 192 }, (_, y) => Math.abs(pixelAt(normal, x, y)[0] - 127.5)));
    return { scratch: tilt(95), speckle: mean([20, 40, 60].map(tilt)) };
  };
  const [noisy, gritty] = [await tilts(() => true), await tilts((x) => x < 80)];
  expect(noisy.speckle).toBeLessThan(gritty.speckle / 3);
  expect(noisy.scratch).toBeGreaterThan(0.8 * gritty.scratch);
});

test('marks say which colours lie low and high, whatever their brightness', async () => {
  const colours = [
    [40, 40, 40],
    [150, 90, 60],
    [220, 220, 220],
  ];
  const picture = paint(96, 96, (x) => colours[Math.floor(x / 8) % 3]);
  const [dark, brown, pale] = [4, 12, 20].map((x) => ({ x, y: 50 }));
  const heightsWith = async (marks) => {
    const { height } = await mapsOf(picture, marks);
    return [dark, brown, pale].map(({ x, y }) => pixelAt(height, x + 24, y)[0] / 65535);
  };
  const ridge = await heightsWith({ low: [dark, pale], high: [brown] });
  expect(ridge[1] - Math.max(ridge[0], ridge[2])).toBeGreaterThan(0.2);
  const groove = await heightsWith({ low: [brown], high: [dark, pale] });
  expect(Math.min(groove[0], groove[2]) - groove[1]).toBeGreaterThan(0.2);
  expect(lift((await mapsOf(wall(170, 60), { low: [{ x: 20, y: 12 }] })).height)).toBeLessThan(0);
  await expect(mapsOf(picture, { low: [{ x: 96, y: 0 }] })).rejects.toThrow('The mark at 96,0 is outside');
});
