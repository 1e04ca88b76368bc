// How one texture lies on another: transitions, heights, whole stones, tints and soft paint.
import { expect, test } from 'vitest';
import { withMaps } from '#core/image/picture';
import { hashUnit } from '#core/numeric/random';
import { mixPatch } from '#core/operations/mix/patch';
import { runOperation } from '../../../support/operations';
import { countDifferences, paint, pixelAt } from '../../../support/pictures';
import { wall } from '../../../support/walls';

const SIDE = 192;
const PIXELS = Array.from({ length: SIDE ** 2 }, (_, i) => [i % SIDE, Math.floor(i / SIDE)]);
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

async function mix(textures, parameters = {}) {
  const outcome = await runOperation(mixPatch, { textures }, parameters);
  const labelAt = (x, y) => outcome.drawing.map.input[y * SIDE + x];
  return { ...outcome, labelAt, heightAt: (x, y) => pixelAt(outcome.picture.maps.height, x, y)[0] };
}

const material = (colour, height) =>
  withMaps(paint(SIDE, SIDE, colour), [
    ['height', paint(SIDE, SIDE, height)],
    ['normal', paint(SIDE, SIDE, () => [128, 128, 255])],
    ['ao', paint(SIDE, SIDE, () => 255)],
  ]);
const loose = (seed, level) =>
  material(
    (x, y) => [100 + 40 * hashUnit(seed, x, y), 60, 30],
    (x, y) => level + 10 * hashUnit(seed, x, y, 1),
  );
const SIZE = { width: SIDE, height: SIDE };
const bricks = wall(SIZE, 32, 16);
const sand = loose(1, 10);

function cutBricks({ labelAt }) {
  const found = new Map();
  for (const [x, y] of PIXELS.filter(([x, y]) => !bricks.isJoint(x, y))) {
    const id = bricks.brickAt(x, y);
    (found.get(id) ?? found.set(id, []).get(id)).push(labelAt(x, y) - 1);
  }
  return mean([...found.values()].map((labels) => Number(Math.abs(mean(labels) - 0.5) < 0.45)));
}

test('a wide transition mingles loose textures, and is their default', async () => {
  const mingling = async (transition?) => {
    const { labelAt } = await mix([sand, loose(2, 200)], { transition });
    return mean(PIXELS.map(([x, y]) => Number(labelAt(x, y) !== labelAt((x + 1) % SIDE, y))));
  };
  const [crisp, usual, wide] = [await mingling(0), await mingling(), await mingling(1)];
  expect(usual).toBeGreaterThan(2 * crisp);
  expect(wide).toBeGreaterThan(usual);
});

test.each([1, 2])('sand lies on a wall and never in a pit, when it is texture %i', async (sandAt) => {
  const order = (pair) => (sandAt === 2 ? pair : pair.toReversed());
  const { labelAt, heightAt, picture } = await mix(order([bricks.picture, sand]), { transition: 0 });
  const rises = (label) =>
    PIXELS.filter(([x, y]) => labelAt(x, y) === label).map(
      ([x, y]) => heightAt(x, y) - pixelAt(bricks.picture.maps.height, x, y)[0],
    );
  expect(Math.min(...rises(sandAt))).toBeGreaterThanOrEqual(0);
  expect(mean(rises(sandAt))).toBeGreaterThan(10);
  expect(new Set(rises(3 - sandAt))).toEqual(new Set([0]));
  // At its right edge it faces right, and at its lower edge down, which is less green.
  const edge = (dx, dy) =>
    PIXELS.filter(([x, y]) => x + 1 < SIDE && labelAt(x, y) === sandAt && labelAt(x + dx, y + dy) === 3 - sandAt);
  const tone = (pixels, role, c) => mean(pixels.map(([x, y]) => pixelAt(picture.maps[role], x, y)[c]));
  expect(tone(edge(1, 0), 'normal', 0)).toBeGreaterThan(140);
  expect(tone(edge(0, 1), 'normal', 1)).toBeLessThan(116);
  expect(tone(edge(1, 0), 'ao', 0)).toBeLessThan(240);
});

test('a texture that is alone has its own heights and normals', async () => {
  const { maps } = (await mix([bricks.picture, sand], { ratios: [0, 1] })).picture;
  expect(['height', 'normal'].map((role) => countDifferences(maps[role], sand.maps[role]))).toEqual([0, 0]);
});

test('bricks stay whole when asked, or among other bricks, with shares within 2 points', async () => {
  expect(cutBricks(await mix([bricks.picture, sand]))).toBeGreaterThan(0.3);
  const strokes = [{ texture: 2, radius: 0.15, points: [{ x: 0.4, y: 0.4 }] }];
  for (const outcome of [
    await mix([bricks.picture, sand], { keepWhole: true, strokes }),
    await mix([bricks.picture, wall(SIZE, 16, 12).picture]),
  ]) {
    expect(cutBricks(outcome)).toBeLessThan(0.05);
    expect(Math.abs(outcome.figures.shares[0] - 50)).toBeLessThan(2);
  }
  const flat = paint(64, 64, () => 9);
  expect((await mix([flat, flat], { keepWhole: true })).notices).toEqual([expect.stringMatching(/No joints/)]);
});

test.each([true, false])('tints and height offsets change one texture alone (stacked: %s)', async (stackHeights) => {
  const red = material(
    () => [200, 50, 50],
    () => 50,
  );
  const [before, after] = await Promise.all(
    [{}, { saturations: [1, 0], brightnesses: [1, 2], heightOffsets: [0, 0.2] }].map((more) =>
      mix([bricks.picture, red], { softness: 0, stackHeights, ...more }),
    ),
  );
  const isWall = (x, y) => before.labelAt(x, y) === 1;
  expect(countDifferences(before.picture, after.picture, isWall)).toBe(0);
  const others = PIXELS.filter(([x, y]) => !isWall(x, y));
  expect(new Set(others.flatMap(([x, y]) => pixelAt(after.picture, x, y)))).toEqual(new Set([190]));
  expect(Math.max(...others.map(([x, y]) => after.heightAt(x, y) - before.heightAt(x, y)))).toBe(51);
  const [r, g, b] = (await mix([red, red], { hues: [120, 120] })).picture.samples;
  expect([r === b, g > r + 100]).toEqual([true, true]);
  await expect(mix([red, red], { hues: [1, 2, 3] })).rejects.toThrow('hues');
});

test('soft paint goes further in the joints, and paint that adds leaves the clumps elsewhere', async () => {
  const textures = [bricks.picture, sand];
  const strokes = [{ texture: 2, radius: 0.1, points: [0, 1].map((x) => ({ x, y: 0.5 })) }];
  const painting = { strokes, brushSoftness: 0.8, paintAdds: true };
  const alone = await mix(textures, { ...painting, ratios: [1, 0] });
  const painted = (where) => mean(PIXELS.filter(([x, y]) => where(x, y)).map(([x, y]) => alone.labelAt(x, y) - 1));
  const atRim = (y) => Math.abs(Math.abs(y - 96) - 22) < 3;
  expect(painted((_, y) => Math.abs(y - 96) < 3)).toBe(1);
  expect(painted((x, y) => atRim(y) && bricks.isJoint(x, y))).toBeGreaterThan(
    0.3 + painted((x, y) => atRim(y) && !bricks.isJoint(x, y)),
  );
  const [plain, added] = await Promise.all([{}, painting].map((more) => mix(textures, { ratios: [85, 15], ...more })));
  const far = PIXELS.filter(([, y]) => Math.abs(y - 96) > 36);
  expect(mean(far.map(([x, y]) => Number(plain.labelAt(x, y) === added.labelAt(x, y))))).toBeGreaterThan(0.95);
  expect(added.notices).toEqual([]);
});

test('a smooth texture lets what is beneath show through, and a grainy one does not', async () => {
  const snow = material(
    () => [250, 250, 250],
    () => 128,
  );
  // The wall's blue is 90 all over, and the sand's 30. Pixels beside a border are feathered in any case.
  const blended = async (cover, parameters = {}) => {
    const { picture, labelAt } = await mix([bricks.picture, cover], parameters);
    const isInside = (x, y) =>
      [-1, 0, 1].every((u) => [-1, 0, 1].every((v) => labelAt(x + u, y + v) === labelAt(x, y)));
    const blues = PIXELS.filter(([x, y]) => x > 0 && x + 1 < SIDE && isInside(x, y)).map(
      ([x, y]) => pixelAt(picture, x, y)[2],
    );
    return mean(blues.map((blue) => Number(![30, 90, 250].includes(blue))));
  };
  expect(await blended(snow)).toBeGreaterThan(0.05);
  expect([await blended(sand), await blended(snow, { softness: 0 })]).toEqual([0, 0]);
});

test.each([0, 0.6])('paint of softness %d goes on across the seam of a tile, and only there', async (brushSoftness) => {
  const strokes = [{ texture: 2, radius: 0.1, points: [0.9, 1.15].map((at) => ({ x: at, y: at })) }];
  const painting = { strokes, brushSoftness, paintAdds: true, ratios: [1, 0] };
  const labelsIn = async (tile) => {
    const { labelAt } = await mix([bricks.picture, sand], { ...painting, tile });
    return [labelAt(180, 180), labelAt(2, 189), labelAt(189, 2), labelAt(20, 20), labelAt(96, 96)];
  };
  expect(await labelsIn('both')).toEqual([2, 2, 2, 2, 1]);
  expect(await labelsIn('horizontal')).toEqual([2, 2, 1, 1, 1]);
  expect(await labelsIn('none')).toEqual([2, 1, 1, 1, 1]);
});

test('a drift lies on a grainy texture, even if it comes first', async () => {
  const drift = material(
    () => [250, 250, 250],
    (x, y) => 128 + 60 * Math.sin(x / 13 + Math.sin(y / 17)) + 40 * Math.sin((y + x / 2) / 11),
  );
  const { labelAt, heightAt } = await mix([drift, sand], { softness: 0 });
  const bare = PIXELS.filter(([x, y]) => labelAt(x, y) === 2);
  expect(bare.filter(([x, y]) => heightAt(x, y) !== pixelAt(sand.maps.height, x, y)[0])).toEqual([]);
});

test('rock holds sand in its hollows, and leaves the bricks of a wall whole', async () => {
  const centres = Array.from({ length: 14 }, (_, k) => [0, 1].map((axis) => SIDE * hashUnit(5, k, axis)));
  // A boulder rises with the distance from the border of its Voronoi cell.
  const rise = (x, y) => {
    const [nearest, next] = centres.map(([u, v]) => Math.hypot(x - u, y - v)).sort((a, b) => a - b);
    return Math.min(200, 5 * (next - nearest));
  };
  const rock = material((x, y) => [90 + 40 * hashUnit(3, x, y), 90, 90], rise);
  const { labelAt } = await mix([sand, rock], { tile: 'none' });
  const sandy = (where) => mean(PIXELS.filter(([x, y]) => where(rise(x, y))).map(([x, y]) => 2 - labelAt(x, y)));
  expect(sandy((height) => height < 25)).toBeGreaterThan(0.8);
  expect(sandy((height) => height > 140)).toBeLessThan(0.15);
  expect(cutBricks(await mix([bricks.picture, rock]))).toBeLessThan(0.05);
});
