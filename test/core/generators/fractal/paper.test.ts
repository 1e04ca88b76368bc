import { expect, test } from 'vitest';
import { convertFractal } from '#core/generators/fractal/convert';
import { run } from '../automata/support';
import { draw, expression, never, presetText, rowsWhere } from './support';

test.each([
  [2, '111 113 131 133 311 313 331 333', 0],
  [2, '100 102 120 122 300 302 320 322', 3],
  [2, '001 003 021 023 201 203 221 223', 6],
  [3, '22 25 28 52 55 58 82 85 88', 0],
  [3, '11 14 17 41 44 47 71 74 77', 4],
  [3, '00 03 06 30 33 36 60 63 66', 8],
])('Figure 4, base %i: %s is row %i from the top', (base, printed, row) => {
  const addresses = printed.split(' ');
  addresses.forEach((address, column) => {
    const side = addresses.length;
    const expected = rowsWhere(side, (x, y) => x === column && y === side - 1 - row);
    expect(draw(expression(address, base), address.length)).toEqual(expected);
  });
});

test('Example 4: the checkerboard', () => {
  expect(draw(presetText('checkerboard'), 4)).toEqual(rowsWhere(16, (x, y) => (x + y) % 2 === 0));
});

test('Example 4: the diminishing triangles, and their quotients', () => {
  const text = presetText('diminishing-triangles');
  // prettier-ignore
  expect(draw(text, 3)).toEqual([
    '........',
    '........',
    '........',
    '1.......',
    '........',
    '1.......',
    '11......',
    '111.1...',
  ]);
  expect(draw(text, 5, { zoom: '1221' })).toEqual(draw(text, 5));
  expect(draw(text, 5, { zoom: '0' })).toEqual(rowsWhere(32, (x, y) => x + y < 31));
  expect(draw(text, 5, { zoom: '3' })).toEqual(rowsWhere(32, () => 0));
});

test.each(['cantor-carpet', 'carpet-tiles'])('Examples 5 and 7: %s', (name) => {
  const inHole = (x, y) => [1, 3, 9, 27].some((size) => [x, y].every((place) => Math.floor(place / size) % 3 === 1));
  expect(draw(presetText(name), 4)).toEqual(rowsWhere(81, (x, y) => !inHole(x, y)));
});

test('Examples 1, 6 and 11: Ulam’s pattern is one picture as a cellular automaton, an expression and an L-system', () => {
  const { universe } = run({ rule: 'Ulam', steps: 31 });
  expect(draw(presetText('ulam-tree'), 6)).toEqual(rowsWhere(63, (x, y) => universe.get(x - 31, y - 31)));
  // So far, the crystal has settled on the square of 16 cells.
  const quadrant = rowsWhere(16, (x, y) => universe.get(x, y));
  const text = presetText('ulam-lattice');
  expect(draw(text, 4)).toEqual(quadrant);
  for (const kind of ['automaton', 'tiles', 'l-system'] as const) {
    expect(draw(convertFractal(text, kind, never), 4)).toEqual(quadrant);
  }
});

test.each(['double-triangles', 'mirrored-triangles'])(
  'Examples 8 and 9: %s are the triangles and their mirror image',
  (name) => {
    const single = draw(presetText('diminishing-triangles'), 6);
    const both = single.map((row) => [...row].map((cell, x) => (cell === '1' ? cell : row[63 - x])).join(''));
    expect(draw(presetText(name), 6)).toEqual(both);
  },
);

test('Example 10: Peano’s curve is one line through every block of nine', () => {
  const rows = draw(presetText('peano-curve'), 4);
  const path = [[0, 1]];
  for (let previous; ;) {
    const [x, y] = path.at(-1);
    const around = [
      [x + 1, y],
      [x - 1, y],
      [x, y + 1],
      [x, y - 1],
    ];
    const onward = around.filter(([x, y]) => rows[y]?.[x] === '1' && `${[x, y]}` !== previous);
    if (onward.length !== 1 || path.length > 81 * 81) break;
    previous = `${[x, y]}`;
    path.push(onward[0]);
  }
  expect(path.at(-1)).toEqual([79, 80]);
  expect([path.length, rows.join('').replaceAll('.', '').length]).toEqual([3 * 27 * 27, 3 * 27 * 27]);
});

test('Theorem 3 gives the automaton of Figure 11 and the rules of Example 12', () => {
  const text = presetText('diminishing-triangles');
  expect(convertFractal(text, 'automaton', never)).toBe(
    'automaton\nbase 2\nstart A\ncolour 1: C\n\nA 0 -> B\nA [12] -> A\nB 0 -> C\nB [12] -> B\nC . -> C\n',
  );
  expect(convertFractal(text, 'l-system', never)).toBe(
    'l-system\nbase 2\nstart A\n\nA -> [B][fA][-f+A]\nB -> [CF][fB][-f+B]\nC -> [CF][fCF][-f+CF][-f+fCF]\nF ->\nf -> ff\n',
  );
  expect(draw(presetText('turtle-triangles'), 6)).toEqual(draw(text, 6));
});
