import { rectifyCorners } from '#core/operations/rectify/corners';
import { expect, test } from 'vitest';
import { runOperation, scatteredWork } from '../../../support/operations';
import { countDifferences, noise, paint, pixelAt } from '../../../support/pictures';

const points = (...numbers) => [0, 2, 4, 6].map((i) => ({ x: numbers[i], y: numbers[i + 1] }));
const rectify = (picture, corners?, size?, options?) =>
  runOperation(rectifyCorners, { picture }, { corners, size }, options);
const SKEWED = points(9, 4, 52, 12, 60, 44, 3, 38);

/** Where a pinhole camera, 400x300 pixels, sees the place (x, y) of a wall that is turned and tilted. */
function photograph(x, y, { turn, tilt, focalLength }) {
  const [turnedX, turnedZ] = [x * Math.cos(turn), x * Math.sin(turn)];
  const depth = 5 + y * Math.sin(tilt) + turnedZ * Math.cos(tilt);
  const tiltedY = y * Math.cos(tilt) - turnedZ * Math.sin(tilt);
  return { x: 200 + (focalLength * turnedX) / depth, y: 150 + (focalLength * tiltedY) / depth };
}

const wall = (width, height, camera) =>
  points(-1, -1, 1, -1, 1, 1, -1, 1).map(({ x, y }) => photograph((x * width) / 2, (y * height) / 2, camera));

test.each([1, 2, 3, 4])("the picture's own corners change nothing, with %i channels", async (channels) => {
  const colour = (x, y) => [1 + ((x * 7919 + y * 104729) % 65535), 500 * x + 1, 900 * y + 1, 65535].slice(0, channels);
  const source = paint(23, 17, colour, 16);
  expect(countDifferences((await rectify(source)).picture, source)).toBe(0);
});

test('each pixel comes from where a camera saw that place of the wall', async () => {
  const camera = { turn: 0.6, tilt: 0.4, focalLength: 400 };
  const places = paint(400, 300, (x, y) => [x + 0.5, y + 0.5, 0], 32);
  const { picture } = await rectify(places, wall(3, 2, camera), { width: 240, height: 160 });
  for (let i = 0; i < 160; i += 7) {
    const [column, row] = [(i * 37) % 240, i];
    const seen = photograph((column + 0.5) / 80 - 1.5, (row + 0.5) / 80 - 1, camera);
    const [x, y] = pixelAt(picture, column, row);
    expect(Math.hypot(x - seen.x, y - seen.y)).toBeLessThan(0.1);
  }
});

test.each([
  { turn: 0.7, tilt: 0.4, focalLength: 300 },
  { turn: -0.5, tilt: 0.6, focalLength: 650 },
  { turn: 0, tilt: 0.9, focalLength: 400 },
  { turn: 0, tilt: 0, focalLength: 500 },
])('the true proportions are found, for %o', async (camera) => {
  const { picture } = await rectify(noise(400, 300, 1, 1), wall(2.4, 1.2, camera));
  expect(Math.abs(picture.width / picture.height / 2 - 1)).toBeLessThan(0.02);
});

test('detail too fine for the result is averaged, with no moiré', async () => {
  const stripes = paint(300, 300, (x) => 255 * (x % 2));
  const { picture } = await rectify(stripes, points(30, 10, 280, 40, 290, 290, 10, 270), { width: 47, height: 47 });
  expect(Math.max(...picture.samples.map((value) => Math.abs(value - 128)))).toBeLessThan(4);
});

test('colour hidden under transparency stays hidden', async () => {
  const disc = paint(64, 48, (x, y) => (Math.hypot(x - 32, y - 24) < 14 ? [0, 200, 0, 255] : [255, 0, 255, 0]));
  const { samples } = (await rectify(disc, SKEWED)).picture;
  const visible = new Set();
  for (let at = 0; at < samples.length; at += 4) if (samples[at + 3]) visible.add(samples.slice(at, at + 3).join());
  expect([...visible]).toEqual(['0,200,0']);
});

test.each([
  ['normal', 'turned', points(0, 64, 0, 0, 64, 0, 64, 64)],
  ['normal-dx', 'turned', points(0, 64, 0, 0, 64, 0, 64, 64)],
  ['normal', 'mirrored', points(64, 0, 0, 0, 0, 64, 64, 64)],
  ['normal', 'skewed', SKEWED],
  ['normal-dx', 'skewed', SKEWED],
])('a %s map, %s, has unit length and still leans away from the height', async (role, _, corners) => {
  const green = role === 'normal' ? -1 : 1;
  const normal = [-0.48, -0.36 * green, 0.8].map((part) => (part + 1) / 2);
  const maps = { [role]: paint(64, 64, () => normal, 32), height: paint(64, 64, (x, y) => 0.6 * x + 0.45 * y, 32) };
  const { picture } = await rectify({ ...noise(64, 64), maps }, corners, { width: 100, height: 100 });
  const heightAt = (x, y) => pixelAt(picture.maps.height, x, y)[0];
  const slope = Math.atan2(heightAt(50, 45) - heightAt(50, 55), heightAt(45, 50) - heightAt(55, 50));
  const [x, y, z] = pixelAt(picture.maps[role], 50, 50).map((value) => 2 * value - 1);
  expect(Math.hypot(x, y, z)).toBeCloseTo(1, 4);
  expect(Math.atan2(green * y, x)).toBeCloseTo(slope, 1);
});

test('corners that are no rectangle are refused, and one just outside gives a notice', async () => {
  const source = noise(64, 48);
  await expect(rectify(source, points(0, 0, 60, 40, 60, 0, 0, 40))).rejects.toThrow('cross');
  await expect(rectify(source, points(5, 5, 5, 5, 5, 5, 5, 5))).rejects.toThrow('in a line');
  await expect(rectify(source, points(0, 0, 1e9, 0, 60, 40, 0, 40))).rejects.toThrow('far outside');
  expect((await rectify(source, points(-6, 0, 60, 0, 60, 40, 0, 40))).notices[0]).toContain('outside the picture');
});

test('a 1x1 picture works, and threads change nothing', async () => {
  expect(pixelAt((await rectify(noise(1, 1))).picture, 0, 0)).toEqual(pixelAt(noise(1, 1), 0, 0));
  const run = async (work?) => (await rectify(noise(64, 48), SKEWED, { width: 20, height: 600 }, { work })).picture;
  expect(countDifferences(await run(), await run(scatteredWork))).toBe(0);
});
