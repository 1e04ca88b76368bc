import { expect, test } from 'vitest';
import { Random } from '#core/numeric/random';
import { tilePatch } from '#core/operations/tile/patch';
import { runOperation, scatteredWork } from '../../../support/operations';
import { countDifferences, inBox, noise, paint, pixelAt } from '../../../support/pictures';
import { bumps, channel, cloud, edgeStep, gapsBetween, jointRows, material, wall, worstNormalError } from './textures';

const tile = async (photo, parameters = {}, options = {}) =>
  (await runOperation(tilePatch, { photo }, parameters, options)).picture;

test.each([
  ['both', inBox(50, 40, 100, 80), [true, true]],
  ['horizontal', inBox(50, 0, 100, 160), [true, false]],
  ['vertical', inBox(0, 40, 200, 80), [false, true]],
])('tiling %s hides those edges and keeps the middle', async (direction, middle, areHidden) => {
  const photo = cloud(200, 160);
  const picture = await tile(photo, { tile: direction });
  expect([edgeStep(picture, 'x') < 1.6, edgeStep(picture, 'y') < 1.6]).toEqual(areHidden);
  expect(countDifferences(picture, photo, middle)).toBe(0);
});

test('a large photo of odd size tiles, keeps as much as is asked, and does not depend on threads', async () => {
  const photo = paint(1201, 1003, (x, y) => 255 * bumps(x, y, 30));
  const picture = await tile(photo, { keep: 80 });
  expect(Math.max(edgeStep(picture, 'x'), edgeStep(picture, 'y'))).toBeLessThan(1.6);
  expect(countDifferences(picture, photo, inBox(120, 100, 961, 803))).toBe(0);
  expect(Buffer.compare(picture.samples, (await tile(photo, { keep: 80 }, { work: scatteredWork })).samples)).toBe(0);
});

test('courses meet across the edge', async () => {
  const gaps = gapsBetween(jointRows(await tile(wall(250, 217))), 217);
  expect(gaps).toHaveLength(14);
  expect(gaps.filter((gap) => Math.abs(gap - 15.5) > 2)).toEqual([]);
});

test('uneven light leaves no step, at the edge or around the middle', async () => {
  const picture = await tile(paint(240, 200, (x, y) => 20000 + 40 * x + 200 * bumps(x, y, 8), 16));
  const row = Array.from({ length: 241 }, (_, x) => pixelAt(picture, x % 240, 100)[0]);
  // The photo's edges differ by 9600.
  expect(Math.max(...row.slice(1).map((value, x) => Math.abs(value - row[x])))).toBeLessThan(300);
});

test('all maps of a material get the same edit', async () => {
  const photo = material(150, 140);
  const picture = await tile(photo);
  expect(channel(picture.maps.height, 0)).toEqual(channel(picture, 0));
  expect(edgeStep(picture.maps.normal, 'x')).toBeLessThan(1.6);
  expect(worstNormalError(picture.maps.normal)).toBeLessThan(1e-4);
  expect(countDifferences(picture.maps.normal, photo.maps.normal, inBox(38, 35, 74, 70))).toBe(0);
});

test('an opaque photo stays opaque, and the photo itself is not changed', async () => {
  const draw = () => paint(60, 50, (x, y) => [3 * x, 255 * bumps(x, y, 5), 0, 255]);
  const photo = draw();
  expect(new Set(channel(await tile(photo), 3))).toEqual(new Set([255]));
  expect(countDifferences(photo, draw())).toBe(0);
});

test('a flat photo stays flat, and a sliver is refused', async () => {
  const flat = paint(16, 40, () => 77);
  expect(countDifferences(await tile(flat), flat)).toBe(0);
  await expect(tile(noise(300, 5))).rejects.toThrow('The photo is 300x5, and needs 16 pixels a side');
});

test('any photo is covered with its own pixels', async () => {
  const random = new Random(1);
  const side = () => 15 + Math.ceil(250 ** random.unit());
  for (let round = 0; round < 20; round++) {
    const photo = round % 2 ? wall(side(), side()) : noise(side(), side(), round);
    const parameters = { tile: ['both', 'horizontal', 'vertical'][round % 3], keep: 20 + random.below(71) };
    const { drawing, picture } = await runOperation(tilePatch, { photo }, parameters);
    const { width, height } = photo;
    expect(drawing.map.position.every((position) => position < width * height)).toBe(true);
    expect(countDifferences(picture, photo, inBox((width >> 1) - 1, (height >> 1) - 1, 2, 2))).toBe(0);
  }
});
