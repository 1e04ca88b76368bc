import { growUniversal } from '#core/operations/grow/universal';
import { mixUniversal } from '#core/operations/mix/universal';
import { Cancelled } from '#core/runtime/errors';
import { quietWork } from '#core/runtime/work';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { runOperation, scatteredWork } from '../../../support/operations';
import { countDifferences, noise, paint, pixelAt } from '../../../support/pictures';
import { BASIC } from './strings';

const size = (width, height) => ({ width, height });
const grow = (sample, parameters = {}, options = {}) =>
  runOperation(growUniversal, { samples: [sample] }, parameters, options);
const mix = (textures, parameters = {}, options = {}) => runOperation(mixUniversal, { textures }, parameters, options);
const channelOf = ({ samples, channels }, channel) => samples.filter((_, i) => i % channels === channel);

/** Noise over broad waves, so that patches differ in tone as well as in detail. */
function cloudy(side, seed = 1) {
  const grain = noise(side, side, seed);
  return paint(side, side, (x, y) => pixelAt(grain, x, y).map((v) => 110 + v / 8 + 50 * Math.sin(x / 9 + y / 13)));
}

test('whatever the settings and sizes, every pixel is filled from within a texture, in exact shares', async () => {
  const side = fc.oneof(fc.constant(1), fc.integer({ min: 2, max: 48 }));
  const texture = fc.record({
    width: side,
    height: side,
    channels: fc.integer({ min: 1, max: 4 }),
    depth: fc.constantFrom(8, 16, 32),
    flat: fc.boolean(),
    ratio: fc.nat(9),
  });
  const settings = fc.record({
    size: fc.record({ width: side, height: side }),
    freedom: fc.constantFrom(0, 0.3, 1),
    layout: fc.constantFrom('pieces', 'directions', 'scan'),
    scan: fc.constantFrom('hilbert', 'peano', 'sierpinski', 'raster', 'boustrophedon'),
    quantizer: fc.constantFrom('adaptive', 'falling', 'fixed', 'levels', 'none'),
    tolerance: fc.constantFrom(0, 10, 255),
    vectorSize: fc.constantFrom(undefined, 1, 6, 5000),
    phraseLength: fc.constantFrom(undefined, 1, 100_000),
    predictor: fc.boolean(),
    context: fc.boolean(),
    align: fc.boolean(),
    smooth: fc.constantFrom(false, false, false, true),
    tile: fc.constantFrom('none', 'both'),
  });
  const holds = async (specs, parameters) => {
    const textures = specs.map(({ width, height, channels, depth, flat }, i) => {
      const grain = noise(width, height, i, channels);
      return paint(
        width,
        height,
        (x, y) => pixelAt(grain, flat ? 0 : x, flat ? 0 : y).map((v) => (depth === 32 ? v / 255 : v)),
        depth,
      );
    });
    const ratios = specs.map(({ ratio }, i) => (i === 0 ? ratio + 1 : ratio));
    const { drawing, figures, picture } = await mix(textures, { ...parameters, ratios });
    const { input, position } = drawing.map;
    expect(input.every((k, i) => k > 0 && position[i] < specs[k - 1].width * specs[k - 1].height)).toBe(true);
    const total = ratios.reduce((a, b) => a + b);
    figures.shares.forEach((share, i) => {
      expect(Math.abs(share / 100 - ratios[i] / total) * input.length).toBeLessThanOrEqual(ratios[i] ? 1.001 : 0);
    });
    expect(figures.entropy >= 0 && figures.entropy < Infinity).toBe(true);
    expect(picture.samples.every(Number.isFinite)).toBe(true);
  };
  await fc.assert(fc.asyncProperty(fc.array(texture, { minLength: 2, maxLength: 8 }), settings, holds), {
    seed: 1,
    numRuns: 150,
  });
}, 30_000);

describe('layouts', () => {
  const stripes = paint(64, 64, (_, y) => (y % 2) * 255);
  async function brokenShare(layout) {
    const { picture } = await grow(stripes, { layout, align: false, smooth: false, phraseLength: 200, vectorSize: 27 });
    const shifted = paint(64, 64, (x, y) => pixelAt(picture, Math.min(63, x + 1), y));
    return countDifferences(picture, shifted) / 64 ** 2;
  }

  test.each(['pieces', 'directions'])('%s keeps horizontal lines horizontal', async (layout) => {
    expect(await brokenShare(layout)).toBeLessThan(0.15);
  });

  test('lining up lets courses of bricks run through', async () => {
    const courses = paint(128, 128, (_, y) => 40 * (y % 5));
    const straying = async (align) => {
      const { picture } = await grow(courses, { align, smooth: false, size: size(160, 160) });
      return (
        countDifferences(
          picture,
          paint(160, 160, (_, y) => pixelAt(picture, 80, y)),
        ) /
        160 ** 2
      );
    };
    expect(await straying(false)).toBeGreaterThan(0.5);
    expect(await straying(true)).toBeLessThan(0.1);
  });

  test('the plain scan turns them, as in figure 20', async () => {
    expect(await brokenShare('scan')).toBeGreaterThan(0.35);
  });

  test.each(['pieces', 'directions', 'scan'])('%s grows far past the sample, in exact shares', async (layout) => {
    const settings = { layout, smooth: false, ratios: [70, 30], size: size(601, 403) };
    const { figures, drawing } = await mix([noise(40, 30), noise(64, 64, 2)], settings);
    expect(figures.shares[0]).toBeCloseTo(70, 2);
    expect(drawing.map.input.includes(0)).toBe(false);
  });
});

test('freedom shortens the phrases and raises the entropy', async () => {
  const results: any[] = [];
  for (const freedom of [0, 0.5, 1]) results.push((await grow(cloudy(128), { freedom, smooth: false })).figures);
  for (const i of [1, 2]) {
    expect(results[i].phraseLength).toBeLessThan(results[i - 1].phraseLength / 3);
    expect(results[i].entropy).toBeGreaterThan(results[i - 1].entropy * 3);
  }
});

test.each([
  { scan: 'peano' },
  { vectorSize: 4 },
  { quantizer: 'levels' },
  { quantizer: 'fixed' },
  { quantizer: 'falling' },
  { quantizer: 'adaptive' },
  { predictor: true },
  { context: true },
  { layout: 'directions' },
  { layout: 'pieces' },
  { smooth: true },
])('%o works alone, in a mixture too', async (refinement) => {
  const textures = [cloudy(48), cloudy(48, 2)];
  const [basic, refined] = [await mix(textures, BASIC), await mix(textures, { ...BASIC, ...refinement })];
  expect(countDifferences(basic.picture, refined.picture)).toBeGreaterThan(500);
  expect(refined.figures.shares).toEqual([50, 50]);
});

test('a result that tiles is no rougher round its border than inside', async () => {
  const { picture } = await grow(cloudy(128), { tile: 'both', size: size(200, 150) });
  const roughness = (a, b) => {
    let sum = 0;
    for (let y = 0; y < 150; y++) sum += Math.abs(pixelAt(picture, a, y)[0] - pixelAt(picture, b, y)[0]);
    return sum;
  };
  const inside = Array.from({ length: 199 }, (_, x) => roughness(x, x + 1)).reduce((a, b) => a + b) / 199;
  expect(roughness(199, 0) / inside).toBeLessThan(1.2);
});

describe('alpha', () => {
  test('an opaque sample stays opaque', async () => {
    const sample = paint(16, 16, (x, y) => [16 * x, 16 * y, 0, 255]);
    const { picture } = await grow(sample, { size: size(70, 50) });
    expect(new Set(channelOf(picture, 3))).toEqual(new Set([255]));
  });

  test('colour hidden under transparency has no effect on what is visible', async () => {
    const ground = cloudy(96);
    const visible = async (hidden) => {
      const disc = paint(96, 96, (x, y) =>
        Math.hypot(x - 48, y - 48) < 36 ? [...pixelAt(ground, x, y), 255] : hidden,
      );
      const { picture } = await mix([disc, ground], { freedom: 0, size: size(128, 128) });
      return picture.samples.map((value, i) => (picture.samples[i | 3] ? value : 0));
    };
    const overMagenta = await visible([255, 0, 255, 0]);
    expect(overMagenta).toEqual(await visible([0, 255, 0, 0]));
    expect(new Set(overMagenta.filter((_, i) => i % 4 === 3))).toEqual(new Set([0, 255]));
  });
});

test('a 16-bit height map keeps its depth, its levels and its range', async () => {
  const { picture } = await grow(paint(64, 64, (x, y) => 1000 + 16 * x + (y >> 2), 16));
  expect(picture).toMatchObject({ depth: 16, channels: 1 });
  expect(new Set(picture.samples).size).toBeGreaterThan(256);
  expect(picture.samples.every((value) => value >= 1000 && value <= 2023)).toBe(true);
});

test('a flat sample gives a flat result', async () => {
  for (const [width, height] of [
    [1, 1],
    [200, 1],
    [40, 40],
  ]) {
    const { picture } = await grow(
      paint(width, height, () => 77),
      { size: size(150, 120) },
    );
    expect(new Set(picture.samples)).toEqual(new Set([77]));
  }
});

test('the seed alone decides the pixels: not the threads, nor what is memoized', async () => {
  const textures = [cloudy(150), cloudy(120, 2)];
  const { picture } = await mix(textures);
  const kept = new Map();
  const memoize = async (key, make) => kept.get(key) ?? kept.set(key, await make()).get(key);
  const keyed = textures.map((texture, i) => ({ ...texture, key: `texture ${i}` }));
  await mix(keyed, { ratios: [1, 3] }, { work: { ...quietWork, memoize } });
  expect([...kept.keys()].some((key) => key.includes('texture 1'))).toBe(true);
  expect(countDifferences(picture, (await mix(keyed, {}, { work: { ...scatteredWork, memoize } })).picture)).toBe(0);
  expect(countDifferences(picture, (await mix(textures, {}, { work: scatteredWork })).picture)).toBe(0);
  expect(countDifferences(picture, (await mix(textures, {}, { seed: 2 })).picture)).toBeGreaterThan(10_000);
});

describe('a material', () => {
  const colour = cloudy(128);

  test('keeps a height map equal to its red channel', async () => {
    const height = paint(128, 128, (x, y) => pixelAt(colour, x, y)[0]);
    const { picture } = await grow({ ...colour, maps: { height } }, { size: size(230, 140), tile: 'both' });
    expect(picture.maps!.height.samples).toEqual(channelOf(picture, 0));
  });

  test('is told when its normal map cannot follow', async () => {
    const sample = { ...colour, maps: { normal: colour } };
    expect((await grow(sample, { smooth: false })).notices).toEqual([]);
    expect((await grow(sample, { smooth: false, layout: 'scan' })).notices).toEqual([expect.stringMatching(/normal/)]);
  });
});

describe('shares', () => {
  const grain = noise(128, 128, 1, 1);
  const textures = [
    paint(128, 128, () => [160, 0, 0]),
    paint(128, 128, (x, y) => [0, 80 + pixelAt(grain, x, y)[0] / 2, 0]),
  ];

  test.each([50, 80])('a smooth texture shows at %i per cent beside a noisy one, in each half too', async (share) => {
    const { picture } = await mix(textures, { ratios: [share, 100 - share], size: size(300, 200) });
    const green = channelOf(picture, 1);
    const isSmooth = channelOf(picture, 0).map((red, i) => Number(red > green[i]));
    const percent = (flags) => (100 * flags.reduce((a, b) => a + b)) / flags.length;
    expect(Math.abs(percent(isSmooth) - share)).toBeLessThan(1);
    expect(Math.abs(percent(isSmooth.filter((_, i) => i % 300 < 150)) - share)).toBeLessThan(10);
  });

  test('100/0 has no trace of the second', async () => {
    const { picture } = await mix(textures, { ratios: [100, 0] });
    expect(countDifferences(picture, textures[0])).toBe(0);
  });

  test('0/0 gets a message', () => expect(mix(textures, { ratios: [0, 0] })).rejects.toThrow(/nothing to mix/));
});

test('several samples are used by their area, the first only within its region', async () => {
  const samples = [paint(40, 20, (x) => (x < 10 ? 1 : 2)), paint(30, 20, () => 3)];
  const region = { x: 0, y: 0, width: 10, height: 20 };
  const { picture } = await runOperation(growUniversal, { samples }, { region, smooth: false });
  expect([1, 2, 3].map((level) => picture.samples.filter((value) => value === level).length)).toEqual([200, 0, 600]);
});

test('it can be cancelled', async () => {
  const checkpoint = () => {
    throw new Cancelled();
  };
  await expect(grow(noise(32, 32), {}, { work: { ...quietWork, checkpoint } })).rejects.toThrow(Cancelled);
});
