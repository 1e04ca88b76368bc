import { readFileSync } from 'node:fs';
import { Random } from '#core/numeric/random';
import { createRaster, whiteOf } from '#core/image/raster';
import { buildProfile, rgbToXyzMatrix } from '#main/codecs/colour/build';
import { decodePicture } from '#main/codecs/decode';
import { loadSharp } from '#main/codecs/sharp';
import { paint } from '../../support/pictures';

export const FIXTURES = new URL('../../fixtures/codecs/', import.meta.url);
export const fixture = (name) => readFileSync(new URL(name, FIXTURES));
export const open = async (bytes) => (await decodePicture(bytes, 'picture')).raster;

export const PIXEL_FORMATS = [8, 16, 32].flatMap((depth) => [1, 2, 3, 4].map((channels) => ({ depth, channels })));

/** What the fixtures show: red rises to the right, green downwards, blue steps up, and the lower half is thin. */
export function card(channels, zoom = 1) {
  return paint(16 * zoom, 8 * zoom, (column, row) => {
    const [x, y] = [Math.floor(column / zoom), Math.floor(row / zoom)];
    const colour = channels < 3 ? [17 * x] : [17 * x, 34 * y, x < 8 ? 51 : 204];
    return channels % 2 ? colour : [...colour, y < 4 ? 255 : 153];
  });
}

/** Every value of its depth is as likely. Floats run from -1 to 3. */
export function speckle(width, height, format, seed = 1) {
  const raster = createRaster({ width, height }, format);
  const random = new Random(seed);
  raster.samples.forEach((_, i, samples) => (samples[i] = format.depth === 32 ? 4 * random.unit() - 1 : random.bits()));
  return raster;
}

/** The largest difference between two rasters of one size and number of channels, in 8-bit steps. */
export function largestError(a, b) {
  if (['width', 'height', 'channels'].some((key) => a[key] !== b[key])) throw new Error('Unlike rasters.');
  const [scaleA, scaleB] = [255 / whiteOf(a), 255 / whiteOf(b)];
  return a.samples.reduce((most, value, i) => Math.max(most, Math.abs(value * scaleA - b.samples[i] * scaleB)), 0);
}

/** Quicker than `toEqual` on large rasters, and exact for floats. */
export const fingerprint = ({ samples, profile, ...format }) => ({
  ...format,
  samples: Buffer.from(samples.buffer, samples.byteOffset, samples.byteLength).toString('hex'),
  profile: profile && Buffer.from(profile).toString('hex'),
});

export const blank = () => loadSharp()({ create: { width: 1, height: 1, channels: 3, background: 'red' } });

/** A profile that comes with sharp: `srgb` or `p3`. */
export async function sharpProfile(name) {
  return new Uint8Array((await loadSharp()(await blank().withIccProfile(name).png().toBuffer()).metadata()).icc);
}

export const WIDE = buildProfile(
  'Wide',
  rgbToXyzMatrix([0.708, 0.292, 0.17, 0.797, 0.131, 0.046, 0.3127, 0.329]),
  'srgb',
);

/** A version 2 profile from its tags' bytes. */
export function profileOf(space, tags) {
  const entries = Object.entries<Buffer>({ wtpt: xyz(0.9642, 1, 0.8249), ...tags });
  const head = Buffer.alloc(132 + 12 * entries.length);
  head.write(`\x02\x10\0\0mntr${space}XYZ `, 8, 'latin1');
  head.write('acsp', 36);
  xyz(0.9642, 1, 0.8249).copy(head, 68, 8);
  head.writeUInt32BE(entries.length, 128);
  let size = head.length;
  entries.forEach(([name, tag], i) => {
    head.write(name, 132 + 12 * i);
    head.writeUInt32BE(size, 136 + 12 * i);
    head.writeUInt32BE(tag.length, 140 + 12 * i);
    size += tag.length;
  });
  head.writeUInt32BE(size);
  return new Uint8Array(Buffer.concat([head, ...entries.map(([, tag]) => tag)]));
}

export const shorts = (...values) => Buffer.from(Uint16Array.from(values).buffer).swap16();
export const fixed = (...values) => Buffer.from(Int32Array.from(values, (value) => value * 65536).buffer).swap32();
export const tag = (type, ...parts) => Buffer.concat([Buffer.from(`${type}\0\0\0\0`), ...parts]);
export const xyz = (...values) => tag('XYZ ', fixed(...values));

export const GREY_GAMMA_2 = profileOf('GRAY', { kTRC: tag('curv', shorts(0, 1, 512, 0)) });
export const profileFor = ({ channels }) => (channels < 3 ? GREY_GAMMA_2 : WIDE);

export const srgbCurve = (light) => (light <= 0.0031308 ? 12.92 * light : 1.055 * light ** (1 / 2.4) - 0.055);
