import { Fourier } from '#core/numeric/fft/fourier';
import { hashUnit } from '#core/numeric/random';
import { expect, test } from 'vitest';

test('the Fourier transform is the sum that defines it, and its inverse undoes it', () => {
  const plane = Float64Array.from({ length: 2 * 8 * 4 }, (_, i) => hashUnit(1, i));
  const expected = plane.map((_, k) => {
    let sum = 0;
    for (let i = 0; i < 32; i++) {
      const angle = 2 * Math.PI * ((((k >> 1) % 8) * (i % 8)) / 8 + ((k >> 4) * (i >> 3)) / 4 + (k % 2) / 4);
      sum += plane[2 * i] * Math.cos(angle) + plane[2 * i + 1] * Math.sin(angle);
    }
    return sum;
  });
  const [fourier, changed] = [new Fourier({ width: 8, height: 4 }), plane.slice()];
  fourier.forward(changed);
  changed.forEach((value, i) => expect(value).toBeCloseTo(expected[i], 11));
  fourier.inverse(changed);
  changed.forEach((value, i) => expect(value).toBeCloseTo(plane[i], 11));
});
