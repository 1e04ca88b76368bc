import { expect, test } from 'vitest';
import { hash } from '#core/numeric/random';
import { drawMixture } from '#core/engines/clumps/draw';
import { shadowsOf } from '#core/engines/clumps/shadows';
import { scatteredWork } from '../../../support/operations';
import { countDifferences, paint, pixelAt } from '../../../support/pictures';

const [WIDTH, HEIGHT] = [45, 300];

/** A tiling mix of three layers, with all that it is made of moved by (dx, dy). */
async function draw({ softness, shadow }, { dx = 0, dy = 0, channels = 3, depth = 8 as 8 | 16 | 32 } = {}) {
  const moved = (colour, bits) => paint(WIDTH, HEIGHT, (x, y) => colour((x + dx) % WIDTH, (y + dy) % HEIGHT), bits);
  const priorities = [0, 1, 2].map((k) =>
    Int16Array.from(moved((x, y) => 900 * Math.sin(x / (5 + k) + 2 * k) * Math.sin(y / (9 - k) + k), 32).samples),
  );
  const labels = Uint8Array.from(priorities[0], (_, i) => {
    const scores = priorities.map((values) => values[i]);
    return 1 + scores.indexOf(Math.max(...scores));
  });
  const layers = [0, 1, 2].map((k) => ({
    picture: moved((x, y) => Array.from({ length: channels }, (_, c) => hash(k, x, y, c) & 255), depth),
    relief: { heights: moved((x, y) => hash(k, x, y) & 255, 8).samples as Uint8Array, featureSize: 4, strength: 1 },
  }));
  const wrap = { x: true, y: true };
  const labelMap = { width: WIDTH, height: HEIGHT, wrap, priorities, labels, offsets: new Int32Array(3) };
  const [pictures, reliefs] = [layers.map(({ picture }) => picture), layers.map(({ relief }) => relief)];
  const effects = { softness, bevel: 0, shadows: shadowsOf(reliefs, shadow) };
  return { labels, layers, picture: await drawMixture(labelMap, pictures, effects, scatteredWork) };
}

test.each([8, 16, 32] as const)("with hard edges, each pixel is its layer's at %i bits", async (depth) => {
  for (const channels of [1, 2, 3, 4]) {
    const { picture, labels, layers } = await draw({ softness: 0, shadow: 0 }, { channels, depth });
    const expected = paint(WIDTH, HEIGHT, (x, y) => pixelAt(layers[labels[y * WIDTH + x] - 1].picture, x, y), depth);
    expect(countDifferences(picture, expected)).toBe(0);
  }
});

test('neither the bands nor the edges of a tile show in soft borders and shadows', async () => {
  // Whole cells of the shadows' grid, which are three pixels wide here.
  const [effects, dx, dy] = [{ softness: 5, shadow: 1 }, 21, 63];
  const [{ picture }, { picture: moved }] = [await draw(effects), await draw(effects, { dx, dy })];
  const expected = paint(WIDTH, HEIGHT, (x, y) => pixelAt(picture, (x + dx) % WIDTH, (y + dy) % HEIGHT));
  expect(moved.samples.filter((value, i) => Math.abs(value - expected.samples[i]) > 1)).toHaveLength(0);
  expect(countDifferences(picture, (await draw({ softness: 5, shadow: 0 })).picture)).toBeGreaterThan(5000);
});
