import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { hash, hashUnit } from '#core/numeric/random';
import { IN_PLACE } from '#core/image/source-map';
import { healVoter } from '#core/operations/heal/voter';
import { Cancelled } from '#core/runtime/errors';
import { quietWork } from '#core/runtime/work';
import { runOperation, scatteredWork } from '../../../support/operations';
import { countDifferences, inBox, maskWhere, noise, paint, pixelAt } from '../../../support/pictures';
import { mean } from './landscapes';

const heal = (photo, hole, { source = undefined, sampleMask = undefined, ...parameters }: any = {}, options = {}) => {
  const mask = hole && maskWhere(photo.width, photo.height, hole);
  return runOperation(healVoter, { photo, mask, source, sampleMask }, parameters, options);
};
const spoil = (photo, hole, colour) =>
  paint(photo.width, photo.height, (x, y) => (hole(x, y) ? colour : pixelAt(photo, x, y)), photo.depth);
const pixelsOf = (picture, where: (x, y) => boolean = () => true) =>
  Array.from({ length: picture.width * picture.height }, (_, i) => [i % picture.width, (i / picture.width) | 0])
    .filter(([x, y]) => where(x, y))
    .map(([x, y]) => pixelAt(picture, x, y));
const coloursOf = (picture, where?) => new Set(pixelsOf(picture, where).map(String));
const margins = (left, top, right, bottom) => ({ extend: { left, top, right, bottom } });
const middle = inBox(16, 16, 32, 32);

describe('alpha', () => {
  test('an opaque picture stays opaque when it is extended', async () => {
    const photo = paint(16, 16, (x, y) => [x * 9, y * 9, 7, 255]);
    const { picture, frame } = await heal(photo, undefined, margins(5, 9, 40, 0));
    expect([picture.width, picture.height, frame]).toEqual([61, 25, { x: 5, y: 9, width: 16, height: 16 }]);
    expect(pixelsOf(picture, inBox(5, 9, 16, 16))).toEqual(pixelsOf(photo));
    expect(new Set(pixelsOf(picture).map((pixel) => pixel[3]))).toEqual(new Set([255]));
  });

  const disc = paint(64, 64, (x, y) => (Math.hypot(x - 32, y - 32) < 14 ? [0, 100 + x, y, 255] : [255, 0, 255, 0]));
  test.each([
    ['inside a disc', inBox(34, 28, 10, 8)],
    ['across its edge', inBox(40, 26, 14, 12)],
    ['enclosed by transparency', inBox(2, 2, 10, 10)],
  ])('a hole %s takes no hidden colour, and leaves alpha elsewhere', async (_name, hole) => {
    const { picture } = await heal(disc, hole, { radius: 4 });
    expect(countDifferences(picture, disc, (x, y) => !hole(x, y))).toBe(0);
    expect(pixelsOf(picture, hole).filter(([red, , , alpha]) => red > 0 || alpha < 255)).toEqual([]);
  });

  test('a softly erased hole is filled, with no halo', async () => {
    const alpha = (x, y) => Math.min(255, Math.round(3 + Math.hypot(x - 32, y - 32) ** 2));
    const photo = paint(64, 64, (x, y) => [alpha(x, y) < 255 ? 0 : 90, alpha(x, y)]);
    expect(coloursOf((await heal(photo, undefined)).picture)).toEqual(new Set(['90,255']));
  });

  test('a mostly transparent picture is filled from its few pixels', async () => {
    const photo = paint(128, 128, (x, y) => (hashUnit(1, x, y) < 0.01 ? [2 * x, 255] : [0, 0]));
    const { picture, figures } = await heal(photo, undefined);
    expect(pixelsOf(picture).every(([, alpha]) => alpha === 255)).toBe(true);
    expect(mean(pixelsOf(picture).map(([grey], i) => Math.abs(grey - 2 * (i % 128))))).toBeLessThan(25);
    expect(figures.radius).toBe(1.5);
    expect(figures.clusterProbability).toBeUndefined();
  });
});

test.each([
  [16, 1],
  [32, 1 / 1500],
] as const)('a height map of depth %i keeps its levels', async (depth, scale) => {
  const photo = paint(96, 96, (x, y) => scale * (1000 + (hash(1, x, y) % 1024)), depth);
  const hole = inBox(16, 16, 64, 64);
  const { picture } = await heal(spoil(photo, hole, 0), hole);
  expect([picture.depth, picture.channels]).toEqual([depth, 1]);
  expect(coloursOf(picture, hole).size).toBeGreaterThan(256);
  expect(coloursOf(picture)).toEqual(coloursOf(photo, (x, y) => !hole(x, y)));
});

describe('masks', () => {
  test('an empty or a full one gets a message', async () => {
    await expect(heal(noise(8, 8), () => false)).rejects.toThrow(/mask is empty/);
    await expect(heal(noise(8, 8), () => true)).rejects.toThrow(/whole photo/);
  });

  test('whatever the hole and the settings, only the hole changes, and what it held has no effect', async () => {
    const side = fc.integer({ min: 1, max: 48 });
    const settings = fc.record(
      {
        neighbourhood: fc.constantFrom('fitted', 'round', 'square', 'elliptical', 'gaussian'),
        radius: fc.double({ min: 1, max: 20, noNaN: true }),
        stretch: fc.double({ min: 1, max: 32, noNaN: true }),
        direction: fc.integer({ min: -180, max: 180 }),
        clumps: fc.constantFrom('auto', 'colour', 'texture'),
        update: fc.constantFrom('asynchronous', 'synchronous'),
        border: fc.constantFrom('reflect', 'wrap'),
      },
      { requiredKeys: [] },
    );
    await fc.assert(
      fc.asyncProperty(side, side, side, fc.nat(), settings, async (width, height, block, seed, parameters) => {
        const hole = (x, y) => x + y > 0 && (x === 1 || hashUnit(seed, (x / block) | 0, (y / block) | 0) < 0.6);
        const photo = noise(width + 1, height, seed);
        const { picture } = await heal(photo, hole, parameters, { seed });
        const painted = await heal(spoil(photo, hole, [255, 0, 255]), hole, parameters, { seed });
        expect(countDifferences(picture, painted.picture)).toBe(0);
        expect(countDifferences(picture, photo, (x, y) => !hole(x, y))).toBe(0);
      }),
      { seed: 1, numRuns: 120 },
    );
  });
});

describe.each([
  ['the right 12 columns', inBox(52, 0, 12, 64)],
  ['a corner', inBox(44, 44, 20, 20)],
])('with %s masked', (_name, hole) => {
  test.each([
    ['level', (x, y) => 200 * ((y >> 2) & 1)],
    ['upright', (x) => 200 * ((x >> 2) & 1)],
    ['wide upright', (x) => 200 * ((x >> 4) & 1)],
    ['slanting', (x, y) => 50 * ((x + 2 * y) % 5)],
    ['uneven', (x, y) => hash(1, y) % 256],
    ['grainy', (x, y) => 200 * ((y >> 2) & 1) + (hash(1, x, y) % 20)],
    ['soft', (x, y) => 128 + 100 * Math.sin((x + y) / 3)],
  ])('%s stripes carry on', async (_kind, colour) => {
    const stripes = paint(64, 64, colour);
    const { picture } = await heal(spoil(stripes, hole, 255), hole);
    expect(
      Math.max(...Array.from<number>(picture.samples).map((v, i) => Math.abs(v - stripes.samples[i]))),
    ).toBeLessThan(30);
  });
});

test('a wrapped border lets colours cross, and a mirror does not', async () => {
  const photo = paint(32, 32, (x) => (x < 8 ? 10 : 200));
  const hole = inBox(26, 0, 6, 32);
  const filled = async (border) => coloursOf((await heal(photo, hole, { border, radius: 2 })).picture, hole);
  expect(await filled('reflect')).toEqual(new Set(['200']));
  expect(await filled('wrap')).toEqual(new Set(['10', '200']));
});

test.each([0, 30, 90, 135])('an oval follows a curving grain near %i degrees better than a circle', async (degrees) => {
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  const wave = (x, y) => 128 + 100 * Math.sin((x * sin + y * cos + (x * cos - y * sin) ** 2 / 900) / 4);
  const photo = paint(96, 96, (x, y) => wave(x - 48, y - 48));
  const hole = (x, y) => x % 32 > 16 && x % 32 < 29 && y % 32 > 10 && y % 32 < 23;
  const error = async (neighbourhood) => {
    const { picture } = await heal(photo, hole, { neighbourhood });
    return mean(Array.from<number>(picture.samples).map((value, i) => Math.abs(value - photo.samples[i])));
  };
  expect(await error('elliptical')).toBeLessThan(0.65 * (await error('round')));
});

test('in a photo, the automatic radius is larger for fine grain than for coarse', async () => {
  const radiusFor = async (size) => {
    const tone = (x, y) => (hash(1, (x / size) | 0, (y / size) | 0) % 240) + (hash(2, x, y) % 9);
    return (await heal(paint(128, 128, tone), inBox(32, 32, 64, 64), { clumps: 'colour' })).figures.radius;
  };
  expect(await radiusFor(9)).toBeLessThanOrEqual(1.5);
  expect(await radiusFor(1)).toBeGreaterThanOrEqual(4);
});

test('a wide hole in a rough photo gets texture, unless flat colour is asked for', async () => {
  const colours = async (clumps) =>
    coloursOf((await heal(noise(64, 64), middle, { clumps, radius: 1 })).picture, middle);
  expect((await colours('colour')).size).toBeLessThanOrEqual(4 * 32);
  expect((await colours('auto')).size).toBeGreaterThan(400);
});

test('two distant holes cost about as much as two near ones', async () => {
  const photo = noise(1024, 1024, 1, 1);
  const effort = async (offset) => {
    const hole = (x, y) => inBox(200, 200, 16, 16)(x, y) || inBox(offset, offset, 16, 16)(x, y);
    let checkpoints = 0;
    const { drawing } = await heal(photo, hole, {}, { work: { ...quietWork, checkpoint: () => checkpoints++ } });
    expect(drawing.map.input.filter((input) => input !== IN_PLACE)).toHaveLength(512);
    expect(drawing.map.boxes.reduce((sum, box) => sum + box.width * box.height, 0)).toBe(512);
    return checkpoints;
  };
  expect(await effort(1000)).toBeLessThan(1.5 * (await effort(240)));
});

test.each([
  ['one known pixel', 200, 200, (x, y) => x !== 70 || y !== 0],
  ['a picture one pixel high', 20_000, 1, (x) => x > 70],
  ['a picture one pixel wide', 1, 300, (x, y) => y > 0],
])('%s is enough', async (_name, width, height, hole) => {
  const photo = paint(width, height, (x, y) => (hole(x, y) ? 0 : 99));
  for (const update of ['asynchronous', 'synchronous']) {
    expect(coloursOf((await heal(photo, hole, { update })).picture)).toEqual(new Set(['99']));
  }
});

describe('sources', () => {
  const red = paint(64, 64, () => [200, 0, 0]);
  const blue = paint(40, 90, (x, y) => [0, x, 100 + y]);

  test.each([
    ['a hole', middle],
    ['the whole photo', () => true],
  ])('%s takes patches of another picture', async (_name, hole) => {
    const { picture } = await heal(red, hole, { source: blue });
    expect(countDifferences(picture, red, (x, y) => !hole(x, y))).toBe(0);
    expect(pixelsOf(picture, hole).filter(([r, , b]) => r > 0 || b < 100)).toEqual([]);
    expect(coloursOf(picture, hole).size).toBeGreaterThan(200);
  });

  test('each side of the rim takes the part of the other picture that is most like it', async () => {
    const photo = paint(64, 64, (x) => (x < 32 ? 10 : 240));
    const source = paint(600, 64, (x) => (x < 300 ? 230 : 20));
    const { picture } = await heal(photo, middle, { source });
    expect(mean(pixelsOf(picture, inBox(16, 16, 4, 32)).flat())).toBeLessThan(70);
    expect(mean(pixelsOf(picture, inBox(44, 16, 4, 32)).flat())).toBeGreaterThan(180);
  });

  test.each([
    ['a disc', (x, y) => Math.hypot(x - 8, y - 50) < 7],
    ['half the rim', (x) => x < 32],
    ['one pixel', inBox(63, 63, 1, 1)],
  ])('a sample area of %s is all that is copied', async (_name, area) => {
    const photo = paint(64, 64, (x, y) => [x, y, 0]);
    const { picture } = await heal(photo, middle, { sampleMask: maskWhere(64, 64, area), clumps: 'texture' });
    expect(pixelsOf(picture, middle).filter(([x, y]) => !area(x, y) || middle(x, y))).toEqual([]);
  });
});

test('the seed alone decides the result', async () => {
  const run = async (seed, work) => (await heal(noise(64, 64), middle, {}, { seed, work })).picture;
  const watched = { ...scatteredWork, preview: (draw) => draw() };
  expect(countDifferences(await run(1, quietWork), await run(1, watched))).toBe(0);
  expect(countDifferences(await run(1, quietWork), await run(2, quietWork))).toBeGreaterThan(200);
});

test('the fill is seen to grow, and can be cancelled', async () => {
  const [photo, hole] = [noise(200, 200), inBox(20, 20, 160, 160)];
  const [filled, fractions] = [[], []];
  const preview = (draw) => filled.push(draw().map.input.filter((input) => input !== IN_PLACE).length);
  await heal(photo, hole, {}, { work: { ...quietWork, preview, progress: (fraction) => fractions.push(fraction) } });
  for (const list of [filled, fractions]) expect(list).toEqual(list.toSorted((a, b) => a - b));
  expect(new Set(filled).size).toBeGreaterThan(5);
  expect([filled.at(-1), fractions.at(-1)]).toEqual([160 * 160, 1]);

  const checkpoint = () => {
    throw new Cancelled();
  };
  await expect(
    healVoter.run({ photo, mask: maskWhere(200, 200, hole) } as any, healVoter.parameters.parse({}), {
      seed: 1,
      work: { ...quietWork, checkpoint },
    }),
  ).rejects.toThrow(Cancelled);
});
