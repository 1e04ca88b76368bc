import fc from 'fast-check';
import { expect, test } from 'vitest';
import { editMask } from '#core/image/mask-edits';
import { maskFromPicture, sameShape } from '#core/image/mask-from-picture';
import { erasedPixels } from '#core/image/transparency';
import { countDifferences, grid, inBox, maskWhere, paint } from '../../support/pictures';

const SIDE = 16;
const place = fc.integer({ min: -400, max: 2000 }).map((hundredths) => hundredths / 100 + 0.003);
const dab = fc.record({ x: place, y: place, radius: fc.nat(500).map((hundredths) => hundredths / 100) });
const masks = fc
  .array(fc.tuple(fc.nat(SIDE), fc.nat(SIDE), fc.nat(9), fc.nat(9)), { maxLength: 3 })
  .map((boxes) => maskWhere(SIDE, SIDE, (x, y) => boxes.some((box) => inBox(...box)(x, y))));
const EMPTY = maskWhere(SIDE, SIDE, () => false);

test('a stroke marks the pixels whose centres lie within its radius', () => {
  const property = fc.property(dab, dab, (a, b) => {
    const radius = 1 + a.radius;
    const distance = (x, y) => {
      const along = ((x - a.x) * (b.x - a.x) + (y - a.y) * (b.y - a.y)) / ((b.x - a.x) ** 2 + (b.y - a.y) ** 2);
      const t = Math.min(1, Math.max(0, along || 0));
      return Math.hypot(x - a.x - t * (b.x - a.x), y - a.y - t * (b.y - a.y));
    };
    const { mask } = editMask(EMPTY, {
      kind: 'stroke',
      erase: false,
      points: [a, b].map((end) => ({ ...end, radius })),
    });
    const clear = (x, y) => Math.abs(distance(x + 0.5, y + 0.5) - radius) > 1e-6;
    expect(
      countDifferences(
        mask,
        maskWhere(SIDE, SIDE, (x, y) => distance(x + 0.5, y + 0.5) < radius),
        clear,
      ),
    ).toBe(0);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('growing and shrinking agree with a search of every pixel', () => {
  const property = fc.property(masks, fc.integer({ min: -5, max: 5 }), (before, pixels) => {
    const near = (x, y, value) =>
      before.samples.some(
        (other, i) => other === value && Math.hypot((i % SIDE) - x, Math.floor(i / SIDE) - y) <= Math.abs(pixels),
      );
    const expected = maskWhere(SIDE, SIDE, (x, y) => (pixels > 0 ? near(x, y, 255) : !near(x, y, 0)));
    expect(countDifferences(editMask(before, { kind: 'grow', pixels }).mask, expected)).toBe(0);
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test('an edit leaves the old mask alone, and changes nothing outside the box that it gives', () => {
  const gesture = fc.record({
    kind: fc.constantFrom('stroke', 'polygon'),
    erase: fc.boolean(),
    points: fc.array(dab, { maxLength: 5 }),
  });
  const edits = fc.oneof(gesture, fc.record({ kind: fc.constant('grow'), pixels: fc.integer({ min: -4, max: 4 }) }));
  const property = fc.property(masks, edits, (before, edit: any) => {
    const copy = before.samples.slice();
    const { mask, changed } = editMask(before, edit);
    const inside = inBox(changed.x, changed.y, changed.width, changed.height);
    expect([before.samples, countDifferences(mask, before, (x, y) => !inside(x, y))]).toEqual([copy, 0]);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('a lasso that goes round twice leaves no gap', () => {
  const ring = [
    { x: 1, y: 0 },
    { x: 3, y: 0 },
    { x: 3, y: 2 },
    { x: 1, y: 2 },
  ];
  const { mask } = editMask(
    maskWhere(4, 3, () => false),
    { kind: 'polygon', erase: false, points: [...ring, ...ring] },
  );
  expect(mask).toEqual(grid`
    . # # .
    . # # .
    . . . .`);
});

test.each([
  ['white on black', 255, 0, 8],
  ['1 on 0', 1, 0, 8],
  ['red on black', [255, 0, 0], [0, 0, 0], 8],
  ['white on black, with an alpha that is not used', [255, 255], [0, 255], 8],
  ['black paint on transparency', [0, 0, 0, 255], [255, 255, 255, 0], 8],
  ['faint paint on transparency', [9, 40], [255, 0], 8],
  ['a JPEG of white on black', 250, 6, 8],
  ['16 bits', 65535, 300, 16],
  ['floats over 1', 8, 0.2, 32],
] as const)('%s is read as a mask', (_, hole, rest, depth) => {
  expect(maskFromPicture(paint(3, 1, (x) => (x === 1 ? hole : rest), depth))).toEqual(grid`. # .`);
});

test('an alpha that is a level short of opaque here and there is no hole', () => {
  expect(erasedPixels(paint(5, 1, (x) => [0, [254, 255, 254, 253, 90][x]]))).toEqual(grid`. . . . #`);
});

test.each([
  [64, 64, 32, 32, true],
  [64, 64, 64, 63, false],
  [1001, 667, 500, 333, true],
  [1000, 500, 500, 1000, false],
  [1000, 500, 500, 260, false],
])('%ix%i and %ix%i have one shape: %s', (a, b, c, d, expected) => {
  expect(sameShape({ width: a, height: b }, { width: c, height: d })).toBe(expected);
});
