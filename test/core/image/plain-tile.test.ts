import fc from 'fast-check';
import { expect, test } from 'vitest';
import { plainTile, reduceBox } from '#core/image/tiles';
import { noise } from '../../support/pictures';

test('the quick way to a tile gives the pixels of the general one', () => {
  const raster = noise(24, 24);
  const [place, length] = [fc.nat(12), fc.integer({ min: 1, max: 12 })];
  const boxes = fc.record({ x: place, y: place, width: length, height: length });
  const property = fc.property(boxes, fc.nat(1), (box, level) => {
    const bytes = new Uint8Array(plainTile(raster, box, level).buffer);
    expect([...bytes.filter((_, i) => i % 4 < 3)]).toEqual([...reduceBox(raster, box, level).samples]);
    expect(bytes.every((value, i) => i % 4 < 3 || value === 255)).toBe(true);
  });
  fc.assert(property, { seed: 1 });
});
