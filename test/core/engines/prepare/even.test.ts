import { hashUnit } from '#core/numeric/random';
import { evenLight } from '#core/operations/even/light';
import { expect, test } from 'vitest';
import { runOperation, scatteredWork } from '../../../support/operations';
import { countDifferences, noise, paint, pixelAt } from '../../../support/pictures';

const SIDE = 192;
const even = async (picture, settings = {}, options = {}) =>
  (await runOperation(evenLight, { picture }, settings, options)).picture;
const toSrgb = (light) => (light < 0.0031308 ? 12.92 * light : 1.055 * light ** (1 / 2.4) - 0.055);
const grain = (x, y) => 0.15 + 0.1 * hashUnit(1, x, y);

/** A photo of a surface under `light(u, v)`, which gives one strength or one for each colour. */
function photo(light, surface = grain, depth: 8 | 16 = 8) {
  const shade = (x, y) => [light(x / SIDE, y / SIDE)].flat().map((strength) => toSrgb(strength * surface(x, y)));
  return paint(SIDE, SIDE, (x, y) => shade(x, y).map((value) => Math.round(value * (2 ** depth - 1))), depth);
}

function meanOf(raster, left, top, width, height, channel = 0) {
  let sum = 0;
  for (let y = top; y < top + height; y++)
    for (let x = left; x < left + width; x++) sum += pixelAt(raster, x, y)[channel];
  return sum / (width * height);
}

/** From the darkest to the lightest of 8x8 blocks, corners included. */
function unevenness(raster, channel = 0) {
  const means = Array.from({ length: 64 }, (_, i) => meanOf(raster, 24 * (i % 8), 24 * (i >> 3), 24, 24, channel));
  return Math.max(...means) - Math.min(...means);
}

const slope = (u, v) => 0.4 + 1.2 * u + 0.4 * v;

test.each([
  ['a slope', slope],
  ['a vignette', (u, v) => 1.5 / (1 + 2 * ((u - 0.5) ** 2 + (v - 0.5) ** 2)) ** 2],
  ['a lamp off centre', (u, v) => 0.6 + 1.5 * Math.exp(-6 * ((u - 0.25) ** 2 + (v - 0.3) ** 2))],
])('%s goes, up to the borders, and the grain stays', async (_, light) => {
  const before = photo(light);
  const after = await even(before);
  expect(unevenness(after)).toBeLessThan(unevenness(before) / 10);
  const flat = photo(() => 1);
  const scale = meanOf(after, 0, 0, SIDE, SIDE) / meanOf(flat, 0, 0, SIDE, SIDE);
  const misses = Array.from(after.samples, (value, i) => Math.abs(value - scale * flat.samples[i]));
  expect(misses.reduce((a, b) => a + b) / misses.length).toBeLessThan(1.5);
});

test('a changing tint goes unless it is to be kept, and Neutralise leaves grey', async () => {
  const tinted = photo((u) => [1.6 - 0.8 * u, 1, 0.5 + 0.5 * u]);
  expect(unevenness(await even(tinted), 2)).toBeLessThan(3);
  expect(unevenness(await even(tinted, { colour: 0 }), 2)).toBeGreaterThan(25);
  const grey = await even(tinted, { neutral: 1 });
  expect(Math.abs(meanOf(grey, 0, 0, SIDE, SIDE, 0) - meanOf(grey, 0, 0, SIDE, SIDE, 2))).toBeLessThan(1);
});

test('a deep shadow on one side neither darkens the picture nor bleaches the far side', async () => {
  const before = photo((u, v) => (v < 0.7 ? 2 : 0.15));
  const [after, mean] = [await even(before), meanOf(before, 0, 0, SIDE, SIDE)];
  expect(Math.abs(meanOf(after, 0, 0, SIDE, SIDE) - mean)).toBeLessThan(1);
  expect(Math.abs(meanOf(after, 0, 0, SIDE, 8) - mean)).toBeLessThan(10);
});

test('a dark thing stays dark, and gets no halo', async () => {
  const surface = (x, y) => grain(x, y) * (Math.hypot(x - 96, y - 96) < 20 ? 0.1 : 1);
  const after = await even(photo(slope, surface));
  expect(meanOf(after, 90, 90, 12, 12)).toBeLessThan(45);
  expect(Math.abs(meanOf(after, 118, 81, 10, 30) - meanOf(after, 0, 0, SIDE, 30))).toBeLessThan(2);
});

test.each([0.1, 0.3, 0.6])('a tiling picture still tiles, with its blotch at %f', async (phase) => {
  const wave = (u) => Math.sin(2 * Math.PI * (u + phase));
  const light = (u, v) => 1 + 0.4 * wave(u) + 0.2 * wave(2 * v) * wave(u);
  const before = photo(light, grain, 16);
  const after = await even(before);
  expect(unevenness(after)).toBeLessThan(unevenness(before) / 3);
  const gain = (x, y) => pixelAt(after, x, y)[0] / pixelAt(before, x, y)[0];
  for (let i = 0; i < SIDE; i++) {
    expect(Math.abs(gain(0, i) - gain(SIDE - 1, i))).toBeLessThan(0.015);
    expect(Math.abs(gain(i, 0) - gain(i, SIDE - 1))).toBeLessThan(0.015);
  }
});

test('alpha is kept, and what it hides has no say', async () => {
  const lit = photo(slope);
  const hiding = (hidden) => paint(SIDE, SIDE, (x, y) => (x < 50 ? [hidden, 0] : [pixelAt(lit, x, y)[0], 60 + y]));
  const [a, b] = [await even(hiding(0)), await even(hiding(255))];
  expect(countDifferences(a, b, (x) => x >= 50)).toBe(0);
  expect(a.samples.filter((_, i) => i % 2)).toEqual(hiding(0).samples.filter((_, i) => i % 2));
});

test('data maps are left alone, and 16 bits stay 16 bits', async () => {
  const height = photo(slope, grain, 16);
  const after = await even({ ...height, maps: { height } });
  expect(countDifferences(after.maps.height, height)).toBe(0);
  expect(new Set(after.samples).size).toBeGreaterThan(2000);
  const alone = await runOperation(evenLight, { picture: { ...noise(8, 8), role: 'normal' } });
  expect(countDifferences(alone.picture, noise(8, 8))).toBe(0);
  expect(alone.notices[0]).toContain('unchanged');
});

test.each([
  ['flat', paint(40, 30, () => [250, 128, 3])],
  ['black', paint(40, 30, () => 0)],
  ['clear', paint(40, 30, () => [9, 0])],
  ['1x1', noise(1, 1)],
  ['thin', paint(900, 1, () => 77)],
])('a %s picture is unchanged', async (_, picture) => {
  expect(countDifferences(await even(picture), picture)).toBe(0);
});

test('strength 0 and threads change nothing', async () => {
  const source = noise(30, 600);
  expect(countDifferences(await even(source, { strength: 0 }), source)).toBe(0);
  expect(countDifferences(await even(source), await even(source, {}, { work: scatteredWork }))).toBe(0);
});
