import { interpretMask } from '#core/image/marks/interpret';
import { hash } from '#core/numeric/random';
import { expect, test } from 'vitest';
import { paint } from '../../support/pictures';

test('paint on the photo itself is marked with all of its soft edge, and little more', () => {
  const distance = (x, y) => Math.hypot(x - 40, y - 40);
  const cover = (x, y) => Math.max(0, Math.min(1, 15.5 - distance(x, y)));
  const photo = paint(80, 80, (x, y) =>
    [255, 0, 0].map((ink, c) => Math.round(ink * cover(x, y) + (1 - cover(x, y)) * (70 + (hash(c, x, y) & 63)))),
  );
  const { samples } = interpretMask(photo, { photo }).mask;
  const distancesWhere = (isMarked) =>
    [...samples.keys()].filter((i) => samples[i] > 0 === isMarked).map((i) => distance(i % 80, Math.floor(i / 80)));
  expect(Math.min(...distancesWhere(false))).toBeGreaterThan(15.5);
  expect(Math.max(...distancesWhere(true))).toBeLessThan(18);
});
