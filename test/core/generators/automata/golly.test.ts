import { expect, test } from 'vitest';
import recorded from '../../../fixtures/automata/golly.json';
import { digestOf, FAMILIES, randomCase, RECORDED } from './golly';
import { cellsAfter } from './support';

test.each(FAMILIES)('random rules of the family %s end as they did in bgolly 3.3', (family) => {
  const digests = RECORDED.map(({ seed, scale }) => {
    const { cells, steps, table } = randomCase(family, seed, scale);
    return digestOf(cellsAfter({ cells, steps, table }));
  });
  expect(digests).toEqual(recorded[family].split(' '));
  expect(new Set(digests).size).toBeGreaterThan(RECORDED.length / 2);
});

// The right-hand sides are bgolly's output.
test.each([
  ['x = 1, y = 1, rule = W30\no!', 4, '4bo$3b3o$2b2o2bo$b2ob4o$2o2bo3bo!'],
  ['x = 1, y = 1, rule = W30:T7,6\no!', 9, '2ob4o$3bo$2b3o$b3obo$7o$b2o2bo!'],
  ['x = 1, y = 1, rule = B03/S23:P5,5\no!', 3, 'b3o$o3bo$obobo$o3bo$b3o!'],
  ['x = 3, y = 1, rule = B03/S238\n3o!', 1, '5o$5o$5o!'],
  ['#CXRLE Pos=0,0 Gen=1\nx = 1, y = 1, rule = B03/S23\no!', 1, '!'],
  ['x = 9, y = 1, rule = B3/S23:P5,5\n9o!', 1, '3o$3o!'],
  ['x = 9, y = 1, rule = B3/S23:T5,5\n9o!', 1, '5o$5o3$5o!'],
  ['x = 3, y = 1, rule = 3/2/3V\n3o!', 1, '3B!'],
])('%j after %i steps', (cells, steps, expected) => {
  expect(cellsAfter({ cells, steps })).toBe(expected);
});

test.each([
  [1, 'QPONMR$ABCDEF$GHIJKL!'],
  [5, 'GHIJKL$MNOPQR$EDCBAF!'],
  [8, 'RQPONM$FABCDE$LGHIJK!'],
])("a shifted Klein bottle joins as in bgolly, not as in Golly's manual: neighbour %i", (neighbour, expected) => {
  const names = [...'abcdefghi'];
  const variables = names.map((name) => `var ${name}={${[...Array(19).keys()]}}`);
  const table = ['n_states:19', 'neighborhood:Moore', ...variables, [...names, names[neighbour]].join()].join('\n');
  expect(cellsAfter({ table, rule: 'Table:K6*+1,3', cells: 'ABCDEF$GHIJKL$MNOPQR!', steps: 1 })).toBe(expected);
});
