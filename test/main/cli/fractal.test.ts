import fs from 'node:fs';
import { beforeEach, expect, test } from 'vitest';
import { mottle, picture, put, report, snapshot, workIn } from '../../support/command';
import { countDifferences, noise, paint } from '../../support/pictures';

const GASKET = '# A gasket\ntiles\ncolour 1: a\n\na ->\n  a .\n  a a\n';
const gasket = (side) => paint(side, side, (x, y) => (x & (side - 1 - y) ? 255 : 0));
const expectPicture = async (path, expected) => expect(countDifferences(await picture(path), expected)).toBe(0);

beforeEach(async () => {
  await workIn({ 'gasket.fractal': GASKET, 'wrong.fractal': 'tiles\na -> a a / a\n', 'gasket.png': gasket(32) });
});

test('--regex is black where the address matches, M^K pixels a side', async () => {
  expect(await report('fractal --regex [012]* --depth 5 -o a.png')).toMatchObject({ width: 32, depth: 5, states: 1 });
  await expectPicture('a.png', gasket(32));
  await report('fractal --regex 81[^4]7 --base 3 --depth 2 --zoom 81 -o b.png');
  await expectPicture(
    'b.png',
    paint(9, 9, (x, y) => (x % 3 === 2 && y % 3 === 1 && !(x === 5 && y === 4) ? 0 : 255)),
  );
});

test('a preset keeps its own size, engine and colours, until flags say otherwise', async () => {
  expect(await report('fractal Patchwork')).toMatchObject({ operation: 'fractal.random', width: 1024 });
  expect(await report('fractal patchwork --engine exact --size 40x30')).toMatchObject({
    operation: 'fractal.exact',
    height: 30,
  });
  await report('fractal sierpinski --depth 4 --shading 0 --ramp fff,000 -o a.png');
  await expectPicture('a.png', gasket(16));
  for (const seed of [1, 2]) await report(`fractal patchwork --depth 5 --seed ${seed} -o ${seed}.png`);
  expect(countDifferences(await picture('1.png'), await picture('2.png'))).toBeGreaterThan(100);
});

test.each([
  ['a byte-order mark', Buffer.from(`\ufeff${GASKET}`)],
  ['UTF-16 and CRLF', Buffer.from(`\ufeff${GASKET.replaceAll('\n', '\r\n')}`, 'utf16le')],
  ['capitals and blank lines', Buffer.from(GASKET.toUpperCase().replaceAll('\n', '\n\n'))],
])('a file with %s draws the same', async (_, bytes) => {
  await put('saved', bytes);
  await report('fractal saved --depth 4 -o a.png');
  await expectPicture('a.png', gasket(16));
});

test('--to prints the rules, or writes a file that draws the same', async () => {
  expect((await mottle('fractal gasket.fractal --to expression')).out).toBe(
    'expression\nbase 2\ncolour 1: [^3]*\n\nramp ffffff 000000\n',
  );
  await report('fractal gasket.fractal --to l-system --depth 3 -o turtle.fractal');
  expect(fs.readFileSync('turtle.fractal', 'utf8')).toMatch(/^l-system\n/);
  await report('fractal turtle.fractal -o a.png');
  await expectPicture('a.png', gasket(8));
});

test('--infer finds the rules of a picture, and says when they are not exact', async () => {
  expect(await report('fractal --infer gasket.png -o found.fractal')).toMatchObject({ agreement: 1, notices: [] });
  await report('fractal found.fractal --depth 7 -o a.png');
  await expectPicture('a.png', gasket(128));
  await put('noise.png', noise(32, 32));
  expect((await mottle('fractal --infer noise.png --states 10 --colours 3')).errors).toMatch(/\d+% of the cells right/);
});

test('a project draws it again without the file', async () => {
  await report('fractal gasket.fractal --depth 4 --project Cloth');
  fs.rmSync('gasket.fractal');
  await report('run Cloth -o a.png');
  await expectPicture('a.png', gasket(16));
});

test.each([
  ['-o a.png', 2, /Give a preset.*cantor-carpet/],
  ['carpit -o a.png', 2, /"carpit" is no preset.*cantor-carpet/],
  ['dragon', 2, 'Say where the result goes'],
  ['dragon --regex 0 -o a.png', 2, 'just one of'],
  ['dragon --base 3 -o a.png', 2, '--base is for'],
  ['dragon --states 3 -o a.png', 2, '--states is for --infer'],
  ['dragon --to tiles', 1, 'cannot be converted'],
  ['--regex 0(1 -o a.png', 2, '--regex, character 2'],
  ['--regex 0#1 -o a.png', 2, '--regex, character 2'],
  ['--regex 0 --base 7 -o a.png', 2, 'from 2 to 6'],
  ['--regex 0 --zoom 014 -o a.png', 2, '"4" at character 3'],
  ['--regex 0 --depth 14 -o a.png', 2, 'limit of 8,192'],
  ['--regex 0 --depth -1 -o a.png', 2, '--depth'],
  ['--regex 0 -o a.xyz', 2, 'Use one of .png'],
  ['gasket.png -o a.png', 2, 'give it to --infer'],
  ['missing.fractal -o a.png', 1, 'missing.fractal'],
  ['wrong.fractal -o a.png', 1, 'wrong.fractal. Line 2, column 12'],
  ['gasket.fractal --to automaton -o gasket.fractal', 2, 'would overwrite an input'],
  ['--infer gasket.png -o gasket.png', 2, 'would overwrite an input'],
])('fractal %s fails with %i, and writes nothing', async (words, code, message) => {
  const before = snapshot();
  const result = await mottle(`fractal ${words}`);
  expect(result.errors).toMatch(message);
  expect(result.code).toBe(code);
  expect(snapshot()).toEqual(before);
});

test.each([
  ['cantor-carpet --zoom 04 --depth 2', 'one flat colour'],
  ['cantor-carpet --engine random --depth 2', 'nothing to choose'],
])('fractal %s remarks on it', async (words, notice) => {
  expect((await report(`fractal ${words}`)).notices).toEqual([expect.stringContaining(notice)]);
});

test('--text takes the rules as --to prints them, with their colours', async () => {
  const { out } = await mottle('fractal kilim --to tiles');
  const [again, preset] = [
    await report(['fractal', '--text', out, '--depth', '2']),
    await report('fractal kilim --depth 2'),
  ];
  expect(again.parameters.ramp.map(({ colour }) => colour)).toEqual(preset.parameters.ramp.map(({ colour }) => colour));
});
