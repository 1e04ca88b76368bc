import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createCaseLookup } from '#core/engines/learned/case-lookup';
import { withChance } from '#core/engines/learned/rule';
import { formatRule, parseRule } from '#core/engines/learned/rule-text';
import { InputError } from '#core/runtime/errors';
import { paint } from '../../../support/pictures';
import { learnFrom, madeUpRule, simulate } from './automata';

const RULE = `mottle-rule 1
colours #000000 #ff8000
rows 1
radius 1
1.0: 25 75 (12)
-1,0=1 0,1=0-1: 1 3
any: 100 0
start 0110
`;

test('a rule reads as it is written', () => {
  expect(parseRule(RULE)).toEqual({
    palette: ['#000000', '#ff8000'],
    rows: 1,
    radius: 1,
    cellSize: 1,
    direction: 'down',
    balanced: false,
    start: ['0110'],
    cases: [
      {
        when: [
          { x: -1, up: 1, from: 1, to: 1 },
          { x: 1, up: 1, from: 0, to: 0 },
        ],
        chances: [0.25, 0.75],
        seen: 12,
      },
      {
        when: [
          { x: -1, up: 0, from: 1, to: 1 },
          { x: 0, up: 1, from: 0, to: 1 },
        ],
        chances: [0.25, 0.75],
        seen: 1,
      },
      { when: [], chances: [1, 0], seen: 1 },
    ],
  });
});

test.each([
  ['Windows line ends and a byte-order mark', `\uFEFF${RULE.replaceAll('\n', '\r\n')}`],
  ['capitals and tabs', RULE.toUpperCase().replaceAll(' ', '\t')],
  ['comments, empty lines and indents', `// mine\n\n${RULE.replaceAll('\n', ' // a: note\n\n  ')}`],
  ['percent signs and US spelling', RULE.replace('25 75', '25% 75 %').replace('colours', 'colors')],
])('%s change nothing', (_, text) => {
  expect(parseRule(text)).toEqual(parseRule(RULE));
});

test.each([
  ['mottle-rule 1', 'x = 3, y = 3', /not a rule/],
  ['mottle-rule 1', 'mottle-rule 2', /version 2.*Update/],
  ['#ff8000', 'orange', /Line 2.*"orange"/],
  ['rows 1\n', '', /no "rows" line/],
  ['rows 1', 'rows 17', /Line 3.*1 to 16/],
  ['rows 1', 'rows 1\nrows 1', /Line 4.*twice/],
  ['1.0:', '1.00:', /Line 5.*"000"/],
  ['1.0:', '2.0:', /Line 5.*up to 1/],
  ['25 75', '25,5 74,5', /Line 5.*12\.5/],
  ['25 75', '0 0', /Line 5.*every chance is 0/],
  ['-1,0=1', '1,0=1', /Line 6.*outside/],
  ['start 0110', 'start 0120', /Line 8.*0 to 1/],
])('"%s" as "%s" is refused', (right, wrong, message) => {
  expect(() => parseRule(RULE.replace(right, wrong))).toThrow(message);
});

test('damaged text is read or refused, and never breaks the reader', () => {
  const damage = fc.tuple(fc.nat(RULE.length), fc.nat(6), fc.string({ unit: fc.constantFrom(...'019-,.:=/( \n#') }));
  const survives = ([at, cut, added]) => {
    try {
      const text = formatRule(parseRule(RULE.slice(0, at) + added + RULE.slice(at + cut)));
      return formatRule(parseRule(text)) === text;
    } catch (error) {
      return error instanceof InputError;
    }
  };
  fc.assert(fc.property(damage, survives), { seed: 1, numRuns: 2000 });
});

test.each([
  ['table', simulate(madeUpRule(2, 1, 1), 64), {}],
  ['tree', paint(64, 64, (x, y) => [(x * y) % 256, 4 * x, 9, 255 - (y & 8)]), { model: 'tree', colours: 5 }],
])('a learned %s is written again as it was read', async (_, picture, settings) => {
  const { text } = await learnFrom(picture, settings);
  expect(formatRule(parseRule(text))).toBe(text);
});

test('where several cases hold, the first counts', () => {
  const range = fc.tuple(fc.nat(2), fc.nat(2)).map((ends) => ends.toSorted());
  const places = [-1, 0, 1].map((x) => ({ x, up: 1 }));
  const when = fc
    .tuple(...places.map(() => fc.option(range, { freq: 2 })))
    .map((ranges) => ranges.flatMap((ends, i) => (ends ? { ...places[i], from: ends[0], to: ends[1] } : [])));
  const holds = (lists) => {
    const cases = [...lists, []].map((when) => ({ when, chances: [1, 0, 0], seen: 1 }));
    const chancesAt = createCaseLookup({ palette: ['', '', ''], cases } as any, 3);
    for (let i = 0; i < 27; i++) {
      const above = Uint8Array.of(i % 3, Math.floor(i / 3) % 3, Math.floor(i / 9));
      const first = cases.find(({ when }) =>
        when.every(({ x, from, to }) => above[x + 1] >= from && above[x + 1] <= to),
      );
      expect(chancesAt(above, 4)).toBe(first.chances);
    }
  };
  fc.assert(fc.property(fc.array(when, { maxLength: 6 }), holds), { seed: 1 });
});

test('setting one chance divides the rest among the others', () => {
  expect(withChance([0.5, 0.125, 0.375], 0, 0)).toEqual([0, 0.25, 0.75]);
  expect(withChance([1, 0, 0], 0, 0.5)).toEqual([0.5, 0.25, 0.25]);
});
