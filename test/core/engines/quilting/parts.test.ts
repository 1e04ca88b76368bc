import { expect, test } from 'vitest';
import { Random } from '#core/numeric/random';
import { buildAtlas } from '#core/engines/quilting/atlas';
import { describe } from '#core/engines/quilting/features';
import { createMembrane, settle } from '#core/numeric/poisson/membrane';
import { findPeriods } from '#core/engines/quilting/periods';
import { createQuilt, loopsFor } from '#core/engines/quilting/quilt';
import { createBench } from '#core/engines/quilting/quilt-pieces.kernel';
import { warpAlong } from '#core/engines/quilting/resample';
import { coveringSites, inRounds } from '#core/engines/quilting/sites';
import { Arena } from '#core/runtime/arena';
import { countDifferences, noise, paint } from '../../../support/pictures';
import { wall } from './textures';

const carryOn = () => {};
const featuresOf = (sample) => describe([sample], 1, carryOn)[0];
const findPeriod = (features, axis) => findPeriods(features, carryOn)[axis];

test('a cut is as good as the best of all labellings', () => {
  const arena = new Arena();
  const [width, height] = [6, 5];
  const atlas = buildAtlas(arena, [featuresOf(noise(40, 40))], { turns: [0], pitch: 8, hidden: [] }, carryOn);
  // With one plane for both scales, the survey measures what the cut minimises.
  atlas.soft.set(atlas.sharp);
  const quilt = createQuilt(arena, { width, height, atlas, wrap: {}, beats: {}, pitch: 8 }, carryOn);
  const loops = loopsFor(quilt);
  const bench = createBench(arena, width * height);
  const sum = arena.take(Float32Array, 1);
  const random = new Random(1);
  const [sheet] = atlas.sheets;
  for (let round = 0; round < 25; round++) {
    const [old, piece] = [0, 15].map(
      (x) => (sheet.y + random.below(30)) * atlas.width + sheet.x + x + random.below(15),
    );
    const costOf = (isTaken) => {
      quilt.canvas.set(
        quilt.canvas.map((_, i) => (isTaken(i) ? piece : old) + Math.floor(i / width) * atlas.width + (i % width)),
      );
      sum[0] = 0;
      loops.survey(sum.byteOffset, 1, 8, 0, height);
      return sum[0];
    };
    // The rim is kept but for a gap on its left, so there must be a seam.
    const gaps = [width, 2 * width, 3 * width];
    const free = Array.from({ length: 12 }, (_, k) => (1 + (k >> 2)) * width + 1 + (k & 3));
    let least = Infinity;
    for (let bits = 0; bits < 2 ** 12; bits++) {
      least = Math.min(
        least,
        costOf((i) => gaps.includes(i) || (free.includes(i) && (bits >> free.indexOf(i)) & 1)),
      );
    }
    costOf(() => false);
    for (const gap of gaps) quilt.canvas[gap] = 0;
    loops.useWindow(bench.window.byteOffset, 0, 0, width, height);
    loops.lift();
    loops.cut(piece, 1, bench.taken.byteOffset, bench.room.byteOffset);
    expect(costOf((i) => bench.taken[i])).toBe(least);
  }
  arena.close();
});

test('a membrane takes up a step of 100, and differs from the exact solution only by a gentle swell', () => {
  const arena = new Arena();
  for (const [reach, seam] of [
    [4, 100],
    [13, 97],
    [20, 104],
  ]) {
    const membrane = createMembrane(arena, { width: 200, height: 200 }, reach);
    const at = (x, y = 100) => 4 * (y * membrane.width + x);
    for (let y = 1; y < 200; y++) [membrane.loads[at(seam, y)], membrane.loads[at(seam + 1, y)]] = [-100, 100];
    settle(arena, membrane);
    const row = Array.from({ length: 199 }, (_, x) => membrane.values[at(x)]);
    const errors = row.map(
      (value, x) => value - 50 * Math.sign(x - seam - 0.5) * Math.exp(-Math.abs(x - seam - 0.5) / reach),
    );
    expect(Math.max(...errors.map(Math.abs))).toBeLessThan(20);
    expect(Math.max(...errors.slice(1).map((error, x) => Math.abs(error - errors[x])))).toBeLessThan(5);
  }
  arena.close();
});

test('periods, bond and slant are measured', () => {
  const level = featuresOf(wall(300, 260));
  expect(findPeriod(level, 'y')).toMatchObject({ length: expect.closeTo(15, 1), count: 2, slant: 0 });
  expect(findPeriod(level, 'x')).toMatchObject({ length: expect.closeTo(20, 1), count: 2, slant: 0 });
  expect(findPeriod(featuresOf(wall(300, 260, { slant: -0.03 })), 'y').slant).toBeCloseTo(-0.03, 2);
  const stripes = featuresOf(paint(200, 200, (x, y) => 128 + 100 * Math.sin(2 * Math.PI * (x / 21.3 + y / 33.7))));
  for (const [axis, wavelength] of Object.entries({ x: 21.3, y: 33.7 })) {
    const { length, count } = findPeriod(stripes, axis);
    const waves = (length * count) / wavelength;
    expect(waves).toBeCloseTo(Math.max(1, Math.round(waves)), 2);
  }
  expect(findPeriod(featuresOf(noise(200, 200)), 'y')).toBeUndefined();
});

test('resampling copies whole pixels exactly, and follows a wave between them', () => {
  const sample = noise(20, 9);
  const places = (count, place) => ({ places: Float64Array.from({ length: count }, (_, i) => place(i)), slant: 0 });
  expect(countDifferences(warpAlong(sample, 'y', places(9, Number), carryOn), sample)).toBe(0);
  const wave = (x) => 2 + Math.sin(x / 2);
  const { samples } = warpAlong(
    paint(40, 1, wave, 32),
    'x',
    places(30, (i) => 4 + 0.93 * i),
    carryOn,
  );
  samples.forEach((value, i) => expect(value).toBeCloseTo(wave(4 + 0.93 * i), 1.4));
});

test('no two windows of a round share a pixel, across the edges either', () => {
  const quilt = { width: 301, height: 257, pitch: 23, wrap: { x: true, y: true } };
  const rounds = inRounds(quilt, coveringSites(quilt));
  expect(Math.max(...rounds.map((round) => round.length))).toBeGreaterThan(3);
  for (const round of rounds) {
    const pixels = round.flatMap(({ window: { x, y, width, height } }) =>
      Array.from({ length: width * height }, (_, i) =>
        [(x + 301 + (i % width)) % 301, (y + 257 + Math.floor(i / width)) % 257].join(),
      ),
    );
    expect(new Set(pixels).size).toBe(pixels.length);
  }
});
