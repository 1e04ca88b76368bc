import fc from 'fast-check';
import { expect, test } from 'vitest';
import { hash } from '#core/numeric/random';
import {
  algorithmicComplexity,
  clusterProbability,
  countPhrases,
  fractalDimension,
  MISSING,
} from '#core/engines/voter/measures';
import { labelWindowOf } from './landscapes';

const coin = (x, y = 0) => hash(1, x, y) & 1;
const digits = (text) => Array.from(text, Number);

test('cluster probability is 1/16 for coin flips, 1 for one colour, and 0 for a chequerboard', () => {
  expect(clusterProbability([labelWindowOf(300, coin)])).toBeCloseTo(1 / 16, 2);
  expect(clusterProbability([labelWindowOf(9, () => 3)])).toBe(1);
  expect(clusterProbability([labelWindowOf(9, (x, y) => (x + y) % 2)])).toBe(0);
});

test('cluster probability leaves out cells beside missing data', () => {
  expect(clusterProbability([labelWindowOf(9, (x, y) => (x === 4 && y === 4 ? MISSING : 1))])).toBe(1);
  expect(clusterProbability([labelWindowOf(9, (x) => (x % 2 ? MISSING : 1))])).toBeNaN();
});

const inCarpet = (x, y) => x + y === 0 || ((x % 3 !== 1 || y % 3 !== 1) && inCarpet((x / 3) | 0, (y / 3) | 0));

test.each([
  ['a circle', (x, y) => Math.hypot(x - 360, y - 360) < 300, 1],
  ["Sierpinski's triangle", (x, y) => (x & y) === 0, Math.log(3) / Math.log(2)],
  ["Sierpinski's carpet", inCarpet, Math.log(8) / Math.log(3)],
  ['coin flips', coin, 2],
  ['one colour', () => 1, 0],
  ['coin flips in a disc', (x, y) => (Math.hypot(x - 99, y - 99) < 40 ? coin(x, y) : MISSING), 2],
])('the fractal dimension of %s', (_name, label, dimension) => {
  expect(Math.abs(fractalDimension([labelWindowOf(729, label)]) - dimension)).toBeLessThan(0.07);
});

test('scattered samples have no fractal dimension', () => {
  expect(fractalDimension([labelWindowOf(64, (x, y) => (hash(2, x, y) % 10 ? MISSING : coin(x, y)))])).toBeNaN();
});

test.each([
  ['0000000000', 2],
  ['0101010101', 3],
  ['0010', 3],
  ['0001101001000101', 6],
])('%s has %i phrases', (text, phrases) => expect(countPhrases(digits(text))).toBe(phrases));

test('phrases are counted as the definition says', () => {
  fc.assert(
    fc.property(fc.stringMatching(/^[012]{1,60}$/), (text) => {
      let phrases = 0;
      for (let start = 0, end = 1; start < text.length; start = end++, phrases++) {
        while (end < text.length && text.slice(0, end - 1).includes(text.slice(start, end))) end++;
      }
      expect(countPhrases(digits(text))).toBe(phrases);
    }),
    { seed: 1 },
  );
});

test('complexity is about a bit for coin flips, and next to nothing for a period', () => {
  const sequence = (symbol) => Array.from({ length: 4096 }, (_, i) => symbol(i));
  expect(Math.abs(algorithmicComplexity(sequence(coin)) - 1)).toBeLessThan(0.07);
  expect(algorithmicComplexity(sequence((i) => i % 3))).toBeLessThan(0.02);
});
