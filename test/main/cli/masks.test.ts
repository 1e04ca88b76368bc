import fs from 'node:fs';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { Random } from '#core/numeric/random';
import { decodePicture } from '#main/codecs/decode';
import { readMask } from '#main/jobs/procedures/masks';
import { mottle, picture, report, workIn } from '../../support/command';
import { countDifferences, inBox, maskWhere, noise, paint, pixelAt } from '../../support/pictures';

const SIDE = 64;
const [inFirst, inSecond] = [inBox(9, 11, 14, 12), inBox(37, 35, 13, 15)];
const inHole = (x, y) => inFirst(x, y) || inSecond(x, y);
const HOLE = maskWhere(SIDE, SIDE, inHole);
const random = new Random(1);
const PHOTO = paint(SIDE, SIDE, (x, y) => [60 + x, 140 - y, 60].map((tone) => tone + random.below(8)));
const photoAt = (x, y) => pixelAt(PHOTO, x, y);
const marked = (first, second, rest, depth: 8 | 16 = 8) =>
  paint(SIDE, SIDE, (x, y) => (inFirst(x, y) ? first : inSecond(x, y) ? second : rest(x, y)), depth);
const both = (mark, rest) => marked(mark, mark, rest);
const read = (raster, options = {}) => readMask({ raster, over: PHOTO, name: 'It', ...options });

const ERASED = paint(SIDE, SIDE, (x, y) => [...photoAt(x, y), inHole(x, y) ? 0 : 255]);
const NAVY_ON_WHITE = both([0, 0, 110], () => [255, 255, 255]);

const KINDS = {
  'white on black': [both(255, () => 0)],
  'paint on transparency': [both([0, 0, 0, 255], () => [9, 9, 9, 0])],
  'a cut-out of the objects': [paint(SIDE, SIDE, (x, y) => [...photoAt(x, y), inHole(x, y) ? 255 : 0])],
  'yellow on purple': [both([253, 231, 37], () => [68, 1, 84])],
  'an erased photo': [ERASED, /erased parts/],
  'an erased sheet': [both([0, 0], () => [0, 255]), /erased parts/],
  'red on white': [both([255, 0, 0], () => [255, 255, 255]), /light background/],
  'navy on white': [NAVY_ON_WHITE, /light background/],
  'yellow and pale grey on white': [marked([255, 255, 0], [225, 225, 225], () => [255, 255, 255]), /light background/],
  'red on the photo': [both([255, 0, 0], photoAt), /copy of the photo/],
  'black and white on the photo': [marked([0, 0, 0], [255, 255, 255], photoAt), /copy of the photo/],
  'a tint on the photo': [paint(SIDE, SIDE, (x, y) => photoAt(x, y).map((tone) => tone + 20 * +inHole(x, y))), /copy/],
  'labels 1 and 5': [marked(1, 5, () => 0), /several strengths/],
  'labels in 16 bits': [marked(1, 700, () => 0, 16), /several strengths/],
  'a faint mark and a strong one': [marked(10, 255, () => 0), /several strengths/],
  'faint paint and strong paint': [marked([0, 50], [0, 255], () => [0, 0]), /several strengths/],
};

test.each(Object.entries<any>(KINDS))('%s is read as meant', async (_, [raster, notice]) => {
  const { mask, notices } = await read(raster);
  expect([countDifferences(mask, HOLE), notices]).toEqual([0, notice ? [expect.stringMatching(notice)] : []]);
});

test.each(['white on black', 'red on white', 'red on the photo'])('%s survives JPEG, and halving', async (kind) => {
  const raw = { width: SIDE, height: SIDE, channels: KINDS[kind][0].channels };
  for (const width of [SIDE, SIDE / 2]) {
    const bytes = await sharp(Buffer.from(KINDS[kind][0].samples), { raw })
      .resize(width)
      .jpeg({ quality: 85 })
      .toBuffer();
    const { mask } = await read((await decodePicture(bytes, 'mask')).raster);
    const margin = (2 * SIDE) / width + 2;
    const isClear = (x, y) =>
      [-margin, margin].every((dx) => [-margin, margin].every((dy) => inHole(x + dx, y + dy) === inHole(x, y)));
    expect(countDifferences(mask, HOLE, isClear)).toBe(0);
  }
});

test('each soft mark counts from half its own strength, with a notice', async () => {
  const cone = (x, y, centre) => Math.max(0, 1 - Math.hypot(x - centre, y - centre) / 12.2);
  const { mask, notices } = await read(
    paint(SIDE, SIDE, (x, y) => Math.round(250 * cone(x, y, 16) + 90 * cone(x, y, 46))),
  );
  const expected = maskWhere(SIDE, SIDE, (x, y) => cone(x, y, 16) + cone(x, y, 46) >= 0.5);
  expect([countDifferences(mask, expected), notices]).toEqual([0, [expect.stringMatching(/soft marks/)]]);
});

test('a photo with the hole painted in it can be its own mask', async () => {
  const painted = both([255, 0, 255], photoAt);
  expect(countDifferences((await read(painted, { over: painted })).mask, HOLE)).toBe(0);
});

test('a black mask is no copy of a night sky', async () => {
  const night = paint(SIDE, SIDE, (x, y) => (y > 56 ? 90 + x : 0));
  expect(await read(HOLE, { over: night })).toMatchObject({ mask: HOLE, notices: [] });
});

test('a black and white mask is copied or inverted, and its file is left as it is', async () => {
  const [same, inverse] = [await read(HOLE), await read(HOLE, { invert: true })];
  expect(same.mask.samples).not.toBe(HOLE.samples);
  expect([countDifferences(same.mask, HOLE), countDifferences(inverse.mask, HOLE)]).toEqual([0, SIDE * SIDE]);
});

test('masks that needed inverting in version 0.1 still work so, and a sample area may be most of the photo', async () => {
  for (const raster of [ERASED, NAVY_ON_WHITE]) {
    expect(countDifferences((await read(raster, { invert: true })).mask, HOLE)).toBe(0);
    expect(countDifferences((await read(raster, { mayCoverMost: true })).mask, HOLE)).toBe(SIDE * SIDE);
  }
});

test('a hole that is most of the photo gets a warning, however it was made', async () => {
  const mostlyErased = paint(SIDE, SIDE, (x, y) => [...photoAt(x, y), inHole(x, y) ? 255 : 0]);
  await workIn({ 'p.png': PHOTO, 'm.png': both(0, () => 255), 'erased.png': mostlyErased });
  const noticesOf = async (words) => (await report(`heal ${words} --engine voter`)).notices;
  expect(await noticesOf('p.png --mask m.png')).toEqual([expect.stringMatching(/hole is 91% .* invert/)]);
  expect(await noticesOf('erased.png')).toEqual([expect.stringMatching(/hole is 91% .* transparent/)]);
  expect(await noticesOf('p.png --mask m.png --invert-mask')).toEqual([]);
});

test('--grow-mask widens the hole by a disc, with a mask or without', async () => {
  const dot = (x, y) => x === 20 && y === 20;
  const erased = paint(SIDE, SIDE, (x, y) => [...photoAt(x, y), dot(x, y) ? 0 : 255]);
  await workIn({ 'p.png': PHOTO, 'm.png': maskWhere(SIDE, SIDE, dot), 'erased.png': erased });
  for (const words of ['p.png --mask m.png', 'erased.png']) {
    await report(`heal ${words} --grow-mask 3 --engine voter --fill-only -o fill.png`);
    const fill = await picture('fill.png');
    const filled = maskWhere(SIDE, SIDE, (x, y) => pixelAt(fill, x, y)[3] > 0);
    expect(
      countDifferences(
        filled,
        maskWhere(SIDE, SIDE, (x, y) => Math.hypot(x - 20, y - 20) <= 3),
      ),
    ).toBe(0);
  }
  expect((await mottle('heal p.png --mask m.png --grow-mask -1 --json')).errors).toMatch(/the hole is gone/);
  expect((await mottle('heal p.png --grow-mask 2 --json')).errors).toMatch(/no hole to grow/);
});

test('a folder of masks is paired with the photos by name, and a photo with none is passed over', async () => {
  const photo = noise(SIDE, SIDE);
  const [first, second] = [inFirst, inSecond].map((where) => maskWhere(SIDE, SIDE, where));
  await workIn({
    'in/a.png': photo,
    'in/b.png': photo,
    'in/c.png': photo,
    'masks/A.tif': first,
    'masks/b_mask001.png': second,
  });
  const { code, errors } = await mottle('heal in --mask masks --engine voter -o out');
  expect([code, errors, fs.readdirSync('out')]).toEqual([
    1,
    expect.stringMatching(/no mask for c.png/),
    ['a.png', 'b.png'],
  ]);
  for (const [name, where] of [
    ['a', inFirst],
    ['b', inSecond],
  ] as const) {
    const healed = await picture(`out/${name}.png`);
    expect(countDifferences(healed, photo, (x, y) => !where(x, y))).toBe(0);
    expect(countDifferences(healed, photo, where)).toBeGreaterThan(100);
  }
  expect((await mottle('heal in/b.png --mask masks --engine voter --json')).code).toBe(0);
});

test('masks may lie among their photos', async () => {
  await workIn({ 'in/a.png': PHOTO, 'in/a_mask.png': HOLE });
  await report('heal in --mask in --engine voter -o out');
  expect(fs.readdirSync('out')).toEqual(['a.png']);
});
