import { expect, test } from 'vitest';
import { wholeOf } from '#core/numeric/box';
import { hash } from '#core/numeric/random';
import { withMaps } from '#core/image/picture';
import { reduceBox } from '#core/image/tiles';
import { mixPatch } from '#core/operations/mix/patch';
import { mipRectFor } from '#core/engines/clumps/view-stack';
import { liveAndFinal, openLive } from '../../../support/live-mix';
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

/** The engine's picture, and the one that is drawn live from the stack of other ratios. */
async function compare(ratios: number[], { isClear = false, textures = undefined, ...parameters }, rect = undefined) {
  const inputs = { textures: textures ?? ratios.map((_, k) => texture(k, isClear)) };
  const [from, to] = [ratios.toReversed(), ratios].map((ratios) => ({ ...parameters, ratios }));
  return (await liveAndFinal(mixPatch, inputs, from, to, { rect }))[0];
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
  { ratios: [60, 40], textures: [wall(SIZE, 40, 20).picture, wall(SIZE, 24, 14).picture], hues: [30, -50] },
  { ratios: [55, 45], textures: [texture(0, false), paint(SIZE.width, SIZE.height, () => [240, 240, 250])] },
  { ratios: [1, 2, 3, 4, 5, 6, 7, 8], softness: 0 },
])("all of a mix in $ratios is the engine's, sample for sample", async ({ ratios, ...parameters }) => {
  const { drawn, expected } = await compare(ratios, parameters);
  expect(Buffer.compare(drawn.samples, expected.samples)).toBe(0);
});

const guide = paint(64, 64, (x, y) => 2 * (x + y));
const three = { textures: [wall(SIZE, 40, 20).picture, texture(1, false), texture(2, false)], guide };
const START = { ratios: [50, 30, 20], strokes, guideStrength: 0.2 };

/** Each is a visible change from `START`. */
const MOVES = {
  ratios: [20, 30, 50],
  clumpSize: 30,
  transition: 0.9,
  keepWhole: true,
  relief: 1,
  roughness: 0.9,
  shadow: 1,
  softness: 5,
  stretch: 5,
  hues: [0, 90],
  saturations: [2, 0],
  brightnesses: [0.5, 1, 2],
  depths: [-2],
  guideStrength: 0.9,
  strokes: [...strokes, { texture: 3, radius: 0.1, points: [{ x: 0.8, y: 0.3 }] }],
  brushSoftness: 1,
  paintAdds: true,
};
const HEIGHT_MOVES = { stackHeights: false, bevel: 6, heightOffsets: [0, 0.2] };

test('every live setting is tried below', () => {
  const tried = [...Object.keys(MOVES), ...Object.keys(HEIGHT_MOVES), 'direction'];
  expect(tried.sort()).toEqual(mixPatch.liveParameters.toSorted());
});

test.each([...Object.entries(MOVES).map(([name, value]) => ({ [name]: value })), { stretch: 3, direction: 40 }, MOVES])(
  "a move to %j gives the engine's samples, and a proxy that is near them",
  async (move) => {
    const [full, proxy] = await liveAndFinal(mixPatch, three, START, { ...START, ...move });
    expect(Buffer.compare(full.drawn.samples, full.expected.samples)).toBe(0);
    const errors = differences(proxy.drawn, proxy.expected);
    expect(meanOf(errors.map(Math.abs))).toBeLessThan(5);
    expect(Math.abs(meanOf(errors))).toBeLessThan(1);
  },
);

test.each([...Object.entries(HEIGHT_MOVES), ['heightOffsets', [-0.3]]])(
  'so does a move of %s in the heights',
  async (name, value) => {
    const textures = three.textures.map((lead, k) =>
      withMaps(lead, [['height', paint(SIZE.width, SIZE.height, (x, y) => 60 * k + ((x + y) % 90))]]),
    );
    const from = { stackHeights: String(value) !== '-0.3' };
    const [{ drawn, expected }] = await liveAndFinal(
      mixPatch,
      { textures },
      from,
      { ...from, [name]: value },
      { role: 'height' },
    );
    expect(Buffer.compare(drawn.samples, expected.samples)).toBe(0);
  },
);

test.each([{}, { keepWhole: true }, { brushSoftness: 0.8, clumpSize: 25 }])(
  'a part of a tile follows a move to %j',
  async (move) => {
    const rect = { box: { x: 170, y: 30, width: 130, height: 150 }, level: 0 };
    const across = [{ texture: 3, radius: 0.1, points: [-0.2, 0.1].map((x) => ({ x, y: 0.3 })) }];
    const from = { ...START, tile: 'both', shadow: 0 };
    const [{ drawn, expected }] = await liveAndFinal(
      mixPatch,
      three,
      from,
      { ...from, strokes: across, ...move },
      { rect },
    );
    const inner = (raster) => reduceBox(raster, { x: 1, y: 1, width: 128, height: 148 }, 0);
    expect(meanOf(differences(inner(drawn), inner(expected)).map(Math.abs))).toBeLessThan(0.05);
  },
);

test('stones that were not searched for are left to the host', async () => {
  const live = await openLive(mixPatch, three, {}, { withSpares: false });
  expect([true, false, undefined].map((keepWhole) => live.planFor({ keepWhole }) !== undefined)).toEqual([
    false,
    true,
    true,
  ]);
  expect(live.planFor({ ratios: [1, 2] })).toBeUndefined();
  live.close();
});

test('a slow change is drawn as a proxy, and a quick one in full', async () => {
  const size = { width: 900, height: 900 };
  const flat = (k) => paint(900, 900, () => [30 * k, 200, 40]);
  const from = { size, transition: 0, roughness: 0 };
  const live = await openLive(mixPatch, { textures: [0, 1, 2, 3].map(flat) }, from);
  live.planFor(from).prepare();
  const levelOf = (move) => live.planFor({ ...from, ...move }).draw().rect.level;
  expect(levelOf({ ratios: [1, 2, 3, 4] })).toBe(0);
  expect(levelOf({ clumpSize: 20, stretch: 8 })).toBeGreaterThan(0);
  live.close();
});

test.each([
  { scales: [2], period: [40, Infinity] },
  { rotations: [90], period: [Infinity, 20] },
  { scales: [0.5], rotations: [-90], period: [Infinity, 10] },
])('a new pose shows features of the size and direction that its layer will have: %j', async ({ period, ...move }) => {
  const stripes = paint(240, 240, (x) => [0, 0, 0].fill(128 + 100 * Math.sin((2 * Math.PI * x) / 20)));
  const from = { ratios: [1, 0], tile: 'both' };
  const [{ drawn, expected }] = await liveAndFinal(mixPatch, { textures: [stripes, stripes] }, from, {
    ...from,
    ...move,
  });
  const crossings = ({ samples }, step) =>
    Array.from({ length: 240 }, (_, i) => samples[4 * step * i] > 140).filter(
      (light, i, all) => light && !all.at(i - 1),
    ).length;
  for (const picture of [drawn, expected]) {
    expect([crossings(picture, 1), crossings(picture, 240)]).toEqual(period.map((length) => 240 / length));
  }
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
