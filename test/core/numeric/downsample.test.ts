import { expect, test } from 'vitest';
import { downsample } from '#core/numeric/downsample';

const ramp = (y, row) => row.forEach((_, x) => (row[x] = x + 100 * y));

test('square cells leave a short one at the end, and even cells share it out', () => {
  const means = (cells) => [...downsample({ width: 6, height: 2 }, 4, cells, ramp).values];
  expect(means('square')).toEqual([51.5, 54.5]);
  expect(means('even')).toEqual([51, 54]);
});
