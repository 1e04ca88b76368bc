import { expect, test } from 'vitest';
import { mixPatch } from '#core/operations/mix/patch';
import { runOperation } from '../../../support/operations';
import { pixelAt } from '../../../support/pictures';
import { wall } from '../../../support/walls';

const SIZE = { width: 336, height: 336 };
const PIXELS = Array.from({ length: SIZE.width * SIZE.height }, (_, i) => [i % SIZE.width, Math.floor(i / SIZE.width)]);

/** Each wall has a blue of its own, so the picture alone tells whose brick or mortar a pixel is. */
const walls = [wall(SIZE, 48, 24), wall(SIZE, 28, 14), wall(SIZE, 24, 21)].map((made, k) => {
  const blue = 40 + 80 * k;
  for (let at = 2; at < made.picture.samples.length; at += 3) made.picture.samples[at] = blue;
  return { ...made, blue };
});

const mix = (chosen, parameters) =>
  runOperation(mixPatch, { textures: chosen.map(({ picture }) => picture) }, { tile: 'both', ...parameters });
const isOf = ({ blue }, picture, x, y) => Math.abs(pixelAt(picture, x, y)[2] - blue) < 40;

/** Of the bricks that show at all, the part that show less than 95% of their face. */
function cutBricks(made, picture) {
  const faces = new Map<string, { area: number; shown: number }>();
  for (const [x, y] of PIXELS.filter(([x, y]) => !made.isJoint(x, y))) {
    const id = made.brickAt(x, y);
    const face = faces.get(id) ?? faces.set(id, { area: 0, shown: 0 }).get(id);
    face.area++;
    face.shown += Number(isOf(made, picture, x, y) && pixelAt(picture, x, y)[0] > 120);
  }
  const seen = [...faces.values()].map(({ area, shown }) => shown / area).filter((part) => part > 0.02);
  expect(seen.length).toBeGreaterThan(15);
  return seen.filter((part) => part < 0.95).length / seen.length;
}

const strokes = [{ texture: 2, radius: 0.15, points: [{ x: 0.95, y: 0.4 }] }];

test.each([
  { order: [0, 1], ratios: [50, 50] },
  { order: [1, 0], ratios: [30, 70] },
  { order: [0, 2], ratios: [35, 65], keepWhole: true, strokes },
  { order: [0, 1, 2], ratios: [30, 35, 35] },
])('walls $order all keep their bricks whole, in the ratios $ratios', async ({ order, ...parameters }) => {
  const chosen = order.map((k) => walls[k]);
  const { picture } = await mix(chosen, parameters);
  chosen.forEach((made, k) => {
    expect(cutBricks(made, picture)).toBeLessThan(0.05);
    const share = (100 * PIXELS.filter(([x, y]) => isOf(made, picture, x, y)).length) / PIXELS.length;
    expect(Math.abs(share - parameters.ratios[k])).toBeLessThan(2);
  });
});

test('without whole stones, bricks of both walls are cut', async () => {
  const { picture } = await mix(walls.slice(0, 2), { keepWhole: false });
  for (const made of walls.slice(0, 2)) expect(cutBricks(made, picture)).toBeGreaterThan(0.2);
});

test('the gaps are narrow, lie at the level of the joints, and are lighter than joints in shadow', async () => {
  const small = walls[1];
  const { picture } = await mix(walls.slice(0, 2), { softness: 0 });
  const faces = PIXELS.filter(([x, y]) => !small.isJoint(x, y) && isOf(small, picture, x, y));
  const gaps = faces.filter(([x, y]) => pixelAt(picture, x, y)[0] < 120);
  expect(gaps.length / faces.length).toBeGreaterThan(0.05);
  expect(gaps.length / faces.length).toBeLessThan(0.35);
  const joints = PIXELS.filter(([x, y]) => small.isJoint(x, y) && isOf(small, picture, x, y));
  const valuesAt = (pixels, raster) => pixels.map(([x, y]) => pixelAt(raster, x, y)[0]).sort((a, b) => a - b);
  const level = valuesAt(joints, picture.maps.height)[joints.length >> 1];
  expect(Math.max(...valuesAt(gaps, picture.maps.height).map((value) => Math.abs(value - level)))).toBeLessThan(10);
  // The mortar's red is from 60 to 68, which is not much darker than these bricks.
  expect(valuesAt(gaps, picture).filter((red) => red < 60 || red > 68)).toEqual([]);

  const shadowed = wall(SIZE, 28, 14);
  for (const [x, y] of PIXELS.filter(([x, y]) => shadowed.isJoint(x, y))) {
    shadowed.picture.samples.set([0, 0, 0], 3 * (y * SIZE.width + x));
  }
  const { picture: lit, drawing } = await mix([walls[0], shadowed], { softness: 0 });
  const places = PIXELS.filter(([x, y], i) => drawing.map.input[i] === 2 && !shadowed.isJoint(x, y));
  const reds = valuesAt(places, lit).filter((red) => red < 120);
  expect(reds[reds.length >> 1]).toBeGreaterThan(40);
});
