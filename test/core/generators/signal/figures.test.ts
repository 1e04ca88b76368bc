import { expect, test } from 'vitest';
import { graphNodes } from '#core/operations/graph/nodes';
import { runOperation } from '../../../support/operations';

const SIDE = 96;

async function draw(kind, settings) {
  const nodes = [
    { id: 'figure', kind, settings },
    { id: 'result', kind: 'result', inputs: { input: 'figure' } },
  ];
  const parameters = { graph: { nodes }, size: { width: SIDE, height: SIDE }, tile: 'both' };
  const { samples } = (await runOperation(graphNodes, { pictures: [] }, parameters)).picture;
  return [...samples].map((value) => value / 65535);
}

const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

test('bricks cover what their joints leave, and every other course is shifted', async () => {
  const values = await draw('bricks', { columns: 3, rows: 6, joint: 0.25, bevel: 0, variety: 0 });
  expect(mean(values)).toBeCloseTo((28 / 32) * (12 / 16), 3);
  expect([0, 16].flatMap((x) => [8, 24].map((y) => values[y * SIDE + x]))).toEqual([0, 1, 1, 0]);
});

test('regular Voronoi cells are square tiles, and irregular ones have a tone each', async () => {
  const face = { columns: 4, joint: 0.1, bevel: 0.2, variety: 0 };
  const tiles = await draw('bricks', { ...face, rows: 4, stagger: 0 });
  const cells = await draw('voronoi', { ...face, irregularity: 0 });
  expect(Math.max(...cells.map((value, i) => Math.abs(value - tiles[i])))).toBeLessThan(1e-3);
  const tones = await draw('voronoi', { columns: 4, joint: 0, bevel: 0, variety: 1 });
  expect(
    new Set(tones.filter((tone, i) => tone === tones[i + 1] && tone === tones[i + SIDE] && tone === tones[i + 2])).size,
  ).toBe(16);
});

test('scratches run at their angle', async () => {
  const values = await draw('scratches', { count: 30, angle: 45, scatter: 0, bend: 0 });
  const change = (step) => mean(values.map((value, i) => Math.abs(value - values[(i + step) % values.length])));
  expect(change(SIDE - 1)).toBeGreaterThan(3 * change(SIDE + 1));
});
