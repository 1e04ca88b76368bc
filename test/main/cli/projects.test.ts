import fs from 'node:fs';
import { beforeEach, describe, expect, test } from 'vitest';
import { mottle, picture, put, report, runBuilt, snapshot, workIn } from '../../support/command';
import { countDifferences, inBox, maskWhere, noise, paint } from '../../support/pictures';

const MANIFEST = 'Wall/project.mottle';
const manifest = () => JSON.parse(fs.readFileSync(MANIFEST, 'utf8'));
const sameAs = async (a, b) => countDifferences(await picture(a), await picture(b)) === 0;

beforeEach(async () => {
  await workIn({
    'in/wall.jpg': noise(48, 48),
    'in/wall_height.png': paint(48, 48, (x, y) => 1000 + 20 * x + y, 16),
    'in/moss.png': noise(40, 56, 2),
    'in/hole.png': maskWhere(48, 48, inBox(20, 20, 9, 9)),
  });
  await report('heal in/wall.jpg --mask in/hole.png --materials --seed 7 --project Wall -o Wall/first.png');
});

test('a project that is moved, with its originals deleted, draws the same pixels and is not changed by that', async () => {
  await report('mix in/wall.jpg in/moss.png --ratios 70,30 --project Wall/project.mottle -o mixed.png');
  fs.renameSync('Wall', 'Elsewhere');
  fs.rmSync('in', { recursive: true });
  const before = snapshot('Elsewhere');
  const { steps, notices } = await report('run Elsewhere -o again.png');
  expect([steps.map(({ result }) => result), notices]).toEqual([['same', 'same'], []]);
  expect(await sameAs('again.png', 'mixed.png')).toBe(true);
  expect(snapshot('Elsewhere')).toEqual(before);
});

test('run says how its steps came out, also when that is logged', async () => {
  expect(await mottle('run Wall')).toEqual({ code: 0, out: '', errors: 'Steps: 1 unchanged.\n' });
});

test('a command that reads the result of a step builds on that step', async () => {
  await report('crop Wall/first.png --materials --region 4,4,40x40 --project Wall -o part.png');
  await report('even part.png --materials --project Wall');
  const { inputs, steps } = manifest();
  const used = steps.map((step) => Object.values(step.inputs).flat());
  expect([inputs.length, used]).toEqual([1, [[inputs[0].id], [steps[0].id], [steps[1].id]]]);
  const results = async () => (await report('run Wall')).steps.map(({ result }) => result);
  expect(await results()).toEqual(['same', 'same', 'same']);
  await put(MANIFEST, fs.readFileSync(MANIFEST, 'utf8').replace('"seed": 7', '"seed": 8'));
  expect(await results()).toEqual(['changed', 'changed', 'changed']);
});

test('a result that was altered, or is read without its maps, is a new picture', async () => {
  await report('even Wall/first.png --project Wall');
  await put('Wall/first_height.png', noise(48, 48, 3));
  await report('even Wall/first.png --materials --project Wall');
  expect(manifest().inputs).toHaveLength(3);
});

const LOSSES = [
  ['deleted', fs.rmSync],
  ['damaged', (path) => fs.truncateSync(path, 200)],
] as const;

test.each(LOSSES)('run writes the maps too, and mends a result that was %s', async (_, lose) => {
  lose(`Wall/${manifest().steps[0].result.file}`);
  await report('run Wall --save -o again.png');
  expect([
    await sameAs('again.png', 'Wall/first.png'),
    await sameAs('again_height.png', 'Wall/first_height.png'),
  ]).toEqual([true, true]);
  expect(await sameAs(`Wall/${manifest().steps[0].result.file}`, 'again.png')).toBe(true);
});

test('a step that was changed in the text is stored anew only with --save', async () => {
  await put(MANIFEST, fs.readFileSync(MANIFEST, 'utf8').replace('"seed": 7', '"seed": 8'));
  const results = [];
  for (const flags of ['', ' --save', '']) results.push((await report(`run Wall${flags}`)).steps[0].result);
  expect(results).toEqual(['changed', 'changed', 'same']);
});

test.each(LOSSES)('an input that was %s is named, and put back by --relink', async (_, lose) => {
  lose(`Wall/${manifest().inputs[0].file}`);
  expect(await mottle('run Wall')).toMatchObject({
    code: 1,
    errors: expect.stringMatching(/inputs.wall-.* to put it back/),
  });
  fs.renameSync('in/wall.jpg', 'renamed.jpg');
  await report('run Wall --relink renamed.jpg');
  expect((await report('run Wall')).steps[0].result).toBe('same');
});

test('commands that run side by side each add their step', async () => {
  const seeds = [1, 2, 3, 4];
  const ends = await Promise.all(
    seeds.map((seed) => runBuilt(`heal in/wall.jpg --mask in/hole.png --seed ${seed} --project New`)),
  );
  expect(ends.map(({ errors }) => errors).join('')).toBe('');
  const { inputs, steps } = JSON.parse(fs.readFileSync('New/project.mottle', 'utf8'));
  expect([inputs.length, steps.map(({ seed }) => seed).sort()]).toEqual([1, seeds]);
  expect((await report('run New')).steps.map(({ result }) => result)).toEqual(seeds.map(() => 'same'));
});

describe('a manifest', () => {
  test.each([
    ['empty', () => '', 'It is empty'],
    ['truncated', (text) => text.slice(0, 300), 'It is cut short'],
    ['with an unknown step', (text) => text.replace('heal.patch', 'heal.magic'), '"heal.magic" is not an operation'],
    ['of zeros', (text) => Buffer.alloc(text.length), 'It is cut short, or is not JSON'],
    ['in a code page', (text) => Buffer.from(text.replace('Heal', 'Héal'), 'latin1'), 'save it as UTF-8'],
  ])('that is %s is explained and left alone, until --recover goes back', async (_, damage, cause) => {
    await put(MANIFEST, damage(fs.readFileSync(MANIFEST, 'utf8')));
    const before = snapshot('Wall');
    const { code, errors } = await mottle('run Wall');
    expect([code, errors]).toEqual([1, expect.stringMatching(new RegExp(`project.mottle.*${cause}.*--recover`, 's'))]);
    expect((await mottle('grow in/moss.png --project Wall')).code).toBe(1);
    expect(snapshot('Wall')).toEqual(before);
    expect((await report('run Wall --recover')).steps[0].result).toBe('same');
    expect(Object.values(snapshot('Wall'))).toContain(before['project.mottle']);
  });

  test('that was deleted is recovered', async () => {
    fs.rmSync(MANIFEST);
    expect((await report('run Wall --recover')).steps[0].result).toBe('same');
  });

  test('of a newer format is refused and left untouched, even by --recover', async () => {
    await put(MANIFEST, JSON.stringify({ ...manifest(), formatVersion: 99 }));
    const before = snapshot('Wall');
    for (const words of ['run Wall --save', 'run Wall --recover', 'grow in/moss.png --project Wall']) {
      expect(await mottle(words)).toMatchObject({
        code: 1,
        errors: expect.stringMatching(/format 99.*Update Mottle to open it.\n$/),
      });
    }
    expect(snapshot('Wall')).toEqual(before);
  });

  test.each([
    ['a byte-order mark', (text) => `\uFEFF${text}`],
    ['UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['big-endian UTF-16 without a mark', (text) => Buffer.from(text, 'utf16le').swap16()],
    ['CRLF and blank lines', (text) => `\r\n${text.replaceAll('\n', '\r\n\r\n')}`],
  ])('with %s gives the same result', async (_, resave) => {
    await put(MANIFEST, resave(fs.readFileSync(MANIFEST, 'utf8')));
    expect((await report('run Wall --save')).steps[0].result).toBe('same');
  });
});
