import { Random } from '#core/numeric/random';
import { BackReferences } from '#core/engines/universal/back-references';
import { parse, phraseStart } from '#core/engines/universal/parse';
import { TypeClassSampler } from '#core/engines/universal/sampler';
import { symbolsOf } from '#core/engines/universal/sequence';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { noise, paint } from '../../../support/pictures';
import { phrasesOf } from './strings';

const EXACT = { quantizer: 'none', tolerance: 0, vectorSize: 1, phraseLength: 4 } as const;
const go = () => {};
const parsed = (symbols, changes = {}) => parse(Int16Array.from(symbols, Number), { ...EXACT, ...changes }, go);

function phraseAt(tree, node) {
  const start = phraseStart(tree, node);
  return tree.symbols.subarray(start, start + tree.treeDepth[node] * tree.vectorSize).join('');
}

const phrases = ({ tree }) => Array.from({ length: tree.size - 1 }, (_, i) => phraseAt(tree, i + 1));

test('exact parsing follows the definition', () => {
  const digits = fc.array(fc.nat(2), { minLength: 1, maxLength: 300, size: 'max' });
  fc.assert(
    fc.property(digits, (symbols) => void expect(phrases(parsed(symbols))).toEqual(phrasesOf(symbols.join('')))),
    { seed: 1 },
  );
});

test('exact parsing is exact however many arcs a node has', () => {
  const symbols = Array.from({ length: 256 }, (_, level) => level);
  expect(parsed(symbols).tree.size).toBe(257);
});

test('vectors are matched whole', () => {
  expect(phrases(parsed('0101101011', { vectorSize: 2 }))).toEqual(['01', '0110', '10', '11']);
});

describe('quantizers', () => {
  test('a tolerance takes the nearest arc within it, and phrases keep their own symbols', () => {
    const parsing = parsed('0319259', { quantizer: 'fixed', tolerance: 2 });
    expect(phrases(parsing)).toEqual(['0', '3', '19', '25', '9']);
    expect([...parsing.tree.parent.subarray(3, 5)]).toEqual([1, 2]);
  });

  test('a falling tolerance forgives at the root what it refuses further down', () => {
    const settings = { tolerance: 2, phraseLength: 1 };
    expect(phrases(parsed('020229', { ...settings, quantizer: 'fixed' }))).toEqual(['0', '20', '229']);
    expect(phrases(parsed('020229', { ...settings, quantizer: 'falling' }))).toEqual(['0', '20', '22', '9']);
  });

  test.each([
    [8, 32],
    [8, 128],
    [64, 400],
    [1, 12],
  ])('with vectors of %i, the adaptive one reaches a mean length of %i', (vectorSize, phraseLength) => {
    const { samples } = noise(256, 256, 2, 1);
    for (const contrast of [1, 1 / 8]) {
      const symbols = samples.map((value) => value * contrast);
      const { tree } = parsed(symbols, { quantizer: 'adaptive', tolerance: 24, vectorSize, phraseLength });
      expect(Math.abs(Math.log(samples.length / (tree.size - 1) / phraseLength))).toBeLessThan(0.15);
    }
  });
});

describe('symbols', () => {
  const plain = { predictor: false, quantizer: 'none', tolerance: 5 } as const;
  const read = (values, changes = {}, depth: 8 | 16 = 8) => {
    const row = paint(values.length, 1, (x) => values[x], depth);
    return [...symbolsOf(row, Uint32Array.from(values.keys()), { ...plain, ...changes }, go)];
  };

  test('are luminance', () =>
    expect(
      read([
        [255, 0, 0],
        [0, 255, 0],
        [0, 0, 255],
      ]),
    ).toEqual([76, 150, 29]));
  test('fall into steps', () => expect(read([8, 12, 31], { quantizer: 'levels' })).toEqual([1, 1, 3]));
  test('become prediction errors', () => expect(read([8, 12, 7], { predictor: true })).toEqual([8, 4, -5]));
  test("span a deep picture's own range", () => expect(read([1000, 1100, 1500], {}, 16)).toEqual([0, 51, 255]));
});

describe('the back-reference tree', () => {
  // 0, 1, 00, 10, 01, 11, 000, 101
  const parsing = parsed('0100100111000101');
  const references = new BackReferences(parsing.tree, 2, go);
  const after = (text) => references.after(Int16Array.from(text, Number), 0, text.length);
  const named = (nodes) => nodes?.map((node) => phraseAt(parsing.tree, node));

  test('lists what followed each ending, cut to the restarting tree depth', () => {
    expect(named(after('0'))).toEqual(['1']);
    expect(named(after('11'))).toEqual(['00']);
    expect(named(after('100'))).toEqual(['10']);
    expect(after('22')).toBeUndefined();
  });

  test('steers a draw once the preferred node is used, and still draws each phrase once, after its prefix', () => {
    for (let seed = 0; seed < 50; seed++) {
      const [sampler, random] = [new TypeClassSampler(parsing), new Random(seed)];
      const drawn: string[] = [];
      while (drawn.length < sampler.phraseCount) {
        const { start, length } = sampler.draw(random, after('0'));
        drawn.push(parsing.tree.symbols.subarray(start, start + length).join(''));
      }
      const next = drawn.indexOf('1') + 1;
      expect(drawn.slice(next, next + 3).sort()).toEqual(['10', '101', '11']);
      expect(phrasesOf(drawn.join('')).sort()).toEqual(phrases(parsing).sort());
    }
  });
});
