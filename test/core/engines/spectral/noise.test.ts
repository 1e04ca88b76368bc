import { hashUnit } from '#core/numeric/random';
import { createNoiseField, filterNoise } from '#core/engines/spectral/noise';
import { quietWork } from '#core/runtime/work';
import { expect, test } from 'vitest';

const FILTER = { width: 9, height: 5 };

async function filtered(size, taps) {
  const field = createNoiseField(size, FILTER, { x: true, y: true }, 7);
  await filterNoise(field, taps, FILTER, quietWork);
  return field.values.map((value) => value / (field.fftSize.width * field.fftSize.height));
}

const impulse = Float32Array.from({ length: 45 }, (_, i) => Number(i === 0));

test.each([
  { width: 601, height: 37 },
  { width: 253, height: 260 },
  { width: 4, height: 3 },
])('blocks join into one circular convolution, at %o', async ({ width, height }) => {
  const taps = Float32Array.from({ length: 45 }, (_, i) => hashUnit(1, i) - 0.5);
  const [white, result] = [await filtered({ width, height }, impulse), await filtered({ width, height }, taps)];
  const misses = result.map((value, pixel) => {
    const [x, y] = [(pixel % width) + 9 * width, Math.floor(pixel / width) + 9 * height];
    for (let i = 0; i < 45; i++) {
      value -= taps[i] * white[((y - Math.floor(i / 9)) % height) * width + ((x - (i % 9)) % width)];
    }
    return Math.abs(value);
  });
  expect(misses.reduce((a, b) => Math.max(a, b))).toBeLessThan(1e-4);
});

test('the primary noise is uniform, and neighbours, rows and columns are unrelated', async () => {
  const white = await filtered({ width: 512, height: 512 }, impulse);
  const mean = (term) => white.reduce((sum, value, i) => sum + term(value, i), 0) / white.length;
  const at = (i) => white[i % white.length];
  expect(mean((value) => value)).toBeCloseTo(0, 2);
  expect(mean((value) => value ** 2)).toBeCloseTo(1 / 3, 2);
  expect(mean((value) => value ** 4)).toBeCloseTo(1 / 5, 2);
  for (const lag of [1, 2, 511, 512, 513, 1024]) expect(mean((value, i) => value * at(i + lag))).toBeCloseTo(0, 2);
  expect(mean((value, i) => value * at(i + 1) * at(i + 512) * at(i + 513))).toBeCloseTo(0, 2);
});
