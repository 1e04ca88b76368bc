import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createNeighbourhood } from '#core/generators/automata/voters/neighbourhood';
import { mean } from './landscapes';

function offsetsOf(outline) {
  const { offsets } = createNeighbourhood(outline);
  return Array.from({ length: offsets.length / 2 }, (_, i) => [offsets[2 * i], offsets[2 * i + 1]]);
}

test.each([
  ['round', 1, 4],
  ['round', 1.5, 8],
  ['round', 2, 12],
  ['round', 2.3, 20],
  ['round', 10, 316],
  ['square', 1, 8],
  ['square', 2.9, 24],
])('%s of radius %d has %i cells', (shape, radius, cells) => expect(offsetsOf({ shape, radius })).toHaveLength(cells));

test("a Gaussian's deviation is half its radius", () => {
  const deviation = Math.sqrt(mean(offsetsOf({ shape: 'gaussian', radius: 10 }).map(([x]) => x * x)));
  expect(Math.abs(deviation - 5)).toBeLessThan(0.2);
});

test.each(['round', 'square', 'gaussian'])('%s, stretched at 45 degrees, rises to the right', (shape) => {
  const offsets = offsetsOf({ shape, radius: 12, stretch: 4, direction: 45 });
  const [along, across] = [-1, 1].map((sign) => mean(offsets.map(([x, y]) => (x + sign * y) ** 2)));
  expect(Math.abs(Math.sqrt(along / across) - 4)).toBeLessThan(0.3);
});

test('no neighbourhood drifts, holds its own cell, or lacks the four nearest', () => {
  const outlines = fc.record({
    shape: fc.constantFrom('round', 'square', 'gaussian'),
    radius: fc.double({ min: 1, max: 5, noNaN: true }),
    stretch: fc.double({ min: 1, max: 32, noNaN: true }),
    direction: fc.integer({ min: -180, max: 180 }),
  });
  fc.assert(
    fc.property(outlines, (outline) => {
      const offsets = offsetsOf(outline);
      expect([0, 1].map((axis) => mean(offsets.map((offset) => offset[axis])))).toEqual([0, 0]);
      expect(offsets.map(String)).toEqual(expect.arrayContaining(['1,0', '-1,0', '0,1', '0,-1']));
      expect(offsets.map(String)).not.toContain('0,0');
    }),
    { seed: 1 },
  );
});
