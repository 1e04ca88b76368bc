import fs from 'node:fs';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { TABLES } from '#core/generators/automata/rules/named';
import { mottle, picture, report, snapshot, workIn } from '../../support/command';

const GLIDER = 'x = 3, y = 3, rule = B3/S23\nbo$2bo$3o!\n';
const read = (path) => fs.readFileSync(path, 'utf8');

test('an RLE file is written with its place and generation, and can be taken up again', async () => {
  await workIn({ 'glider.rle': Buffer.from(`\ufeff${GLIDER}`, 'utf16le') });
  expect(await report('automaton glider.rle --steps 8 -o later.rle')).toMatchObject({ population: 5, width: 3 });
  expect(read('later.rle')).toBe(`#CXRLE Pos=2,2 Gen=8\n${GLIDER}`);
  await report('automaton later.rle --steps 4 -o later.rle');
  expect(read('later.rle')).toBe(`#CXRLE Pos=3,3 Gen=12\n${GLIDER}`);
});

test("a comment in Windows' code page is no obstacle", async () => {
  await workIn({ 'plain.rle': GLIDER, 'old.rle': Buffer.from(`#C Découvert en 1969\n${GLIDER}`, 'latin1') });
  for (const name of ['plain', 'old']) await report(`automaton ${name}.rle --steps 4 -o ${name}.png`);
  expect(await picture('old.png')).toEqual(await picture('plain.png'));
});

test("--rule and --size take the place of the file's", async () => {
  await workIn({ 'glider.rle': GLIDER });
  await report('automaton glider.rle --rule highlife --size 8x6 --steps 0 -o out.rle');
  expect(read('out.rle')).toContain('Pos=-1,-1\nx = 3, y = 3, rule = B36/S23:T8,6');
  await report('automaton glider.rle --size 8x6 --steps 0 -o out.png');
  const { samples, width, height } = await picture('out.png');
  expect([width, height, [...samples.keys()].filter((i) => samples[i] === 0)]).toEqual([8, 6, [20, 29, 35, 36, 37]]);
});

test('a table is taken from --rule, from --table, or from beside the pattern', async () => {
  const table = TABLES.WireWorld.replace('WireWorld', 'Sparks');
  await workIn({ 'in/Sparks.rule': table, 'in/wire.rle': 'x = 4, y = 1, rule = Sparks\nBA2C!', 'bare.rle': 'BA2C!' });
  for (const words of ['in/wire.rle', 'bare.rle --rule in/Sparks.rule', 'bare.rle --table in/Sparks.rule']) {
    await report(`automaton ${words} --steps 1 -o out.rle`);
    expect(read('out.rle')).toContain('rule = Sparks\nCBAC!');
  }
});

test('a preset takes flags over its own settings, and a project draws the same again', async () => {
  await workIn();
  const made = await report('automaton life --size 40x30 --cell-size 2 --seed 5 --project Cells -o first.png');
  expect(made).toMatchObject({ width: 80, height: 60, seed: 5, parameters: { colourBy: 'trails' } });
  await report('run Cells -o again.png');
  expect((await picture('again.png')).samples).toEqual((await picture('first.png')).samples);
});

test.each(['gif', 'webp'])('a .%s is an animation, unless it has one frame', async (format) => {
  await workIn();
  await report(`automaton --rule Ulam --steps 9 --from 2 --cell-size 4 -o grow.${format}`);
  expect(await sharp(fs.readFileSync(`grow.${format}`)).metadata()).toMatchObject({ pages: 8, width: 76 });
  await report(`automaton --rule Ulam --steps 9 --frames 1 -o still.${format}`);
  expect((await sharp(fs.readFileSync(`still.${format}`)).metadata()).pages ?? 1).toBe(1);
});

test.each([
  ['--rule B9/S --steps 1 -o out.png', 2, /--rule: .* character 2/],
  ['--steps -1 -o out.png', 2, /--steps/],
  ['--steps 1', 2, /-o FILE/],
  ['--steps 1 -o out.mc', 2, /\.rle/],
  ['--steps 1 --fps 5 -o out.png', 2, /animation/],
  ['snowflak -o out.png', 2, /presets are .*snowflake/],
  ['absent.rle --steps 1 -o out.png', 1, /absent\.rle/],
  ['torn.rle --steps 1 -o out.rle', 1, /torn\.rle.* line 2, column 4/],
  ['odd.rle --steps 1 -o out.rle', 1, /odd\.rle.*"Odd" is not a rule/],
  ['--size 8192x8192 --cell-size 9 --start empty --steps 1 -o out.png', 1, /over the limit/],
])('%s is refused, and nothing is written', async (words, code, message) => {
  await workIn({ 'torn.rle': 'x = 3, y = 1\n3o$?', 'odd.rle': 'x = 1, y = 1, rule = Odd\no!' });
  const before = snapshot();
  expect(await mottle(`automaton ${words}`)).toMatchObject({ code, errors: expect.stringMatching(message) });
  expect(snapshot()).toEqual(before);
});

test('LifeHistory runs as Life does, leaves a trail, keeps its marks and dies at a wall', async () => {
  const header = 'x = 0, y = 0, rule = LifeHistory\n';
  await workIn({ 'free.rle': `${header}AEC!`, 'walled.rle': `${header}F$3A!` });
  const after = async (name) => {
    await report(`automaton ${name} --steps 1 -o out.rle`);
    return fs.readFileSync('out.rle', 'utf8').trim().split('\n').at(-1);
  };
  expect([await after('free.rle'), await after('walled.rle')]).toEqual(['.A$BED$.A!', 'FA$3B$.A!']);
});
