// What only a process of its own can show: threads, limits set from outside, and the network.
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { crc32 } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { OPERATIONS } from '#core/operations/list';
import { engineOf, taskOf } from '#core/operations/operation';
import { encodePicture } from '#main/codecs/encode';
import { picture, put, report, runBuilt, snapshot, workIn } from '../../support/command';
import { countDifferences, inBox, maskWhere, noise, paint } from '../../support/pictures';

const FIXTURES = fileURLToPath(new URL('../../fixtures/codecs/', import.meta.url));
const grain = noise(256, 256);
const FILES = {
  'a.png': paint(256, 256, (x, y) =>
    [0, 1, 2].map((c) => 100 + 60 * Math.sin(x / 5 + c) * Math.cos(y / 7) + (grain.samples[y * 256 + x] >> 3)),
  ),
  'b.png': noise(96, 96),
  'hole.png': maskWhere(256, 256, inBox(60, 60, 130, 130)),
};

/** Large enough for the work to run on several threads. */
const JOBS = {
  heal: 'a.png --mask hole.png',
  clone: 'a.png --mask hole.png --from 40,-30 --from-rotation 10',
  grow: 'a.png --size 400x300 --tile',
  mix: 'a.png b.png --size 400x300 --ratios 60,40',
  automaton: '--rule B3/S23 --size 512x512 --steps 20',
  fractal: 'patchwork --depth 6',
  graph: 'marble --size 400x300',
};

test.each(OPERATIONS)('Seeds: $id gives one result with 1, 2 and 8 threads', async ({ id, ignoresSeed }) => {
  await workIn(FILES);
  const words = `${taskOf(id)} ${JOBS[taskOf(id)] ?? 'a.png'} --engine ${engineOf(id)}`;
  for (const threads of [1, 2, 8]) await report(`${words} --seed 3 --threads ${threads} -o ${threads}.png`);
  for (const threads of [2, 8])
    expect(countDifferences(await picture(`${threads}.png`), await picture('1.png'))).toBe(0);
  await report(`${words} --seed 4 -o other.png`);
  expect(countDifferences(await picture('other.png'), await picture('1.png')) === 0).toBe(ignoresSeed ?? false);
});

describe('with the network watched', () => {
  const watched = [process.execPath, '--require', fileURLToPath(new URL('watch-network.cjs', import.meta.url))];

  test.each([
    [['heal', 'a.png', '--mask', 'hole.png', '--threads', '2', '--project', 'Wall', '-o', 'out.avif']],
    [['convert', `${FIXTURES}rgba-large.heic`, '-o', 'out.jpg']],
    [['convert', `${FIXTURES}rgb-piz.exr`, '-o', 'out.webp']],
    [['convert', `${FIXTURES}rgb-16.psd`, '-o', 'out.tif']],
  ])('command %# does not use it', async (words) => {
    await workIn(FILES);
    expect(await runBuilt(words, watched)).toMatchObject({ code: 0, errors: expect.not.stringContaining('Network:') });
  });

  test('the watch does notice the browser host', async ({ onTestFinished }) => {
    process.env.MOTTLE_HOME = await workIn();
    onTestFinished(() => void delete process.env.MOTTLE_HOME);
    expect((await runBuilt('--no-open --threads 1', watched)).errors).toContain('Network: listen');
  });
});

// Only Linux counts all of a process's memory against this limit.
describe.skipIf(process.platform !== 'linux')('under a cap', () => {
  const capped = (limits) => [
    'sh',
    '-c',
    `${limits.map((limit) => `ulimit ${limit}`).join('; ')}; exec "$@"`,
    'sh',
    process.execPath,
  ];
  const TIGHT = capped(['-d 500000', '-t 20']);

  /** A small file that claims to be `side` pixels each way. */
  const CLAIMS = {
    async png(side) {
      const file = Buffer.from((await encodePicture(noise(8, 8, 1, 4), 'png')).bytes);
      for (const at of [16, 20]) file.writeUInt32BE(side, at);
      file.writeUInt32BE(crc32(file.subarray(12, 29)), 29);
      return file;
    },
    jpg(side) {
      const file = fs.readFileSync(`${FIXTURES}rgb.jpg`);
      for (const at of [5, 7]) file.writeUInt16BE(side, file.indexOf('ffc0', 0, 'hex') + at);
      return file;
    },
    tga: (side) => patched('rgba-runs.tga', 'writeUInt16LE', [12, 14], side),
    bmp: (side) => patched('rgb-runs.bmp', 'writeUInt32LE', [18, 22], side),
    psb: (side) => patched('grey.psb', 'writeUInt32BE', [14, 18], side),
    exr(side) {
      const file = fs.readFileSync(`${FIXTURES}rgb-piz.exr`);
      for (const name of ['dataWindow', 'displayWindow']) {
        for (const at of [19, 23]) file.writeInt32LE(side - 1, file.indexOf(name) + name.length + at);
      }
      return file;
    },
    hdr: (side) => `#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y ${side} +X ${side}\n0000`,
    svg: (side) => `<svg xmlns="http://www.w3.org/2000/svg" width="${side}" height="${side}"/>`,
  };

  function patched(name, write, places, side) {
    const file = fs.readFileSync(FIXTURES + name);
    for (const at of places) file[write](side, at);
    return file;
  }

  test.each(Object.keys(CLAIMS))('a %s of 900 megapixels is refused by its size', async (format) => {
    await workIn({ [`huge.${format}`]: await CLAIMS[format](30_000) });
    const { code, errors } = await runBuilt(`convert huge.${format} -o out.png`, TIGHT);
    expect([code, errors]).toEqual([
      1,
      expect.stringContaining(`huge.${format} is 30000x30000, over the limit of 134 megapixels`),
    ]);
  });

  test.each([
    ['convert large.png -o out.png', /^mottle: Cannot read large.png: it is over the limit of 2047 MiB/],
    ['heal b.png --extend 8192 -o out.png', /^mottle: The extended picture is 16480x16480, over the limit/],
    ['heal b.png --extend 5500 --engine voter --threads 1 -o out.png', /^mottle: There is not enough memory/],
  ])('%s is refused in words', async (words, message) => {
    await workIn({ 'b.png': FILES['b.png'], 'large.png': '' });
    fs.truncateSync('large.png', 3 * 2 ** 30);
    const { code, errors } = await runBuilt(words, TIGHT);
    expect([code, errors]).toEqual([1, expect.stringMatching(message)]);
  });

  test('of 4 GiB on addresses, a command gives the same pixels', async () => {
    await workIn(FILES);
    await report('heal a.png --mask hole.png -o free.png');
    expect(await runBuilt('heal a.png --mask hole.png -o capped.png', capped([`-v ${4 * 2 ** 20}`]))).toMatchObject({
      code: 0,
    });
    expect(countDifferences(await picture('capped.png'), await picture('free.png'))).toBe(0);
  });

  test('on the size of files, a real failure to write loses neither the project nor the old export', async () => {
    await workIn(FILES);
    await report('grow b.png --engine spectral --project Wall');
    await put('out.png', 'the old export');
    const before = snapshot();
    const { code, errors } = await runBuilt(
      'grow a.png --engine spectral --project Wall -o out.png',
      capped(['-f 40']),
    );
    expect([code, errors]).toEqual([1, expect.stringMatching(/^mottle: Cannot write .* too large for this disk/)]);
    expect(snapshot()).toEqual(before);
  });
});

// Permissions do not bind the superuser.
test.skipIf(!process.getuid?.())('a read-only project runs, and refuses a new step before drawing it', async () => {
  await workIn(FILES);
  await report('grow b.png --project Wall');
  fs.chmodSync('Wall', 0o555);
  const [ran, added] = [await runBuilt('run Wall -o out.png'), await runBuilt('grow b.png --project Wall')];
  fs.chmodSync('Wall', 0o755);
  expect([ran.code, added.code, added.errors]).toEqual([0, 1, expect.stringContaining('permission is denied')]);
});
