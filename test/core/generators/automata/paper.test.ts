import { describe, expect, test } from 'vitest';
import { censusOf } from '#core/generators/automata/census';
import { drawSimulation } from '#core/generators/automata/draw';
import { findPreset } from '#main/files/presets';
import { cellsAfter, run } from './support';

const square = (reach) => {
  const side = Array.from({ length: 2 * reach + 1 }, (_, i) => i - reach);
  return side.flatMap((y) => side.map((x) => [x, y]));
};

describe("Example 1, Ulam's automaton", () => {
  test('in the limit, a cell is white just if x and y are not 0 and end in as many binary zeros', () => {
    const { universe } = run({ rule: 'Ulam', steps: 127 });
    const isWhite = (x, y) => x !== 0 && y !== 0 && (x & -x) === (y & -y);
    expect(square(40).filter(([x, y]) => (universe.get(x, y) === 0) !== isWhite(x, y))).toEqual([]);
  });

  test('after 60 steps the black cells have one join fewer than there are cells, as a tree has', () => {
    const { universe } = run({ rule: 'Ulam', steps: 60 });
    const joins = square(61).reduce(
      (sum, [x, y]) => sum + universe.get(x, y) * (universe.get(x + 1, y) + universe.get(x, y + 1)),
      0,
    );
    expect(joins).toBe(censusOf(universe).population - 1);
  });
});

describe('Example 2, the snowflake', () => {
  test('the table of even and odd rows on squares grows the same cells as the rule on hexagons', async () => {
    const { table } = (await findPreset('automaton', 'snowflake-on-squares')).parameters;
    const [squares, hexagons] = [run({ table, start: 'cell', steps: 21 }), run({ rule: 'Snowflake', steps: 21 })];
    const expected = (x, y) => hexagons.universe.get(x + (y >> 1), y) * (1 + (y & 1));
    expect(square(24).filter(([x, y]) => squares.universe.get(x, y) !== expected(x, y))).toEqual([]);
    expect(censusOf(squares.universe).population).toBeGreaterThan(400);
  });

  test('drawn on hexagons, it is the same after a sixth of a turn', () => {
    const { samples, width, height } = drawSimulation(
      run({ rule: 'Snowflake', steps: 13, shape: 'hexagons', cellSize: 16 }),
    );
    const dark = [...samples.keys()].filter((i) => samples[i] === 0).map((i) => [i % width, Math.floor(i / width)]);
    const [cx, cy] = [0, 1].map((axis) => dark.reduce((sum, place) => sum + place[axis], 0) / dark.length);
    const [cos, sin] = [0.5, Math.sqrt(3) / 2];
    const landed = dark.filter(([x, y]) => {
      const [u, v] = [cx + cos * (x - cx) - sin * (y - cy), cy + sin * (x - cx) + cos * (y - cy)].map(Math.round);
      return v < height && samples[v * width + u] < 160;
    });
    expect(landed.length / dark.length).toBeGreaterThan(0.99);
  });
});

test.each([2, 3, 8, 13, 70])('Example 3: the checkerboard of side %i is whole after 2n - 1 steps, and stays', (n) => {
  const size = { width: n, height: n };
  const wrongAfter = (steps) => {
    const { samples } = drawSimulation(run({ rule: 'Checkerboard', size, steps }));
    return samples.filter((grey, i) => (grey === 0) !== ((i % n) + n - 1 - Math.floor(i / n)) % 2 < 1).length;
  };
  expect(wrongAfter(2 * n - 2)).toBeGreaterThan(0);
  expect([wrongAfter(2 * n - 1), wrongAfter(2 * n), wrongAfter(2 * n + 7)]).toEqual([0, 0, 0]);
});

test('voters form clumps and invent no opinion', () => {
  const voters = (steps, seed = 1) => run({ rule: 'Voter3', size: { width: 80, height: 70 }, steps }, seed).universe;
  const agreement = (universe) =>
    square(30).filter(([x, y]) => universe.get(x, y) === universe.get(x + 1, y)).length / 61 ** 2;
  expect(agreement(voters(0))).toBeCloseTo(1 / 3, 1);
  expect(agreement(voters(60))).toBeGreaterThan(0.55);
  expect(cellsAfter({ rule: 'Voter3:T9,9', cells: '4B$4B$4B$4B!', steps: 2 })).toMatch(/^[^A]*B[^A]*$/);
});
