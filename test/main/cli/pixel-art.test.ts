import fs from 'node:fs';
import fc from 'fast-check';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { packColour } from '#core/image/indexed';
import { Random } from '#core/numeric/random';
import { InputError } from '#core/runtime/errors';
import { decodePicture } from '#main/codecs/decode';
import { encodeStored } from '#main/codecs/stored';
import { picture, report, workIn } from '../../support/command';
import { countDifferences, inBox, maskWhere, noise, paint, pixelAt } from '../../support/pictures';

const EARTH = [0, 1, 2, 3, 4, 5].map((i) => [150 - 18 * i, 140 - 17 * i, 50 + 15 * i]);
const WATER = [0, 1, 2].map((i) => [10, 60 + 30 * i, 200]);
const HOLE = inBox(10, 10, 9, 9);

/** Blotches of these colours, under a light that rises to the right. Its palette starts with an unused entry. */
function art(colours, seed = 1) {
  const random = new Random(seed);
  const tones = Array.from({ length: 256 }, () => random.below(2));
  const raster = paint(
    32,
    32,
    (x, y) => colours[Math.floor((x / 32) * (colours.length - 1)) + tones[(y >> 1) * 16 + (x >> 1)]],
  );
  return { ...raster, palette: [[255, 0, 255], ...colours].map(([r, g, b, a = 255]) => packColour(r, g, b, a)) };
}

/** Read by sharp alone. */
async function foreignColours(path, colours) {
  const samples = await sharp(path).removeAlpha().raw().toBuffer();
  const used = Array.from({ length: samples.length / 3 }, (_, i) => samples.subarray(3 * i, 3 * i + 3).join());
  return new Set(used.filter((colour) => !colours.map(String).includes(colour))).size;
}

function paletteOf(path) {
  const file = fs.readFileSync(path);
  const at = file.indexOf('PLTE');
  return file[25] === 3 ? [...file.subarray(at + 4, at + 4 + file.readUInt32BE(at - 4))] : undefined;
}

const files = () => ({ 'earth.png': art(EARTH), 'water.png': art(WATER, 2), 'hole.png': maskWhere(32, 32, HOLE) });

test.each([
  'heal earth.png --mask hole.png',
  'heal earth.png --mask hole.png --engine voter',
  'heal earth.png --extend 0,0,8,0',
  'tile earth.png',
  'grow earth.png --size 48x48',
  'grow earth.png --engine universal',
  'grow earth.png --engine spectral',
])('%s keeps the palette, and its order', async (words) => {
  await workIn(files());
  await report(`${words} -o out.png`);
  expect(await foreignColours('out.png', EARTH)).toBe(0);
  expect(paletteOf('out.png')).toEqual([255, 0, 255, ...EARTH.flat()]);
  if (words.includes('--mask'))
    expect(countDifferences(await picture('out.png'), art(EARTH), (x, y) => !HOLE(x, y))).toBe(0);
});

test('a mix has the colours of both, each in its share, and a project gives it back indexed', async () => {
  await workIn(files());
  await report('mix earth.png water.png --ratios 70,30 --size 64x64 --shadow 1 --project Map -o out.png');
  const mixed = await picture('out.png');
  const wet = Array.from({ length: 4096 }, (_, i) => pixelAt(mixed, i % 64, i >> 6)).filter(([red]) => red === 10);
  expect(Math.abs(wet.length / 4096 - 0.3)).toBeLessThan(0.01);
  expect(await foreignColours('out.png', [...EARTH, ...WATER])).toBe(0);
  await report('run Map -o again.png');
  expect(paletteOf('again.png').slice(0, 21)).toEqual([255, 0, 255, ...EARTH.flat()]);
});

test('pixel art in full colour keeps its colours too, unless they are set free', async () => {
  await workIn({ 'art.png': { ...art(EARTH), palette: undefined }, 'photo.png': noise(32, 32) });
  await report('tile art.png -o kept.png');
  await report('tile art.png --palette free -o free.png');
  expect([await foreignColours('kept.png', EARTH), paletteOf('kept.png')]).toEqual([0, undefined]);
  expect(await foreignColours('free.png', EARTH)).toBeGreaterThan(0);
  expect((await report('tile photo.png --palette keep')).notices).toEqual([
    expect.stringMatching(/no palette to keep/),
  ]);
});

test('a GIF is saved as an indexed PNG', async () => {
  await workIn(files());
  await sharp('earth.png').gif({ dither: 0 }).toFile('earth.gif');
  await report('tile earth.gif -o out.png');
  expect(paletteOf('out.png')).toBeDefined();
});

test.each([
  ['opaque', EARTH],
  ['grey', [0, 90, 255].map((tone) => [tone, tone, tone])],
  ['with unused alpha', WATER.map((colour) => [...colour, 255])],
  ['translucent', WATER.map((colour, i) => [...colour, 100 * i])],
])('an indexed picture is stored exactly: %s', async (_, colours) => {
  const raster = art(colours);
  const { raster: again } = await decodePicture(await encodeStored(raster), 'stored');
  expect([countDifferences(again, raster), again.palette]).toEqual([0, raster.palette]);
});

test('an altered or cut indexed file opens with a palette that fits, or gives an InputError', async () => {
  const png = Buffer.from(await encodeStored(art(EARTH)));
  const originals = [png, await sharp(png).gif().toBuffer()];
  const edits = fc.array(fc.tuple(fc.nat(90), fc.nat(255)), { maxLength: 2 });
  const property = fc.asyncProperty(
    fc.constantFrom(...originals),
    edits,
    fc.nat(900),
    async (file, changes, length) => {
      const bytes = Buffer.from(file);
      // Spared: a GIF's sizes, which would only make the test slow.
      for (const [at, value] of changes) bytes[10 + (file === png ? at : at % 14)] = value;
      const outcome = await decodePicture(bytes.subarray(0, length), 'altered').catch((error) => error);
      expect(outcome instanceof InputError || outcome.raster.palette.length <= 256).toBe(true);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 100 });
});
