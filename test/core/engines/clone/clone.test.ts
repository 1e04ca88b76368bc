import { expect, test } from 'vitest';
import { withMaps } from '#core/image/picture';
import { findOperation } from '#core/operations/list';
import { runOperation } from '../../../support/operations';
import { countDifferences, inBox, maskWhere, noise, paint, pixelAt } from '../../../support/pictures';

const grain = noise(100, 50);
/** Dark on the left, and 100 levels lighter on the right. */
const photo = paint(100, 50, (x, y) => (x < 50 ? 20 : 120) + (pixelAt(grain, x, y)[0] >> 3));
const inHole = inBox(10, 10, 21, 21);
const mask = maskWhere(100, 50, inHole);
const from = { x: 60, y: 5 };
const clone = async (engine, parameters, picture = photo) =>
  (await runOperation(findOperation(`clone.${engine}`), { photo: picture, mask }, { from, hardness: 1, ...parameters }))
    .picture;

test('a hard stamp copies exactly, and changes nothing else', async () => {
  const expected = paint(100, 50, (x, y) => pixelAt(photo, ...(inHole(x, y) ? [x + 60, y + 5] : [x, y])));
  expect(countDifferences(await clone('stamp', {}), expected)).toBe(0);
});

test('opacity mixes the two, and a soft stamp fades towards its edge', async () => {
  const shareAt = (result, x) =>
    (pixelAt(result, x, 20)[0] - pixelAt(photo, x, 20)[0]) / (pixelAt(photo, x + 60, 25)[0] - pixelAt(photo, x, 20)[0]);
  expect(shareAt(await clone('stamp', { opacity: 0.25 }), 10)).toBeCloseTo(0.25, 1);
  const soft = await clone('stamp', { hardness: 0 });
  expect([shareAt(soft, 10) < 0.1, Math.abs(shareAt(soft, 15) - 0.5) < 0.15, shareAt(soft, 20)]).toEqual([
    true,
    true,
    1,
  ]);
});

test("the healing brush takes the source's grain, and the brightness around the stroke", async () => {
  const healed = await clone('heal', {});
  for (let x = 16; x < 25; x++)
    expect(Math.abs(pixelAt(healed, x, 20)[0] - pixelAt(photo, x + 60, 25)[0] + 100)).toBeLessThan(6);
});

test('a mirrored copy reads its source backwards, and turns a normal map with it', async () => {
  const material = withMaps(photo, [['normal', paint(100, 50, () => [204, 128, 230])]]);
  const result = await clone('stamp', { fromMirror: true }, material);
  expect(pixelAt(result, 12, 20)).toEqual(pixelAt(photo, 88, 25));
  expect(Math.abs(pixelAt(result.maps.normal, 12, 20)[0] - 51)).toBeLessThan(2);
});

test('beyond the edge there is nothing to copy, unless the picture wraps', async () => {
  const beyond = { from: { x: -40, y: 0 } };
  expect(countDifferences(await clone('stamp', beyond), photo)).toBe(0);
  expect(pixelAt(await clone('stamp', { ...beyond, border: 'wrap' }), 20, 20)).toEqual(pixelAt(photo, 80, 20));
});
