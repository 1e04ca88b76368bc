import fc from 'fast-check';
import { expect, test } from 'vitest';
import { convertFractal } from '#core/generators/fractal/convert';
import { FRACTAL_KINDS } from '#core/generators/fractal/description';
import { Random } from '#core/numeric/random';
import { draw, expression, expressions, never, presetText, raster, SEEDED, tileSystems } from './support';

function expectSamePicture(text, kinds, depths) {
  for (const kind of kinds) {
    const converted = convertFractal(text, kind, never);
    expect(converted.split('\n')[0]).toBe(kind);
    for (const view of [...depths.map((depth) => ({ depth })), { depth: 2, zoom: '21', shading: 0.7 }]) {
      expect(raster(converted, view).samples.join(), converted).toBe(raster(text, view).samples.join());
    }
  }
}

test('every description of a random expression draws the same pixels', () => {
  fc.assert(
    fc.property(expressions(2), expressions(2), (first, second) => {
      const text = `${expression(first)}\ncolour 3: ${second}`;
      fc.pre(convertFractal(text, 'tiles', never).split('->').length < 14);
      expectSamePicture(text, FRACTAL_KINDS, [0, 1, 5]);
    }),
    { ...SEEDED, numRuns: 60 },
  );
});

test('random tiles become deterministic ones, an automaton and an L-system', () => {
  fc.assert(
    fc.property(tileSystems, ({ base, text }) => {
      fc.pre(base === 2 && text.split('->').length === 4);
      expectSamePicture(text, ['automaton', 'tiles', 'l-system'], [4]);
    }),
    { ...SEEDED, numRuns: 20 },
  );
});

test.each(['double-triangles', 'mirrored-triangles', 'pascal-five', 'kilim', 'walsh-weave'])(
  '%s converts to every kind',
  (name) => {
    expectSamePicture(presetText(name), FRACTAL_KINDS, [2]);
  },
);

test('equal languages give the same automaton', () => {
  const [a, b] = ['(0|1)*', '(0*1*)*'].map((source) => convertFractal(expression(source), 'automaton', never));
  expect([a, b]).toEqual(Array(2).fill('automaton\nbase 2\nstart A\ncolour 1: A\n\nA [01] -> A\n'));
});

test('no two states of a converted automaton draw the same', () => {
  fc.assert(
    fc.property(expressions(2), (source) => {
      const tiles = convertFractal(expression(source), 'tiles', never);
      const names = tiles.match(/^\w+(?= ->)/gm);
      fc.pre(names.length > 1 && names.length <= 6);
      const drawn = names.map((name) =>
        [0, 1, 2, 3, 4, 5].flatMap((depth) => draw(tiles.replace('start A', `start ${name}`), depth)).join(),
      );
      expect(new Set(drawn).size).toBe(names.length);
    }),
    { ...SEEDED, numRuns: 30 },
  );
});

test('an automaton may start in several states, and a digit may lead to several', () => {
  const text = 'automaton\nstart A B\ncolour 1: C\nA . -> A\nA 3 -> C\nB 0 -> B, C';
  expect(draw(text, 3)).toEqual(draw(expression('.*3|0+'), 3));
});

test("a colour's expression has nothing of the states that cannot lead to it", () => {
  const text = `${expression('0+')}\ncolour 2: 1(23|32)*`;
  expect(convertFractal(text, 'expression', never)).toContain('colour 1: 0+\n');
});

test('a tangled automaton is refused as an expression before its states are taken out', () => {
  const random = new Random(1);
  const rules = Array.from({ length: 8000 }, (_, i) => `s${i >> 2} ${i & 3} -> s${random.below(2000)}`);
  const text = `automaton\ncolour 1: s1\n${rules.join('\n')}`;
  let [toTiles, toExpression] = [0, 0];
  convertFractal(text, 'tiles', () => toTiles++);
  expect(() => convertFractal(text, 'expression', () => toExpression++)).toThrow('limit of 3,000 characters');
  expect(toExpression).toBe(toTiles);
});

test.each(['[^0-3]', '()', '.*'])('the pattern %s converts, though it has one state or none', (source) => {
  expectSamePicture(expression(source), FRACTAL_KINDS, [0, 2]);
});

test.each([
  [expression(`.*0${'.'.repeat(30)}`), 'tiles', 'limit of 50,000 states'],
  [expression(`.*0${'.'.repeat(11)}`), 'tiles', '4,096 states, over the limit of 2,048'],
  [expression(`.*0${'.'.repeat(7)}`), 'expression', 'limit of 3,000 characters'],
  [expression('0'.repeat(20_000)), 'tiles', '20,001 states'],
  [presetText('dragon'), 'automaton', 'An L-system cannot be converted'],
] as const)('conversion %# is refused', (text, kind, message) => {
  expect(() => convertFractal(text, kind, never)).toThrow(message);
});
