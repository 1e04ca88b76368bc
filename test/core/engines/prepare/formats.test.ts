import { hashUnit } from '#core/numeric/random';
import { findOperation } from '#core/operations/list';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runOperation } from '../../../support/operations';
import { paint } from '../../../support/pictures';

const side = fc.integer({ min: 1, max: 40 });
const formats = fc.record({
  width: side,
  height: side,
  channels: fc.constantFrom(1, 2, 3, 4),
  depth: fc.constantFrom(8, 16, 32),
});

test.each(['crop.box', 'rectify.corners', 'even.light', 'material.relief', 'grow.spectral'])(
  '%s keeps any size, format and profile, and what is opaque stays so',
  async (id) => {
    const property = fc.asyncProperty(formats, async ({ width, height, channels, depth }) => {
      const white = depth === 32 ? 1 : 2 ** depth - 1;
      const isAlpha = (i) => channels % 2 === 0 && i % channels === channels - 1;
      const colour = (x, y) => Array.from({ length: channels }, (_, c) => white * (isAlpha(c) ? 1 : hashUnit(c, x, y)));
      const source = { ...paint(width, height, colour, depth), profile: Uint8Array.of(1, 2) };
      const { picture } = await runOperation(findOperation(id), { picture: source, samples: [source] });
      expect(picture).toMatchObject({ width, height, channels, depth, profile: source.profile });
      expect(
        picture.samples.every((value, i) => (isAlpha(i) ? value === white : value >= 0 && value < 3 * white)),
      ).toBe(true);
    });
    await fc.assert(property, { seed: 1, numRuns: 25 });
  },
);
