import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { crc32 } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { crop } from '#core/image/raster';
import { InputError } from '#core/runtime/errors';
import { decodePicture } from '#main/codecs/decode';
import { encodePicture } from '#main/codecs/encode';
import { convertProfile } from '#main/codecs/profiles';
import { loadSharp } from '#main/codecs/sharp';
import { encodeStored } from '#main/codecs/stored';
import { noise, paint, pixelAt } from '../../support/pictures';
import { blank, card, fixture, largestError, open, PIXEL_FORMATS, speckle, srgbCurve, WIDE } from './support';

const sharpOf = ({ samples, width, height, channels }) => loadSharp()(samples, { raw: { width, height, channels } });
const refusal = (bytes, name) =>
  decodePicture(bytes, name).then(
    () => undefined,
    (error) => error,
  );

// The file, its channels and depth, and the error that its encoder leaves, in 8-bit steps.
test.each([
  ['rgba-interlaced.png', 4, 16, 0],
  ['greya-interlaced.png', 2, 16, 0],
  ['rgb-palette.png', 3, 8, 0],
  ['rgb.jpg', 3, 8, 3],
  ['rgb.gif', 3, 8, 0],
  ['rgba.webp', 4, 8, 0],
  ['rgba-16.tif', 4, 16, 0],
  ['rgba-premultiplied.tif', 4, 16, 0.1],
  ['greya.tif', 2, 8, 0],
  ['rgb-float.tif', 3, 32, 0],
  ['grey-float.tif', 1, 32, 0],
  ['rgb.bmp', 3, 8, 0],
  ['rgba.bmp', 4, 8, 0],
  ['rgb-565.bmp', 3, 8, 8],
  ['rgb-runs.bmp', 3, 8, 0],
  ['rgba-runs.tga', 4, 8, 0],
  ['rgb-palette.tga', 3, 8, 0],
  ['grey.tga', 1, 8, 0],
  ['rgb-runs.psd', 3, 8, 0],
  ['rgb-16.psd', 3, 16, 0],
  ['grey.psb', 1, 8, 0],
  ['rgb.hdr', 3, 32, 2],
  ['rgb-piz.exr', 3, 32, 0.2],
  ['rgba-zip.exr', 4, 32, 0.2],
  ['rgb-mipmaps.exr', 3, 32, 0.2],
  ['rgba-parts.exr', 4, 32, 0.2],
  ['rgb-layers.exr', 3, 32, 0.2],
  ['rgb-upwards.exr', 3, 32, 0.2],
  ['rgb-dwab.exr', 3, 32, 6],
  ['rgb-b44.exr', 3, 32, 20],
  ['grey-dwaa.exr', 1, 32, 3],
  ['grey-named.exr', 1, 32, 0.2],
  ['greya.exr', 2, 32, 0.2],
  ['rgba-large.heic', 4, 8, 3],
  ['rgb-large-piz.exr', 3, 32, 0.2],
  ['rgb-large-10.heic', 3, 16, 3],
])('%s shows the card, whatever it is called', async (name, channels, depth, tolerance) => {
  const { raster, format } = await decodePicture(fixture(name), 'misnamed.webp');
  expect(format).toBe(name.split('.')[1].replace('psb', 'psd'));
  expect(raster).toMatchObject({ channels, depth });
  expect(raster.samples.buffer).toBeInstanceOf(SharedArrayBuffer);
  expect(largestError(raster, card(channels, name.includes('large') ? 4 : 1))).toBeLessThan(tolerance + 1e-3);
});

test.each(PIXEL_FORMATS.slice(0, 8))(
  "libpng's filters are undone for $channels channels of $depth bits",
  async (format) => {
    // Noise, bands and ramps in turn, so that each filter is the best for some rows.
    const raster = speckle(40, 60, format);
    const row = 40 * format.channels;
    for (let i = 10 * row; i < 50 * row; i++) {
      const [left, up] = [raster.samples[i - format.channels], raster.samples[i - row]];
      raster.samples[i] = [left + 1, up + 1, (left + up) >> 1, i % 7 < 3 ? left : up][Math.floor(i / row / 10) - 1];
    }
    const space = (format.channels < 3 ? ['b-w', 'grey16'] : ['srgb', 'rgb16'])[format.depth / 8 - 1];
    const png = await sharpOf(raster).toColourspace(space).png({ adaptiveFiltering: true }).toBuffer();
    expect(largestError(await open(png), raster)).toBe(0);
  },
);

describe('orientation', () => {
  // Where the stored top left pixel belongs, by Exif orientation.
  const CORNERS = [
    [0, 0],
    [15, 0],
    [15, 7],
    [0, 7],
    [0, 0],
    [7, 0],
    [7, 15],
    [0, 15],
  ];

  test.each(['png', 'jpeg', 'tiff', 'webp', 'avif'])('is applied once for %s', async (format) => {
    const marked = paint(16, 8, (x, y) => Array(3).fill(x < 4 && y < 4 ? 255 : 0));
    for (const [i, [x, y]] of CORNERS.entries()) {
      const file = await sharpOf(marked)
        .withMetadata({ orientation: i + 1 })
        .toFormat(format)
        .toBuffer();
      const upright = await open(file);
      const again = await open((await encodePicture(upright, 'jpeg')).bytes);
      for (const raster of [upright, again]) {
        expect(raster.width).toBe(i < 4 ? 16 : 8);
        expect(pixelAt(raster, x, y)[0]).toBeGreaterThan(200);
      }
    }
  });
});

describe('colour', () => {
  test.each([8, 16])('a profile is kept and %i-bit numbers are untouched', async (depth) => {
    const raster = speckle(5, 5, { channels: 3, depth, profile: WIDE });
    const decoded = await open((await encodePicture(raster, 'tiff')).bytes);
    expect(decoded.profile).toEqual(WIDE);
    expect(decoded.samples).toEqual(raster.samples);
  });

  test('CMYK becomes sRGB, with a notice', async () => {
    const { raster, notices } = await decodePicture(fixture('inks.jpg'), 'inks.jpg');
    const [red, green, blue] = pixelAt(raster, 7, 0);
    expect(red).toBeGreaterThan(green + 50);
    expect(blue).toBeLessThan(red);
    expect(raster.profile).toBeUndefined();
    expect(notices).toEqual(['inks.jpg was converted from CMYK to 8-bit sRGB.']);
  });

  test.each([
    ['rgba-lab.tif', [160, 134, 204, 153]],
    ['rgb-lab-8.tif', [156, 135, 208]],
  ])('%s becomes the sRGB that Little CMS gives', async (name, colour) => {
    const pixel = crop(await open(fixture(name)), { x: 9, y: 4, width: 1, height: 1 });
    expect(
      largestError(
        pixel,
        paint(1, 1, () => colour),
      ),
    ).toBeLessThan(2);
  });

  test('Display P3 named by number becomes a profile', async () => {
    const file = Buffer.from((await encodePicture({ ...card(3, 4), profile: WIDE }, 'avif')).bytes);
    // In place of the profile: P3 primaries, the sRGB curve, the BT.601 matrix, full range.
    file.write('colrnclx\0\x0c\0\x0d\0\x06\x80', file.indexOf('colr'), 'latin1');
    const raster = await open(file);
    const [before, after] = [raster, await convertProfile(raster, undefined)].map((one) => pixelAt(one, 49, 9));
    expect(after[0]).toBeGreaterThan(before[0] + 10);
  });

  test('white and opacity are full in 10-bit AVIF and in 16-bit BMP', async () => {
    const white = paint(16, 16, () => [65535, 65535, 65535, 65535], 16);
    const { bytes } = await encodePicture(white, 'avif', { quality: 100 });
    expect(pixelAt(await open(bytes), 0, 0)).toEqual([65535, 65535, 65535, 65535]);
    expect(pixelAt(await open(fixture('rgb-565.bmp')), 15, 0)[0]).toBe(255);
  });

  test('a profile that makes no sense is reported and taken for sRGB', async () => {
    const file = await encodeStored({ ...card(3), profile: new Uint8Array(200) });
    const { raster, notices } = await decodePicture(file, 'odd.png');
    expect(notices).toEqual([expect.stringContaining('odd.png has a colour profile that cannot be read')]);
    expect(largestError(await convertProfile(raster, undefined), card(3))).toBe(0);
  });
});

describe('floats', () => {
  /** As another program would write them: no profile, and not by Mottle. */
  const foreignTiff = async (raster) =>
    Buffer.from(
      Buffer.from(await encodeStored(raster))
        .toString('latin1')
        .replace('Mottle', 'Others'),
      'latin1',
    );

  test.each(['rgb-piz.exr', 'rgb.hdr', 'rgb-float.tif'])('colour in %s is linear light', async (name) => {
    const shown = await convertProfile(await open(fixture(name)), undefined);
    expect(pixelAt(shown, 3, 0)[0]).toBeCloseTo(srgbCurve(0.2), 2);
  });

  test('heights and normals are data, and reach a PNG uncurved', async () => {
    const heights = paint(8, 8, (x) => Array(3).fill(x / 10), 32);
    const normals = paint(8, 8, (x) => [0.5 + Math.sin(x / 10) / 2, 0.5, 0.5 + Math.cos(x / 10) / 2], 32);
    for (const map of [heights, normals, paint(8, 8, (x) => x / 10, 32)]) {
      const { bytes } = await encodePicture(await open(await foreignTiff(map)), 'png');
      expect(largestError(await open(bytes), map)).toBeLessThan(0.01);
    }
  });

  test('infinite and undefined values are replaced, with a notice', async () => {
    const file = await foreignTiff(paint(5, 1, (x) => [NaN, Infinity, -Infinity, 7, -2][x], 32));
    const { raster, notices } = await decodePicture(file, 'a.tif');
    expect([...raster.samples]).toEqual([0, 7, -2, 7, -2]);
    expect(notices).toHaveLength(1);
  });

  test("an EXR's data lies in its place in the frame", async () => {
    const raster = await open(fixture('cropped.exr'));
    const whole = card(3);
    const expected = paint(16, 8, (x, y) => (x >= 4 && x < 12 && y >= 2 && y < 6 ? pixelAt(whole, x, y) : [0, 0, 0]));
    expect(largestError(raster, expected)).toBeLessThan(0.2);
  });
});

describe('SVG', () => {
  const svg = (content, prologue = '') =>
    `${prologue}<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"
      xmlns:xi="http://www.w3.org/2001/XInclude" width="4" height="4">${content}</svg>`;
  const SQUARE = '<rect id="square" width="4" height="4" fill="red"/>';
  const image = (address) => `<image width="4" height="4" xlink:href="${address}"/>`;

  test('opens after a comment, with a byte order mark, and as UTF-16', async () => {
    const text = (encoding) =>
      `\ufeff${svg(`<defs>${SQUARE}</defs><use xlink:href="#square"/>`, `<?xml version="1.0" encoding="${encoding}"?>\r\n<!-- <b>${' '.repeat(2000)}-->`)}`;
    const wide = () => Buffer.from(text('UTF-16'), 'utf16le');
    for (const file of [Buffer.from(text('UTF-8')), wide(), wide().swap16()]) {
      expect(pixelAt(await open(file), 1, 1)).toEqual([255, 0, 0, 255]);
    }
  });

  test('draws an embedded picture, and loads nothing from the disk or the network', async () => {
    const red = await blank().png().toBuffer();
    const embedded = await open(Buffer.from(svg(image(`data:image/png;base64,${red.toString('base64')}`))));
    expect(pixelAt(embedded, 2, 2)[0]).toBe(255);

    const folder = mkdtempSync(join(tmpdir(), 'mottle-'));
    let requests = 0;
    const server = createServer((_, response) => response.end(red, () => requests++));
    onTestFinished(() => {
      server.close();
      rmSync(folder, { recursive: true });
    });
    await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
    const [picture, drawing] = [join(folder, 'red.png'), join(folder, 'red.svg')];
    writeFileSync(picture, red);
    writeFileSync(drawing, svg(SQUARE));
    const [styles, paints] = [join(folder, 'red.css'), join(folder, 'paints.svg')];
    writeFileSync(styles, 'rect { fill: red }');
    writeFileSync(paints, svg('<linearGradient id="red"><stop stop-color="red"/></linearGradient>'));
    const links = [picture, pathToFileURL(picture), `http://127.0.0.1:${(server.address() as any).port}/red.png`];
    for (const link of links) {
      const { raster, notices } = await decodePicture(Buffer.from(svg(image(link))), 'a.svg');
      expect(Math.max(...raster.samples)).toBe(0);
      expect(notices).toEqual([expect.stringContaining('links to other files')]);
    }
    const nested = Buffer.from(svg(image(picture))).toString('base64');
    for (const text of [
      svg(image(`data:image/svg+xml;base64,${nested}`)),
      svg(image(`#/${'../'.repeat(20)}${picture}`)),
      svg(image('&link;'), `<!DOCTYPE svg [<!ENTITY link "${picture}">]>`),
      svg('&all;', `<!DOCTYPE svg [<!ENTITY all '${image(picture).replace('href', '&#104;ref')}'>]>`),
      svg(`<filter id="f"><feImage href = '${picture}'/></filter><rect width="4" height="4" filter="url(#f)"/>`),
      svg(`<use xlink:href="${pathToFileURL(drawing)}#square"/>`),
      ...[styles, pathToFileURL(styles)].flatMap((sheet) => [
        svg(`<style>@import url("${sheet}");</style><rect width="4" height="4" fill="none"/>`),
        svg(`<style>@import "${sheet}";</style><rect width="4" height="4" fill="none"/>`),
      ]),
      ...[paints, pathToFileURL(paints)].map((file) => svg(`<rect width="4" height="4" fill="url(${file}#red)"/>`)),
      svg(`<xi:include href="${pathToFileURL(drawing)}"/>`),
      svg('&other;', `<!DOCTYPE svg [<!ENTITY other SYSTEM "${pathToFileURL(drawing)}">]>`),
    ]) {
      const outcome = await open(Buffer.from(text)).catch((error) => error);
      if (!(outcome instanceof InputError)) expect(pixelAt(outcome, 2, 2)[0], text).toBe(0);
    }
    expect(requests).toBe(0);
  });
});

describe('refusals name the file, the cause and the remedy', () => {
  test('a JPEG cut in half', async () => {
    const { bytes } = await encodePicture(noise(64, 64), 'jpeg');
    expect((await refusal(bytes.subarray(0, bytes.length / 2), 'wall.jpg')).message).toBe(
      'wall.jpg is a damaged or incomplete JPEG file: it ends too early. Copy, download or export it again.',
    );
  });

  test.each([
    ['', /^a.png is empty\. Copy/],
    ['Dear diary,\n', /^a.png is text, not a picture\. Choose .*PNG/],
    ['BM is how this letter starts', /^a.png is text/],
    ['<!doctype html><html><svg></svg></html>', /^a.png is text/],
    ['\0\0\0\0', /^a.png is not a picture/],
    ['%PDF-1.7', /^a.png is a PDF.*Export it as PNG/],
    ['<svg xmlns="http://www.w3.org/2000/svg" width="30000" height="30000"/>', /30000x30000, over the limit/],
    ['#?RADIANCE\n\n-Y 50000 +X 50000\n', /50000x50000, over the limit/],
  ])('%j', async (content, message) => {
    const error = await refusal(Buffer.from(content), 'a.png');
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });

  test.each(['signed.tif', 'twelve.tif', 'dwaa-tiles.exr'])('%s, a kind that cannot be read', async (name) => {
    expect((await refusal(fixture(name), name)).message).toMatch(/which Mottle cannot read\. Export it as/);
  });

  test.each([
    [
      'rgb-palette.png',
      (file) => file.fill(Buffer.of(0, 0, 234, 96), 16, 24).writeUInt32BE(crc32(file.subarray(12, 29)), 29),
    ],
    ['rgb.bmp', (file) => file.fill(Buffer.of(96, 234, 0, 0), 18, 26)],
    ['grey.tga', (file) => file.fill(Buffer.of(96, 234), 12, 16)],
    ['rgb-16.psd', (file) => file.fill(Buffer.of(0, 0, 234, 96), 14, 22)],
    ['rgb.jpg', (file, at = file.indexOf('\xff\xc0', 0, 'latin1') + 5) => file.fill(Buffer.of(234, 96), at, at + 4)],
    ['rgb-piz.exr', (file, at = file.indexOf('dataWindow') + 29) => file.fill(Buffer.of(95, 234, 0, 0), at, at + 8)],
  ])('%s with a header that claims too many pixels', async (name, enlarge) => {
    const file = fixture(name);
    enlarge(file);
    expect((await refusal(file, name)).message).toContain(`${name} is 60000x60000, over the limit`);
  });
});

test('a JPEG with stray bytes opens, with a notice', async () => {
  const file = fixture('rgb.jpg');
  const at = file.indexOf('\xff\xda', 0, 'latin1');
  const flawed = Buffer.concat([file.subarray(0, at), Buffer.of(1, 2, 3), file.subarray(at)]);
  const { raster, notices } = await decodePicture(flawed, 'a.jpg');
  expect(largestError(raster, card(3))).toBeLessThan(4);
  expect(notices).toEqual([expect.stringContaining('has flaws')]);
});
