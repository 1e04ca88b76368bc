import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parsePattern } from '#core/generators/automata/pattern-file';
import { InputError } from '#core/runtime/errors';
import { decodeImportedText } from '#main/files/text';

const cellsOf = (text: string) => {
  const { runs, position = { x: 0, y: 0 } } = parsePattern(text);
  return runs.flatMap(({ x, y, length }) =>
    Array.from({ length }, (_, i) => `${position.x + x + i} ${position.y + y}`),
  );
};

const GLIDER = ['1 0', '2 1', '0 2', '1 2', '2 2'];
const GLIDERS = {
  'plain text': '!Name: Glider\n!\n.O.\n..O\nOOO\n',
  'plain text with no comment, from Windows': '.O\r\n..O \r\nOOO',
  'plain text under empty lines, with stars': '\n\n.*\n..*\n***\n\n',
  'Life 1.05 in blocks that overlap': '#Life 1.05\n#D Fast!\n#N\n#P 0 2\n***\n#P 1 0\n*\n.*\n.*\n',
  'Life 1.06 out of order, with a cell twice': '#Life 1.06\n2 2\n1 0\n\n2\t1\n0 2\n1 2\n1 0\n',
  'Life 1.06 with no header': '1 0\n2 1\n0 2\n1 2\n2 2',
  'RLE with no header': 'bo$2bo$3o!',
};

test.each(Object.entries(GLIDERS))('%s is read', (_, text) => expect(cellsOf(text)).toEqual(GLIDER));

test('an empty line is a row, and a rule and a place are kept', () => {
  expect(cellsOf('O\n\nO')).toEqual(['0 0', '0 2']);
  expect(cellsOf('oo\no$o!')).toEqual(['0 0', '1 0', '2 0', '0 1']);
  expect(parsePattern('#Life 1.05\n#R 23/36\n#P -4 -7\n.*')).toMatchObject({
    rule: '23/36',
    position: { x: -3, y: -7 },
  });
});

test('any cells come back from each format', () => {
  const cells = fc.uniqueArray(fc.nat(63), { minLength: 1 });
  const property = fc.property(cells, fc.integer({ min: -999, max: 999 }), (live, left) => {
    const places = live.map((i) => `${left + (i % 8)} ${i >> 3}`);
    const rows = Array.from({ length: 64 }, (_, i) => (live.includes(i) ? '*' : '.') + (i % 8 === 7 ? '\n' : ''));
    for (const text of [`#Life 1.06\n${places.join('\n')}`, `#Life 1.05\n#P ${left} 0\n${rows.join('')}`]) {
      expect(cellsOf(text).sort()).toEqual(places.toSorted());
    }
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

test.each([
  ['#MCell 4.20\n#GAME Life\n#L .A$..A$3A', /MCell file.*save it as RLE/],
  ['[M2] (golly 3.3)\n#R B3/S23\n.*$', /macrocell/],
  ['#P 0 0\n**\n#I glider 4 4\n', /includes another file/],
  ['!Name: Nothing\n...\n', /no live cells/],
  ['!Name: Typo\n.O.\n.0.\n', /line 3, column 2/],
  ['#Life 1.06\n1 2\n3\n', /line 3.*y/],
  ['#Life 1.06\n1 99999999999\n', /y is -1000000000 to 1000000000/],
  ['PK\x03\x04\x14\0', /zip archive/],
  ['\x89PNG\r\n\x1a\n\0', /a picture/],
])('%j is refused by its cause', (text, message) => {
  expect(() => parsePattern(decodeImportedText(Buffer.from(text, 'latin1')))).toThrow(message);
});

test('gzip is unpacked, up to the limit', () => {
  expect(cellsOf(decodeImportedText(gzipSync(GLIDERS['plain text'])))).toEqual(GLIDER);
  const huge = Buffer.concat(new Array(129).fill(gzipSync(Buffer.alloc(2 ** 20, '.'))));
  expect(() => decodeImportedText(huge)).toThrow(/over the limit of 128 MiB/);
});

test('an altered or cut file gives a pattern or an InputError', () => {
  const files = Object.values(GLIDERS).flatMap((text) => [Buffer.from(text), gzipSync(text)]);
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('#!P-9 \n\r.*O$')));
  const changes = fc.array(fc.tuple(fc.nat(), byte), { maxLength: 4 });
  const property = fc.property(fc.constantFrom(...files), changes, fc.nat(90), (file, edits, length) => {
    const bytes = Buffer.from(file);
    for (const [at, value] of edits) bytes[at % bytes.length] = value;
    let runs = [];
    try {
      ({ runs } = parsePattern(decodeImportedText(bytes.subarray(0, length))));
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
    }
    expect(runs.filter(({ x, y, length }) => !(x >= 0 && y >= 0 && length > 0))).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

test.each([' ', '.', '\n', '1', '\t', '#'])('a long run of %j does not make the reader go back over it', (filler) => {
  for (const head of ['', '!a\n', 'O\n', '#Life 1.06\n', '#Life 1.05\n#R ']) {
    expect(() => parsePattern(`${head}${filler.repeat(300_000)}\n?`)).toThrow(InputError);
  }
});
