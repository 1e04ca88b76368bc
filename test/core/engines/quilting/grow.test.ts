import { describe, expect, test } from 'vitest';
import { hash, Random } from '#core/numeric/random';
import { measureShares } from '#core/image/source-map';
import { growPatch } from '#core/operations/grow/patch';
import { Cancelled } from '#core/runtime/errors';
import { quietWork } from '#core/runtime/work';
import { runOperation, scatteredWork } from '../../../support/operations';
import { countDifferences, inBox, noise, paint, pixelAt } from '../../../support/pictures';
import {
  bumps,
  channel,
  cloud,
  edgeStep,
  gapsBetween,
  jointRows,
  material,
  mean,
  wall,
  worstNormalError,
} from './textures';

const grow = (samples, width, height, parameters = {}, options = {}) =>
  runOperation(growPatch, { samples: [samples].flat() }, { size: { width, height }, ...parameters }, options);

describe('tiling', () => {
  test.each([
    ['both', true, true],
    ['horizontal', true, false],
    ['vertical', false, true],
    ['none', false, false],
  ])('%s', async (tile, across, down) => {
    const { picture } = await grow(cloud(100, 100), 230, 211, { tile });
    expect([edgeStep(picture, 'x') < 1.6, edgeStep(picture, 'y') < 1.6]).toEqual([across, down]);
  });

  test('holds for a sample that is matched at half its size, and an odd result', async () => {
    const sample = paint(1100, 1001, (x, y) => 255 * bumps(x, y, 40));
    const { picture } = await grow(sample, 901, 703, { tile: 'both' });
    expect(Math.max(edgeStep(picture, 'x'), edgeStep(picture, 'y'))).toBeLessThan(1.6);
  });
});

describe('courses', () => {
  test.each([
    ['a level wall', [wall(200, 170)], {}],
    ['a tilted wall', [wall(200, 170, { slant: 0.035 })], {}],
    ['two parts of a wall', [wall(200, 170), wall(180, 190, { left: 213, top: 322 })], {}],
    ['patches in any orientation', [wall(200, 170)], { turns: 'any' }],
  ])('from %s are straight and even, across the edge too', async (_, samples, parameters) => {
    // 20 courses would be 300 pixels.
    const { picture, notices } = await grow(samples, 330, 310, { tile: 'both', ...parameters });
    const gaps = gapsBetween(jointRows(picture), 310);
    expect(gaps).toHaveLength(20);
    expect(gaps.filter((gap) => Math.abs(gap - 15.5) > 1.5)).toEqual([]);
    expect(notices[0]).toContain('3% taller');
  });

  test('keep their bond', async () => {
    const { picture } = await grow(wall(200, 170), 400, 300, { tile: 'both' });
    for (let course = 0; course < 20; course++) {
      const joints = Array.from({ length: 20 }, (_, k) => pixelAt(picture, 20 * k + 1, 15 * course + 9)[0] < 90);
      expect(joints).toEqual(joints.map((_, k) => (k + course) % 2 === 0));
    }
  });

  test('are not found in clouds, which stay as they are', async () => {
    for (let seed = 1; seed <= 6; seed++) {
      const sample = cloud(120, 110, seed);
      expect((await grow(sample, 64, 70, { tile: 'both' })).drawing.sources[0].samples).toBe(sample.samples);
    }
  });
});

describe('variety', () => {
  test('a flat half does not take over from a noisy one', async () => {
    const sample = paint(200, 200, (x, y) => (x < 100 ? 128 : hash(1, x, y) & 255));
    const { map } = (await grow(sample, 640, 640)).drawing;
    expect(mean(Array.from(map.position, (position) => Number(position % 200 < 100)))).toBeCloseTo(0.5, 0.7);
  });

  test('samples are used by their area', async () => {
    const { map } = (await grow([cloud(150, 150), cloud(300, 150, 2)], 600, 600)).drawing;
    expect(measureShares(map, 2)[0]).toBeCloseTo(1 / 3, 0.8);
  });

  test('no offset copies much of the sample', async () => {
    const { map } = (await grow(cloud(200, 200), 400, 400)).drawing;
    const counts = new Map();
    map.position.forEach((position, i) => {
      const offset = `${(position % 200) - (i % 400)} ${Math.floor(position / 200) - Math.floor(i / 400)}`;
      counts.set(offset, (counts.get(offset) ?? 0) + 1);
    });
    expect(Math.max(...counts.values()) / 200 ** 2).toBeLessThan(0.33);
  });

  test('no patch meets its own mirror image', async () => {
    const { map } = (await grow(cloud(150, 150), 450, 450, { turns: 'flip' })).drawing;
    let seams = 0;
    let folds = 0;
    for (let i = 450; i < map.position.length; i++) {
      for (const j of [i - 1, i - 450].filter((j) => map.orientation[j] !== map.orientation[i])) {
        const [a, b] = [map.position[i], map.position[j]];
        seams++;
        if (Math.hypot((a % 150) - (b % 150), (a - b) / 150) < 5) folds++;
      }
    }
    expect(folds / seams).toBeLessThan(0.01);
  });

  test('only the region is used', async () => {
    const sample = paint(120, 80, (x, y) => [x >= 50 && y >= 10 ? 0 : 255, hash(1, x, y) & 255, 0]);
    const { picture } = await grow(sample, 150, 150, { region: { x: 50, y: 10, width: 70, height: 70 } });
    expect(new Set(channel(picture, 0))).toEqual(new Set([0]));
  });
});

describe('alpha', () => {
  test('an opaque sample stays opaque', async () => {
    const sample = paint(16, 16, (x, y) => [hash(1, x, y) & 255, 9 * x, 9 * y, 255]);
    const { picture } = await grow(sample, 200, 190, { tile: 'both' });
    expect(new Set(channel(picture, 3))).toEqual(new Set([255]));
  });

  test('a disc on transparency fills the result, with none of the hidden colour', async () => {
    const isInside = (x, y) => Math.hypot(x - 70, y - 60) < 45;
    const sample = paint(150, 130, (x, y) => (isInside(x, y) ? [0, 255 * bumps(x, y, 6), 40, 255] : [255, 0, 255, 0]));
    const { picture, notices } = await grow(sample, 200, 200, { tile: 'both', turns: 'any' });
    expect([0, 3].map((c) => new Set(channel(picture, c)))).toEqual([new Set([0]), new Set([255])]);
    expect(notices).toEqual(['The transparent part of the sample was left out.']);
  });

  test('a net keeps its holes, and their colour stays hidden', async () => {
    const sample = paint(130, 130, (x, y) => (bumps(x, y, 6) > 0.5 ? [0, 90 + x, 0, 255] : [255, 0, 255, 0]));
    const { picture } = await grow(sample, 260, 260);
    const alphas = channel(picture, 3);
    expect(mean(alphas) / mean(channel(sample, 3))).toBeCloseTo(1, 0.7);
    expect(new Set(alphas)).toEqual(new Set([0, 255]));
    expect(new Set(channel(picture, 0).filter((_, i) => alphas[i] > 0))).toEqual(new Set([0]));
  });
});

describe('depth', () => {
  test('a faint 16-bit height map keeps its levels, and is matched as well as a strong one', async () => {
    const sample = paint(110, 110, (x, y) => 1000 + 1023 * bumps(x, y, 9), 16);
    const { picture } = await grow(sample, 200, 200, { tile: 'both' });
    expect([picture.depth, picture.channels]).toEqual([16, 1]);
    expect(new Set(picture.samples).size).toBeGreaterThan(600);
    const steps = async (sample) => {
      const { samples } = (await grow(sample, 200, 200, { smooth: false })).picture;
      return mean(Array.from(samples.subarray(200), (value, i) => (value - samples[i]) ** 2));
    };
    const strong = paint(110, 110, (x, y) => 64 * 1023 * bumps(x, y, 9), 16);
    expect((64 ** 2 * (await steps(sample))) / (await steps(strong))).toBeCloseTo(1, 0.5);
  });

  test('light brighter than white survives, and a pixel that is no number stays local', async () => {
    const sample = paint(100, 100, (x, y) => (x === 50 && y === 50 ? NaN : 40 * bumps(x, y, 8)), 32);
    const values = channel((await grow(sample, 200, 200)).picture, 0);
    expect(values.filter(Number.isNaN).length).toBeLessThan(20);
    expect(mean(values.filter(Number.isFinite))).toBeCloseTo(20, -1);
  });

  test('samples of unlike sizes and formats give the widest format', async () => {
    const deep = paint(70, 120, (x, y) => [65535 * bumps(x, y, 9), 65535], 16);
    const { picture, drawing } = await grow([cloud(100, 90), deep], 220, 220);
    expect([picture.depth, picture.channels]).toEqual([16, 4]);
    expect(Math.min(...measureShares(drawing.map, 2))).toBeGreaterThan(0.25);
  });

  test('without smoothing, every pixel is a copy', async () => {
    const sample = paint(32, 32, (x, y) => [10, 90, 200][Math.floor(3 * bumps(x, y, 4))]);
    const { picture } = await grow(sample, 300, 300, { smooth: false, straighten: false, tile: 'both' });
    expect(new Set(picture.samples)).toEqual(new Set([10, 90, 200]));
  });
});

describe('materials', () => {
  test('all maps get the same edit, each at its own depth', async () => {
    const { picture } = await grow(material(110, 100), 200, 180, { tile: 'both' });
    expect(channel(picture.maps.height, 0)).toEqual(channel(picture, 0));
    expect(picture.maps.normal.depth).toBe(16);
    expect(worstNormalError(picture.maps.normal)).toBeLessThan(1e-4);
  });

  test('they stay alike when courses are stretched', async () => {
    const sample = wall(200, 170);
    const { picture } = await grow({ ...sample, maps: { height: sample } }, 330, 310, { tile: 'both' });
    expect(countDifferences(picture, picture.maps.height)).toBe(0);
  });

  test('the normals of reoriented patches agree with the slope of the height', async () => {
    const { picture, drawing } = await grow(material(100, 100), 300, 300, { turns: 'any', straighten: false });
    const { height, normal } = picture.maps;
    const agreement = Array.from({ length: 8 }, () => []);
    for (let y = 1; y < 299; y += 2) {
      for (let x = 1; x < 299; x += 2) {
        const level = (dx, dy) => pixelAt(height, x + dx, y + dy)[0];
        const slope = [level(-1, 0) - level(1, 0), level(0, 1) - level(0, -1)];
        const lean = pixelAt(normal, x, y).map((value) => value - 32767.5);
        const cosine = (slope[0] * lean[0] + slope[1] * lean[1]) / Math.hypot(...slope) / Math.hypot(lean[0], lean[1]);
        if (Math.hypot(...slope) > 4) agreement[drawing.map.orientation[300 * y + x]].push(cosine);
      }
    }
    for (const cosines of agreement) expect(mean(cosines)).toBeGreaterThan(0.9);
  });

  test('the height decides where the colour is flat', async () => {
    const height = paint(200, 170, (x, y) => pixelAt(wall(1, 1, { left: x, top: y }), 0, 0)[0]);
    const { picture } = await grow({ ...paint(200, 170, () => 99), maps: { height } }, 320, 300, { tile: 'both' });
    expect(jointRows(picture.maps.height)).toHaveLength(20);
  });
});

describe('work', () => {
  test('a seed gives one result however the work is divided, and another seed another', async () => {
    const run = async (options) => (await grow(cloud(400, 400), 1024, 1024, { tile: 'both' }, options)).picture;
    const alone = await run({});
    expect(Buffer.compare(alone.samples, (await run({ work: scatteredWork })).samples)).toBe(0);
    const small = async (seed) => (await grow(cloud(60, 60), 90, 90, {}, { seed })).picture;
    expect(countDifferences(await small(1), await small(2))).toBeGreaterThan(4000);
  });

  test('progress only rises, and a cancelled run leaves the next one unharmed', async () => {
    const fractions = [];
    const run = (work) => grow(cloud(40, 40), 400, 400, {}, { work: { ...quietWork, ...work } });
    const { picture } = await run({ progress: (fraction) => fractions.push(fraction) });
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect(fractions.at(-1)).toBeGreaterThan(0.9);
    const progress = (fraction) => {
      if (fraction > 0.5) throw new Cancelled();
    };
    await expect(run({ progress })).rejects.toThrow(Cancelled);
    expect(countDifferences((await run({})).picture, picture)).toBe(0);
  });
});

describe('odd sizes', () => {
  test.each([
    [1, 1],
    [50, 50],
    [300, 1],
    [2, 90],
  ])('a flat sample of %ix%i gives a flat result', async (width, height) => {
    const { picture } = await grow(
      paint(width, height, () => [9, 99, 199]),
      130,
      70,
      { tile: 'both' },
    );
    expect(
      countDifferences(
        picture,
        paint(130, 70, () => [9, 99, 199]),
      ),
    ).toBe(0);
  });

  test('a cut-out of any shape fills the result with opaque pixels', async () => {
    const random = new Random(2);
    for (let round = 0; round < 12; round++) {
      const [left, top, width, height] = [0, 0, 10, 10].map((least) => least + random.below(60));
      const isOpaque = inBox(left, top, width, Math.min(height, 4 * width));
      const sample = paint(left + width + 9, top + height + 9, (x, y) => [hash(1, x, y) & 255, 255 * isOpaque(x, y)]);
      const size = [0, 1].map(() => 1 + random.below(120));
      const parameters = { tile: round % 2 ? 'both' : 'none', turns: round % 3 ? 'any' : 'none', pieceSize: 50 };
      expect(new Set(channel((await grow(sample, ...size, parameters)).picture, 1))).toEqual(new Set([255]));
    }
  });

  test('any sample fills any result with its own pixels', async () => {
    const random = new Random(1);
    const side = (most) => Math.ceil(most ** random.unit());
    const pick = (...choices) => choices[random.below(choices.length)];
    for (let round = 0; round < 25; round++) {
      const samples = Array.from({ length: pick(1, 1, 2) }, () =>
        pick(noise, wall)(side(200), side(200), pick(1, 2), pick(1, 3)),
      );
      const parameters = {
        tile: pick('none', 'both', 'both', 'horizontal', 'vertical'),
        turns: pick('none', 'mirror', 'any'),
        pieceSize: pick(10, 33, 50),
      };
      const { map, sources } = (await grow(samples, side(250), side(250), parameters, { seed: round })).drawing;
      const areas = [0, ...sources.map(({ width, height }) => width * height)];
      expect(map.position.every((position, i) => position < areas[map.input[i]])).toBe(true);
    }
  });
});
