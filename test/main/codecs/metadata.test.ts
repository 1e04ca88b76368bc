import fc from 'fast-check';
import { deflateSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { encodePicture } from '#main/codecs/encode';
import { findLosses } from '#main/codecs/losses';
import { carryMetadata, compressionOf } from '#main/codecs/metadata/carry';
import { readMetadata } from '#main/codecs/metadata/read';
import { loadSharp } from '#main/codecs/sharp';
import { packetOf, tiffOf, withChunk, withSegment, withXmp } from './files';
import { card, fingerprint, fixture, open, speckle, WIDE } from './support';

const SEED = Number(process.env.MOTTLE_TEST_SEED ?? 1);
const FORMATS = ['jpeg', 'png', 'tiff', 'webp', 'avif'] as const;
const DESCRIBED = fixture('described.jpg');
const JPEG = fixture('rgb.jpg');
const PNG = Buffer.from((await encodePicture(card(3), 'png')).bytes);

/** Opens a file and saves it again, or saves `raster` as an edit of it. */
async function resave(bytes, format, { raster = undefined, ...options }: any = {}) {
  const read = await open(bytes);
  const original = { bytes, width: read.width, height: read.height };
  const encoded = await encodePicture(raster ?? read, format, { original, ...options });
  const file = Buffer.from(encoded.bytes);
  return { file, text: file.toString(), notices: encoded.notices, header: await loadSharp()(file).metadata() };
}

const fieldOf = (fields, tag) => [...(fields.findLast(([other]) => other === tag)?.[2] ?? [])];

describe.each(FORMATS)('%s', (format) => {
  test('keeps the date, copyright, keywords, rating and resolution, true to the upright picture', async () => {
    const { file, text, header, notices } = await resave(DESCRIBED, format);
    expect(text).toContain('(c) Someone');
    expect(text).toContain('2020:01:02 03:04:05');
    expect(header.xmp.toString()).toMatch(/Leeds.*苔.*PixelXDimension>8<.*Orientation>1<.*Rating>4</s);
    expect([header.width, header.height, header.orientation ?? 1]).toEqual([8, 16, 1]);
    const { exif, resolution, iptc } = await readMetadata(file);
    expect(resolution).toEqual({ x: 600, y: 300 });
    expect(fieldOf(exif.photo, 33434)).toEqual([1, 250]);
    expect(fieldOf(exif.photo, 40962)).toEqual(format === 'tiff' ? [] : [8]);
    expect(notices.pop()).toMatch(/^Where the photo was taken is left out/);
    if (format === 'webp' || format === 'avif') expect(notices).toEqual([expect.stringMatching(/: the IPTC data\.$/)]);
    else expect([notices, Buffer.from(iptc).toString()]).toEqual([[], expect.stringMatching(/moss.*wall/s)]);
  });

  test('has no thumbnail, and a location only if asked', async () => {
    const { file, text } = await resave(DESCRIBED, format);
    expect(DESCRIBED.includes(JPEG) && DESCRIBED.includes('/9j/')).toBe(true);
    expect(file.includes(JPEG.subarray(-40))).toBe(false);
    expect(text).not.toMatch(/Secret|GPS|\/9j\/|Thumbnail/);
    const found = await readMetadata(file);
    expect([found.exif.gps, Buffer.from(found.iptc ?? []).includes('Secret')]).toEqual([[], false]);

    const kept = await resave(DESCRIBED, format, { keepLocation: true });
    expect(kept.text).toContain('SecretCity');
    expect(fieldOf((await readMetadata(kept.file)).exif.gps, 2)).toEqual([51, 1, 30, 1, 0, 1]);
    // And from this format on.
    const { text: next } = await resave(kept.file, 'jpeg');
    expect([/Secret|GPS/.test(next), next.includes('(c) Someone'), next.includes('苔')]).toEqual([false, true, true]);
  });

  test('can be stripped of everything', async () => {
    const { file } = await resave(DESCRIBED, format, { stripMetadata: true, quality: 90 });
    expect(file).toEqual(Buffer.from((await encodePicture(await open(DESCRIBED), format, { quality: 90 })).bytes));
  });

  test('has the same pixels and profile with metadata as without', async () => {
    for (const raster of [card(4), card(1), { ...speckle(9, 5, { channels: 3, depth: 16 }), profile: WIDE }]) {
      const { file } = await resave(DESCRIBED, format, { raster, quality: 90 });
      const plain = await encodePicture(raster, format, { quality: 90 });
      expect(fingerprint(await open(file))).toEqual(fingerprint(await open(plain.bytes)));
    }
  });
});

test('lossless WebP keeps its alpha beside metadata', async () => {
  const { file } = await resave(DESCRIBED, 'webp', { raster: card(4) });
  expect(fingerprint(await open(file))).toEqual(fingerprint(card(4)));
});

test('a format without metadata says what it leaves out', async () => {
  const { notices } = await encodePicture(card(3), 'tga', { original: { bytes: DESCRIBED, width: 8, height: 16 } });
  expect(notices).toEqual([
    expect.stringMatching(/TGA.*resolution.*IPTC.*XMP.*Exif/),
    expect.stringContaining('location'),
  ]);
});

test('after a conversion to sRGB, Exif says sRGB', async () => {
  const { file } = await resave(DESCRIBED, 'jpeg', { raster: { ...card(3), profile: WIDE }, srgb: true });
  expect(fieldOf((await readMetadata(file)).exif.photo, 40961)).toEqual([1]);
});

describe('XMP', () => {
  test.each([
    ['xmlns:e="http://ns.adobe.com/exif/1.0/" e:GPSLongitude="Secret"', ''],
    ['xmlns:d="http://www.dji.com/drone-dji/1.0/" d:GpsLongtitude="Secret" d:AbsoluteAltitude="Secret"', ''],
    ['', '<City xmlns="http://ns.adobe.com/photoshop/1.0/">Secret</City>'],
    ['xmlns:a="urn:a:"', '<a:History><rdf:Bag><rdf:li a:Latitude="Secret"/></rdf:Bag></a:History>'],
    ['xmlns:g="http://ns.google.com/photos/1.0/image/" g:Data="Secret"', ''],
    ['xmlns:a="urn:a:"', '<a:Before>/9j/Secret</a:Before>'],
  ])('loses a place or a copy of the picture in %s %s', async (attributes, elements) => {
    const { text } = await resave(withXmp(JPEG, packetOf(attributes, elements)), 'png');
    expect([text.includes('Secret'), text.includes('xmp:Rating="4"')]).toEqual([false, true]);
  });

  test('that is too long for one JPEG segment is extended, and read back', async () => {
    const long = 'word '.repeat(30_000);
    const png = withChunk(PNG, 'iTXt', 'XML:com.adobe.xmp\0\0\0\0\0', packetOf('', `<xmp:Label>${long}</xmp:Label>`));
    const { file, header } = await resave(png, 'jpeg');
    expect(header.xmp.toString()).toMatch(/Rating[^<]*>4<.*HasExtendedXMP/);
    expect((await resave(file, 'png')).text).toContain(long);
  });

  test('keeps any text and any namespace, however they were written', async () => {
    const long = 'x'.repeat(200_000);
    const elements = '<xmp:a xmlns:xmp="urn:other:"><![CDATA[1 < 2]]></xmp:a><xmp:Label>&amp;&#10;"苔"</xmp:Label>';
    const png = withChunk(PNG, 'iTXt', 'XML:com.adobe.xmp\0\0\0\0\0', packetOf(`xmp:Long="${long}"`, elements));
    const { text } = await resave(png, 'png');
    expect(text).toMatch(/xmlns:(\w+)="urn:other:".*<\1:a>1 &lt; 2<.*<xmp:Label>&amp;&#xA;&quot;苔&quot;</);
    expect(text.includes(`xmp:Long="${long}"`)).toBe(true);
  });

  test('turns a face with the picture', async () => {
    const area = '<xmp:Face xmlns:a="http://ns.adobe.com/xmp/sType/Area#" a:x="0.1" a:y="0.2" a:w="0.3" a:h="0.4"/>';
    const { text } = await resave(withXmp(DESCRIBED, packetOf('', area)), 'png');
    expect(text).toContain('a:x="0.8" a:y="0.1" a:w="0.4" a:h="0.3"');
  });

  test('stops calling it a panorama once its shape has changed', async () => {
    const file = withXmp(JPEG, packetOf('xmlns:p="http://ns.google.com/photos/1.0/panorama/" p:ProjectionType="e"'));
    expect((await resave(file, 'png', { raster: card(3, 2) })).text).toContain('ProjectionType');
    expect((await resave(file, 'png', { raster: speckle(8, 8, card(3)) })).text).not.toContain('panorama');
  });
});

test("PNG's texts stay, or move to Exif", async () => {
  let png = withChunk(PNG, 'tEXt', 'Copyright\0Someone');
  png = withChunk(png, 'zTXt', 'parameters\0\0', deflateSync('seed 7'));
  png = withChunk(png, 'tEXt', 'exif:GPSLatitude\0Secret');
  const [same, other] = [await resave(png, 'png'), await resave(png, 'jpeg')];
  expect(same.header.comments).toEqual([
    { keyword: 'Copyright', text: 'Someone' },
    { keyword: 'parameters', text: 'seed 7' },
  ]);
  expect(other.header.exif.toString()).toContain('Someone');
  expect(other.notices).toEqual([expect.stringContaining('the text "parameters"')]);
});

test("a PNG's gamma is passed on, so that other programs show the result as they showed the original", async () => {
  const png = withChunk(PNG, 'gAMA', Buffer.of(0, 1, 0x86, 0xa0));
  expect((await resave(png, 'png')).file.includes(png.subarray(33, 49))).toBe(true);
  expect((await resave(png, 'png', { srgb: true })).text).not.toContain('gAMA');
  expect((await resave(png, 'jpeg')).notices).toEqual([expect.stringContaining('gamma')]);
});

test('Exif data is found behind a JPEG marker, where some phones put it', async () => {
  const { exif } = await loadSharp()(DESCRIBED).metadata();
  const png = withChunk(PNG, 'eXIf', Buffer.of(0xff, 0xe1, 0, 0), exif);
  expect((await resave(png, 'jpeg')).text).toContain('(c) Someone');
});

test("a maker's notes stay at their offset, without their preview", async () => {
  const note = Buffer.concat([Buffer.from('Lens 50mm '), JPEG, Buffer.from('the end')]);
  const file = tiffOf({ ...card(3), sub: { ...card(1), tags: { 37500: [7, ...note] } } });
  // The sub-directory becomes the Exif directory.
  file.writeUInt16LE(34665, file.lastIndexOf(Buffer.of(74, 1, 4, 0, 1)));
  for (const format of ['tiff', 'jpeg']) {
    const { file: saved, header } = await resave(file, format);
    const exif = format === 'tiff' ? saved : header.exif.subarray(6);
    expect(['Lens', 'the end'].map((word) => exif.indexOf(word))).toEqual(
      ['Lens', 'the end'].map((word) => file.indexOf(word)),
    );
    expect(saved.includes(JPEG.subarray(-40))).toBe(false);
  }
  expect((await resave(file, 'avif')).notices).toEqual([expect.stringContaining("maker's notes")]);
});

test('a gain map and a video are reported, and no longer announced', async () => {
  const namespaces =
    'xmlns:h="http://ns.adobe.com/hdr-gain-map/1.0/" xmlns:c="http://ns.google.com/photos/1.0/camera/"';
  const file = Buffer.concat([withXmp(JPEG, packetOf(`${namespaces} h:Version="1.0" c:MotionPhoto="1"`)), JPEG]);
  const saved = await resave(file, 'jpeg');
  expect(saved.notices).toEqual([expect.stringMatching(/gain map.*video/)]);
  expect(saved.text).not.toMatch(/gain-map|MotionPhoto/);
  expect(await findLosses(file, 'jpeg', { stripMetadata: true })).toHaveLength(2);
  expect(await findLosses(saved.file, 'jpeg', {})).toEqual([]);
});

test.each([
  [98, '4:4:4'],
  [75, '4:2:0'],
  [30, '4:2:0'],
])('a JPEG of quality %i and %s keeps both', async (quality, chromaSubsampling) => {
  const bytes = await loadSharp()(PNG).jpeg({ quality, chromaSubsampling }).toBuffer();
  const tables = (jpeg) => jpeg.subarray(jpeg.indexOf('ffdb', 'hex')).subarray(0, 69);
  const { file, header } = await resave(bytes, 'jpeg');
  expect([tables(file), header.chromaSubsampling]).toEqual([tables(bytes), chromaSubsampling]);
  const qualityAfter = async (options) =>
    compressionOf({ bytes: (await resave(bytes, 'jpeg', options)).file } as any).quality;
  expect(await qualityAfter({ quality: 60 })).toBe(60);
  expect(await qualityAfter({ raster: card(3, 2) })).toBe(Math.max(92, quality));
});

describe('bad metadata', () => {
  test.each([
    ['entities', withXmp(JPEG, `<!DOCTYPE x [<!ENTITY a "b">]>${packetOf('')}`)],
    ['deep nesting', withXmp(JPEG, packetOf('', '<xmp:a>'.repeat(4000) + '</xmp:a>'.repeat(4000)))],
    ['too many attributes', withXmp(JPEG, packetOf(Array.from({ length: 3000 }, (_, i) => `xmp:a${i}=""`).join(' ')))],
    ['a text that unpacks to 40 MB', withChunk(PNG, 'zTXt', 'a\0\0', deflateSync(Buffer.alloc(40e6), { level: 1 }))],
    ['a directory outside its block', withSegment(JPEG, 0xe1, 'Exif\0\0II*\0AAAA')],
    ['a dataset that is cut', tiffOf({ ...card(3), tags: { 33723: [7, 0x1c, 2, 25, 1, 0, 65] } })],
  ])('with %s is left out with a notice', async (_, bytes) => {
    const { notices } = await encodePicture(card(3), 'png', { original: { bytes, width: 16, height: 8 } });
    expect(notices).toEqual([expect.stringMatching(/Left out: damaged or oversized/)]);
  });

  test.each([...FORMATS, 'rgb-16.psd', 'rgb.hdr', 'rgb-piz.exr', 'grey.tga', 'rgb.bmp'])(
    'in %s, cut or altered, never stops a picture from being written',
    async (source) => {
      const bytes = source.includes('.')
        ? fixture(source)
        : (await resave(DESCRIBED, source, { keepLocation: true })).file;
      const cut = fc.nat(bytes.length).map((length) => bytes.subarray(0, length));
      const altered = fc.array(fc.tuple(fc.nat(bytes.length - 1), fc.nat(255)), { minLength: 1 }).map((edits) => {
        const copy = Buffer.from(bytes);
        for (const [at, value] of edits) copy[at] = value;
        return copy;
      });
      const target = fc.constantFrom('png', 'tiff', 'jpeg', 'webp', 'exr', 'hdr');
      const property = fc.asyncProperty(fc.oneof(cut, altered, altered), target, async (damaged, format) => {
        const original = { bytes: damaged, width: 16, height: 8 };
        const saved = await open((await encodePicture(card(3), format, { original })).bytes);
        expect([saved.width, saved.height]).toEqual([16, 8]);
        expect((await carryMetadata(original, { ...original, format }, {})).metadata.exif?.gps ?? []).toEqual([]);
      });
      await fc.assert(property, { seed: SEED, numRuns: source.includes('.') ? 15 : 50 });
    },
  );
});
