import fs from 'node:fs';
import { beforeEach, expect, test } from 'vitest';
import { simulate, TABLE_II } from '../../core/engines/learned/automata';
import { mottle, picture, report, snapshot, workIn } from '../../support/command';
import { countDifferences, noise, paint } from '../../support/pictures';

const [rule] = TABLE_II;
const pattern = simulate(rule, 200);

beforeEach(async () => {
  await workIn({ 'pattern.png': pattern, 'white.png': paint(8, 8, () => 255), 'thin.png': noise(90, 2) });
});

test('--json gives rows, radius and the chance of white by neighbourhood', async () => {
  const { rows, radius, probabilities, scores } = await report('learn pattern.png');
  expect({ rows, radius }).toEqual({ rows: 1, radius: 1 });
  expect(probabilities).toEqual(rule.chances.map((chance) => expect.closeTo(chance, 1)));
  expect(scores).toHaveLength(9);
  expect((await report('learn white.png')).probabilities).toEqual(new Array(8).fill(1));
  expect((await report('learn pattern.png --model tree --direction down')).probabilities).toBeNull();
});

test('without --json it shows the scores and the cases', async () => {
  const { out } = await mottle('learn pattern.png');
  expect(out).toMatch(/^A 1x3 table that grows down/);
  expect(out).toMatch(/^100: 0 100 \(\d+\)$/m);
});

test('a saved rule grows what its sample would, also from a project', async () => {
  await report('learn pattern.png -o pattern.rule --cells cells.png');
  expect((await picture('cells.png')).samples.filter((_, i) => i % 3 === 0)).toEqual(pattern.samples);
  await report('grow pattern.png --engine learned -o direct.png');
  await report('grow --engine learned --rule pattern.rule --size 200x200 -o saved.png --project work');
  const [direct, saved] = [await picture('direct.png'), await picture('saved.png')];
  expect(saved.samples.filter((_, i) => i % 3 === 0)).toEqual(direct.samples);

  fs.rmSync('pattern.rule');
  await report('run work -o again.png');
  expect(countDifferences(await picture('again.png'), saved)).toBe(0);
});

test.each([
  ['learn pattern.png -o rule.png', 2, /rule is text/],
  ['learn pattern.png --cells pattern.png', 2, /overwrite/],
  ['learn pattern.png --colours 9', 2, /--colours takes at most 8/],
  ['learn pattern.png --model tree --criterion printed', 2, /for tables/],
  ['learn thin.png -o thin.rule', 1, /90x2 sample is too small/],
  ['learn missing.png', 1, /missing\.png/],
  ['grow --engine learned -o out.png', 2, /a sample, or a saved rule/],
])('%s is refused, and writes nothing', async (words, code, message) => {
  const before = snapshot();
  expect(await mottle(words)).toMatchObject({ code, errors: expect.stringMatching(message) });
  expect(snapshot()).toEqual(before);
});
