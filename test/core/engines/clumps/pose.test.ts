import { expect, test } from 'vitest';
import { withMaps } from '#core/image/picture';
import { posed } from '#core/engines/clumps/pose';
import { countDifferences, noise, paint, pixelAt } from '../../../support/pictures';

const pose = (texture, scale, rotation, side = 1000) =>
  posed(texture, { scale, rotation }, { width: side, height: side }, () => {});

test('a quarter turn clockwise moves whole pixels', () => {
  const texture = noise(7, 4);
  const expected = paint(4, 7, (x, y) => pixelAt(texture, y, 3 - x));
  expect(countDifferences(pose(texture, 1, 90), expected)).toBe(0);
});

test.each([30, 45, 100, -160])('turned by %i degrees, a ramp is a ramp out to its corners', (rotation) => {
  const ramp = paint(90, 60, (x) => 20_000 + 100 * (x - 44.5), 16);
  const turned = pose(ramp, 1.5, rotation);
  const [cos, sin] = [Math.cos, Math.sin].map((of) => of((rotation * Math.PI) / 180));
  const along = (x, y) => (x - (turned.width - 1) / 2) * cos + (y - (turned.height - 1) / 2) * sin;
  const expected = paint(turned.width, turned.height, (x, y) => 20_000 + (100 / 1.5) * along(x, y), 16);
  expect(turned.samples.every((value, i) => Math.abs(value - expected.samples[i]) < 25)).toBe(true);
  expect(turned.width * turned.height).toBeGreaterThan(0.32 * 135 * 90);
});

test.each(['normal', 'normal-dx'])('a %s map that leans right leans down after a quarter turn', (role) => {
  const material = withMaps(noise(8, 8), [[role, paint(8, 8, () => [52_428, 32_768, 58_982], 16)]]);
  const lean = (rotation) => pixelAt(pose(material, 1, rotation).maps[role], 2, 2).map((v) => v / 32_767.5 - 1);
  const down = role === 'normal' ? -1 : 1;
  expect(lean(90)).toEqual([0, 0.6 * down, 0.8].map((v) => expect.closeTo(v, 3)));
  expect(lean(30)).toEqual([0.52, 0.3 * down, 0.8].map((v) => expect.closeTo(v, 2)));
});

test('shrinking averages fine stripes, and hidden colour does not bleed', () => {
  const stripes = paint(90, 90, (x) => 200 * (x % 2));
  expect(Math.abs(pixelAt(pose(stripes, 1 / 3, 0), 15, 15)[0] - 100)).toBeLessThan(3);
  const half = paint(20, 20, (x) => (x < 10 ? [0, 200, 0, 255] : [255, 0, 0, 0]));
  expect(pose(half, 1.7, 20).samples.filter((value, i) => i % 4 === 0 && value > 0)).toHaveLength(0);
});

test('an enlargement is cut to the limit', () => {
  expect(pose(noise(50, 10), 4, 0, 64)).toMatchObject({ width: 64, height: 40 });
});
