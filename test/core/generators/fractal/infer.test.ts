import { expect, test } from 'vitest';
import { inferFractal } from '#core/generators/fractal/infer/infer';
import { hash } from '#core/numeric/random';
import { quietWork } from '#core/runtime/work';
import { paint, pixelAt } from '../../../support/pictures';
import { presetText, raster } from './support';

const WHITE_TO_BLACK = [
  { at: 0, colour: '#ffffff' },
  { at: 1, colour: '#000000' },
];
const infer = (picture, settings = {}) =>
  inferFractal(picture, { kind: 'tiles', maxStates: 512, ...settings }, quietWork);
const statesOf = (text) => text.split('->').length - 1;
const pixels = ({ samples }) => samples.join();

test.each([
  ['checkerboard', 5, 2],
  ['diminishing-triangles', 6, 3],
  ['cantor-carpet', 3, 1],
  ['ulam-lattice', 5, 2],
  ['walsh-weave', 5, 2],
  ['pascal-five', 2, 4],
  ['chair-tiling', 5, 4],
])('the law of %s is found at depth %i, and holds deeper', (name, depth, states) => {
  const drawn = (depth) => raster(presetText(name), { depth, ramp: WHITE_TO_BLACK });
  const found = infer(drawn(depth));
  expect(found).toMatchObject({ depth, agreement: 1 });
  expect(statesOf(found.text)).toBe(states);
  expect(pixels(raster(found.text, { depth: depth + 1, ramp: found.ramp }))).toBe(pixels(drawn(depth + 1)));
});

test.each([135, 216])('a carpet of 27 cells enlarged to %i pixels has the same law', (side) => {
  const found = infer(
    raster(presetText('cantor-carpet'), { depth: 3, size: { width: side, height: side }, ramp: WHITE_TO_BLACK }),
  );
  expect([found.depth, found.agreement, statesOf(found.text)]).toEqual([3, 1, 1]);
});

test('noise in three colours is stored exactly, given the states', () => {
  const picture = paint(
    32,
    32,
    (x, y) =>
      [
        [200, 30, 30],
        [10, 20, 90],
        [250, 250, 200],
      ][hash(1, x, y) % 3],
  );
  const { text, depth, ramp, agreement } = infer(picture);
  expect(agreement).toBe(1);
  expect(pixels(raster(text, { depth, ramp }))).toBe(pixels(picture));
});

test('more states come closer, and the agreement is the true one', () => {
  const picture = paint(128, 128, (x, y) => (Math.hypot(x - 50, y - 70) % 30 < 15 ? 0 : 255));
  const agreements = [8, 40, 120].map((maxStates) => {
    const { text, depth, ramp, agreement } = infer(picture, { maxStates });
    expect(statesOf(text)).toBeLessThanOrEqual(maxStates);
    const { samples } = raster(text, { depth, ramp });
    expect(agreement).toBe(samples.filter((sample, i) => sample === picture.samples[i]).length / 128 ** 2);
    return agreement;
  });
  expect(agreements).toEqual(agreements.toSorted());
  expect(agreements[2]).toBeGreaterThan(0.95);
});

test('an oblong with many colours gives its middle square in a few', () => {
  const { text, depth, ramp } = infer(
    paint(200, 64, (x) => x),
    { colours: 4 },
  );
  const drawn = raster(text, { depth, ramp });
  expect([drawn.width, ramp.length]).toEqual([64, 4]);
  for (let x = 0; x < 64; x++) expect(Math.abs(pixelAt(drawn, x, 9)[0] - (68 + x))).toBeLessThanOrEqual(9);
});

test('transparency counts as white, whatever colour it hides', () => {
  const { text, depth, ramp } = infer(paint(2, 2, (x, y) => (x === y ? [0, 0, 0, 255] : [255 * x, 0, 0, 0])));
  expect(pixels(raster(text, { depth, ramp }))).toBe('0,255,255,0');
});

test('a single pixel is one flat colour', () => {
  const { text, ramp } = infer(paint(1, 1, () => 90));
  expect(pixels(raster(text, { depth: 1, ramp }))).toBe('90,90,90,90');
});
