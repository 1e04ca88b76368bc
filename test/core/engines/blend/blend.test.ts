import { expect, test } from 'vitest';
import { Pyramid } from '#core/engines/blend/pyramid';
import { hashUnit } from '#core/numeric/random';
import { mixBlend } from '#core/operations/mix/blend';
import { withArena } from '#core/runtime/arena';
import { liveAndFinal, openLive } from '../../../support/live-mix';
import { runOperation, scatteredWork } from '../../../support/operations';
import { paint } from '../../../support/pictures';
import { asFloat, cropOf } from '../../../support/samples';

const SIDE = 192;
const blend = async (textures, ratios, more = {}, options = {}) =>
  (await runOperation(mixBlend, { textures }, { ratios, ...more }, options)).picture;
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const deviation = (values) => Math.sqrt(mean([...values].map((value) => value ** 2)) - mean(values) ** 2);
const distance = (a, b) => mean([...a.samples].map((value, i) => Math.abs(value - b.samples[i])));
function correlation(a, b) {
  const product = mean([...a.samples].map((value, i) => value * b.samples[i]));
  return (product - mean(a.samples) * mean(b.samples)) / deviation(a.samples) / deviation(b.samples);
}
const grain = (seed, middle, range) => paint(SIDE, SIDE, (x, y) => middle + range * (hashUnit(seed, x, y) - 0.5));
const wall = (width, height, tone) =>
  paint(SIDE, SIDE, (x, y) => {
    const isJoint = y % height < 3 || (x + (Math.floor(y / height) % 2) * (width / 2)) % width < 3;
    return (isJoint ? 40 : tone) + 16 * hashUnit(width, x, y);
  });
const walls = [wall(64, 32, 200), wall(48, 19, 120)];

test.each([
  [67, 45],
  [1, 1500],
  [128, 64],
])('a pyramid of %i by %i collapses to the picture that was split', (width, height) => {
  withArena((arena) => {
    const pyramid = new Pyramid(arena, { width, height }, { x: true, y: false }, () => {});
    const { values } = pyramid.levels[0];
    const original = values.map((_, i) => 5 + hashUnit(1, i));
    values.set(original);
    pyramid.split();
    expect(Math.abs(mean(values))).toBeLessThan(0.01);
    pyramid.collapse();
    expect(Math.max(...values.map((value, i) => Math.abs(value - original[i])))).toBeLessThan(1e-5);
  });
});

test('tone and contrast lie between the textures, where a cross-fade would lose contrast', async () => {
  const { samples } = await blend([grain(1, 80, 60), grain(2, 160, 120), grain(3, 120, 90)], [25, 25, 50]);
  expect(mean(samples)).toBeCloseTo(119.5, 0);
  expect(deviation(samples)).toBeCloseTo(90 / Math.sqrt(12), 0);
});

test('two walls show one bond at a time, unless they are overlaid', async () => {
  const likeness = async (...given: [number[], object?]) => {
    const result = await blend(walls, ...given);
    const unrelated = Math.abs(correlation(walls[0], walls[1]));
    return walls.map((one) => correlation(result, one) > unrelated + 0.3);
  };
  expect(await likeness([50, 50])).toEqual([true, false]);
  expect(await likeness([25, 75])).toEqual([false, true]);
  expect(await likeness([0, 100], { layout: 'first' })).toEqual([true, false]);
  expect(await likeness([32, 68], { layout: 'overlaid' })).toEqual([true, true]);
});

test('a sweep has no jump, even where the layout changes, and ends on the textures', async () => {
  const frames = [];
  for (let share = 0; share <= 100; share += 2) frames.push(await blend(walls, [100 - share, share]));
  const steps = frames.slice(1).map((frame, i) => distance(frame, frames[i]));
  expect(Math.max(...steps)).toBeLessThan(0.15 * distance(walls[0], walls[1]));
  expect([distance(frames[0], walls[0]), distance(frames[50], walls[1])]).toEqual([0, 0]);
});

test('every map is blended, floats stay above white, normals have unit length, and threads change nothing', async () => {
  const textures = ['sand', 'stones'].map((name) => asFloat(cropOf(name, 0, 0, 96, 96)));
  const result = await blend(textures, [60, 40], { layout: 'first' });
  expect(Object.keys(result.maps)).toEqual(Object.keys(textures[0].maps));
  expect(result.samples.some((value) => value > 1)).toBe(true);
  const [x, y, z] = result.maps.normal.samples.subarray(300).map((value) => 2 * value - 1);
  expect(Math.hypot(x, y, z)).toBeCloseTo(1, 4);
  expect(distance(result, await blend(textures, [60, 40], { layout: 'first' }, { work: scatteredWork }))).toBe(0);
});

test.each([
  { ratios: [70, 30] },
  { ratios: [38, 62] },
  { layout: 'first', ratios: [20, 80] },
  { layout: 'overlaid' },
  { hues: [60], saturations: [1, 0.3], brightnesses: [1.3] },
])('the window draws what the engine does after a move to %j, and a proxy that is near it', async (move) => {
  const [full, proxy] = await liveAndFinal(mixBlend, { textures: walls }, {}, move);
  expect(distance(full.drawn, full.expected)).toBeLessThan(0.01);
  expect(distance(proxy.drawn, proxy.expected)).toBeLessThan(4);
});

test('a layout whose surfaces the engine has not made yet is drawn from spare ones', async () => {
  const from = { layout: 'overlaid' };
  const [{ drawn, expected }] = await liveAndFinal(mixBlend, { textures: walls }, from, { layout: 'first' });
  expect(distance(drawn, expected)).toBeLessThan(0.01);
  const live = await openLive(mixBlend, { textures: walls }, from, { withSpares: false });
  expect(live.planFor({ layout: 'first' })).toBeUndefined();
  live.close();
});
