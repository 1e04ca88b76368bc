import { expect, test } from 'vitest';
import { wholeOf } from '#core/numeric/box';
import { hash } from '#core/numeric/random';
import { render } from '#core/image/render';
import { reduceBox } from '#core/image/tiles';
import { mixPatch } from '#core/operations/mix/patch';
import { sharesOf } from '#core/operations/mix/task';
import { parseParameters } from '#core/operations/parameters';
import { mipRectFor, viewStackOf } from '#core/engines/clumps/view-stack';
import { LiveMix, type DisplayStack } from '#core/engines/clumps/live';
import { pack, unpack } from '#core/runtime/serialise';
import { quietWork } from '#core/runtime/work';
import { drawTile } from '#main/jobs/procedures/display';
import { paint } from '../../../support/pictures';
import { wall } from '../../../support/walls';

const SIZE = { width: 300, height: 280 };

/** As large as the result, so that it need not be grown. */
const texture = (k: number, isClear: boolean) =>
  paint(SIZE.width, SIZE.height, (x, y) => {
    const light = 0.6 + 0.3 * Math.sin(x / (4 + k)) * Math.sin(y / (9 - k));
    const colour = [0, 1, 2].map((channel) => light * (60 + (hash(k, channel) % 180)));
    return isClear ? [...colour, Math.min(255, 130 + 50 * k + x / 2)] : colour;
  });

async function mix(ratios: number[], { isClear = false, textures = undefined, ...parameters }) {
  const inputs = { textures: textures ?? ratios.map((_, k) => texture(k, isClear)), guide: undefined };
  const values = parseParameters(mixPatch, { ...parameters, ratios });
  const { drawing, liveState: stack } = await mixPatch.run(inputs, values, { seed: 1, work: quietWork });
  return { stack, picture: await render(drawing, quietWork) };
}

const onScreen = async (raster, rect) => new Uint8Array(await drawTile({ raster, ...rect, look: 'colour' }));

/** The engine's picture, and the one that is drawn live from the stack of other ratios. */
async function compare(ratios: number[], parameters, rect = { box: wholeOf(parameters.size ?? SIZE), level: 0 }) {
  const { stack } = await mix(ratios.toReversed(), parameters);
  const show = (pictures) => Promise.all(pictures.map((picture) => onScreen(picture, rect)));
  const maps = [{ layers: await show(stack.layers), beds: await show(stack.infills.map(({ bed }) => bed)) }];
  const live = new LiveMix(unpack<DisplayStack>(pack({ ...viewStackOf(stack, rect), maps })));
  // Nothing of one drawing may stay for the next.
  live.draw(sharesOf(undefined, ratios.length));
  const [drawn] = live.draw(sharesOf(ratios, ratios.length)).results;
  live.close();
  return { drawn, expected: { ...drawn, samples: await onScreen((await mix(ratios, parameters)).picture, rect) } };
}

const meanOf = (values: ArrayLike<number>) => Array.from(values).reduce((sum, value) => sum + value) / values.length;
const differences = (a, b) => Float32Array.from(a.samples as Uint8Array, (value, i) => value - b.samples[i]);
const strokes = [{ texture: 2, radius: 0.05, points: [0.1, 0.8].map((x) => ({ x, y: x })) }];

test.each([
  { ratios: [70, 30] },
  { ratios: [100, 0], strokes },
  { ratios: [80, 20], strokes, paintAdds: true, brushSoftness: 0.5, hues: [40] },
  { ratios: [40, 60], softness: 4, isClear: true },
  { ratios: [55, 45], tile: 'both', size: { width: 203, height: 131 } },
  { ratios: [50, 0, 20], softness: 5, shadow: 1, strokes },
  { ratios: [60, 40], textures: [wall(SIZE, 40, 20).picture, wall(SIZE, 24, 14).picture] },
  { ratios: [55, 45], textures: [texture(0, false), paint(SIZE.width, SIZE.height, () => [240, 240, 250])] },
  { ratios: [1, 2, 3, 4, 5, 6, 7, 8], softness: 0 },
])("all of a mix in $ratios is the engine's, sample for sample", async ({ ratios, ...parameters }) => {
  const { drawn, expected } = await compare(ratios, parameters);
  expect(Buffer.compare(drawn.samples, expected.samples)).toBe(0);
});

test('a part has the offsets of the whole', async () => {
  const box = { x: 170, y: 30, width: 101, height: 150 };
  const { drawn, expected } = await compare([60, 25, 15], { shadow: 0, strokes }, { box, level: 0 });
  const inner = (raster) => reduceBox(raster, { x: 1, y: 1, width: 99, height: 148 }, 0);
  expect(meanOf(differences(inner(drawn), inner(expected)).map(Math.abs))).toBeLessThan(0.05);
});

test.each([1, 2])('reduced to level %i it is near, and no lighter or darker', async (level) => {
  const { drawn, expected } = await compare([60, 40], { shadow: 1, strokes }, { box: wholeOf(SIZE), level });
  expect(meanOf(differences(drawn, expected).map(Math.abs))).toBeLessThan(1.5 * level);
  expect(Math.abs(meanOf(differences(drawn, expected)))).toBeLessThan(1);
});

test('a mip rectangle holds what is seen: all of a small picture, and a large one as finely as the screen or memory needs', () => {
  const square = (side) => ({ width: side, height: side });
  const corner = { x: 1001, y: 3, width: 20, height: 500 };
  expect(mipRectFor(square(1024), { box: corner, level: 1 }, 2)).toEqual({ box: wholeOf(square(1024)), level: 0 });
  expect(mipRectFor(square(4096), { box: corner, level: 3 }, 2)).toEqual({ box: wholeOf(square(4096)), level: 2 });
  expect(mipRectFor(square(4096), { box: corner, level: 1 }, 2)).toEqual({
    box: { x: 936, y: 0, width: 149, height: 567 },
    level: 1,
  });
  const all = { box: wholeOf(square(2048)), level: 0 };
  expect([2, 24].map((rasters) => mipRectFor(square(2048), all, rasters).level)).toEqual([0, 2]);
});
