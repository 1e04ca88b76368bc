import { expect, test } from 'vitest';
import { Random } from '#core/numeric/random';
import { buildAtlas } from '#core/engines/quilting/atlas';
import { computeFeatures } from '#core/engines/quilting/features';
import { EMPTY } from '#core/engines/quilting/layout';
import { findPeriods } from '#core/engines/quilting/periods';
import { createQuilt, bindQuilt } from '#core/engines/quilting/quilt';
import { createScratch } from '#core/engines/quilting/quilt-patch.kernel';
import { warpAlong } from '#core/engines/quilting/resample';
import { coveringSites, groupIntoRounds } from '#core/engines/quilting/sites';
import { Arena } from '#core/runtime/arena';
import { addressOf } from '#core/runtime/wasm';
import { countDifferences, noise, paint, pixelAt } from '../../../support/pictures';
import { wall } from './textures';

const carryOn = () => {};
const featuresOf = (sample) => computeFeatures([sample], 1, carryOn)[0];
const findPeriod = (features, axis) => findPeriods(features, carryOn)[axis];

test('a cut is as good as the best of all labellings', () => {
  const arena = new Arena();
  const [width, height] = [6, 5];
  const atlas = buildAtlas(arena, [featuresOf(noise(40, 40))], { orientations: [0], pitch: 8, hidden: [] }, carryOn);
  // With one image for both scales, `sumSeamCosts` measures what the cut minimises.
  atlas.blurred.set(atlas.sharp);
  const quilt = createQuilt(arena, { width, height, atlas, wrap: {}, lattice: {}, pitch: 8 }, carryOn);
  const wasm = bindQuilt(quilt);
  const scratch = createScratch(arena, width * height);
  const sum = arena.take(Float32Array, 1);
  const random = new Random(1);
  const [entry] = atlas.entries;
  for (let round = 0; round < 25; round++) {
    const [old, patch] = [0, 15].map(
      (x) => (entry.y + random.below(30)) * atlas.width + entry.x + x + random.below(15),
    );
    const costOf = (isTaken) => {
      quilt.canvas.set(
        quilt.canvas.map((_, i) => (isTaken(i) ? patch : old) + Math.floor(i / width) * atlas.width + (i % width)),
      );
      sum[0] = 0;
      wasm.sumSeamCosts(addressOf(sum), 1, 8, 0, height);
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
    for (const gap of gaps) quilt.canvas[gap] = EMPTY;
    wasm.loadWindow(addressOf(scratch.window), 0, 0, width, height);
    wasm.graphCut(patch, 1, addressOf(scratch.labels), addressOf(scratch.probesOrGraph));
    expect(costOf((i) => scratch.labels[i])).toBe(least);
  }
  arena.close();
});

test('the largest graph that a window can have stays inside its scratch memory', () => {
  const arena = new Arena();
  const [width, height] = [64, 64];
  const atlas = buildAtlas(arena, [featuresOf(noise(80, 80))], { orientations: [0], pitch: 8, hidden: [] }, carryOn);
  const quilt = createQuilt(arena, { width, height, atlas, wrap: {}, lattice: {}, pitch: 8 }, carryOn);
  const origin = atlas.entries[0].y * atlas.width + atlas.entries[0].x;
  quilt.canvas.set(quilt.canvas.map((_, i) => origin + Math.floor(i / width) * atlas.width + (i % width)));
  const scratch = createScratch(arena, width * height);
  const guard = arena.take(Uint8Array, 2 ** 16).fill(0xa5);
  const wasm = bindQuilt(quilt);
  wasm.loadWindow(addressOf(scratch.window), 0, 0, width, height);
  // With steps of 1, every pixel is a probe, and every pixel but the rim's is a node.
  expect(wasm.setProbes(addressOf(scratch.probesOrGraph), 1, atlas.width)).toBe(width * height);
  wasm.graphCut(origin + 7, 1, addressOf(scratch.labels), addressOf(scratch.probesOrGraph));
  expect(new Set(guard)).toEqual(new Set([0xa5]));
  arena.close();
});

test('periods, bond and slant are measured', () => {
  const level = featuresOf(wall(300, 260));
  expect(findPeriod(level, 'y')).toMatchObject({ length: expect.closeTo(15, 1), perRepeat: 2, slant: 0 });
  expect(findPeriod(level, 'x')).toMatchObject({ length: expect.closeTo(20, 1), perRepeat: 2, slant: 0 });
  expect(findPeriod(featuresOf(wall(300, 260, { slant: -0.03 })), 'y').slant).toBeCloseTo(-0.03, 2);
  const stripes = featuresOf(paint(200, 200, (x, y) => 128 + 100 * Math.sin(2 * Math.PI * (x / 21.3 + y / 33.7))));
  for (const [axis, wavelength] of Object.entries({ x: 21.3, y: 33.7 })) {
    const { length, perRepeat } = findPeriod(stripes, axis);
    const waves = (length * perRepeat) / wavelength;
    expect(waves).toBeCloseTo(Math.max(1, Math.round(waves)), 2);
  }
  expect(findPeriod(featuresOf(noise(200, 200)), 'y')).toBeUndefined();
});

test('resampling copies whole pixels exactly, and follows a wave between them', () => {
  const sample = noise(20, 9);
  const warp = (count, place) => ({ coordinates: Float64Array.from({ length: count }, (_, i) => place(i)), slant: 0 });
  expect(countDifferences(warpAlong(sample, 'y', warp(9, Number), carryOn), sample)).toBe(0);
  const wave = (x) => 2 + Math.sin(x / 2);
  const { samples } = warpAlong(
    paint(40, 1, wave, 32),
    'x',
    warp(30, (i) => 4 + 0.93 * i),
    carryOn,
  );
  samples.forEach((value, i) => expect(value).toBeCloseTo(wave(4 + 0.93 * i), 1.4));
});

test('no two windows of a round share a pixel, across the edges either', () => {
  const quilt = { width: 301, height: 257, pitch: 23, wrap: { x: true, y: true } };
  const rounds = groupIntoRounds(quilt, coveringSites(quilt));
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

test.each([8, 16, 32] as const)(
  'a warp at %i bits is the plain Lanczos sum, in every format and across bands',
  (depth) => {
    const sinc = (x) => (x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x));
    const warp = { coordinates: Float64Array.from({ length: 300 }, (_, i) => (57 * i) / 64 - 2), slant: 1 / 32 };
    for (const channels of [1, 2, 3, 4]) {
      const white = { 8: 255, 16: 65535, 32: 1 }[depth];
      const hasAlpha = channels % 2 === 0;
      const valueAt = (line, at, c) => white * (0.55 + 0.3 * Math.sin(line + 0.9 * at + 2 * c));
      for (const axis of ['x', 'y'] as const) {
        const placed = (line, at) => (axis === 'x' ? [at, line] : [line, at]);
        const [width, height] = placed(5, 260);
        const source = paint(
          width,
          height,
          (x, y) => Array.from({ length: channels }, (_, c) => valueAt(...placed(x, y), c)),
          depth,
        );
        const found = warpAlong(source, axis, warp, carryOn);
        let worst = 0;
        for (let line = 0; line < 5; line++) {
          warp.coordinates.forEach((coordinate, i) => {
            const place = coordinate + warp.slant * (line - 2);
            const taps = [-2, -1, 0, 1, 2, 3].map((tap) => Math.floor(place) + tap);
            const pixels = taps.map((at) => pixelAt(source, ...placed(line, Math.min(259, Math.max(0, at)))));
            const plain = taps.map((at) => sinc(at - place) * sinc((at - place) / 3));
            pixelAt(found, ...placed(line, i)).forEach((value, c) => {
              const weights = plain.map((weight, k) =>
                hasAlpha && c < channels - 1 ? weight * pixels[k].at(-1) : weight,
              );
              const sum = weights.reduce((sum, weight, k) => sum + weight * pixels[k][c], 0);
              worst = Math.max(worst, Math.abs(value - sum / weights.reduce((a, b) => a + b)));
            });
          });
        }
        // Floats are clamped to the source's range, which takes off a little overshoot.
        expect(worst).toBeLessThan(depth === 32 ? 0.02 : 0.55);
      }
    }
  },
);
