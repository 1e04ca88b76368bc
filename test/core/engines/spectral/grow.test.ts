import { hashUnit } from '#core/numeric/random';
import { crop } from '#core/image/raster';
import { growSpectral } from '#core/operations/grow/spectral';
import { describe, expect, test } from 'vitest';
import { runOperation, scatteredWork } from '../../../support/operations';
import { countDifferences, noise, paint, pixelAt } from '../../../support/pictures';
import { correlation, mean } from '../../../support/statistics';
import { bands, powerWhere, spectrum, streaks, worstDecibels } from './spectra';

async function grow(samples, [width, height], settings = {}, options = {}) {
  const parameters = { size: { width, height }, ...settings };
  return (await runOperation(growSpectral, { samples: [samples].flat() }, parameters, options)).picture;
}

const [slanted, level, upright] = [streaks(1, 1, 1), streaks(2, 1, 0), streaks(3, 0, 1)];
const grey = (field, side = 192) => paint(side, side, (x, y) => 128 + 25 * field(x, y));
const cloth = (x, y) => [140 + 22 * slanted(x, y), 110 + 15 * slanted(x, y) + 9 * level(x, y), 90 - 12 * level(x, y)];
const CLOTH = paint(192, 192, cloth);
const channel = ({ samples, channels }, c) => Float64Array.from(samples.filter((_, i) => i % channels === c));

describe('the spectrum', () => {
  test.each([true, false])("is the sample's in every band and channel, matching tones: %s", async (matchTones) => {
    const result = await grow(CLOTH, [300, 333], { matchTones });
    for (const c of [0, 1, 2]) {
      expect(worstDecibels(bands(spectrum(result, c)), bands(spectrum(CLOTH, c)))).toBeLessThan(1.5);
      const between = (picture) => correlation(channel(picture, c), channel(picture, (c + 1) % 3));
      expect(Math.abs(between(result) - between(CLOTH))).toBeLessThan(0.05);
    }
    expect(worstDecibels(bands(spectrum(result, 0)), bands(spectrum(CLOTH, 2)))).toBeGreaterThan(6);
  });

  test('of several samples is the mean of theirs, whatever their sizes', async () => {
    const samples = [grey(level, 256), grey(upright, 160)];
    const [a, b] = samples.map((sample) => bands(spectrum(sample)));
    const expected = a.map((power, i) => (power + b[i]) / 2);
    expect(worstDecibels(bands(spectrum(await grow(samples, [320, 320]))), expected)).toBeLessThan(1.5);
  });

  test('of a sample larger than the result comes from all over it', async () => {
    const halves = paint(768, 256, (x, y) => 128 + 25 * (x < 384 ? level : upright)(x, y));
    expect(worstDecibels(bands(spectrum(await grow(halves, [192, 256]))), bands(spectrum(halves)))).toBeLessThan(2);
  });

  test("has no cross from the sample's border", async () => {
    const sloping = paint(128, 128, (x, y) => 40 + 0.7 * (x + y) + 4 * hashUnit(1, x, y));
    const power = spectrum(await grow(sloping, [384, 384], { matchTones: false }));
    const onAxes = powerWhere(power, (u, v) => u * v === 0 && Math.hypot(u, v) > 0.1);
    expect(onAxes / powerWhere(power, (u, v) => u * v !== 0 && Math.hypot(u, v) > 0.1)).toBeLessThan(1.3);
  });

  test('keeps stripes in a tile that their period does not divide', async () => {
    const stripes = paint(400, 64, (x, y) => 128 + 60 * Math.sin((Math.PI * x) / 4) + 20 * hashUnit(1, x, y));
    const power = spectrum(await grow(stripes, [100, 64], { tile: 'both' }));
    const inPeak = powerWhere(power, (u, v) => Math.hypot(Math.abs(u) - 1 / 8, v) < 0.02);
    expect(inPeak / powerWhere(power, (u) => Math.abs(u) > 0.25)).toBeGreaterThan(1000);
  });
});

describe('matching tones', () => {
  test('gives a skewed histogram that the filter alone does not', async () => {
    const sample = paint(128, 128, (x, y) => Math.min(255, 40 * Math.exp(0.6 * slanted(x, y))));
    const wanted = channel(sample, 0).sort();
    const miss = async (matchTones) => {
      const tones = channel(await grow(sample, [128, 128], { matchTones }), 0).sort();
      return mean(tones.map((tone, i) => Math.abs(tone - wanted[i])));
    };
    expect(await miss(true)).toBeLessThan(0.05);
    expect(await miss(false)).toBeGreaterThan(4);
  });

  test('makes no colour that the sample lacks', async () => {
    const palette = ['0,90,140', '0,160,190', '250,240,245'];
    const pick = (value) => palette[value > 1.8 ? 2 : Number(value > 0)].split(',').map(Number);
    const result = await grow(
      paint(96, 96, (x, y) => pick(slanted(x, y))),
      [150, 150],
    );
    const colours = new Set(Array.from({ length: 150 * 150 }, (_, i) => pixelAt(result, i, 0).join()));
    expect(colours).toEqual(new Set(palette));
  });
});

test.each([
  ['both', true, true],
  ['horizontal', true, false],
  ['vertical', false, true],
  ['none', false, false],
])('tile %s joins the edges that it should', async (tile, across, down) => {
  const result = await grow(
    grey((x, y) => 0.7 * (level(x, y) + upright(x, y)), 48),
    [401, 397],
    { tile },
  );
  const line = (length, place) => Array.from({ length }, (_, i) => pixelAt(result, ...place(i))[0]);
  const joins = (length, first, last) => correlation(line(length, first), line(length, last)) > 0.25;
  expect(joins(397, (y) => [0, y], (y) => [400, y])).toBe(across); // prettier-ignore
  expect(joins(401, (x) => [x, 0], (x) => [x, 396])).toBe(down); // prettier-ignore
});

describe('a material', () => {
  test('keeps a height map equal to red, and drops a map that a sample lacks', async () => {
    const height = paint(192, 192, (x, y) => 257 * pixelAt(CLOTH, x, y)[0], 16);
    const { maps, ...colour } = await grow(
      [
        { ...CLOTH, maps: { height, ao: height } },
        { ...CLOTH, maps: { height } },
      ],
      [90, 70],
    );
    expect(Object.keys(maps)).toEqual(['height']);
    expect(channel(maps.height, 0)).toEqual(channel(colour, 0).map((red) => 257 * red));
  });

  test('keeps normals of unit length that follow the height', async () => {
    const normalAt = (x, y) => {
      const lean = [slanted(x - 1, y) - slanted(x + 1, y), slanted(x, y + 1) - slanted(x, y - 1), 5];
      return lean.map((part) => 128 + (127.5 * part) / Math.hypot(...lean));
    };
    const height = paint(192, 192, (x, y) => 1500 + 150 * slanted(x, y), 16);
    const { maps } = await grow({ ...CLOTH, maps: { height, normal: paint(192, 192, normalAt) } }, [128, 128]);
    const [x, y, z] = [0, 1, 2].map((c) => channel(maps.normal, c).map((value) => value / 127.5 - 1));
    expect(Math.max(...x.map((_, i) => Math.abs(Math.hypot(x[i], y[i], z[i]) - 1)))).toBeLessThan(0.01);
    const heights = channel(maps.height, 0);
    const fall = (step) => heights.map((_, i) => heights[i - step] - heights[i + step] || 0);
    expect(correlation(x, fall(1))).toBeGreaterThan(0.95);
    expect(correlation(y, fall(-128))).toBeGreaterThan(0.95);
    expect(maps.height).toMatchObject({ channels: 1, depth: 16 });
    expect(new Set(heights).size).toBeGreaterThan(256);
  });
});

test('a cut-out gives an opaque result, with none of the colour that transparency hides', async () => {
  const disc = (hidden) => paint(200, 90, (x, y) => (Math.hypot(x - 30, y - 50) < 20 ? [...cloth(x, y), 255] : hidden));
  const result = await grow(disc([255, 0, 255, 0]), [64, 64]);
  expect(new Set(channel(result, 3))).toEqual(new Set([255]));
  expect(countDifferences(result, await grow(disc([0, 0, 0, 0]), [64, 64]))).toBe(0);
  await expect(grow([CLOTH, paint(4, 4, () => [9, 0])], [8, 8])).rejects.toThrow('Sample 2 is fully transparent');
});

test('samples of different formats give the widest, and floats keep their highlights', async () => {
  const bright = paint(40, 40, (x, y) => [x + y === 9 ? NaN : 5 * Math.exp(slanted(x, y) / 3), 1], 32);
  const result = await grow([bright, noise(30, 50)], [50, 50]);
  expect(result).toMatchObject({ channels: 4, depth: 32 });
  expect(mean(channel(result, 1))).toBeCloseTo((5.3 + 0.5) / 2, 0);
  expect(new Set(channel(result, 3))).toEqual(new Set([1]));
});

test.each([true, false])('flat, tiny and thin samples give a result, matching tones: %s', async (matchTones) => {
  const flat = (width, height) => paint(width, height, () => [200, 31, 7]);
  for (const sample of [flat(1, 1), flat(300, 20)]) {
    expect(countDifferences(await grow(sample, [33, 20], { matchTones }), flat(33, 20))).toBe(0);
  }
  for (const sample of [noise(3000, 1), noise(1, 200), noise(2, 2)]) {
    const red = channel(await grow(sample, [70, 70], { matchTones, tile: 'both' }), 0);
    expect(Math.abs(mean(red) - mean(channel(sample, 0)))).toBeLessThan(8);
    expect(new Set(red).size).toBeGreaterThan(3);
  }
  const [single] = pixelAt(await grow(CLOTH, [1, 1], { matchTones }), 0, 0);
  expect(Math.abs(single - 140)).toBeLessThan(10);
});

test('the region and the seed decide the result, and threads do not', async () => {
  const region = { x: 20, y: 30, width: 40, height: 50 };
  const result = await grow(CLOTH, [600, 300], { region });
  expect(countDifferences(result, await grow(crop(CLOTH, region), [600, 300], {}, { work: scatteredWork }))).toBe(0);
  const other = await grow(CLOTH, [600, 300], { region }, { seed: 2 });
  expect(Math.abs(correlation(channel(result, 0), channel(other, 0)))).toBeLessThan(0.05);
});
