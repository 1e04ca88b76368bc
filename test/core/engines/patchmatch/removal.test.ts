// Removing a thing: nothing foreign may come in its place, and nothing of it may stay.
import { hash, hashUnit } from '#core/numeric/random';
import { describe, expect, test } from 'vitest';
import { paint, pixelAt } from '../../../support/pictures';
import { mean } from '../../../support/statistics';
import { heal, inDisc, mottle, over } from './scenes';

const SEEDS = [1, 2, 3];
const sky = (x, y) => [110, 150, 215].map((value) => value + (y >> 4) + (hash(4, x, y) & 3));
const lawn = (x, y) => [mottle(x, y) >> 1, mottle(x, y), 30];
const isRed = (picture) => (x, y) => +(pixelAt(picture, x, y)[0] > pixelAt(picture, x, y)[1] + 20);

describe.for(SEEDS)('with seed %i', (seed) => {
  test('a hole that leaves only a margin of sky is filled with sky, and not from the crowd below', async () => {
    const crowd = (x, y) => [140 + (mottle(x, y) >> 1), 40 + (mottle(y, x) >> 1), 60];
    const truth = paint(240, 360, (x, y) => (y < 190 ? sky(x, y) : crowd(x, y)));
    const inHole = inDisc(120, 95, 78);
    const { picture } = await heal(truth, inHole, { seed });
    const miss = (x, y) => Math.max(...pixelAt(picture, x, y).map((value, c) => Math.abs(value - sky(x, y)[c])));
    expect(Math.max(...over(truth, inHole, miss))).toBeLessThan(12);
  });

  test('one of two balls on a lawn is not copied back from the other', async () => {
    const isBall = (x, y) => inDisc(110, 110, 24)(x, y) || inDisc(190, 110, 24)(x, y);
    const truth = paint(300, 220, (x, y) => (isBall(x, y) ? [220, 50, 40] : lawn(x, y)));
    const inHole = inDisc(110, 110, 32);
    expect(mean(over(truth, inHole, isRed((await heal(truth, inHole, { seed })).picture)))).toBe(0);
  });

  test('nor is one of a row of them, though the row repeats', async () => {
    const truth = paint(420, 200, (x, y) => (inDisc(35, 100, 14)(x % 70, y) ? [220, 50, 40] : lawn(x, y)));
    const inHole = inDisc(245, 100, 22);
    expect(mean(over(truth, inHole, isRed((await heal(truth, inHole, { seed })).picture)))).toBe(0);
  });
});

test('variations copy from different places', async () => {
  const truth = paint(260, 260, lawn);
  const inHole = inDisc(130, 130, 30);
  const maps = [];
  for (const seed of SEEDS) maps.push((await heal(truth, inHole, { seed })).picture);
  for (const [a, b] of [
    [0, 1],
    [0, 2],
    [1, 2],
  ]) {
    const isAlike = (x, y) => +(Math.abs(pixelAt(maps[a], x, y)[1] - pixelAt(maps[b], x, y)[1]) < 4);
    expect(mean(over(truth, inDisc(130, 130, 20), isAlike))).toBeLessThan(0.5);
  }
});

describe('a mask that fits a soft edge', () => {
  const ground = (x, y) => 190 + (hash(1, x, y) & 7);
  const opacity = (x, y) => Math.max(0, Math.min(1, (32.5 - Math.hypot(x - 100, y - 100)) / 5));
  const photo = paint(200, 200, (x, y) => Math.round(ground(x, y) + (30 - ground(x, y)) * opacity(x, y)));

  test('leaves no ghost in the fill, and says how much wider it should be', async () => {
    const inHole = inDisc(100, 100, 30);
    const { picture, notices } = await heal(photo, inHole);
    expect(Math.min(...over(photo, inHole, (x, y) => pixelAt(picture, x, y)[0]))).toBeGreaterThan(180);
    expect(notices).toEqual([expect.stringMatching(/Make the mask [3-5] pixels wider/)]);
  });

  test('needs no notice once it covers the edge', async () => {
    expect((await heal(photo, inDisc(100, 100, 34))).notices).toEqual([]);
  });
});

test.each([1 / 256, 1, 64])(
  'a float picture at an exposure of %d keeps its joints, with the sun in view',
  async (gain) => {
    const isMortar = (x, y) => y % 14 < 3 || (x + 15 * Math.floor(y / 14)) % 30 < 3;
    const light = (x, y) => (inDisc(170, 25, 4)(x, y) ? 5000 : (isMortar(x, y) ? 0.6 : 0.1) + 0.03 * hashUnit(1, x, y));
    const truth = paint(200, 200, (x, y) => gain * light(x, y), 32);
    const inHole = inDisc(96, 104, 28);
    const { picture } = await heal(truth, inHole, { cover: gain });
    const isWrong = (x, y) => +(Math.abs(pixelAt(picture, x, y)[0] / gain - light(x, y)) > 0.1);
    expect(mean(over(truth, inHole, isWrong))).toBeLessThan(0.03);
  },
);
