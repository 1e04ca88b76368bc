import fc from 'fast-check';
import { readdirSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { expect, test } from 'vitest';
import { InputError } from '#core/runtime/errors';
import { decodePicture } from '#main/codecs/decode';
import { encodePicture } from '#main/codecs/encode';
import { convertProfile } from '#main/codecs/profiles';
import { card, fingerprint, fixture, FIXTURES, GREY_GAMMA_2, open, WIDE } from './support';

const SEED = Number(process.env.MOTTLE_TEST_SEED ?? 1);
const REFUSED_WHOLE = ['make.sh', 'signed.tif', 'twelve.tif', 'dwaa-tiles.exr'];

const files: [string, Buffer][] = readdirSync(FIXTURES)
  .filter((name) => !REFUSED_WHOLE.includes(name))
  .map((name) => [name, fixture(name)]);
files.push(['own.png', Buffer.from((await encodePicture({ ...card(4), profile: WIDE }, 'png')).bytes)]);

/** Few runs where one can be slow, and not many where sharp does all the parsing. */
const runsFor = (name) => ({
  seed: SEED,
  numRuns: /heic|piz|dwa/.test(name) ? 4 : /jpg|tif|gif|webp/.test(name) ? 10 : 60,
});

/** A raster that holds together, or undefined after a clear refusal. */
async function attempt(bytes) {
  try {
    const { raster } = await decodePicture(bytes, 'the file');
    expect(raster.samples.length).toBe(raster.width * raster.height * raster.channels);
    return raster;
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(/^the file is [^\n]+\. [A-Z][^\n]+\.$/);
    return undefined;
  }
}

const changes = (length) => fc.array(fc.tuple(fc.nat(length - 1), fc.nat(255)), { minLength: 1, maxLength: 4 });

function altered(bytes, edits) {
  const copy = Buffer.from(bytes);
  for (const [at, value] of edits) copy[at] = value;
  return copy;
}

/** Mends a PNG's checksums, so that a change gets past them. */
function resealed(png) {
  for (
    let at = 8, end;
    at + 12 <= png.length && (end = at + 8 + png.readUInt32BE(at)) + 4 <= png.length;
    at = end + 4
  ) {
    png.writeUInt32BE(crc32(png.subarray(at + 4, end)), end);
  }
  return png;
}

test.each(files)('%s cut short is refused, unless all its pixels are there', async (name, bytes) => {
  const whole = fingerprint(await open(bytes)).samples;
  const property = fc.asyncProperty(fc.nat(bytes.length - 1), async (length) => {
    const raster = await attempt(bytes.subarray(0, length));
    if (raster) expect(fingerprint(raster).samples).toBe(whole);
  });
  await fc.assert(property, runsFor(name));
});

test.each(files)('%s with altered bytes opens or is refused', async (name, bytes) => {
  const property = fc.asyncProperty(changes(bytes.length), async (edits) => {
    const file = altered(bytes, edits);
    await attempt(name.endsWith('png') ? resealed(file) : file);
  });
  await fc.assert(property, runsFor(name));
});

test.each([
  [3, WIDE],
  [1, GREY_GAMMA_2],
])('a cut or altered profile of %i channels never stops a conversion', async (channels, profile) => {
  const cut = fc.nat(profile.length).map((length) => profile.subarray(0, length));
  const changed = changes(profile.length).map((edits) => altered(profile, edits));
  const property = fc.asyncProperty(fc.oneof(cut, changed), async (damaged) => {
    expect((await convertProfile({ ...card(channels), profile: damaged }, undefined)).channels).toBe(channels);
    expect((await convertProfile(card(channels), damaged)).profile).toBe(damaged);
  });
  await fc.assert(property, { seed: SEED, numRuns: 200 });
});

test('Huffman codes that overrun their chunk are refused', async () => {
  const file = fixture('rgb-large-piz.exr');
  // A narrower picture, for which the chunk has too many samples.
  file.writeInt32LE(40, file.indexOf('dataWindow') + 29);
  await expect(open(file)).rejects.toThrow(/damaged or incomplete EXR/);
});
