import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { formatGrid } from '#core/generators/automata/grid';
import { boundsOf, formatRle, parseRle } from '#core/generators/automata/rle';
import { TABLES } from '#core/generators/automata/rules/named';
import { parseRule } from '#core/generators/automata/rules/parse';
import { parseTable } from '#core/generators/automata/rules/table';
import { InputError } from '#core/runtime/errors';
import { FAMILIES, randomCase } from './golly';
import { cellsAfter } from './support';

const seeded = { seed: 1, numRuns: 300 };

/** The text with a few characters cut out or put in. */
const damaged = (texts: string[], alphabet: string) =>
  fc
    .tuple(
      fc.constantFrom(...texts),
      fc.array(fc.tuple(fc.nat(), fc.nat(3), fc.constantFrom('', ...alphabet)), { maxLength: 3 }),
    )
    .map(([text, edits]) =>
      edits.reduce((now, [place, cut, put]) => [...now].toSpliced(place % (now.length + 1), cut, put).join(''), text),
    );

const readsOrRefuses = (parse) => (text) => {
  try {
    parse(text);
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
  }
};

describe('rules', () => {
  const samples = FAMILIES.filter((family) => family !== 'table').flatMap((family) =>
    [1, 2, 3, 4, 5, 6].map((seed) => parseRle(randomCase(family, seed, 20).cells).rule),
  );

  test.each([
    ['B3/S23', ['b3s23', '23/3', 'S23/B3', ' B3 / S32 ', 'B3_S23', 'life']],
    ['/2/3', ['B2/S/C3', 'B2/S/3', "Brian's Brain"]],
    ['B2/S34H', ['b2/s34h']],
    ['R5,C0,M1,S34..58,B34..45,NM', ['5,34,45,34,58', 'r5, c2, m1, s34..58, b34..45, nm', 'Bosco']],
    ['R2,C0,S2-3,7,B3,NH', ['R2,C2,S2-3,7,B3,NH']],
    ['W110', ['w110', 'Rule 110']],
    ['Voter4V', ['voter4v']],
  ])('%s has other spellings', (name, spellings) => {
    for (const spelling of spellings) expect(parseRule(spelling).rule).toEqual(parseRule(name).rule);
    expect(parseRule(name).rule.name).toBe(name);
  });

  test.each([
    ['B39/S23', /character 3: a cell has 8 neighbours/],
    ['B5/S2V', /character 2: a cell has 4 neighbours/],
    ['B1a/S', /character 3: 1 takes ce, not a/],
    ['B3/S23x', /character 7: expected the end of the rule/],
    ['23/03/3', /cannot give birth on 0/],
    ['23/3/257', /character 6: the number of states is 2 to 256/],
    ['R501,C0,M0,S1..1,B1..1,NM', /character 2: the range is 1 to 500/],
    ['R1,C0,M0,S1..10,B1..1,NM', /character 11: this neighbourhood has 9 cells/],
    ['W256', /0 to 255/],
    ['T2187,K3', /the last code is 2186/],
    ['B3/S23:T99999,4', /character 9: a grid's side is 0 to 16384/],
    ['B3/S23:S4,5', /sides are equal/],
    ['Langtons-Loops', /load its .rule file/],
    ['constructor', /not a rule that Mottle knows/],
  ])('%s is refused', (text, message) => expect(() => parseRule(text)).toThrow(message));

  test("a rule's name and grid read back as the same", () => {
    for (const text of samples) {
      const { rule, grid } = parseRule(text);
      expect(parseRule(rule.name + (grid ? formatGrid(grid) : ''))).toEqual({ rule, grid });
    }
  });

  test('a damaged rule is read or refused', () => {
    fc.assert(fc.property(damaged(samples, 'BSRCMTKWH019/,.-+*: '), readsOrRefuses(parseRule)), seeded);
  });
});

describe('tables', () => {
  const wire = { cells: '.3C$B3.C$A3.C$.3C5C!', steps: 7 };

  test('line ends, blank lines and the case of keywords change nothing', () => {
    const table = TABLES.WireWorld.replaceAll('\n', ' \r\n\r\n').replace('neighborhood:Moore', 'NEIGHBORHOOD: moore');
    expect(cellsAfter({ ...wire, table })).toBe(cellsAfter({ ...wire, rule: 'WireWorld' }));
  });

  test('a tree and a table without commas both move a cell down', () => {
    const nodes = '1 0 0\n1 1 1\n2 0 0\n2 1 1\n3 2 2\n3 3 3\n4 4 4\n4 5 5\n5 6 7';
    const tree = `@RULE Fall\n@TREE\nnum_states=2\nnum_neighbors=4\nnum_nodes=9\n${nodes}\n@COLORS\n1 9 9 9`;
    const table = 'n_states:2\nneighborhood:vonNeumann\n010001\n100000 # leaves';
    const seen = (text, above) => {
      const { offsets, decide } = parseTable(text);
      return decide(Uint8Array.from(offsets, ([x, y]) => Number(x === 0 && y === (above ? -1 : 0))));
    };
    expect([tree, table].flatMap((text) => [seen(text, true), seen(text, false)])).toEqual([1, 0, 1, 0]);
  });

  test.each([
    ['0,1,1,q,0,1', /line 4, column 7: "q" is neither a state from 0 to 2 nor a variable/],
    ['0,1,1,0,1', /line 4, column 10: expected a state or a variable/],
    ['0,1,1,0,0,1,2', /line 4, column 13: expected the end of the line/],
    ['0,1,1,0,0,a', /the outcome "a" must also be one of the cells/],
  ])('the line %s is refused', (line, message) => {
    expect(() => parseTable(`n_states:3\nneighborhood:vonNeumann\nvar a={1,2}\n${line}`)).toThrow(message);
  });

  test('an explosion of transitions is refused, naming the limit', () => {
    const variables = [...'abcd'].map((name) => `var ${name}={${[...Array(200).keys()]}}`).join('\n');
    const text = `n_states:200\nneighborhood:Moore\nsymmetries:permute\n${variables}\n0,a,a,b,b,c,c,d,d,1`;
    expect(() => parseTable(text)).toThrow(/over 100000 transitions/);
  });

  test('a damaged table is read or refused', () => {
    fc.assert(fc.property(damaged(Object.values(TABLES), '09a{},=:#@\n '), readsOrRefuses(parseTable)), seeded);
  });
});

describe('RLE', () => {
  const glider = '#N Glider\nx = 3, y = 3, rule = B3/S23\nbo$2bo$3o!';

  test('whatever is written reads back the same, in lines of at most 70', () => {
    const rows = fc.array(fc.array(fc.oneof(fc.constant(0), fc.nat(255)), { maxLength: 60 }), { maxLength: 12 });
    const property = fc.property(rows, fc.integer({ min: -999, max: 999 }), (cells, at) => {
      const runs = cells.flatMap((row, y) =>
        row.flatMap((state, x) => (state ? [{ x: at + x, y: y - at, length: 1, state }] : [])),
      );
      const text = formatRle(runs, { rule: '/2/256', states: 256, generation: 7 });
      const { position, size, generation, runs: read } = parseRle(text);
      expect(read.map((run) => ({ ...run, x: run.x + position.x, y: run.y + position.y }))).toEqual(runs);
      expect([{ ...position, ...size }, generation]).toEqual([boundsOf(runs), 7]);
      expect(Math.max(...text.split('\n').map(({ length }) => length))).toBeLessThanOrEqual(70);
    });
    fc.assert(property, seeded);
  });

  test.each([
    glider.replaceAll('\n', '\r\n\r\n'),
    glider.replaceAll('\n', '\r'),
    glider.toUpperCase(),
    'x=3,y=3,rule=B3/S23\nb o $ 2\nbo$\n#C in between\n3o',
    `${glider} and then some words`,
    'x = 3, y = 3, rule = B3/S23\n.A$2.A$3A!',
  ])('%j is a glider', (text) => expect(parseRle(text)).toEqual(parseRle(glider)));

  test.each([
    ['', /holds no cells/],
    ['x = 3, y = 3\nbo$2b?o!', /line 2, column 6: expected a cell/],
    ['x = 3\n3o!', /line 1, column 6/],
    ['999999999o!', /live cells, the limit/],
    ['99999999999$o!', /cells long, the limit/],
    ['yP!', /the last state is yO/],
  ])('%j is refused', (text, message) => expect(() => parseRle(text)).toThrow(message));

  test('a damaged file is read or refused', () => {
    fc.assert(fc.property(damaged([glider], 'bo$!xypA.9=,#\n'), readsOrRefuses(parseRle)), seeded);
  });
});
