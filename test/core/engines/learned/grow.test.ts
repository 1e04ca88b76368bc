import { describe, expect, test } from 'vitest';
import { hash } from '#core/numeric/random';
import { reportFit } from '#core/engines/learned/report';
import { growLearned } from '#core/operations/grow/learned';
import { Cancelled } from '#core/runtime/errors';
import { quietWork } from '#core/runtime/work';
import { runOperation, scatteredWork } from '../../../support/operations';
import { countDifferences, noise, paint, pixelAt } from '../../../support/pictures';
import { learnFrom, madeUpRule, simulate, TABLE_II } from './automata';

const memoized = new Map();
const work = {
  ...quietWork,
  memoize: async (key, make) =>
    key === undefined ? make() : (memoized.get(key) ?? memoized.set(key, await make()).get(key)),
};
const grow = (samples, parameters = {}, options = {}) =>
  runOperation(growLearned, { samples: [samples].flat() }, parameters, { work, ...options });
const sized = (width, height = width) => ({ size: { width, height } });
const ruleOf = async (sample, settings = {}) =>
  (await reportFit([sample], growLearned.parameters.parse(settings), {}, work)).text;
const rowsOf = (picture) =>
  Array.from({ length: picture.height }, (_, y) =>
    Array.from({ length: picture.width }, (_, x) => (pixelAt(picture, x, y)[0] ? '#' : '.')).join(''),
  );

/** Soft blobs about 12 pixels wide, from 0 to 1. */
function blobAt(x, y) {
  const [i, j, u, v] = [Math.floor(x / 12), Math.floor(y / 12), (x % 12) / 12, (y % 12) / 12];
  const along = (row) => (1 - u) * hash(1, i, row) + u * hash(1, i + 1, row);
  return ((1 - v) * along(j) + v * along(j + 1)) / 2 ** 32;
}
const photo = {
  ...paint(96, 96, (x, y) => [255 * blobAt(x, y), 200 * blobAt(x, y), hash(2, x, y) & 15]),
  key: 'photo',
};
const pattern = simulate(TABLE_II[0], 128);

const RULE_90 = `mottle-rule 1
colours #000000 #ffffff
rows 1
radius 1
1.0: 0 100
0.1: 0 100
any: 100 0
start 0001000
`;

describe('a saved rule', () => {
  test('draws Sierpinski’s triangle round a cylinder, with no sample', async () => {
    const { picture } = await grow([], { rule: RULE_90, start: 'sample', ...sized(7, 6) });
    expect(rowsOf(picture)).toEqual(['...#...', '..#.#..', '.#...#.', '#.#.#.#', '#.....#', '##...##']);
  });

  test('grows in its direction, at its cell size', async () => {
    const rule = `${RULE_90.replace('0001000', '010')}direction right\ncell-size 2`;
    const { picture } = await grow([], { rule, start: 'sample', ...sized(4, 6) });
    expect(rowsOf(picture)).toEqual(['..##', '..##', '##..', '##..', '..##', '..##']);
  });

  test.each(['flat', 'texture'])('gives the %s pixels of the sample it was learned from', async (look) => {
    const direct = await grow(photo, { look });
    const saved = await grow(look === 'flat' ? [] : photo, { look, rule: await ruleOf(photo), ...sized(96) });
    expect(countDifferences(saved.picture, direct.picture)).toBe(0);
  });

  test('keeps its own colours beside another sample', async () => {
    const { picture } = await grow(photo, { rule: RULE_90, look: 'flat' });
    expect(new Set(picture.samples)).toEqual(new Set([0, 255]));
  });

  test('can be drawn larger', async () => {
    const { picture } = await grow([], { rule: RULE_90, cellSize: 2, start: 'sample', ...sized(14, 2) });
    expect(rowsOf(picture)).toEqual(['......##......', '......##......']);
  });

  test('says when it overrules a setting', async () => {
    expect((await grow([], { rule: RULE_90, rows: 1, ...sized(8) })).notices).toEqual([]);
    expect((await grow([], { rule: RULE_90, rows: 4, ...sized(8) })).notices).toEqual([
      expect.stringContaining('neighbourhood'),
    ]);
  });

  test('or a sample is needed, and texture needs a sample', async () => {
    await expect(grow([])).rejects.toThrow(/a sample, or a saved rule/);
    await expect(grow([], { rule: RULE_90, look: 'texture' })).rejects.toThrow(/Add a sample/);
  });
});

test.each([TABLE_II[0], madeUpRule(2, 1, 4)])('what grows from a sample has its rule (%#)', async (rule) => {
  const { picture } = await grow(simulate(rule, 192));
  const { rows, radius, probabilities, text } = await learnFrom(picture);
  expect([rows, radius]).toEqual([rule.rows, rule.radius]);
  for (const [, digits, seen] of text.matchAll(/^([01/]+):.*\((\d{3,})\)/gm)) {
    const index = parseInt(digits.replaceAll('/', ''), 2);
    const chance = rule.chances[index];
    // Four standard errors of an estimate that was made twice.
    const tolerance = 4 * Math.sqrt((2 * chance * (1 - chance)) / seen);
    expect(Math.abs(probabilities[index] - chance)).toBeLessThanOrEqual(tolerance);
  }
});

test.each([64, 128, 200])('an automaton of %i cells a side is learned as the table that it is', async (side) => {
  for (const rule of TABLE_II) {
    const fit = await reportFit([simulate(rule, side)], growLearned.parameters.parse({}), {}, quietWork);
    expect(fit).toMatchObject({ model: 'table', rows: 1, radius: 1, direction: 'down' });
  }
});

test('the first rows are copied, or are coin flips', async () => {
  const [copied, random] = await Promise.all(['sample', 'random'].map((start) => grow(pattern, { start })));
  const inFirstRow = (_, y) => y === 0;
  expect(countDifferences(copied.picture, pattern, inFirstRow)).toBe(0);
  expect(Math.abs(countDifferences(random.picture, pattern, inFirstRow) - 64)).toBeLessThan(20);
});

describe('pixel art', () => {
  const COLOURS = [
    [90, 80, 70],
    [200, 60, 40],
    [240, 140, 90],
  ];
  const brickAt = (x, y) => COLOURS[y % 4 === 0 || (x + (y & 4)) % 8 === 0 ? 0 : y % 4 === 1 ? 2 : 1];
  const isBricks = (picture, scale) =>
    Array.from({ length: 64 }).some((_, shift) => {
      const [left, top] = [shift % 8, shift >> 3];
      const at = (x, y) => brickAt(Math.floor(x / scale) + left, Math.floor(y / scale) + top);
      return countDifferences(picture, paint(picture.width, picture.height, at)) === 0;
    });

  test.each([
    [1, 64],
    [1, 50],
    [3, 75],
  ])('enlarged %i times carries on without a flaw, to %i pixels', async (scale, side) => {
    const sample = paint(32 * scale, 32 * scale, (x, y) => brickAt(Math.floor(x / scale), Math.floor(y / scale)));
    for (const seed of [1, 2, 3]) {
      const { picture, figures } = await grow(sample, sized(side), { seed });
      expect(figures).toMatchObject({ cellSize: scale, colours: 3 });
      expect(isBricks(picture, scale)).toBe(true);
    }
  });

  test('carries on from a sample that is cut in mid-repeat', async () => {
    const { picture } = await grow(paint(37, 35, brickAt), sized(90));
    expect(isBricks(picture, 1)).toBe(true);
  });

  test('keeps ink on transparency, whatever colour hides there', async () => {
    const ink = paint(64, 64, (x, y) => (pixelAt(pattern, x, y)[0] ? [0, 0, 0, 255] : [x, y, 0, 0]));
    const { picture, figures } = await grow(ink);
    expect(figures.colours).toBe(2);
    expect(new Set(picture.samples.filter((_, i) => i % 4 === 3))).toEqual(new Set([0, 255]));
  });
});

describe.each(['flat', 'texture'])('with the %s look', (look) => {
  test('a seed decides the result', async () => {
    const [first, again, other] = await Promise.all(
      [{}, { work: scatteredWork }, { seed: 2 }].map((options) => grow(photo, { look }, options)),
    );
    expect(countDifferences(first.picture, again.picture)).toBe(0);
    expect(countDifferences(first.picture, other.picture)).toBeGreaterThan(96 * 48);
  });

  test.each(['down', 'left'])('a tile that grows %s has no seam', async (direction) => {
    const stepsAcrossEdges = async (tile) => {
      const { picture } = await grow(photo, { look, tile, direction, ...sized(200) });
      const step = (a, b) => Math.abs(pixelAt(picture, ...a)[0] - pixelAt(picture, ...b)[0]);
      const mean = (at) => Array.from({ length: 200 }, (_, i) => at(i)).reduce((a, b) => a + b) / 200;
      return [mean((i) => step([0, i], [199, i])), mean((i) => step([i, 0], [i, 199]))];
    };
    expect(Math.max(...(await stepsAcrossEdges('both')))).toBeLessThan(15);
    expect(Math.min(...(await stepsAcrossEdges('none')))).toBeGreaterThan(25);
  });

  test('16 bits, opacity and a material’s maps are kept', async () => {
    const height = paint(96, 96, (x, y) => 1000 + 1023 * blobAt(x, y), 16);
    const lead = paint(96, 96, (x, y) => [pixelAt(height, x, y)[0], 65535], 16);
    const { picture } = await grow({ ...lead, maps: { height } }, { look, direction: 'down' });
    expect(picture).toMatchObject({ depth: 16, channels: 2 });
    expect(picture.samples.filter((_, i) => i % 2 === 0)).toEqual(picture.maps.height.samples);
    expect(new Set(picture.samples.filter((_, i) => i % 2 === 1))).toEqual(new Set([65535]));
    expect(new Set(picture.maps.height.samples).size).toBeGreaterThan(look === 'flat' ? 7 : 256);
  });

  test('a flat sample gives its colour', async () => {
    const flat = paint(9, 9, () => [10, 200, 30]);
    const { picture } = await grow(flat, { look, tile: 'both', ...sized(20) });
    expect(
      countDifferences(
        picture,
        paint(20, 20, () => [10, 200, 30]),
      ),
    ).toBe(0);
  });

  test('any small sample grows to any small size, from its own pixels', async () => {
    for (let i = 0; i < 30; i++) {
      const pick = (key, values) => values[hash(i, key) % values.length];
      const samples = [noise(pick(0, [3, 4, 9, 70]), pick(1, [3, 5, 40]), i), noise(pick(2, [3, 12]), 7)];
      const size = { width: pick(3, [1, 2, 7, 33]), height: pick(4, [1, 3, 26]) };
      const settings = { tile: pick(5, ['none', 'both', 'vertical']), model: pick(6, ['auto', 'tree']), size, look };
      const { drawing } = await grow(samples.slice(0, pick(7, [1, 2])), settings);
      const { input, position } = drawing.map;
      expect(drawing.map).toMatchObject(size);
      expect(position.every((at, i) => 3 * at < samples[input[i] - 1].samples.length)).toBe(true);
    }
  });

  test('Cancel stops it', async () => {
    const progress = (fraction) => {
      if (fraction > 0.6) throw new Cancelled();
    };
    await expect(grow(photo, { look }, { work: { ...quietWork, progress } })).rejects.toThrow(Cancelled);
  });
});

test('a photo keeps its tone and most of its contrast', async () => {
  const statistics = ({ samples }) => {
    const reds = [...samples.filter((_, i) => i % 3 === 0)];
    const mean = reds.reduce((a, b) => a + b) / reds.length;
    return { mean, deviation: Math.sqrt(reds.reduce((sum, red) => sum + (red - mean) ** 2, 0) / reds.length) };
  };
  const [grown, own] = [(await grow(photo, sized(256))).picture, photo].map(statistics);
  expect(Math.abs(grown.mean - own.mean)).toBeLessThan(15);
  expect(grown.deviation / own.deviation).toBeGreaterThan(0.85);
});

test('at the lowest realism, the texture follows the cells', async () => {
  const [flat, low, high] = await Promise.all(
    [{ look: 'flat' }, { realism: 0 }, { realism: 1 }].map((settings) => grow(photo, settings)),
  );
  const distance = ({ picture }) =>
    picture.samples.reduce((sum, value, i) => sum + Math.abs(value - flat.picture.samples[i]), 0) / (3 * 96 * 96);
  expect(distance(low)).toBeLessThan(10);
  expect(distance(low)).toBeLessThan(distance(high));
});

test.each([
  [1, 1],
  [500, 1],
  [2, 500],
])('a %ix%i sample is refused, naming its size', async (width, height) => {
  await expect(grow(noise(width, height))).rejects.toThrow(`A ${width}x${height} sample is too small`);
});

test('a neighbourhood larger than the sample is refused', async () => {
  await expect(grow(noise(12, 12), { rows: 12 })).rejects.toThrow(/too small for a 12x/);
});
