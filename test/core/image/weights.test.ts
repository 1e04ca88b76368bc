import { expect, test } from 'vitest';
import { drawWeights } from '#core/image/weights';
import { pixelAt } from '../../support/pictures';

test('an even mix has its shares everywhere, and rounding keeps their sum at white', () => {
  const [first, second, splat] = drawWeights({ width: 3, height: 2 }, [0.5, 0.5]);
  expect([first, second, splat].map((map) => pixelAt(map, 2, 1))).toEqual([[128], [127], [128, 127, 0, 0]]);
});
