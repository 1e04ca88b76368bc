import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { FRACTAL_KINDS, type TileSystem } from '#core/generators/fractal/description';
import { readFractalFile, writeFractalFile } from '#core/generators/fractal/text/file';
import { parseFractal, tryFractal } from '#core/generators/fractal/text/parse';
import {
  addSymbol,
  canRemove,
  copyTile,
  removeTile,
  setCell,
  setColour,
  symbolsOf,
} from '#core/generators/fractal/text/tile-edits';
import { TextError } from '#core/generators/fractal/text/tokens';
import { InputError } from '#core/runtime/errors';
import { draw, presetText, raster, SEEDED } from './support';

const SAMPLES = ['kilim', 'walsh-weave', 'peano-curve', 'turtle-triangles', 'dragon'].map(presetText);

test.each([
  ['«»', 'The first line says'],
  ['«fractal»\n0*', 'The first line says'],
  ['expression\nbase «7»\n0', 'from 2 to 6'],
  ['expression\nbase 2\n«base 3»\n0', 'given twice'],
  ['expression\ncolour «0»: 1', 'from 1 to 255'],
  ['expression\n«colour 1 .*»', 'a colon'],
  ['expression\n01«4»', 'Base 2 has the digits 0 to 3'],
  ['expression\n0«(»1|2', 'never closed'],
  ['expression\n0«[»12', 'never closed'],
  ['expression\n0«[»]', 'List some digits'],
  ['expression\n[3«-»1]', 'A range'],
  ['expression\n01«)»', 'closes nothing'],
  ['expression\n0|«*»', 'nothing to repeat'],
  ['expression\n0«{»1,2}*', 'as [12]'],
  [`expression\n${'('.repeat(200)}«(»${'('.repeat(50_000)}`, 'limit of 200 deep'],
  ['automaton\nA 0 -> «Bb»\nB 1 -> A', 'no rule and no colour'],
  ['automaton\ncolour 1: «C»\nA 0 -> A', 'No rule has'],
  ['automaton\ncolour 1: A\ncolour 2: «A»\nA 0 -> A', 'a colour already'],
  ['automaton\nA «01» -> A', 'a digit, a set'],
  ['automaton\nA 0 -> A\n«A 1 A»', 'no rule'],
  ['tiles\na ->\n a a\n «a a a»', 'has 2 cells'],
  ['tiles\na -> a a / a a\n«b» -> a a', 'has 2 rows'],
  ['tiles\na -> a «q» / a a', 'no tile and no colour'],
  ['tiles\na -> a a«+b» / a a', 'Nothing else may follow'],
  ['l-system\nA -> F«[»+A', 'not closed'],
  ['l-system\nA -> F«]»', 'closes nothing'],
  ['l-system\nA -> F«*»', 'means nothing'],
  ['l-system\nA -> «F256»', 'F1 to F255'],
  ['l-system\nF -> F\n«F» -> FF', 'a rule already'],
  ['l-system\n«+» -> F', 'One letter'],
])('mistake %#, in %.40j, is marked', (marked, reason) => {
  const [before, wrong] = marked.split(/[«»]/);
  const error = tryFractal(marked.replace(/[«»]/g, '')) as TextError;
  expect(error.span).toMatchObject({ from: before.length, to: before.length + wrong.length });
  const lines = before.split('\n');
  expect(error.message).toContain(`Line ${lines.length}, column ${lines.at(-1).length + 1}: `);
  expect(error.message).toContain(reason);
});

test('a damaged text is drawn, or refused with a place inside it', () => {
  const sign = fc.constantFrom(..."01a9F.[]()^|*+-?:/#' \n→é😀", '->', 'start', 'colour 2:', 'base 3', '__proto__', '');
  const damage = fc.array(fc.tuple(fc.nat(), fc.nat(6), sign), { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(fc.constantFrom(...SAMPLES), damage, (sample, changes) => {
      const text = changes.reduce(
        (whole, [at, cut, put]) => whole.slice(0, at % whole.length) + put + whole.slice((at % whole.length) + cut),
        sample,
      );
      const parsed = tryFractal(text);
      if (parsed instanceof TextError) {
        const { from, to } = parsed.span;
        return from >= 0 && from <= to && to <= text.length;
      }
      try {
        return raster(text, { depth: 2 }).width > 0;
      } catch (error) {
        return error instanceof InputError;
      }
    }),
    { ...SEEDED, numRuns: 1500 },
  );
});

test.each(SAMPLES)('line ends, spaces and the case of keywords do not matter in sample %#', (text) => {
  const loud = text.replace(/^(expression|automaton|tiles|l-system|base|start|colour)/gm, (word) => word.toUpperCase());
  for (const variant of [
    text.replaceAll('\n', '\r\n'),
    text.replaceAll('\n', ' \r\r'),
    text.replaceAll(' ', '\t\u00a0'),
    loud,
  ]) {
    expect(draw(variant, 2)).toEqual(draw(text, 2));
  }
});

describe('a file', () => {
  test('keeps its depth and ramp', () => {
    const ramp = [
      { at: 0, colour: '#102030' },
      { at: 0.2, colour: '#ff8800' },
      { at: 1, colour: '#ffffff' },
    ];
    const file = { text: SAMPLES[2], depth: 3, ramp };
    expect(writeFractalFile(file)).toContain('\ndepth 3\nramp 102030 ff8800@0.2 ffffff\n');
    expect(readFractalFile(writeFractalFile(file))).toEqual(file);
    expect(readFractalFile(`Depth 3 # fine\r\nRAMP #102030, #FF8800@0.2, #ffffff # warm\r\n${SAMPLES[2]}`)).toEqual(
      file,
    );
  });

  test('tells a mistake by its own lines', () => {
    expect(() => readFractalFile('depth 3\nexpression\n\n4')).toThrow('Line 4, column 1');
    expect(() => readFractalFile('expression\n0\nramp ffffff blue')).toThrow('Line 3, column 13');
  });
});

describe('editing tiles', () => {
  const read = (text) => parseFractal(text) as TileSystem;
  const TEXT = 'tiles # mine\ncolour 1: a b\n\n# first\na -> a b / . a # slant\nb -> b b / b b\n';
  const system = read(TEXT);

  test('changes only what it must', () => {
    expect(setCell(TEXT, system, system.tiles[0].cells[2], { symbol: 'b', orientation: 5 })).toBe(
      TEXT.replace('/ . a', "/ b'+ a"),
    );
    expect(setColour(TEXT, system, 'a', 2)).toBe(TEXT.replace('1: a b', '1: b\ncolour 2: a'));
    expect(copyTile(TEXT, system, system.tiles[0])).toBe(TEXT.replace('slant', 'slant\n\na ->\n  a b\n  . a'));
    expect(removeTile(TEXT, system, system.tiles[1])).toBe(
      'tiles # mine\ncolour 1: a\n\n# first\na -> a . / . a # slant\n',
    );
  });

  test('never leaves a mistake, or another start', () => {
    const starts = [TEXT, presetText('peano-curve'), 'tiles\r\na -> a b / b a\r\nb -> b b / a a\r\na -> . . / b b'];
    fc.assert(
      fc.property(
        fc.constantFrom(...starts),
        fc.array(fc.tuple(fc.nat(5), fc.nat(), fc.nat(), fc.nat(7)), { minLength: 12, maxLength: 25 }),
        (first, moves) => {
          let text = first;
          for (const [move, i, j, k] of moves) {
            const now = read(text);
            const [tile, symbols] = [now.tiles[i % now.tiles.length], symbolsOf(now)];
            const symbol = symbols[j % symbols.length];
            text = [
              () =>
                setCell(text, now, tile.cells[j % tile.cells.length], {
                  symbol: symbols[k % (symbols.length + 1)],
                  orientation: k,
                }),
              () => setColour(text, now, symbol, k % 3),
              () => copyTile(text, now, tile),
              () => addSymbol(text, now).text,
              () => (canRemove(now, tile) ? removeTile(text, now, tile) : text),
            ][Math.min(move, 4)]();
            expect(read(text).start.symbol).toBe('a');
          }
        },
      ),
      SEEDED,
    );
  });
});

test('the manual shows each kind, and each draws something', () => {
  const blocks = [...readFileSync('docs/fractal.md', 'utf8').matchAll(/```text\n(.*?)```/gs)].map(([, text]) => text);
  expect(blocks.map((text) => parseFractal(text).kind)).toEqual(FRACTAL_KINDS);
  for (const text of blocks) expect(draw(text, 4).join('')).toMatch(/\.\d/);
});
