import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { hashUnit } from '#core/numeric/random';
import { NODE_KINDS } from '#core/operations/graph/kinds/index';
import { paint } from '../../../support/pictures';
import {
  correlation,
  furthest,
  graphOf,
  mean,
  node,
  powerAt,
  fractionWhere,
  shifted,
  signal,
  square,
  sum,
} from './support';

const field = (width, height, seed, scale = 1) => paint(width, height, (x, y) => scale * hashUnit(seed, x, y), 32);

/** Gives each port its picture. */
function through(kind, settings, ports, tile = 'both') {
  const readers = Object.keys(ports).map((_, i) => node(`in${i}`, 'picture', {}, { number: i + 1 }));
  const inputs = Object.fromEntries(Object.keys(ports).map((port, i) => [port, `in${i}`]));
  const graph = graphOf(...readers, node('unit', kind, inputs, settings));
  return signal({ graph, tile }, 'unit', { pictures: Object.values(ports) });
}

/** Maps each cell, given a reader of the cells around it. */
function byHand({ samples, width, height }, tile, valueOf) {
  const fold = (place, side, wraps) => {
    while (place < 0 || place >= side) {
      place = wraps ? place - Math.sign(place) * side : place < 0 ? -1 - place : 2 * side - 1 - place;
    }
    return place;
  };
  return [...samples].map((_, i) =>
    valueOf((right, down) => {
      const x = fold((i % width) + right, width, ['both', 'horizontal'].includes(tile));
      return samples[x + width * fold(Math.floor(i / width) + down, height, ['both', 'vertical'].includes(tile))];
    }, i),
  );
}

const span = (reach) => Array.from({ length: 2 * reach + 1 }, (_, i) => i - reach);
const INSIDE = {
  square: () => true,
  disc: (x, y, radius) => Math.hypot(x, y) <= radius + 0.5,
  diamond: (x, y, radius) => Math.abs(x) + Math.abs(y) <= radius,
};
const inWindow = (at, window, radius) =>
  span(radius).flatMap((y) => span(radius).flatMap((x) => (INSIDE[window](x, y, radius) ? [at(x, y)] : [])));

const side = fc.integer({ min: 1, max: 21 });
const pictures = fc.tuple(side, side, fc.nat()).map(([width, height, seed]) => field(width, height, seed));
const tiles = fc.constantFrom('none', 'both', 'horizontal', 'vertical');
const windows = fc.record({ window: fc.constantFrom(...Object.keys(INSIDE)), radius: fc.integer({ min: 1, max: 4 }) });
const holds = (property) => fc.assert(property, { seed: 1, numRuns: 30 });

describe('against brute force, at any size and with any edges', () => {
  test('kernel', () => {
    const weights = fc
      .tuple(fc.nat(3), fc.nat(3), fc.nat())
      .map(([across, down, seed]) => span(down).map((y) => span(across).map((x) => hashUnit(seed, x, y) - 0.5)));
    return holds(
      fc.asyncProperty(pictures, tiles, weights, async (input, tile, weights) => {
        const expected = byHand(input, tile, (at) =>
          sum(weights.flatMap((row, y) => row.map((w, x) => w * at(x - (row.length >> 1), y - (weights.length >> 1))))),
        );
        expect(furthest(await through('kernel', { weights }, { input }, tile), expected)).toBeLessThan(1e-5);
      }),
    );
  });

  test('blur', () =>
    holds(
      fc.asyncProperty(pictures, tiles, async (input, tile) => {
        const bell = (x) => Math.exp(-(x * x) / 4.5) / Math.sqrt(4.5 * Math.PI);
        const expected = byHand(input, tile, (at) =>
          sum(span(7).flatMap((y) => span(7).map((x) => bell(x) * bell(y) * at(x, y)))),
        );
        expect(furthest(await through('blur', { radius: 1.5 }, { input }, tile), expected)).toBeLessThan(1e-3);
      }),
    ));

  test('stamp', () =>
    holds(
      fc.asyncProperty(pictures, async (input) => {
        const { width, height } = input;
        const brush = field(width, height, 7, 0.1);
        const expected = byHand(input, 'both', (at) =>
          sum(
            [...brush.samples].map((w, i) => w * at((width >> 1) - (i % width), (height >> 1) - Math.floor(i / width))),
          ),
        );
        expect(furthest(await through('stamp', {}, { input, brush }), expected)).toBeLessThan(1e-4);
      }),
    ));

  test('rank', () =>
    holds(
      fc.asyncProperty(pictures, tiles, windows, fc.constantFrom(0, 0.25, 0.5, 1), async (input, tile, shape, rank) => {
        const expected = byHand(input, tile, (at) => {
          const sorted = inWindow(at, shape.window, shape.radius).sort((a, b) => a - b);
          return sorted[Math.round(rank * (sorted.length - 1))];
        });
        expect(furthest(await through('rank', { ...shape, rank }, { input }, tile), expected)).toBeLessThan(2 ** -16);
      }),
    ));

  test('mode, with a window that changes from cell to cell', () =>
    holds(
      fc.asyncProperty(pictures, tiles, windows, fc.constantFrom(2, 7, 256), async (input, tile, shape, levels) => {
        const reach = paint(input.width, input.height, (x, y) => hashUnit(3, x >> 2, y), 32);
        const expected = byHand(input, tile, (at, i) => {
          const radius = 1 + Math.floor(reach.samples[i] * shape.radius);
          const tones = inWindow(at, shape.window, radius).map((value) => Math.floor(value * levels));
          const upwards = (tone) => (tone - Math.floor(at(0, 0) * levels) + levels) % levels;
          const count = (tone) => tones.filter((other) => other === tone).length;
          const [best] = [...new Set(tones)].sort((a, b) => count(b) - count(a) || upwards(a) - upwards(b));
          return (best + 0.5) / levels;
        });
        expect(furthest(await through('mode', { ...shape, levels }, { input, reach }, tile), expected)).toBeLessThan(
          1e-6,
        );
      }),
    ));

  test('logic', () =>
    holds(
      fc.asyncProperty(pictures, tiles, async (input, tile) => {
        const expected = byHand(input, tile, (at) => Number(at(1, -1) >= 0.5 !== (at(-1, 0) >= 0.5 && at(0, 0) < 0.5)));
        expect(await through('logic', { rule: 'ne xor w and not c' }, { input }, tile)).toEqual(expected);
      }),
    ));

  test('warp', () =>
    holds(
      fc.asyncProperty(pictures, tiles, async (input, tile) => {
        const [across, down] = [1, 0.25].map((push) => paint(input.width, input.height, () => push, 32));
        const expected = byHand(input, tile, (at) => (at(-3, 1) + at(-3, 2)) / 2);
        const values = await through('warp', { distance: 3 }, { input, across, down }, tile);
        expect(furthest(values, expected)).toBeLessThan(1e-6);
      }),
    ));
});

test.each([
  ['scale', { gain: -3, offset: 2 }, (a) => 2 - 3 * a],
  ['threshold', { level: 0.3 }, (a) => Number(a >= 0.3)],
  ['threshold', { level: 0.5, softness: 1 }, (a) => 3 * a * a - 2 * a ** 3],
  ['peak', { centre: 0.5, width: 0.25 }, (a) => Math.max(0, 1 - (4 * a - 2) ** 2) ** 2],
  ['repeat', { form: 'saw', count: 3, phase: 0.5 }, (a) => (3 * a + 0.5) % 1],
  ['repeat', { form: 'wave', count: 2 }, (a) => Math.sin(2 * Math.PI * a) ** 2],
  ['curve', { heights: [0, 1, 0] }, (a) => 1 - Math.abs(2 * a - 1)],
  ['mean', {}, (_a, _i, all) => mean(all)],
  ['levels', {}, (a, _i, all) => (a - Math.min(...all)) / (Math.max(...all) - Math.min(...all))],
  ['levels', { spread: 'even' }, (a, _i, all) => fractionWhere(all, (other) => other < a) + 0.5 / all.length],
])('%s %j follows its formula', async (kind, settings, formula) => {
  const input = field(9, 7, 1);
  expect(furthest(await through(kind, settings, { input }), [...input.samples].map(formula))).toBeLessThan(1e-6);
});

test.each([
  ['add', (a, b) => a + b],
  ['subtract', (a, b) => a - b],
  ['multiply', (a, b) => a * b],
  ['divide', (a, b) => (b === 0 ? 0 : a / b)],
  ['power', (a, b) => (a > 0 ? a ** b : 0)],
  ['minimum', Math.min],
  ['maximum', Math.max],
  ['difference', (a, b) => Math.abs(a - b)],
])('%s is right to five digits', async (operation, formula) => {
  const [a, b] = [field(31, 9, 1, 5), field(31, 9, 2, 8)];
  a.samples.set([0, -2, 1, 3]);
  b.samples.set([2, 2, 500, 0]);
  (await through('arithmetic', { operation }, { a, b })).forEach((value, i) => {
    const expected = formula(a.samples[i], b.samples[i]);
    expect(Math.abs(value - expected)).toBeLessThanOrEqual(1e-5 * Math.abs(expected));
  });
});

describe('spectrum', () => {
  test.each([
    [32, 16],
    [30, 17],
    [1, 24],
  ])('has the response of its profile on %ix%i', async (width, height) => {
    const input = field(width, height, 1);
    const values = await through('spectrum', { profile: 'clouds', size: 20, slope: 1 }, { input });
    const flattened = [1, 3, 5, -7].map((down) => {
      const across = (down + 9) % width;
      const gain = powerAt(values, width, across, down) / powerAt([...input.samples], width, across, down);
      return gain * (1 + 400 * ((across / width) ** 2 + (down / height) ** 2));
    });
    for (const gain of flattened) expect(gain / flattened[0]).toBeCloseTo(1, 3);
    expect(mean(values)).toBeCloseTo(mean([...input.samples]), 5);
  });

  test('runs its grain at the angle, anticlockwise', async () => {
    const values = await through('spectrum', { size: 8, stretch: 10, angle: 45 }, { input: field(64, 64, 1) });
    expect(correlation(values, shifted(values, 64, 4, -4))).toBeGreaterThan(0.5);
    expect(correlation(values, shifted(values, 64, 4, 4))).toBeLessThan(0.2);
  });
});

test('noise is even, and unrelated between cells, steps, nodes and seeds', async () => {
  const draw = (id, steps, seed) =>
    signal({ graph: graphOf(node(id, 'noise', {}, { fresh: true })), steps, ...square(128) }, id, { seed });
  const values = await draw('a', 0, 1);
  for (const level of [0.1, 0.5, 0.9]) expect(fractionWhere(values, (value) => value < level)).toBeCloseTo(level, 1.6);
  const others = [shifted(values, 128, 1, 0), shifted(values, 128, 0, 1), shifted(values, 128, 1, 1)];
  for (const other of [...others, await draw('b', 0, 1), await draw('a', 1, 1), await draw('a', 0, 2)]) {
    expect(Math.abs(correlation(values, other))).toBeLessThan(0.03);
  }
});

test('a picture gives its channels over black, and repeats or stretches', async () => {
  const picture = paint(2, 1, (x) => [255, 51, 0, x ? 0 : 255]);
  const read = (settings) =>
    signal({ graph: graphOf(node('p', 'picture', {}, settings)), size: { width: 4, height: 1 } }, 'p', {
      pictures: [picture],
    });
  expect(await read({ channel: 'red', fit: 'repeat' })).toEqual([1, 0, 1, 0]);
  expect(await read({ channel: 'green', fit: 'repeat' })).toEqual([0.2, 0, 0.2, 0].map(Math.fround));
  expect(await read({ channel: 'alpha' })).toEqual([1, 0.75, 0.25, 0]);
});

const wired = Object.keys(NODE_KINDS).filter((kind) => !['result', 'delay'].includes(kind));
const allPorts = (kind, picture) =>
  Object.fromEntries(Object.keys(NODE_KINDS[kind].ports).map((port) => [port, picture]));

test.each(wired.filter((kind) => NODE_KINDS[kind].ports.input && kind !== 'stamp'))(
  '%s keeps a tile a tile: a rolled input gives the rolled output',
  async (kind) => {
    const input = field(24, 20, 1);
    const rolled = { ...input, samples: Float32Array.from(shifted([...input.samples], 24, 7, 5)) };
    const expected = shifted(await through(kind, {}, allPorts(kind, input)), 24, 7, 5);
    expect(furthest(await through(kind, {}, allPorts(kind, rolled)), expected)).toBeLessThan(1e-5);
  },
);

test.each(wired.filter((kind) => Object.keys(NODE_KINDS[kind].ports).length > 0))(
  '%s outlives wild values',
  async (kind) => {
    const wild = [NaN, Infinity, -Infinity, 3e38, -3e38, 0, 1e-44];
    const input = paint(9, 5, (x, y) => wild[(x + 3 * y) % wild.length], 32);
    expect(await through(kind, {}, allPorts(kind, input))).toHaveLength(45);
  },
);
