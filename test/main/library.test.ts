import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import sharp from 'sharp';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { grow, heal, mix } from '#main/library/index';
import { inBox, maskWhere, noise, paint, pixelAt } from '../support/pictures';

const folder = mkdtempSync(join(tmpdir(), 'mottle-library-'));
const [wall, mask, moss] = ['wall', 'mask', 'moss'].map((name) => join(folder, `${name}.png`));
const pixels = (file) => sharp(file).raw().toBuffer();

beforeAll(async () => {
  const grain = noise(96, 96);
  const hole = inBox(40, 40, 16, 16);
  const rasters = {
    [wall]: paint(96, 96, (x, y) => (hole(x, y) ? [0, 0, 255] : [200, pixelAt(grain, x, y)[0] >> 3, 0])),
    [mask]: maskWhere(96, 96, hole),
    [moss]: paint(96, 96, (x, y) => [pixelAt(grain, x, y)[1] >> 3, 200, 0]),
  };
  for (const [path, { samples, width, height, channels }] of Object.entries(rasters)) {
    await sharp(Buffer.from(samples), { raw: { width, height, channels } }).toFile(path);
  }
});

afterAll(() => rmSync(folder, { recursive: true }));

test('the example runs on the built package, and ends by itself', async () => {
  const output = join(folder, 'mossy.png');
  const said = execFileSync(process.execPath, ['examples/mossy-wall.js', wall, mask, moss, output], {
    timeout: 100_000,
  });
  expect(String(said)).toBe('70.0% and 30.0%\n');
  const samples = await pixels(output);
  const shareAbove = (channel, threshold) =>
    samples.filter((value, i) => i % 3 === channel && value > threshold).length / 512 ** 2;
  expect(shareAbove(1, 115)).toBeCloseTo(0.3, 2);
  expect(shareAbove(2, 20)).toBe(0);
});

test('bytes give what paths give, and both what the command line gives', async () => {
  const output = join(folder, 'healed.png');
  execFileSync(process.execPath, [
    'dist/cli.js',
    'heal',
    wall,
    '--mask',
    mask,
    '--seed',
    '5',
    '--quality',
    'draft',
    '-o',
    output,
  ]);
  const options = { seed: 5, settings: { quality: 'draft' } };
  const results = [
    await heal(wall, { mask, ...options }),
    await heal(readFileSync(wall), { mask: readFileSync(mask), ...options }),
  ];
  for (const result of results) expect((await pixels(await result.encode())).equals(await pixels(output))).toBe(true);
});

test.each([
  [() => mix([wall]), 'mix takes 2 to 8 textures, not 1'],
  [() => mix([wall, moss], { ratios: [0, 0] }), 'All the ratios are 0'],
  [() => grow(wall, { engine: 'magic' as never }), 'no engine "magic". Use one of patch'],
  [() => grow(wall, { sise: 5 } as never), '"sise" does not apply'],
  [() => grow(wall, { seed: 0.5 }), 'The seed is a whole number'],
  [() => heal(42 as never), 'Give picture 1 as a path'],
  [() => heal(join(folder, 'absent.png')), 'absent.png'],
  [async () => (await heal(wall, { mask })).save(join(folder, 'out.xcf')), 'out.xcf is not a format'],
])('mistake %# names its cause', (call, message) => expect(call()).rejects.toThrow(message));

test('a signal stops the work with its own reason', async () => {
  const controller = new AbortController();
  const onProgress = () => controller.abort(new Error('Enough.'));
  const growing = grow(moss, { size: { width: 4096, height: 4096 }, signal: controller.signal, onProgress });
  await expect(growing).rejects.toThrow('Enough.');
});

test("a result keeps its original's metadata, and does not replace it with less", async () => {
  const photo = join(folder, 'photo.jpg');
  copyFileSync(new URL('../fixtures/codecs/described.jpg', import.meta.url), photo);
  const holds = (bytes) => ['(c) Someone', 'SecretCity'].map((text) => Buffer.from(bytes).includes(text));
  const grown = await grow(await grow(photo, { engine: 'spectral' }), { engine: 'spectral' });
  expect(holds(await grown.encode())).toEqual([true, false]);
  expect(holds(await grown.encode('webp', { stripMetadata: true }))).toEqual([false, false]);
  await grown.save(photo);
  expect(holds(readFileSync(photo))).toEqual([true, true]);
  await (await grow(photo, { engine: 'spectral' })).save(photo, { keepLocation: false });
  expect(holds(readFileSync(photo))).toEqual([true, false]);
  copyFileSync(new URL('../fixtures/codecs/inks.jpg', import.meta.url), photo);
  await expect((await grow(photo, { engine: 'spectral' })).save(photo)).rejects.toThrow(/would lose.*CMYK.*allowLoss/);
});
