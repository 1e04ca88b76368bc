import { cropBox } from '#core/operations/crop/box';
import { expect, test } from 'vitest';
import { runOperation } from '../../../support/operations';
import { countDifferences, noise, paint } from '../../../support/pictures';

const crop = (picture, region?) => runOperation(cropBox, { picture }, { region });

test('every map of a material is cut alike, in its own format', async () => {
  const colour = (x, y) => [x, y, 7, 9 * x];
  const height = (x, y) => 1000 * x + y;
  const material = { ...paint(20, 10, colour), key: 'a', maps: { height: paint(20, 10, height, 16) } };
  const { picture, notices } = await crop(material, { x: 3, y: 2, width: 5, height: 4 });
  const part = (source, depth) => paint(5, 4, (x, y) => source(x + 3, y + 2), depth);
  expect(countDifferences(picture, part(colour, 8))).toBe(0);
  expect(countDifferences(picture.maps.height, part(height, 16))).toBe(0);
  expect(picture.key).toBeUndefined();
  expect(notices).toEqual([]);
});

test('without a region the picture stays whole', async () => {
  expect(countDifferences((await crop(noise(9, 7))).picture, noise(9, 7))).toBe(0);
});

test('a region over the edge is cut, with a notice, and one outside is refused', async () => {
  const { notices } = await crop(noise(20, 10), { x: 15, y: 0, width: 10, height: 10 });
  expect(notices[0]).toContain('the result is 5x10');
  await expect(crop(noise(20, 10), { x: 20, y: 0, width: 5, height: 5 })).rejects.toThrow('outside the 20x10 picture');
});
