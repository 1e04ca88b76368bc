// Holds the loops of engines/patchmatch/assembly to plain TypeScript.
import { wholeOf } from '#core/numeric/box';
import { maskBounds } from '#core/image/mask';
import { hash, hashUnit } from '#core/numeric/random';
import { copyRaster } from '#core/image/raster';
import { createSourceMap } from '#core/image/source-map';
import { copyTarget } from '#core/engines/patchmatch/nnf/target';
import { consensusOf, lowestEnergy } from '#core/engines/patchmatch/attempts';
import { recordUncertainty } from '#core/engines/patchmatch/uncertainty';
import { holeTarget, withUnknownLowered } from '#core/engines/patchmatch/hole-target';
import { evenLighting } from '#core/engines/patchmatch/lighting';
import { record } from '#core/engines/patchmatch/record';
import { findRegions } from '#core/engines/patchmatch/regions';
import { levelsAt, buildRegionPyramids } from '#core/engines/patchmatch/region-pyramids';
import { NNF_COST, NNF_WORDS, FULL_WEIGHT } from '#core/engines/patchmatch/nnf/layout';
import { Arena } from '#core/runtime/arena';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { inBox, maskWhere, noise, paint, pixelAt } from '../../../support/pictures';
import { lanes, sum, table } from './plain/features';
import { entriesOf } from './plain/matching';

const nothing = () => {};
let arena: Arena;
beforeEach(() => void (arena = new Arena()));
afterEach(() => arena.close());

const regionsOf = (hole) => findRegions(hole, maskBounds(hole), nothing);
const furthest = (values, expected) => Math.max(...expected.map((value, k) => Math.abs(value - values[k])));

/** A hole that runs off the right edge, so that targets pass their levels' ends. */
function scene(depth, step = 2) {
  const photo = noise(71, 60, 1, 3);
  const hole = maskWhere(71, 60, (x, y) => Math.hypot(x - 60, y - 30) < 14);
  const task = { photo, hole, bounds: maskBounds(hole), allowedBounds: wholeOf(photo) };
  const [region] = regionsOf(hole);
  const pyramids = buildRegionPyramids(arena, task, region, nothing);
  const { features: level, source } = levelsAt(arena, pyramids, depth, undefined, nothing);
  return { task, region, pyramids, level, source, target: holeTarget(arena, pyramids, level, depth, step) };
}

test.each([
  ['inside the picture', inBox(10, 10, 30, 20), 12],
  ['on its edge', inBox(0, 10, 30, 20), 18],
])('a region %s has the area of its hole, and a radius from its largest square', (_, inHole, depth) => {
  const [region] = regionsOf(maskWhere(60, 50, (x, y) => inHole(x, y) || (y === 30 && x > 20 && x < 46)));
  expect(region.area).toBe(625);
  expect(region.radius).toBeCloseTo(depth);
});

test.each([
  [0, 3, [100, 10, 6, 5]],
  [1, 2, [100, 50, 30, 10]],
])('the target of level %i equals the plain one', (depth, step, percents) => {
  const { pyramids, level, target } = scene(depth, step);
  const { width, height, box } = target;
  const places = table(width, height, (x, y) => {
    const at = box.x + x < level.width && box.y + y < level.height ? (box.y + y) * level.width + box.x + x : -1;
    return { x, y, at, isUnknown: at < 0 || level.coverage[at] < 128 };
  });
  const known = places.filter(({ isUnknown }) => !isUnknown);
  const weights = places.map(({ x, y, at, isUnknown }) => {
    const steps = Math.min(3, ...known.map((other) => Math.abs(other.x - x) + Math.abs(other.y - y)));
    return at < 0
      ? 0
      : Math.floor(
          isUnknown ? (FULL_WEIGHT * percents[steps]) / 100 : (FULL_WEIGHT * level.coverage[at] ** 2) / 255 ** 2,
        );
  });
  expect([...target.isUnknown]).toEqual(places.map(({ isUnknown }) => Number(isUnknown)));
  expect([...target.pixels]).toEqual(
    places.flatMap(({ at }) => lanes((lane) => (at < 0 ? 0 : level.pixels[8 * at + lane]))),
  );
  expect([...target.weights]).toEqual(weights);
  expect([...withUnknownLowered(arena, target).weights]).toEqual(
    weights.map((weight, i) => (places[i].isUnknown ? weight >> 4 : weight)),
  );
  const isWanted = (x, y) => pyramids.wanted[depth].bytes[places[y * width + x].at] > 0;
  expect(entriesOf(target).map(Boolean)).toEqual(
    table(target.columns, target.rows, (u, v) =>
      table(7, 7, (x, y) => isWanted(u * step + x, v * step + y)).includes(true),
    ),
  );
});

test('the consensus of attempts, and the uncertainty in it, equal the plain ones', () => {
  const { task, region, pyramids, target: blank } = scene(1);
  const costs = [9, 4, 6];
  const attempts = costs.map((cost, k) => {
    const target = copyTarget(arena, blank);
    const floats = new Float32Array(target.nnf.buffer, target.nnf.byteOffset, target.nnf.length);
    for (let at = NNF_COST; at < floats.length; at += NNF_WORDS) floats[at] = cost;
    target.pixels.forEach((_, i) => (target.pixels[i] += blank.isUnknown[i >> 3] * ((hash(k, i) & 31) - 9)));
    return target;
  });
  expect(lowestEnergy(arena, attempts, 2).map((target) => attempts.indexOf(target))).toEqual([1, 2]);

  const weighed = (term) =>
    sum(attempts.map(({ pixels }, k) => term(pixels) / costs[k] ** 2)) / sum(costs.map((c) => c ** -2));
  const mean = [...blank.pixels].map((_, i) => weighed((pixels) => pixels[i]));
  const squares = (pixels, i, chosen = [0, 1, 2, 3]) =>
    sum(chosen.map((c) => (pixels[8 * i + c] - mean[8 * i + c]) ** 2));
  const variance = [...blank.isUnknown].map((_, i) => weighed((pixels) => squares(pixels, i)));
  const consensus = consensusOf(arena, attempts);
  expect(furthest(consensus.mean, mean)).toBeLessThan(0.01);
  expect(furthest(consensus.variance, variance)).toBeLessThan(0.01);

  const uncertainty = new Uint8Array(71 * 60);
  recordUncertainty(arena, uncertainty, task.hole, region, pyramids, 1, blank, consensus);
  const { box } = region;
  const plain = table(box.width, box.height, (x, y) => {
    const [u, v] = [
      ((box.x + x - pyramids.view.x) >> 1) - blank.box.x,
      ((box.y + y - pyramids.view.y) >> 1) - blank.box.y,
    ];
    const near = table(blank.width, blank.height, (a, b) =>
      inBox(u - 4, v - 4, 9, 9)(a, b) ? b * blank.width + a : [],
    ).flat();
    const noisy = 2 * sum(near.map((i) => variance[i]));
    const tint = sum(near.map((i) => squares(blank.pixels, i, [2, 3]))) / 90 ** 2;
    return (255 * noisy) / (noisy + sum(near.map((i) => squares(blank.pixels, i))) + 1) / (1 + tint ** 2);
  });
  expect(Math.max(...plain)).toBeGreaterThan(100);
  expect(
    furthest(
      table(box.width, box.height, (x, y) => uncertainty[(box.y + y) * 71 + box.x + x]),
      plain,
    ),
  ).toBeLessThan(1.01);
});

test.each([0, 1])('choices at level %i are recorded as the plain ones, and never from the hole', (depth) => {
  const { task, region, pyramids, source, target } = scene(depth);
  const choices = arena.take(Int32Array, target.isUnknown.length);
  const within = (side, i) => hash(side, i) % (side >> depth);
  choices.forEach((_, i) => (choices[i] = hashUnit(1, i) < 0.1 ? -1 : (within(60, i) << 16) | within(71, i)));
  const map = createSourceMap(task.photo);
  record(map, task, region, pyramids, depth, { arena, target, source } as any, choices, nothing);

  let last = 0;
  const positions = table(71, 60, (x, y) => {
    if (!task.hole.samples[y * 71 + x]) return 0;
    const choice = choices[((y >> depth) - target.box.y) * target.width + (x >> depth) - target.box.x];
    const position =
      (((choice >> 16) << depth) + (y % 2 ** depth)) * 71 + ((choice & 0xffff) << depth) + (x % 2 ** depth);
    return (last = choice >= 0 && !task.hole.samples[position] ? position : last);
  });
  expect([...map.position]).toEqual(positions);
  expect([...map.input]).toEqual([...task.hole.samples].map((marked) => marked & 1));
});

test.each([8, 16, 32])(
  'at %i bits, a blotch is evened out as far as it is uncertain, and grain and alpha stay',
  (depth) => {
    const unit = { 8: 1, 16: 257, 32: 1 / 255 }[depth];
    const distance = (x, y) => Math.hypot(x - 60, y - 55) / 40;
    const blotch = (x, y) => 40 * Math.max(0, 1 - distance(x, y) ** 2);
    const picture = paint(
      120,
      110,
      (x, y) => [60 + x + 10 * ((x + y) % 2) + blotch(x, y), 200].map((v) => v * unit),
      depth,
    );
    const hole = maskWhere(120, 110, (x, y) => distance(x, y) < 1);
    const [sure, unsure] = [0, 255].map((uncertainty) => {
      const evened = copyRaster(picture);
      evenLighting(evened, { hole }, new Uint8Array(120 * 110).fill(uncertainty), regionsOf(hole)[0], nothing);
      return evened;
    });
    expect(furthest(sure.samples, [...picture.samples]) / unit).toBeLessThan(0.01);
    const [dark, light] = [60, 61].map((x) => pixelAt(unsure, x, 56).map((sample) => sample / unit));
    // A tie of 10 against a swell of about 5.8 leaves about a third, and the blocks on the rim hold a little more.
    expect(dark[0] - 120).toBeGreaterThan(10);
    expect(dark[0] - 120).toBeLessThan(20);
    expect(light[0] - dark[0]).toBeCloseTo(11, 0);
    expect(dark[1]).toBeCloseTo(200);
  },
);
