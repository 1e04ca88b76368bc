import { expect, test } from 'vitest';
import { boxBlur } from '#core/numeric/blur';
import { clampToEdge, wrap } from '#core/numeric/edges';

const plane = { width: 7, height: 5, values: new Float32Array(35).map((_, i) => (i * i) % 11) };

test.each([
  ['cut off', undefined],
  ['wrapped', wrap],
  ['clamped', clampToEdge],
])('a box blur is the mean of a square, %s at the edges', (_, edge) => {
  for (const radius of [1, 8]) {
    const around = (centre, side) =>
      Array.from({ length: 2 * radius + 1 }, (_, i) => centre - radius + i)
        .map((at) => (edge ? edge(at, side) : at))
        .filter((at) => at >= 0 && at < side);
    boxBlur(plane, radius, () => {}, edge).values.forEach((value, i) => {
      const square = around(Math.floor(i / 7), 5).flatMap((y) => around(i % 7, 7).map((x) => plane.values[7 * y + x]));
      expect(value).toBeCloseTo(square.reduce((sum, each) => sum + each) / square.length, 4);
    });
  }
});
