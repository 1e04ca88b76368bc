import { expect, test } from 'vitest';
import { withStandIns } from '#core/image/stand-ins';
import { paint, pixelAt } from '../../support/pictures';

const photo = paint(7, 5, (x) => [30 * x, 30 * x, 30 * x]);

test('a photo gets its brightness as height, and plain values to its last pixel', () => {
  const { maps } = withStandIns(photo, ['height', 'normal', 'ao']);
  expect(['height', 'normal', 'ao'].map((role) => pixelAt(maps[role], 6, 4))).toEqual([[180], [128, 128, 255], [255]]);
});

test('normals of the other convention are turned over, and a map that is there stays', () => {
  const normal = paint(7, 5, () => [100, 200, 230]);
  const { maps } = withStandIns({ ...photo, maps: { normal } }, ['normal', 'normal-dx']);
  expect(maps.normal).toBe(normal);
  expect(pixelAt(maps['normal-dx'], 3, 3)).toEqual([100, 55, 230]);
});
