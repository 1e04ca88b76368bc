import fs from 'node:fs';
import { beforeEach, expect, test } from 'vitest';
import { mottle, picture, put, report, workIn } from '../../support/command';
import { paint } from '../../support/pictures';

const INVERT = JSON.stringify(
  {
    nodes: [
      { id: 'photo', kind: 'picture' },
      { id: 'flip', kind: 'scale', inputs: { input: 'photo' }, settings: { gain: -1, offset: 1 } },
      { id: 'result', kind: 'result', inputs: { input: 'flip' } },
    ],
  },
  undefined,
  2,
);

beforeEach(async () => {
  await workIn({
    'invert.json': INVERT,
    'cut.json': INVERT.slice(0, 40),
    'ramp.png': paint(4, 1, (x) => 1000 * x, 16),
  });
});

async function drawn(words) {
  await report(`${words} -o out.png`);
  return [...(await picture('out.png')).samples];
}

test('a preset keeps its settings, but for those that flags give', async () => {
  const { parameters, width, height } = await report('graph Labyrinth --size 40x24 --steps 3 --set deaths.chance=.5');
  expect([width, height]).toEqual([40, 24]);
  expect(parameters).toMatchObject({ steps: 3, cellSize: 6, tile: 'both' });
  expect(parameters.graph.nodes.find(({ id }) => id === 'deaths').settings.chance).toBe(0.5);
  expect((await report('graph labyrinth --size 12 --tile none')).parameters).toMatchObject({
    steps: 200,
    tile: 'none',
  });
});

test('a file is read however an editor saved it', async () => {
  const windows = `\ufeff\r\n${INVERT.replaceAll('\n', '\r\n\r\n')}`;
  for (const content of [INVERT, windows, Buffer.from(windows, 'utf16le')]) {
    await put('saved.json', content);
    expect(await drawn('graph saved.json --picture ramp.png')).toEqual([65535, 64535, 63535, 62535]);
  }
});

test("a file's seed holds until --seed is given", async () => {
  await put('seeded.json', JSON.stringify({ seed: 7, parameters: { size: { width: 8, height: 8 } } }));
  expect((await report('graph seeded.json')).seed).toBe(7);
  expect((await report('graph seeded.json --seed 1')).seed).toBe(1);
});

test('a project draws the same pixels again', async () => {
  const first = await drawn('graph scramble --picture ramp.png --size 16 --project Melt');
  fs.rmSync('ramp.png');
  expect(await drawn('run Melt')).toEqual(first);
});

test.each([
  ['graph marbel -o a.png', 2, /no preset and no file.*marble/],
  ['graph marble', 2, 'with -o FILE'],
  ['graph gone.json -o a.png', 1, 'gone.json'],
  ['graph cut.json -o a.png', 1, /cut.json. At line 4, column \d+/],
  ['graph ramp.png -o a.png', 1, 'ramp.png'],
  ['graph marble --steps 10001 -o a.png', 2, '--steps takes at most 10000'],
  ['graph marble --set count=3 -o a.png', 2, 'NODE.SETTING=VALUE'],
  ['graph marble --set band.count=3 -o a.png', 2, /no such node.*bands/],
  ['graph marble --set bands.cont=3 -o a.png', 2, /no such setting.*count/],
  ['graph marble --set bands.count=-1 -o a.png', 2, /--set bands.count: .*0/],
])('%s is refused', async (words, code, message) => {
  const outcome = await mottle(words);
  expect(outcome.code).toBe(code);
  expect(outcome.errors).toMatch(message);
  expect(fs.existsSync('a.png')).toBe(false);
});
