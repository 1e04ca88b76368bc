import { describe, expect, test } from 'vitest';
import { luminance } from '#core/image/colour';
import { drawSample, SAMPLE_NAMES } from '#core/generators/samples/index';
import { countDifferences, pixelAt } from '../../../support/pictures';

test('a sample is the same every time', () => {
  expect(countDifferences(drawSample('sand'), drawSample('sand'))).toBe(0);
});

describe.each(SAMPLE_NAMES.filter((name) => name !== 'boardwalk'))('%s', (name) => {
  const material = drawSample(name);
  const { height, normal } = material.maps!;

  test('has a 16-bit height map that uses its depth', () => {
    expect(height).toMatchObject({ width: 512, height: 512, channels: 1, depth: 16 });
    expect(new Set(height.samples).size).toBeGreaterThan(10_000);
  });

  test('has unit normals that lean downhill, with green up', () => {
    const level = (x, y) => pixelAt(height, x, y)[0];
    for (let i = 1; i < 511; i++) {
      const [x, y, z] = pixelAt(normal, i, 511 - i).map((value) => value / 127.5 - 1);
      expect(Math.hypot(x, y, z)).toBeCloseTo(1, 1);
      if (Math.abs(x) > 0.01) expect(Math.sign(x)).toBe(Math.sign(level(i - 1, 511 - i) - level(i + 1, 511 - i)));
      if (Math.abs(y) > 0.01) expect(Math.sign(y)).toBe(Math.sign(level(i, 512 - i) - level(i, 510 - i)));
    }
  });

  test.each([
    ['across', 1, 512],
    ['down', 512, 1],
  ])('tiles %s: the step over the edge is like those beside it', (_, stride, along) => {
    for (const values of [luminance(material), luminance(height)]) {
      const step = (a, b) => {
        let sum = 0;
        for (let i = 0; i < 512; i++) sum += Math.abs(values[a * stride + i * along] - values[b * stride + i * along]);
        return sum;
      };
      expect(step(511, 0)).toBeLessThan(1.3 * Math.max(step(510, 511), step(0, 1)));
    }
  });
});
