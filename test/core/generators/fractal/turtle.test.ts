import fc from 'fast-check';
import { expect, test } from 'vitest';
import { drawFractal } from '#core/generators/fractal/draw';
import { parseFractal } from '#core/generators/fractal/text/parse';
import { fractalParameters } from '#core/operations/fractal/task';
import { quietWork } from '#core/runtime/work';
import { draw, presetText, raster, rowsWhere, SEEDED } from './support';

const letter = fc.constantFrom('F', 'F', 'G', 'f', '+', '-', 'A', 'B');
const plain = fc.array(letter, { maxLength: 3 }).map((letters) => letters.join(''));
const word = fc
  .array(
    fc.oneof(
      plain,
      plain.map((inner) => `[${inner}]`),
    ),
    { maxLength: 3 },
  )
  .map((parts) => parts.join(''));

/** Spells the word out and walks it. G stands for F2. */
function walk(rules, generations) {
  let text = 'AFB';
  for (let i = 0; i < generations; i++) text = text.replace(/./g, (sign) => rules[sign] ?? sign);
  const painted = new Map();
  const stack = [];
  let [x, y, dx, dy] = [0, 0, 0, 1];
  for (const sign of text) {
    if ('FG'.includes(sign)) painted.set(`${x},${y}`, Math.max(painted.get(`${x},${y}`) ?? 0, sign === 'F' ? 1 : 2));
    if ('FGf'.includes(sign)) [x, y] = [x + dx, y + dy];
    if (sign === '+') [dx, dy] = [-dy, dx];
    if (sign === '-') [dx, dy] = [dy, -dx];
    if (sign === '[') stack.push([x, y, dx, dy]);
    if (sign === ']') [x, y, dx, dy] = stack.pop();
  }
  return painted;
}

test('the turtle paints what spelling out the word does, whole or in a frame', () => {
  fc.assert(
    fc.property(fc.record({ A: word, B: word, F: word, f: word }), (rules) => {
      const lines = Object.entries(rules).map(([left, right]) => `${left} -> ${right.replaceAll('G', 'F2')}`);
      const text = `l-system\nstart AFB\n${lines.join('\n')}`;
      const painted = walk(rules, 3);
      expect(draw(`${text}\nbase 2`, 3)).toEqual(rowsWhere(8, (x, y) => painted.get(`${x},${y}`)));
      expect(draw(`${text}\nbase 2`, 2, { zoom: '1' })).toEqual(rowsWhere(4, (x, y) => painted.get(`${x},${y + 4}`)));

      const places = [...painted.keys()].map((cell) => cell.split(',').map(Number));
      const [left, top] = [Math.min(...places.map(([x]) => x)), Math.max(...places.map(([, y]) => y))];
      const rows = draw(text, 3);
      const found = rows.flatMap((row, y) =>
        [...row].flatMap((cell, x) => (cell === '.' ? [] : [[x, y, Number(cell)]])),
      );
      const margin = Math.min(...found.map(([x]) => x));
      expect(
        new Map(found.map(([x, y, colour]) => [`${x - margin + left},${top - (y - found[0][1])}`, colour])),
      ).toEqual(painted);
    }),
    SEEDED,
  );
});

test('shading runs along the path', () => {
  const { samples } = raster('l-system\nstart -FFF', { depth: 0, shading: 1 });
  expect([...samples.subarray(3, 6)]).toEqual([51, 153, 255]);
});

test('with no depth, it stops at a size that shows its cells', () => {
  expect(raster(presetText('ulam-tree')).width).toBe(511);
});

test('a deep zoom never spells out what lies outside it', () => {
  const text = presetText('turtle-triangles');
  expect(draw(text, 5, { zoom: '12'.repeat(20) })).toEqual(draw(text, 5));
});

test.each([
  ['F -> F+F+F+F+F+F+F+F+', { depth: 24 }, 'limit of 100,000,000 steps'],
  ['base 2\nF -> [F][F][F][F][F][F][F][F]', { depth: 12 }, 'limit of 100,000,000 steps'],
  ['start FfF\nf -> ffffffff', { depth: 24 }, 'limit of 8,192 cells'],
  ['base 2\nstart FfF\nf -> ffffffffffffffffffffffffffffffff', { depth: 12 }, 'limit of 2^50 cells'],
  ['base 2\nF -> FF', { depth: 4, zoom: '0'.repeat(60) }, 'limit of 2^50 cells'],
  [`A -> A${'+'.repeat(200_000)}`, { depth: 24 }, 'limit of 3,000,000 letters'],
  ['F -> FF', { zoom: '0' }, 'no addresses'],
])('system %# is refused', (rules, view, message) => {
  expect(() => raster(`l-system\n${rules}`, view)).toThrow(message);
});

test.each([
  ['base 2\nF -> [F][F][F]', { depth: 12, zoom: '00000', shading: 1 }, 'limit of 100,000,000 steps'],
  ['base 2\nF -> [F][fF][-f+F][-f+fF]\nf -> ff', { depth: 13, mirror: true }, 'limit of 8,192 cells'],
  ['F -> [F][fF][-f+F][-f+fF]\nf -> ff', { depth: 13, mirror: true }, 'limit of 8,192 cells'],
])('system %# is refused before any of it is painted', (rules, view, message) => {
  let checkpoints = 0;
  const work = { ...quietWork, checkpoint: () => checkpoints++ };
  const whole = fractalParameters.parse(view);
  expect(() => drawFractal(parseFractal(`l-system\n${rules}`), whole, work)).toThrow(message);
  // Working out the walks takes one for each rule and generation. Painting these would take hundreds.
  expect(checkpoints).toBeLessThan(50);
});

test('a zoom away from a runaway part still draws', () => {
  const text = 'l-system\nbase 2\nstart A\nA -> [A][A][A][A][F]';
  expect(draw(text, 1, { zoom: '0'.repeat(14) + '3' })).toEqual(['..', '..']);
  expect(() => raster(text, { depth: 1, zoom: '0'.repeat(15) })).toThrow('limit of 100,000,000 steps');
});
