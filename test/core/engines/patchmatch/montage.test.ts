import { Grid } from '#core/engines/patchmatch/montage/grid';
import { CELL, CELL_BYTES } from '#core/engines/patchmatch/montage/layout';
import { proposePieces } from '#core/engines/patchmatch/montage/pieces';
import { buildPyramid } from '#core/engines/patchmatch/nnf/pyramid';
import { drawSample } from '#core/generators/samples/index';
import { withMaps } from '#core/image/picture';
import { crop } from '#core/image/raster';
import { hash, hashUnit } from '#core/numeric/random';
import { healPatch } from '#core/operations/heal/patch';
import { withArena } from '#core/runtime/arena';
import { addressOf } from '#core/runtime/wasm';
import { describe, expect, test } from 'vitest';
import { runOperation, scatteredWork } from '../../../support/operations';
import { countDifferences, paint, pixelAt } from '../../../support/pictures';
import { mean } from '../../../support/statistics';
import { heal, inDisc, mottle, over, photograph, shareWrong } from './scenes';

const noCheckpoint = () => {};

/** A grid on the half-size level of a grey picture. `inHole` counts in pixels of that level. */
function gridOf(arena, width, height, shade, inHole, box, radius) {
  const plane = (w, h, value) =>
    arena.copyIn(Uint8Array.from({ length: w * h }, (_, i) => value(i % w, Math.floor(i / w))));
  const coverage = plane(2 * width, 2 * height, (x, y) => (inHole(x >> 1, y >> 1) ? 0 : 255));
  const image = {
    width: 2 * width,
    height: 2 * height,
    channels: 1,
    samples: plane(2 * width, 2 * height, shade),
    coverage,
  };
  const [features] = buildPyramid(arena, image, noCheckpoint).halves;
  const scene = {
    level: 1,
    features,
    usable: { width, height, bytes: features.coverage },
    hole: { width, height, bytes: plane(width, height, (x, y) => (inHole(x, y) ? 255 : 0)) },
    box,
    radius,
    attempt: { ...features, box: features },
    edges: [],
  };
  return new Grid(arena, scene as any, noCheckpoint);
}

/** Smooth and never the same twice. */
const waves = (x, y) =>
  128 +
  9 *
    [...Array(12).keys()].reduce(
      (sum, k) => sum + Math.sin(0.5 * (hashUnit(1, k) - 0.5) * x + 0.5 * (hashUnit(2, k) - 0.5) * y + k),
      0,
    );

test.each([
  ['a shift', 1, 0],
  ['a twin that is larger and sheared', 1.06, 0.04],
])('the first pieces include %s that the surroundings really have', (_, scale, shear) => {
  // The right half shows the left half again. Positions are those of the level, whose pixel centres are whole numbers.
  const twinOf = (x, y) => ({ x: 101.5 + scale * (x - 45) + shear * (y - 50), y: 53 + scale * (y - 50) });
  const shade = (column, row) => {
    const [x, y] = [column / 2 - 0.25, row / 2 - 0.25];
    const v = 50 + (y - 53) / scale;
    return x < 74 ? waves(2 * x, 2 * y) : waves(2 * (45 + (x - 101.5 - shear * (v - 50)) / scale), 2 * v);
  };
  withArena((arena) => {
    const grid = gridOf(arena, 140, 104, shade, inDisc(45, 50, 14), { x: 31, y: 36, width: 29, height: 29 }, 14);
    const affines = proposePieces(grid, 6, 1, noCheckpoint);
    const misses = [1, 2, 3].map((piece) => {
      const m = affines.subarray(6 * piece);
      const missAt = ([x, y]) =>
        Math.hypot(m[0] * x + m[1] * y + m[2] - twinOf(x, y).x, m[3] * x + m[4] * y + m[5] - twinOf(x, y).y);
      return Math.max(
        ...[
          [35, 50],
          [55, 50],
          [45, 40],
          [45, 60],
        ].map(missAt),
      );
    });
    expect(Math.min(...misses)).toBeLessThan(0.35);
  });
});

test.each([1, 2, 3, 4, 5])('an expansion finds the cheapest of all its moves (seed %i)', (seed) => {
  withArena((arena) => {
    const inHole = (x, y) => x >= 10 && x < 18 && y >= 10 && y < 16;
    const grid = gridOf(arena, 32, 32, () => 100, inHole, { x: 10, y: 10, width: 8, height: 6 }, 3);
    const { holeCount, cellCount } = grid;
    grid.holdPieces(3);
    const wasm = grid.wasm() as any;
    // Differences this small keep the seam cost a metric, and the cut exact.
    const shadeOf = (piece, slot) => hash(seed, piece, slot) % 4;
    const samples = new Uint8Array(arena.memory.buffer, wasm.samples.value, 3 * cellCount * CELL_BYTES);
    samples.forEach(
      (_, i) =>
        (samples[i] =
          i % 8 ? 0 : shadeOf(Math.floor(i / CELL_BYTES / cellCount), Math.floor(i / CELL_BYTES) % cellCount)),
    );
    const unary = arena.take(Float32Array, 3 * holeCount);
    unary.forEach((_, i) => (unary[i] = (hash(seed, i) % 16) + (i < holeCount ? 12 : 0)));

    const positions = Array.from({ length: cellCount }, (_, slot) => grid.positionOf(slot));
    const sides = positions.flatMap((a, i) =>
      positions.flatMap((b, j) =>
        i < j && i < holeCount && Math.hypot(a.x - b.x, a.y - b.y) === CELL ? [[i, j]] : [],
      ),
    );
    const seen = (difference) => 0.5 * difference * (1 + difference / 20);
    const costOf = (labels) => {
      const seam = ([i, j]) =>
        CELL * (1.5 + mean([i, j].map((slot) => seen(Math.abs(shadeOf(labels[i], slot) - shadeOf(labels[j], slot))))));
      const seams = sides.filter(([i, j]) => labels[i] !== labels[j]).map(seam);
      return [
        ...seams,
        ...Array.from({ length: holeCount }, (_, slot) => unary[labels[slot] * holeCount + slot]),
      ].reduce((a, b) => a + b);
    };

    const labels = arena.zeros(Uint8Array, cellCount);
    const graph = addressOf(arena.take(Uint8Array, wasm.GRAPH_BYTES_PER_CELL.value * cellCount));
    const start = costOf(labels);
    for (const piece of [1, 2, 0]) {
      const moves = Array.from({ length: 2 ** holeCount }, (_, bits) =>
        costOf(labels.map((label, slot) => (slot < holeCount && (bits >> slot) & 1 ? piece : label))),
      );
      wasm.expand(piece, addressOf(unary), addressOf(labels), graph);
      // Capacities are rounded to sixteenths.
      expect(costOf(labels)).toBeLessThan(Math.min(...moves) + 0.6);
    }
    expect(costOf(labels)).toBeLessThan(start);
  });
});

describe('large pieces', () => {
  // Two lit windows of one make, too far apart for a repeat. The hole hides most of the second's uneven bars.
  const isBar = (x, y) =>
    [0, 9, 23, 30, 47, 58, 66, 85, 97].some((at) => Math.abs(x - at) < 1.5 || Math.abs(y - at) < 1.5);
  const inWindow = (x, y) => x >= 0 && x < 98 && y >= 0 && y < 98;
  const wall = () =>
    photograph(380, 220, (x, y) => {
      const [u, v] = x < 190 ? [x - 50, y - 55] : [x - 203, y - 62];
      return inWindow(u, v) ? (isBar(u, v) ? 40 : 150 + 50 * Math.sin(u / 11 + (v * v) / 900)) : 100;
    });
  const inHole = inDisc(252, 111, 42);

  test.each([1, 2])('rebuild a thing from its twin with seed %i, which patches alone cannot', async (seed) => {
    const truth = wall();
    expect(shareWrong((await heal(truth, inHole, { seed })).picture, truth, inHole)).toBeLessThan(0.02);
    const { picture } = await heal(truth, inHole, { seed, parameters: { quality: 'draft' } });
    expect(shareWrong(picture, truth, inHole)).toBeGreaterThan(0.02);
  });

  test('are the same on any threads, whatever the hole hides', async () => {
    const [one, many] = [await heal(wall(), inHole), await heal(wall(), inHole, { work: scatteredWork, cover: 0 })];
    expect(countDifferences(one.picture, many.picture)).toBe(0);
  });

  test('keep fine grain as sharp as it is beside them', async () => {
    const truth = paint(380, 220, (x, y) => mottle(x, y) + (hash(4, x, y) & 63));
    const grainOf = (picture) =>
      mean(over(truth, inHole, (x, y) => Math.abs(pixelAt(picture, x + 1, y)[0] - pixelAt(picture, x, y)[0])));
    expect(grainOf((await heal(truth, inHole)).picture) / grainOf(truth)).toBeGreaterThan(0.93);
  });
});

test.each([1, 2])('an extended wall keeps its courses level with seed %i', async (seed) => {
  const wall = crop(withMaps(drawSample('bricks'), []), { x: 0, y: 0, width: 340, height: 340 });
  const extend = { left: 0, top: 0, right: 220, bottom: 0 };
  const { picture } = await runOperation(healPatch, { photo: wall }, { extend }, { seed });
  // Mortar is far greener than brick, so the rows' means show where the courses lie.
  const coursesIn = (from, to) => {
    const greenness = (x, y) => pixelAt(picture, x, y)[1] - pixelAt(picture, x, y)[0];
    const rows = Array.from({ length: 340 }, (_, y) =>
      mean(Array.from({ length: to - from }, (_, x) => greenness(from + x, y))),
    );
    return rows.map((value) => value - mean(rows));
  };
  const [old, added] = [coursesIn(0, 340), coursesIn(450, 560)];
  const product = (a, b) => mean(a.map((value, y) => value * b[y]));
  expect(product(old, added) / Math.sqrt(product(old, old) * product(added, added))).toBeGreaterThan(0.8);
});
