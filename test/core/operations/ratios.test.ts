import fc from 'fast-check';
import { expect, test } from 'vitest';
import { setPercentage, toPercentages } from '#core/operations/mix/ratios';

const tenthsIn = (percentages) => percentages.reduce((sum, value) => sum + Math.round(10 * value), 0);

test.each([
  [
    [7, 3],
    [70, 30],
  ],
  [
    [1, 1, 1],
    [33.4, 33.3, 33.3],
  ],
  [
    [0, 0],
    [50, 50],
  ],
  [
    [1e308, 1e308, 0],
    [50, 50, 0],
  ],
])('%j is %j in percent', (weights, expected) => {
  expect(toPercentages(weights)).toEqual(expected);
});

test('the others give way in proportion, as far as the locks allow', () => {
  expect(setPercentage([50, 30, 20], 0, 75, [])).toEqual([75, 15, 10]);
  expect(setPercentage([50, 30, 20], 0, 95, [false, true])).toEqual([70, 30, 0]);
  expect(setPercentage([100, 0, 0], 0, 50, [])).toEqual([50, 25, 25]);
});

test('sliders always sum to 100, and a locked one never moves', () => {
  const sliders = fc.array(fc.tuple(fc.nat(100), fc.boolean()), { minLength: 2, maxLength: 8 });
  const property = fc.property(sliders, fc.nat(), fc.integer({ min: -20, max: 120 }), (list, pick, value) => {
    const [before, locked, index] = [
      toPercentages(list.map(([weight]) => weight)),
      list.map(([, lock]) => lock),
      pick % list.length,
    ];
    const after = setPercentage(before, index, value, locked);
    return (
      tenthsIn(after) === 1000 &&
      after.every((share, i) => share >= 0 && (i === index || !locked[i] || share === before[i]))
    );
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
