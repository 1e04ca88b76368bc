import fs from 'node:fs';
import { beforeEach, expect, test } from 'vitest';
import { mottle, put, report, snapshot, workIn } from '../../support/command';
import { paint } from '../../support/pictures';
import { tiffOf } from '../codecs/files';
import { card, fixture } from '../codecs/support';

const hole = paint(8, 16, (x, y) => [x === 4 && y === 8 ? 255 : 0]);
const holds = (path) => ['(c) Someone', 'SecretCity'].map((text) => fs.readFileSync(path).includes(text));

beforeEach(async () => void (await workIn({ 'p.jpg': fixture('described.jpg'), 'hole.png': hole })));

test.each(['convert p.jpg', 'heal p.jpg --mask hole.png'])(
  '%s keeps all but the location, or all, or none',
  async (words) => {
    await report(`${words} -o a.jpg`);
    await report(`${words} -o b.jpg --keep-location`);
    await report(`${words} -o c.jpg --strip-metadata`);
    expect(['a.jpg', 'b.jpg', 'c.jpg'].map(holds)).toEqual([
      [true, false],
      [true, true],
      [false, false],
    ]);
    expect((await mottle(`${words} -o d.jpg --strip-metadata --keep-location`)).code).toBe(2);
  },
);

test.each([
  ['-o p.jpg', 'p.jpg', [true, true], [/still says where the photo was taken/]],
  ['-o p.jpg --allow-loss', 'p.jpg', [true, true], [/still says where the photo was taken/]],
  ['-o p.jpg --keep-location', 'p.jpg', [true, true], []],
  ['-o p.jpg --strip-metadata', 'p.jpg', [false, false], []],
  ['-o new.jpg', 'new.jpg', [true, false], [/Where the photo was taken is left out/]],
])(
  'a location stays in its own file alone, and what was not asked for is said: %s',
  async (flags, file, held, said) => {
    const { notices } = await report(`heal p.jpg --mask hole.png ${flags}`);
    expect([holds(file), notices]).toEqual([held, said.map((words) => expect.stringMatching(words))]);
    expect(fs.readFileSync(file)).not.toEqual(fixture('described.jpg'));
  },
);

test("each map keeps its own metadata, and so does a project's result", async () => {
  await put(
    'wall.png',
    paint(8, 16, (x, y) => [9 * x, 9 * y, 0]),
  );
  await report('heal wall.png --mask hole.png --maps p.jpg -o out/wall.png');
  expect([holds('out/wall.png'), holds('out/p.jpg')]).toEqual([
    [false, false],
    [true, false],
  ]);
  await report('heal p.jpg --mask hole.png --project work');
  await report('run work -o again.png');
  expect(holds('again.png')).toEqual([true, false]);
});

test('a mix takes no metadata, unless it replaces its first texture', async () => {
  await put('other.png', card(3));
  await report('mix p.jpg other.png -o m.jpg');
  await report('mix p.jpg other.png -o p.jpg');
  expect([holds('m.jpg'), holds('p.jpg')]).toEqual([
    [false, false],
    [true, true],
  ]);
});

test.each([
  ['p.tif', tiffOf(card(3), card(3), card(3)), '2 more pages'],
  ['p.tif', tiffOf({ ...card(4), tags: { 338: [3, 0] } }), 'an extra channel'],
  ['p.jpg', fixture('inks.jpg'), 'CMYK'],
  ['p.exr', fixture('rgb-layers.exr'), 'other layers'],
  ['p.jpg', Buffer.concat([fixture('described.jpg'), Buffer.from('MotionPhoto_Data')]), 'video'],
])('an edit in place of %s is refused if it would lose something: %#', async (name, bytes, loss) => {
  await put(name, bytes);
  const before = snapshot();
  const { code, errors } = await mottle(`convert ${name} -o ./${name}`);
  expect([code, errors, snapshot()]).toEqual([1, expect.stringMatching(`would lose.*${loss}.*--allow-loss`), before]);
  await report(`convert ${name} -o ${name} --allow-loss`);
  expect(snapshot()).not.toEqual(before);
  await report(`convert ${name} -o ${name}`);
});
