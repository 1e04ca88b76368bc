import { wrap } from '#core/numeric/edges';
import { scanOrder, type Scan } from '#core/engines/universal/scans';
import { raggedWarp } from '#core/engines/universal/warp';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const SCANS: Scan[] = ['hilbert', 'raster', 'boustrophedon', 'peano', 'sierpinski'];
const side = fc.integer({ min: 1, max: 70 });
const scan = (name: Scan, width, height) => Array.from(scanOrder(name, { width, height }, () => {}));

/** For each pixel, row by row, when the scan passes it. */
const times = (order: number[]) => order.map((_, pixel) => order.indexOf(pixel));

function longestStep(order: number[], width) {
  const steps = order.slice(1).map((to, i) => {
    const from = order[i];
    return Math.hypot((to % width) - (from % width), Math.floor(to / width) - Math.floor(from / width));
  });
  return Math.max(0, ...steps);
}

test.each(SCANS)('%s passes every pixel of any size once', (name) => {
  const once = (width, height) => {
    const order = scan(name, width, height);
    return new Set(order).size === width * height && Math.max(...order) < width * height;
  };
  fc.assert(fc.property(side, side, once), {
    seed: 1,
    examples: [
      [1, 1],
      [1, 9],
      [9, 1],
      [2, 2],
    ],
  });
});

test("the curves are the textbook's on the sizes that it covers", () => {
  // prettier-ignore
  expect(times(scan('hilbert', 4, 4))).toEqual([
    0, 1, 14, 15,
    3, 2, 13, 12,
    4, 7,  8, 11,
    5, 6,  9, 10,
  ]);
  // prettier-ignore
  expect(times(scan('peano', 3, 3))).toEqual([
    0, 5, 6,
    1, 4, 7,
    2, 3, 8,
  ]);
  expect(scan('raster', 3, 2)).toEqual([0, 1, 2, 3, 4, 5]);
  expect(scan('boustrophedon', 3, 2)).toEqual([0, 1, 2, 5, 4, 3]);
});

test('the curves do not jump', () => {
  expect(longestStep(scan('hilbert', 64, 64), 64)).toBe(1);
  expect(longestStep(scan('peano', 81, 81), 81)).toBe(1);
  expect(longestStep(scan('peano', 35, 11), 35)).toBe(1);
  expect(longestStep(scan('sierpinski', 64, 64), 64)).toBeLessThanOrEqual(Math.SQRT2);
  const atMostDiagonal = (width, height) => longestStep(scan('hilbert', width, height), width) <= Math.SQRT2;
  fc.assert(fc.property(side, side, atMostDiagonal), { seed: 1 });
});

test("Sierpinski's curve fills one triangle and then the other", () => {
  const order = scan('sierpinski', 16, 16);
  expect(order.slice(0, 128).every((pixel) => pixel % 16 >= pixel >> 4)).toBe(true);
  expect(order.slice(128).every((pixel) => pixel % 16 <= pixel >> 4)).toBe(true);
});

test('the ragged warp never sends two pixels to one place', () => {
  const oneToOne = (width, height, seed) => {
    const xs = Int32Array.from({ length: width * height }, (_, i) => i % width);
    const ys = xs.map((_, i) => i / width);
    raggedWarp({ width, height }, 24, 1, seed, () => {})(xs, ys, xs.length);
    return new Set(xs.map((x, i) => wrap(ys[i], height) * width + wrap(x, width))).size === xs.length;
  };
  fc.assert(fc.property(side, side, fc.nat(), oneToOne), { seed: 1 });
});
