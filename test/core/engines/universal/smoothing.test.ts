import { Random } from '#core/numeric/random';
import { render } from '#core/image/render';
import { createSourceMap } from '#core/image/source-map';
import { smoothing } from '#core/engines/universal/smoothing/smooth';
import { SteerablePyramid } from '#core/engines/universal/smoothing/steerable';
import { quietWork } from '#core/runtime/work';
import { expect, test } from 'vitest';
import { countDifferences, noise, paint, pixelAt } from '../../../support/pictures';

function randomSignal(length: number) {
  const random = new Random(1);
  return Float64Array.from({ length }, () => random.unit());
}

const largestGap = (a, b) => a.reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0);

function bandsOf(pyramid: SteerablePyramid, signal: Float64Array) {
  const bands: Float64Array[] = [];
  pyramid.split(signal, (band) => bands.push(band.slice()));
  return bands;
}

/** Smooths the collage in which pixel (x, y) is `from(x, y)`: a source's number and a place in it. */
function smoothed(sources, width, height, from, changes = {}) {
  const map = createSourceMap({ width, height });
  for (let i = 0; i < width * height; i++) {
    const [input, x, y] = from(i % width, Math.floor(i / width));
    [map.input[i], map.position[i]] = [input, y * sources[input - 1].width + x];
  }
  const settings: any = { wrap: { x: false, y: false }, layout: 'pieces', evenTone: false, ...changes };
  return render({ map, sources, correctSeams: smoothing(settings, 64 * 64, settings.alike) }, quietWork);
}

function steepestStep({ samples, width }) {
  return largestGap(samples.subarray(1, width), samples);
}

test.each([1, 3] as const)('a pyramid of %i oriented bands reconstructs its input', (orientedBands) => {
  const pyramid = new SteerablePyramid(32, orientedBands);
  const signal = randomSignal(2 * 32 * 32);
  const bands = bandsOf(pyramid, signal);
  const rebuilt = signal.slice();
  pyramid.collapse(rebuilt, (band, index) => band.set(bands[index]));
  expect(largestGap(rebuilt, signal)).toBeLessThan(1e-12);
  pyramid.collapse(rebuilt, (band) => band.fill(0));
  expect(largestGap(rebuilt, signal)).toBeGreaterThan(0.3);
});

test('each oriented band answers to stripes by the squared cosine of their angle', () => {
  const stripes = Float64Array.from({ length: 2 * 32 * 32 }, (_, i) => (i % 2 ? 0 : Math.cos((Math.PI * i) / 4)));
  const [high, ...oriented] = bandsOf(new SteerablePyramid(32, 3), stripes).map((band) => Math.max(...band));
  expect(high).toBeCloseTo(0, 9);
  expect(oriented.map((peak) => Number((peak / oriented[0]).toFixed(6)))).toEqual([1, 0.25, 0.25]);
});

test('a picture without joins comes back as it was, across the borders of tiles too', async () => {
  const source = noise(300, 260);
  const result = await smoothed([source], 300, 260, (x, y) => [1, x, y]);
  // Full-contrast noise is the worst case for cutting the filters off at the tiles' margins.
  expect(largestGap(result.samples, source.samples)).toBeLessThanOrEqual(2);
  expect(countDifferences(result, source) / (300 * 260)).toBeLessThan(0.05);
});

test('a join is softened, and an edge of the texture itself is not', async () => {
  const halves = paint(128, 32, (x) => (x < 64 ? 50 : 200));
  expect(steepestStep(await smoothed([halves], 64, 32, (x, y) => [1, x + 32, y]))).toBeGreaterThanOrEqual(149);
  expect(steepestStep(await smoothed([halves], 64, 32, (x, y) => [1, x < 32 ? x : x + 64, y]))).toBeLessThan(60);
});

test('tone is evened out within a texture, and never between two', async () => {
  const halves = paint(256, 32, (x) => (x < 128 ? 50 : 200));
  const join = (right, alike = false) =>
    smoothed([halves, halves], 128, 32, (x, y) => (x < 64 ? [1, x, y] : [right, x + 128, y]), {
      evenTone: true,
      alike,
    });
  expect(steepestStep(await join(1))).toBeLessThan(10);
  expect(steepestStep(await join(2, true))).toBeLessThan(10);
  expect(pixelAt(await join(2), 56, 16)[0]).toBeLessThanOrEqual(51);
});

test('the join round the border is softened only in a direction that tiles', async () => {
  const ramp = paint(256, 8, (x) => x);
  const stepRound = async (wrap) => {
    const { samples } = await smoothed([ramp], 150, 8, (x, y) => [1, x + 50, y], { wrap });
    return samples[149] - samples[0];
  };
  expect(await stepRound({ x: true, y: false })).toBeLessThan(60);
  expect(await stepRound({ x: false, y: true })).toBeGreaterThan(145);
});
