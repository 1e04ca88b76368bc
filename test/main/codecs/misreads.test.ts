import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '#core/runtime/errors';
import { decodePicture } from '#main/codecs/decode';
import { encodePicture } from '#main/codecs/encode';
import { applyDeltas } from '#main/jobs/procedures/files';
import { paint, pixelAt } from '../../support/pictures';
import { tiffOf } from './files';
import { card, fingerprint, open } from './support';

const PREVIEW = { 254: [4, 1] };
const MAKE = { 271: [2, ...Buffer.from('Maker\0')] };
const DNG = tiffOf({ ...card(3), tags: { ...PREVIEW, 50706: [1, 1, 4, 0, 0] }, sub: card(1, 2) });

test.each([
  ['DNG', DNG],
  ['NEF', tiffOf({ ...card(3), tags: PREVIEW, sub: { ...card(1, 2), tags: { 259: [3, 34713] } } })],
  ['ARW', tiffOf({ ...card(3), sub: { ...card(1, 2), tags: { 262: [3, 32803] } } })],
  ['a mosaic on a later page', tiffOf(card(3), { ...card(1, 2), tags: { 262: [3, 32803] } })],
  ["a camera's picture behind a preview", tiffOf({ ...card(3), tags: { ...PREVIEW, ...MAKE }, sub: card(1, 2) })],
])('%s is refused as camera raw', async (_, file) => {
  await expect(open(file)).rejects.toThrow(/is a camera raw file.*raw converter/);
});

test('a raw file that a project already holds still opens as it did', async () => {
  expect((await decodePicture(DNG, 'a', { isStored: true })).raster.width).toBe(16);
});

test.each([
  ['a later page', tiffOf({ ...card(3), tags: PREVIEW }, card(3, 2))],
  ['a sub-directory', tiffOf({ ...card(3), tags: PREVIEW, sub: card(3, 2) })],
  ['front of its previews', tiffOf(card(3, 2), { ...card(3), tags: PREVIEW })],
])('a TIFF with its picture in %s opens at full size, and has no more pages', async (_, file) => {
  const { raster, unread } = await decodePicture(file, 'a');
  expect([fingerprint(raster), unread]).toEqual([fingerprint(card(3, 2)), []]);
});

test('pages that lead in a circle are counted once', async () => {
  const file = tiffOf(card(3), card(3));
  const second = file.readUInt32LE(file.length - 4);
  file.writeUInt32LE(file.readUInt32LE(4), second + 2 + 12 * file.readUInt16LE(second));
  expect((await decodePicture(file, 'a')).unread).toEqual(['1 more page']);
});

test.each([
  [[10, 20, 30, 40], [0], [10, 20, 30]],
  [[10, 20, 30, 40], [2], [10, 20, 30, 40]],
  [[10, 20, 30, 40], undefined, [10, 20, 30, 40]],
  [
    [10, 20, 30, 40, 50],
    [0, 2],
    [10, 20, 30, 50],
  ],
  [
    [10, 20, 30, 40, 50],
    [2, 0],
    [10, 20, 30, 40],
  ],
  [[10, 40], [0], [10]],
  [
    [10, 40, 50],
    [0, 2],
    [10, 50],
  ],
])('a TIFF pixel %j with the extra samples %j is %j', async (stored, extras, expected) => {
  const tags = { 262: [3, expected.length < 3 ? 1 : 2], ...(extras && { 338: [3, ...extras] }) };
  const file = tiffOf({ width: 1, height: 1, channels: stored.length, samples: stored, tags });
  const { raster, notices, unread } = await decodePicture(file, 'a');
  expect([...raster.samples]).toEqual(expected);
  expect([notices.length, unread.length]).toEqual(Array(2).fill(stored.length - expected.length));
});

test('a stored result that took such a channel for alpha still loads', () => {
  const deltas = [{ raster: paint(1, 1, () => [1, 2, 3, 0]), at: { x: 0, y: 0 }, name: 'delta' }];
  expect(pixelAt(applyDeltas({ base: card(3), deltas }), 0, 0)).toEqual([1, 2, 3]);
});

test.each([
  [1, [50, 25, 0]],
  [2, [50, 25, 0]],
  [3, [50, 25, 0, 51]],
  [4, [250, 125, 0, 51]],
])("TGA's attribute type %i gives %j", async (attribute, expected) => {
  const plain = (
    await encodePicture(
      paint(1, 1, () => [50, 25, 0, 51]),
      'tga',
    )
  ).bytes;
  const area = Buffer.alloc(495);
  area.writeUInt16LE(495);
  area[494] = attribute;
  const file = Buffer.concat([plain.subarray(0, -26), area, plain.subarray(-26)]);
  file.writeUInt32LE(plain.length - 26, file.length - 26);
  expect([...(await open(file)).samples]).toEqual(expected);
});

test.each([
  ['P6\n2 2\n255\n', 'Netpbm'],
  ['qoif', 'QOI'],
  ['\0\0\x01\0\x01\0\x10\x10\0\0\x01\0 \0\0\0\x08', 'icon'],
  ['\0\0\0\x18ftypmp42', 'video'],
  [`PK\x03\x04${'\0'.repeat(26)}mimetypeapplication/x-krita`, 'Krita'],
  ['FOVb', 'camera raw'],
])('%j is refused by its name', async (start, name) => {
  await expect(open(Buffer.from(start.padEnd(64, '\0'), 'latin1'))).rejects.toThrow(name);
});

test("a TIFF's altered directories give a picture or a clear refusal", async () => {
  const file = tiffOf({ ...card(1), tags: PREVIEW, sub: card(1) }, { ...card(2), tags: { 338: [3, 0] } });
  const property = fc.asyncProperty(fc.array(fc.tuple(fc.nat(file.length - 1), fc.nat(255))), async (edits) => {
    const copy = Buffer.from(file);
    for (const [at, value] of edits) copy[at] = value;
    await open(copy).catch((error) => expect(error).toBeInstanceOf(InputError));
  });
  await fc.assert(property, { seed: Number(process.env.MOTTLE_TEST_SEED ?? 1), numRuns: 100 });
});
