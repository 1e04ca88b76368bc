import { describe, expect, test } from 'vitest';
import { withMaps } from '#core/image/picture';
import { hash } from '#core/numeric/random';
import { measureShares } from '#core/image/source-map';
import { operationsFor } from '#core/operations/list';
import { mixPatch } from '#core/operations/mix/patch';
import { Cancelled } from '#core/runtime/errors';
import { quietWork } from '#core/runtime/work';
import { sweep } from '#main/jobs/sweep';
import { runOperation, scatteredWork } from '../../../support/operations';
import { countDifferences, noise, paint, pixelAt } from '../../../support/pictures';

const SIDE = 128;
const CRISP = { transition: 0 };
const HARD = { softness: 0, shadow: 0 };
const square = (side) => ({ width: side, height: side });
const flat = (colour) => paint(SIDE, SIDE, () => colour);
const grainy = (seed, side = SIDE) => noise(side, side, seed);

async function mix(textures, parameters = {}, { guide = undefined, ...context } = {} as any) {
  const outcome = await runOperation(mixPatch, { textures, guide }, parameters, context);
  return { ...outcome, labels: outcome.drawing.map.input, shares: measureShares(outcome.drawing.map, textures.length) };
}

function expectShares(shares, percentages) {
  shares.forEach((share, k) => expect(Math.abs(100 * share - percentages[k])).toBeLessThan(0.2));
}

/** The fraction of the pixels for which `where` holds that belong to a texture. */
function fractionWhere(labels, texture, where) {
  const chosen = labels.filter((_, i) => where(i % SIDE, Math.floor(i / SIDE)));
  return chosen.filter((label) => label === texture).length / chosen.length;
}

/** The fraction of pixels whose neighbour, one step of (dx, dy) on, belongs to another texture. */
function borderDensity(labels, dx, dy) {
  const inner = (i) => i % SIDE > 0 && i % SIDE < SIDE - 1 && i < SIDE * (SIDE - 1);
  return labels.filter((label, i) => inner(i) && label !== labels[i + dx + dy * SIDE]).length / labels.length;
}

/** Work that memoizes, and lists the kind of each value that it had to make. */
function memoizingWork() {
  const [kept, made] = [new Map(), []];
  const memoize = async (key, make) => {
    if (key === undefined) return make();
    if (!kept.has(key)) {
      made.push(/\w+(?=")/.exec(key)?.[0]);
      kept.set(key, await make());
    }
    return kept.get(key);
  };
  return { work: { ...quietWork, memoize }, made };
}

const isJoint = (x, y) => y % 16 < 3 || (x + 16 * (y >> 4)) % 32 < 3;
const paving = (stone, joint) =>
  paint(SIDE, SIDE, (x, y) => (isJoint(x, y) ? joint : stone).map((value) => value + (hash(1, x, y) & 15)));

test('it is the default engine', () => expect(operationsFor('mix')[0]).toBe(mixPatch));

describe('shares', () => {
  test.each([50, 80])('a smooth texture beside a noisy one gets %i percent, counted by colour', async (share) => {
    const noisy = paint(SIDE, SIDE, (x, y) => hash(2, x, y) % 200);
    const { picture, figures } = await mix([flat(255), noisy], { ratios: [share, 100 - share], ...HARD });
    const counted = picture.samples.filter((value) => value === 255).length / SIDE ** 2;
    expectShares([counted], [share]);
    expect(figures.shares[0]).toBeCloseTo(100 * counted, 6);
  });

  test('eight textures of different sizes meet their ratios', async () => {
    const ratios = [30, 1, 9, 20, 0, 15, 20, 5];
    const textures = ratios.map((_, k) => grainy(k, 40 + 20 * k));
    const { shares } = await mix(textures, { ratios, size: { width: 150, height: 100 } });
    expectShares(shares, ratios);
    expect(shares[4]).toBe(0);
  });

  test('100/0 is the first texture untouched, and 0/0 a message', async () => {
    const textures = [grainy(1), grainy(2)];
    expect(countDifferences((await mix(textures, { ratios: [100, 0] })).picture, textures[0])).toBe(0);
    await expect(mix(textures, { ratios: [0, 0] })).rejects.toThrow('All the ratios are 0');
    await expect(mix(textures, { scales: [1, 1, 1] })).rejects.toThrow('there are 3 for 2');
  });

  test.each([
    [1, 1],
    [300, 1],
    [2, 300],
    [16, 16],
  ])('a result of %ix%i is as near as its pixels allow', async (width, height) => {
    for (const tile of ['none', 'both']) {
      const { shares } = await mix([grainy(1, 24), noise(1, 1)], { size: { width, height }, ratios: [70, 30], tile });
      expect(Math.abs(shares[0] - 0.7)).toBeLessThanOrEqual(0.003 + 0.5 / (width * height));
    }
  });
});

describe('borders', () => {
  test.each([
    ['dark', [170, 170, 170], [40, 40, 40]],
    ['pale', [70, 70, 70], [220, 220, 220]],
    ['only greyer', [200, 80, 60], [114, 114, 114]],
  ])('moss goes into joints that are %s, whichever texture comes first', async (_, stone, joint) => {
    const [wall, moss] = [paving(stone, joint), grainy(2)];
    for (const mossAt of [1, 2]) {
      const order = (pair) => (mossAt === 2 ? pair : pair.toReversed());
      const { labels } = await mix(order([wall, moss]), { ratios: order([70, 30]) });
      expect(fractionWhere(labels, mossAt, isJoint)).toBeGreaterThan(0.55);
    }
  });

  test('a height map overrules brightness, depths turn it over, and without relief joints do not count', async () => {
    const wall = withMaps(paving([170], [40]), [['height', paint(SIDE, SIDE, (x, y) => (isJoint(y, x) ? 9 : 99))]]);
    const inHollows = async (parameters) =>
      fractionWhere((await mix([wall, flat(0)], parameters)).labels, 2, (x, y) => isJoint(y, x));
    expect(await inHollows({})).toBeGreaterThan(0.85);
    expect(await inHollows({ depths: [-1] })).toBeLessThan(0.15);
    expect(await inHollows({ relief: 0 })).toBeCloseTo(0.5, 1);
  });

  test('a height map that holds depths is known by its normals', async () => {
    const rise = (x, y) => Math.sin(x / 4) * Math.sin(y / 4);
    const normal = paint(SIDE, SIDE, (x, y) => [128 + 90 * (rise(x - 1, y) - rise(x + 1, y)), 128, 245]);
    for (const sign of [1, -1]) {
      const height = paint(SIDE, SIDE, (x, y) => 128 + 100 * sign * rise(x, y));
      const { labels } = await mix([withMaps(flat(99), Object.entries({ height, normal })), flat(0)], { relief: 1 });
      expect(fractionWhere(labels, 2, (x, y) => rise(x, y) < -0.5)).toBeGreaterThan(0.7);
    }
  });

  test('clump size, roughness, stretch and direction shape the clumps', async () => {
    const density = async (parameters, dx = 1, dy = 0) =>
      borderDensity((await mix([flat(0), flat(255)], { ...CRISP, clumpSize: 24, ...parameters })).labels, dx, dy);
    expect(await density({ clumpSize: 12 })).toBeGreaterThan(2 * (await density({ clumpSize: 48 })));
    expect(await density({ roughness: 1 })).toBeGreaterThan(1.3 * (await density({ roughness: 0 })));
    const streaks = { stretch: 6, roughness: 0.2 };
    expect(await density(streaks, 0, 1)).toBeGreaterThan(2 * (await density(streaks, 1, 0)));
    const slanted = { ...streaks, direction: 45 };
    expect(await density(slanted, -1, 1)).toBeGreaterThan(2 * (await density(slanted, 1, 1)));
  });

  test('at a crisp transition, grain makes no dither', async () => {
    const { labels } = await mix([grainy(1), grainy(2)], CRISP);
    const lone = labels.filter((label, i) => [-1, 1, -SIDE, SIDE].every((step) => labels[i + step] === 3 - label));
    expect(lone.length).toBeLessThan(10);
  });

  test('only the borders are blended, as widely as softness says, and no pixel changes sides', async () => {
    const blended = [];
    for (const softness of [0, 2, 4]) {
      const { picture, labels } = await mix([flat(0), flat(255)], { ...CRISP, softness, roughness: 0 });
      expect(picture.samples.every((value, i) => value > 127 === (labels[i] === 2))).toBe(true);
      blended.push(picture.samples.filter((value) => value % 255 > 0).length);
    }
    expect(blended[0]).toBe(0);
    expect(blended[2] / blended[1]).toBeCloseTo(2, 0);
    expect(blended[1] / SIDE ** 2).toBeLessThan(0.15);
  });

  test('a bevel turns the cliff between two height maps into a slope, and changes nothing else', async () => {
    const textures = [20, 220].map((level) => withMaps(flat(level), [['height', flat(level)]]));
    const [cliff, slope] = await Promise.all(
      [0, 16].map((bevel) => mix(textures, { ...CRISP, bevel, roughness: 0, stackHeights: false })),
    );
    const steepest = ({ samples }) =>
      samples.reduce((most, value, i) => Math.max(most, Math.abs(value - (samples[i + SIDE] ?? value))), 0);
    expect(steepest(cliff.picture.maps.height)).toBeGreaterThan(150);
    expect(steepest(slope.picture.maps.height)).toBeLessThanOrEqual(200 / 16 + 2);
    expect(countDifferences(cliff.picture, slope.picture)).toBe(0);
  });

  test('a contact shadow darkens colours along the borders, and leaves data maps alone', async () => {
    const textures = [paving([170], [40]), flat(200)].map((raster) => withMaps(raster, [['roughness', raster]]));
    const [lit, shaded] = await Promise.all([{}, { shadow: 1 }].map((parameters) => mix(textures, parameters)));
    expect(shaded.picture.samples.every((value, i) => value <= lit.picture.samples[i])).toBe(true);
    expect(countDifferences(lit.picture, shaded.picture)).toBeGreaterThan(1000);
    expect(countDifferences(lit.picture.maps.roughness, shaded.picture.maps.roughness)).toBe(0);
  });
});

describe('live changes', () => {
  const textures = [paving([170, 150, 140], [40, 40, 40]), grainy(2, 64)].map((raster, k) => ({
    ...raster,
    key: `${k}`,
  }));

  test('each change makes again only what depends on it, and gives what a fresh start gives', async () => {
    const { work, made } = memoizingWork();
    const guide = { ...grainy(7, 8), key: 'guide' };
    const dab = (x) => [{ texture: 2, radius: 0.1, points: [{ x, y: 0.5 }] }];
    await mix(textures, {}, { work });
    for (const [parameters, inputs, expected] of [
      [{ ratios: [1, 3], softness: 3, shadow: 1 }, {}, []],
      [{ clumpSize: 20 }, {}, ['priorities', 'priorities']],
      [{ depths: [0.5] }, {}, ['priorities']],
      [{}, { guide }, ['guide', 'priorities', 'priorities']],
      [{}, { guide: { ...grainy(8, 8), key: 'another' } }, ['guide', 'priorities', 'priorities']],
      [{ strokes: dab(0.2) }, {}, ['paint', 'biased']],
      [{ strokes: dab(0.6) }, {}, ['paint', 'biased']],
      [{ rotations: [0, 20] }, {}, ['layer', 'priorities']],
    ] as const) {
      made.length = 0;
      const { picture } = await mix(textures, parameters, { ...inputs, work });
      expect(made).toEqual(expected);
      expect(countDifferences(picture, (await mix(textures, parameters, inputs)).picture)).toBe(0);
    }
  });

  test('pictures without a key are never taken for each other', async () => {
    const { work } = memoizingWork();
    await mix([flat(1), flat(2)], {}, { work });
    expect(new Set((await mix([flat(3), flat(4)], HARD, { work })).picture.samples)).toEqual(new Set([3, 4]));
  });

  test('a nudge leaves every pixel away from the borders as it is', async () => {
    const smooth = { ...CRISP, tile: 'both', relief: 0.1, clumpSize: 64 };
    const [before, after] = await Promise.all(
      [50, 55].map((share) => mix(textures, { ...smooth, ratios: [share, 50] })),
    );
    const isDeep = (x, y) =>
      Array.from(
        { length: 19 * 19 },
        (_, k) => ((y + Math.floor(k / 19) - 9) & 127) * SIDE + ((x + (k % 19) - 9) & 127),
      ).every((i) => before.labels[i] === before.labels[y * SIDE + x] && after.labels[i] === before.labels[i]);
    expect(before.labels.filter((_, i) => isDeep(i % SIDE, i >> 7)).length).toBeGreaterThan(2000);
    expect(countDifferences(before.picture, after.picture)).toBeGreaterThan(300);
    expect(countDifferences(before.picture, after.picture, isDeep)).toBe(0);
  });

  test('in a sweep each pixel changes hands once, and each texture is grown once', async () => {
    const { work, made } = memoizingWork();
    const frames = [];
    const run = async (_, { pictures, parameters }) => {
      const outcome = await mix(pictures.textures, parameters, { work });
      frames.push(outcome);
      return outcome;
    };
    const recipe = { pictures: { textures }, parameters: { tile: 'both' } };
    for await (const { number } of sweep({ run } as any, recipe as any, 7.5)) expect(+number).toBe(frames.length - 1);
    expect(frames.map(({ shares }) => Math.round(200 * shares[1]) / 2)).toEqual(
      Array.from({ length: 15 }, (_, i) => Math.min(100, 7.5 * i)),
    );
    frames.slice(1).forEach(({ labels }, k) => expect(labels.every((o, i) => o >= frames[k].labels[i])).toBe(true));
    expect(made.filter((kind) => kind === 'layer')).toHaveLength(2);
  });
});

describe('steering', () => {
  const textures = [grainy(1), grainy(2), grainy(3)];
  const dab = (texture, radius) => ({ texture, radius, points: [{ x: 0.5, y: 0.5 }] });
  const within = (radius) => (x, y) => Math.hypot(x - 63.5, y - 63.5) < radius * SIDE;

  test('paint is kept, the eraser frees it, and the rest keeps the ratios', async () => {
    const ratios = [50, 30, 20];
    const { labels, shares, notices } = await mix(textures, { ratios, strokes: [dab(3, 0.2), dab(2, 0.1)] });
    expect(fractionWhere(labels, 2, within(0.1))).toBe(1);
    expect(fractionWhere(labels, 3, (x, y) => within(0.2)(x, y) && !within(0.1)(x, y))).toBe(1);
    expectShares(shares, ratios);
    expect(notices).toEqual([]);
    const erased = await mix(textures, { strokes: [dab(3, 0.2), dab(0, 0.3)] });
    expect(countDifferences(erased.picture, (await mix(textures)).picture)).toBe(0);
  });

  test('paint that cannot keep the ratios says why', async () => {
    const { shares, notices } = await mix(textures, { ratios: [60, 30, 10], strokes: [dab(3, 0.3), dab(5, 0.1)] });
    expectShares(shares, [47.8, 23.9, 28.3]);
    expect(notices).toEqual([
      expect.stringMatching(/texture 5/),
      expect.stringMatching(/Texture 3 .* 28.\d% .* ratio/),
    ]);
    expect((await mix(textures, { strokes: [dab(2, 2)] })).figures.shares).toEqual([0, 100, 0]);
  });

  test('a guide lays the textures from dark to light, at their ratios', async () => {
    const guide = paint(16, 4, (x) => 100 + 4 * x);
    const { labels, shares } = await mix(textures, { ratios: [25, 50, 25] }, { guide });
    expectShares(shares, [25, 50, 25]);
    [0, 56, 112].forEach((left, k) =>
      expect(fractionWhere(labels, k + 1, (x) => x >= left && x < left + 16)).toBeGreaterThan(0.9),
    );
  });
});

describe('pictures of every kind', () => {
  test.each(['both', 'horizontal', 'vertical'])('tiling %s, the edges join as well as the inside', async (tile) => {
    const waves = paint(90, 90, (x, y) => 60 + 25 * Math.sin(x / 5) + 25 * Math.sin(y / 7));
    const strokes = [{ texture: 2, radius: 0.1, points: [{ x: 0.03, y: 0.03 }] }];
    const { picture } = await mix([waves, flat(220)], { tile, size: square(SIDE), stretch: 2, direction: 30, strokes });
    const expectJoined = (at) => {
      const steps = Array.from({ length: SIDE }, (_, u) =>
        Array.from({ length: SIDE }, (_, v) => Math.abs(at(u, v) - at((u + SIDE - 1) % SIDE, v))).reduce(
          (a, b) => a + b,
        ),
      );
      expect(steps[0]).toBeLessThanOrEqual(1.1 * Math.max(...steps.slice(1)));
    };
    if (tile !== 'vertical') expectJoined((x, y) => picture.samples[y * SIDE + x]);
    if (tile !== 'horizontal') expectJoined((y, x) => picture.samples[y * SIDE + x]);
  });

  test('a height map that equals the red channel still does', async () => {
    const material = (seed) => {
      const colour = grainy(seed, 48);
      return withMaps(colour, [['height', paint(48, 48, (x, y) => pixelAt(colour, x, y)[0])]]);
    };
    const { picture } = await mix([material(1), material(2)], {
      size: square(96),
      tile: 'both',
      rotations: [25],
      stackHeights: false,
    });
    const red = paint(96, 96, (x, y) => pixelAt(picture, x, y)[0]);
    expect(countDifferences(red, picture.maps.height)).toBe(0);
    expect(Object.keys(picture.maps)).toEqual(['height']);
  });

  test('normals turn with their texture, and keep unit length across the borders', async () => {
    const material = withMaps(grainy(1), [['normal', flat([204, 128, 230])]]);
    const { picture, labels } = await mix([material, material], {
      rotations: [0, 180],
      softness: 4,
      stackHeights: false,
    });
    const normals = Array.from(labels, (_, i) =>
      pixelAt(picture.maps.normal, i % SIDE, i >> 7).map((v) => v / 127.5 - 1),
    );
    expect(normals.every((normal) => Math.abs(Math.hypot(...normal) - 1) < 0.01)).toBe(true);
    expect(normals.every(([x], i) => (labels[i] === 1 ? x > -0.02 : x < 0.02))).toBe(true);
  });

  test('16-bit grey stays so, with its fine levels', async () => {
    const heights = (seed) => paint(48, 48, (x, y) => 1000 + (hash(seed, x, y) & 1023), 16);
    const { picture } = await mix([heights(1), heights(2)], { size: square(80) });
    expect(picture).toMatchObject({ channels: 1, depth: 16 });
    expect(new Set(picture.samples).size).toBeGreaterThan(800);
  });

  test('different depths and channel counts meet in the widest', async () => {
    const textures = [flat(51), paint(20, 30, () => [65_535, 0, 0, 65_535], 16), paint(64, 9, () => [0, 0, 4], 32)];
    const { picture, labels } = await mix(textures, HARD);
    const colours = [
      [0.2, 0.2, 0.2, 1],
      [1, 0, 0, 1],
      [0, 0, 4, 1],
    ];
    const expected = paint(SIDE, SIDE, (x, y) => colours[labels[y * SIDE + x] - 1], 32);
    expect(countDifferences(picture, expected)).toBe(0);
  });

  test('opaque stays opaque, and no colour hidden under transparency shows', async () => {
    const opaque = paint(16, 16, (x, y) => [0, hash(1, x, y) & 255, 0, 255]);
    const disc = paint(64, 64, (x, y) => (Math.hypot(x - 32, y - 32) < 28 ? [0, 0, 4 * x, 255] : [255, 0, 0, 0]));
    const { picture } = await mix([opaque, disc], { size: square(60) });
    expect(
      picture.samples.filter((value, i) => (i % 4 === 0 && value > 0) || (i % 4 === 3 && value < 255)),
    ).toHaveLength(0);
  });

  test('a seed gives one result however the work is divided, and another seed another', async () => {
    const run = async (context) =>
      (await mix([grainy(1, 64), grainy(2, 64)], { size: { width: 100, height: 300 } }, context)).picture;
    const alone = await run({});
    expect(countDifferences(alone, await run({ work: scatteredWork }))).toBe(0);
    expect(countDifferences(alone, await run({ seed: 2 }))).toBeGreaterThan(10_000);
  });

  test('progress rises, and a cancelled mix stops', async () => {
    const fractions = [];
    const textures = [grainy(1, 64), grainy(2, 64)];
    const inputs = [{ textures }, mixPatch.parameters.parse({ size: square(SIDE) })] as [any, any];
    await mixPatch.run(...inputs, { seed: 1, work: { ...quietWork, progress: (part) => fractions.push(part) } });
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect(fractions.at(-1)).toBeGreaterThan(0.8);
    const checkpoint = () => {
      throw new Cancelled();
    };
    await expect(mixPatch.run(...inputs, { seed: 1, work: { ...quietWork, checkpoint } })).rejects.toThrow(Cancelled);
  });
});
