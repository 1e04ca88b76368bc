import { expect, test } from 'vitest';
import { hashUnit } from '#core/numeric/random';
import { healVoter } from '#core/operations/heal/voter';
import { runOperation } from '../../../support/operations';
import { countDifferences, inBox, maskWhere, paint, pixelAt } from '../../../support/pictures';
import { clustering, landscape, mean } from './landscapes';

const EIGHT_NEIGHBOURS = { neighbourhood: 'round', radius: 1.5 };
const landscapes = [1, 2, 3].map((seed) => landscape({ seed, update: 'synchronous' }));

const heal = (photo, hole, parameters = {}, seed = 1) =>
  runOperation(healVoter, { photo, mask: maskWhere(photo.width, photo.height, hole) }, parameters, { seed });
const overSeeds = (count, run) => Promise.all(Array.from({ length: count }, (_, seed) => run(seed)));

test('Figure 1: 1000 synchronous steps on 208x208 cluster about 40% of the cells', () => {
  expect(Math.abs(mean(landscapes.map((picture) => clustering(picture))) - 0.4)).toBeLessThan(0.06);
});

test('updating one cell at a time clusters more', () => {
  expect(Math.abs(clustering(landscape({})) - 0.57)).toBeLessThan(0.06);
});

test.each(['synchronous', 'asynchronous'])('Figure 2: %s clustering falls with the radius, towards 1/16', (update) => {
  const found = [1.5, 2.3, 4, 16].map((radius) => clustering(landscape({ side: 128, steps: 200, radius, update })));
  for (let i = 1; i < found.length; i++) expect(found[i]).toBeLessThan(found[i - 1] - 0.04);
  expect(Math.abs(found[3] - 1 / 16)).toBeLessThan(0.025);
});

test('Figure 3: in a 60x60 hole, accuracy falls from about 70% at the rim towards 50%', async () => {
  const rings = Array.from({ length: 30 }, () => []);
  await overSeeds(48, async (seed) => {
    const [photo, left, top] = [landscapes[seed % 3], 4 + 46 * (seed % 4), 4 + 46 * Math.floor(seed / 12)];
    const { picture } = await heal(
      photo,
      inBox(left, top, 60, 60),
      { ...EIGHT_NEIGHBOURS, update: 'synchronous' },
      seed,
    );
    for (let y = 0; y < 60; y++) {
      for (let x = 0; x < 60; x++) {
        const at = (top + y) * 208 + left + x;
        rings[Math.min(x, y, 59 - x, 59 - y)].push(picture.samples[at] === photo.samples[at]);
      }
    }
  });
  const [rim, between, middle] = [rings[0], rings.slice(4, 8).flat(), rings.slice(18).flat()].map(mean);
  expect(Math.abs(rim - 0.7)).toBeLessThan(0.04);
  expect(between).toBeLessThan(rim - 0.05);
  expect(between).toBeGreaterThan(middle + 0.02);
  expect(Math.abs(middle - 0.5)).toBeLessThan(0.06);
});

test('Figure 4: a 160x160 hole in a map of eight levels gets those levels, clustered alike', async () => {
  const [photo, hole] = [landscape({ side: 320, levels: 8, steps: 300 }), inBox(80, 80, 160, 160)];
  const { picture, figures } = await heal(photo, hole);
  expect(countDifferences(picture, photo, (x, y) => !hole(x, y))).toBe(0);
  expect(new Set(picture.samples)).toEqual(new Set(photo.samples));
  expect(Math.abs(clustering(picture, hole) - clustering(photo))).toBeLessThan(0.06);
  expect(figures.clusterProbability[1]).toBeCloseTo(clustering(picture, hole), 10);
  const farFromHole = (x, y) => !inBox(79, 79, 162, 162)(x, y);
  expect(figures.clusterProbability[0]).toBeCloseTo(clustering(photo, farFromHole), 3);
  expect(Math.abs(figures.fractalDimension[0] - figures.fractalDimension[1])).toBeLessThan(0.05);
  expect(Math.abs(figures.complexity[0] / figures.complexity[1] - 1)).toBeLessThan(0.25);
});

test.each([1, 1.5, 3])('the automatic radius finds about the %d that grew the landscape', async (radius) => {
  const photo = landscape({ side: 160, levels: 4, steps: 300, radius });
  const results = await overSeeds(5, (seed) => heal(photo, inBox(40, 40, 80, 80), {}, seed));
  expect(Math.abs(mean(results.map(({ figures }) => figures.radius)) / radius - 1)).toBeLessThan(0.3);
});

// Soft hills in 64 dithered colours stand in for the paper's photographs.
const hills = paint(400, 400, (x, y) =>
  [23, 37, 51].map((scale, c) => {
    const height = 1.5 + 1.5 * Math.sin(x / scale + 2 * Math.sin(y / (60 - scale / 2)));
    return 85 * Math.floor(height + hashUnit(c, x, y));
  }),
);
const blocks = (fraction) => (x, y) => hashUnit(9, (x / 10) | 0, (y / 10) | 0) < fraction;

/** The mean error of 10x10 averages, which is what the eye sees of a dither. */
function blurredError(picture) {
  const sums = new Float64Array(40 * 40 * 3);
  for (let y = 0; y < 400; y++) {
    for (let x = 0; x < 400; x++) {
      const [found, truth] = [pixelAt(picture, x, y), pixelAt(hills, x, y)];
      for (let c = 0; c < 3; c++) sums[3 * (((y / 10) | 0) * 40 + ((x / 10) | 0)) + c] += (found[c] - truth[c]) / 100;
    }
  }
  return mean(sums.map(Math.abs));
}

test('Figures 5 and 6: with 25, 50 and 75% gone in 10x10 blocks, a dithered picture degrades gracefully', async () => {
  const errors = [];
  for (const fraction of [0.25, 0.5, 0.75]) {
    const hole = blocks(fraction);
    const damaged = (value) => paint(400, 400, (x, y) => (hole(x, y) ? [value, value, value] : pixelAt(hills, x, y)));
    const { picture } = await heal(damaged(1), hole, EIGHT_NEIGHBOURS);
    expect(countDifferences(picture, hills, (x, y) => !hole(x, y))).toBe(0);
    expect(new Set(picture.samples)).toEqual(new Set([0, 85, 170, 255]));
    errors.push(blurredError(picture));
    expect(errors.at(-1)).toBeLessThan(blurredError(damaged(128)) / 2.5);
  }
  expect(errors).toEqual(errors.toSorted((a, b) => a - b));
});

test.each([0.25, 0.5, 0.75])('with %d of the single pixels gone, most come back right', async (fraction) => {
  const [photo, hole] = [landscapes[0], (x, y) => hashUnit(4, x, y) < fraction];
  const { picture } = await heal(photo, hole);
  expect(countDifferences(picture, photo, (x, y) => !hole(x, y))).toBe(0);
  expect(countDifferences(picture, photo) / (fraction * 208 * 208)).toBeLessThan(0.35);
});

test('with synchronous updates, the automatic radius avoids the chequerboard of four neighbours', async () => {
  const { figures } = await heal(landscape({ side: 96, steps: 200 }), inBox(24, 24, 48, 48), { update: 'synchronous' });
  expect(figures.radius).toBe(1.5);
});

test('a single missing point becomes any one of its neighbours', async () => {
  const photo = paint(5, 5, (x, y) => 10 * y + x);
  const results = await overSeeds(80, (seed) => heal(photo, inBox(2, 2, 1, 1), EIGHT_NEIGHBOURS, seed));
  expect(new Set(results.map(({ picture }) => picture.samples[12]))).toEqual(new Set([11, 12, 13, 21, 23, 31, 32, 33]));
});
