import { describe, expect, test } from 'vitest';
import { Random } from '#core/numeric/random';
import { noise, paint, pixelAt } from '../../../support/pictures';
import { learnFrom, madeUpRule, neighbourhoodAt, simulate, TABLE_II } from './automata';

/** Black and white outcomes by neighbourhood, in the order in which they come. */
function outcomes(picture, size) {
  const lists = new Map<number, number[]>();
  for (let y = size.rows; y < picture.height; y++) {
    for (let x = 0; x < picture.width; x++) {
      const index = neighbourhoodAt(picture, x, y, size);
      lists.set(index, [...(lists.get(index) ?? []), picture.samples[y * picture.width + x] >> 7]);
    }
  }
  return lists;
}

const sum = (values) => values.reduce((total, value) => total + value, 0);
const turnClockwise = (picture) =>
  paint(picture.height, picture.width, (x, y) => pixelAt(picture, y, picture.height - 1 - x));

describe.each(['adaptive', 'printed'])('with the %s score', (criterion) => {
  test.each(TABLE_II)('rule %$ of Table II is found within its standard errors', async (rule) => {
    const { rows, radius, direction, probabilities } = await learnFrom(simulate(rule, 512), { criterion });
    expect({ rows, radius, direction }).toEqual({ rows: 1, radius: 1, direction: 'down' });
    rule.chances.forEach((chance, i) =>
      expect(Math.abs(probabilities[i] - chance)).toBeLessThanOrEqual(rule.errors[i]),
    );
  });
});

test.each([
  [1, 2],
  [1, 3],
  [2, 1],
  [3, 1],
  [2, 2],
])('a noisy rule of %i rows and radius %i shows its size', async (rows, radius) => {
  const picture = simulate(madeUpRule(rows, radius, rows + radius, 0.4), 256);
  expect(await learnFrom(picture)).toMatchObject({ rows, radius, direction: 'down', model: 'table' });
});

test('the printed score takes the largest size for a noisy rule', async () => {
  const picture = simulate(madeUpRule(1, 2, 3, 0.8), 128);
  expect(await learnFrom(picture, { criterion: 'printed', direction: 'down' })).toMatchObject({ rows: 3, radius: 3 });
  expect(await learnFrom(picture, { direction: 'down' })).toMatchObject({ rows: 1, radius: 2 });
});

describe('against counting by brute force', () => {
  const picture = simulate(madeUpRule(2, 1, 5, 0.5), 23, 17);
  const nats = (bits) => bits * Math.LN2 * 23 * 17;

  test.each([1, 2, 3])('the chances for %i rows are the fractions of white (3.2)', async (rows) => {
    const { probabilities } = await learnFrom(picture, { rows, radius: 2, direction: 'down' });
    expect(probabilities).toHaveLength(2 ** (5 * rows));
    for (const [index, list] of outcomes(picture, { rows, radius: 2 })) {
      expect(probabilities[index]).toBe(sum(list) / list.length);
    }
    expect(probabilities.every((chance) => chance >= 0 && chance <= 1)).toBe(true);
  });

  test('the printed score is formula 4.2', async () => {
    const { scores } = await learnFrom(picture, { criterion: 'printed', direction: 'down' });
    expect(scores).toHaveLength(9);
    for (const { bits, rows, radius } of scores) {
      let length = 2 * Math.log(rows) + Math.log(radius);
      for (const list of outcomes(picture, { rows, radius }).values()) {
        const chance = Math.min(0.9999, Math.max(0.0001, sum(list) / list.length));
        length += Math.log(list.length) / 2 - sum(list.map((white) => Math.log(white ? chance : 1 - chance)));
      }
      expect(nats(bits)).toBeCloseTo(length, 6);
    }
  });

  test('the adaptive score is the length of a code that learns cell by cell', async () => {
    for (const { bits, rows, radius } of (await learnFrom(picture, { direction: 'down' })).scores) {
      let length = Math.log(rows * radius) + 23 * rows * Math.LN2;
      for (const list of outcomes(picture, { rows, radius }).values()) {
        const counts = [0.5, 0.5];
        list.forEach((outcome, i) => (length -= Math.log(counts[outcome]++ / (i + 1))));
      }
      expect(nats(bits)).toBeCloseTo(length, 6);
    }
  });
});

test('a turned picture gives the same rule, and the way it was turned', async () => {
  let picture = simulate(madeUpRule(2, 1, 8), 120, 100);
  const upright = await learnFrom(picture);
  for (const direction of ['left', 'up', 'right']) {
    picture = turnClockwise(picture);
    expect(await learnFrom(picture)).toMatchObject({ direction, probabilities: upright.probabilities });
  }
});

test('a neighbourhood never seen follows the seen ones that agree in the nearest cells', async () => {
  // In stripes two cells wide, every cell is the one above it, and 010 and 101 never occur.
  const { probabilities } = await learnFrom(
    paint(32, 32, (x) => (x & 2 ? 255 : 0)),
    { direction: 'down' },
  );
  expect([...probabilities]).toEqual([0, 0, 1, 1, 0, 0, 1, 1]);
});

describe('thresholding', () => {
  const pattern = simulate(TABLE_II[0], 96);
  const random = new Random(4);
  const faded = paint(96, 96, (x, y) => (pixelAt(pattern, x, y)[0] ? 90 : 20) + random.below(30));

  test('finds the pattern in a dark, grainy picture', async () => {
    const { probabilities, threshold } = await learnFrom(faded);
    expect(probabilities).toEqual((await learnFrom(pattern)).probabilities);
    expect(255 * threshold).toBeGreaterThan(49);
    expect(255 * threshold).toBeLessThan(90);
  });

  test('by hand parts the cells just there', async () => {
    const ramp = paint(256, 8, (x) => x);
    const { cells } = await learnFrom(ramp, { threshold: 0.25 });
    expect(pixelAt(cells, 63, 0)).toEqual(pixelAt(cells, 0, 0));
    expect(pixelAt(cells, 64, 0)).toEqual(pixelAt(cells, 255, 0));
    expect(pixelAt(cells, 64, 0)).not.toEqual(pixelAt(cells, 63, 0));
  });

  test('says so when nothing is above it', async () => {
    expect((await learnFrom(faded, { threshold: 0.9 })).notices).toEqual([
      expect.stringContaining('another threshold'),
    ]);
  });
});

describe('beyond the paper', () => {
  test('a tree finds a neighbour far outside any table', async () => {
    const random = new Random(2);
    const picture = noise(160, 160, 1, 1);
    picture.samples.forEach((value, i, all) => {
      const copied = i >= 10 * 160 && random.unit() < 0.95;
      all[i] = copied ? all[i - 9 * 160 - 5] : 255 * (value >> 7);
    });
    const fit = await learnFrom(picture, { model: 'tree', direction: 'down' });
    expect(fit).toMatchObject({ rows: 12, radius: 6, probabilities: undefined });
    expect(fit.text).toMatch(/^-5,9=1: [1-4]\.\d+ 9[5-8]\.\d+ /m);
  });

  test('a rule in eight colours is found exactly', async () => {
    const random = new Random(3);
    const picture = paint(128, 128, () => 32 * random.below(8));
    const { samples } = picture;
    for (let i = 128; i < samples.length; i++) {
      const row = i - (i % 128) - 128;
      samples[i] = samples[row + ((i + 127) % 128)] + samples[row + (i % 128)] + samples[row + ((i + 1) % 128)];
    }
    const fit = await learnFrom(picture, { colours: 8, model: 'table', direction: 'down' });
    expect(fit).toMatchObject({ rows: 1, radius: 1, cellSize: 1 });
    const cases = [...fit.text.matchAll(/^(\d{3}): ([\d ]+) \(/gm)];
    expect(cases.length).toBeGreaterThan(400);
    for (const [, above, chances] of cases) {
      expect(chances.split(' ').indexOf('100')).toBe(sum([...above].map(Number)) % 8);
    }
  });

  test('a table that is too large is refused, with a remedy', async () => {
    await expect(learnFrom(noise(64, 64), { model: 'table', rows: 4, radius: 3 })).rejects.toThrow(/4x7.*the tree/);
  });
});
