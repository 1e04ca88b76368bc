import { hash } from '#core/numeric/random';
import { describe, expect, test } from 'vitest';
import { scatteredWork } from '../../../support/operations';
import { countDifferences, paint, pixelAt } from '../../../support/pictures';
import { correlation, mean } from '../../../support/statistics';
import { heal, inDisc, mottle, onFloor, over, photograph, shareWrong } from './scenes';

describe('a place to copy from', () => {
  const truth = paint(201, 161, mottle);
  const inHole = inDisc(60, 80, 20.5);

  test.each([
    ['as it is', {}, (dx, dy) => [dx, dy]],
    ['mirrored', { fromMirror: true }, (dx, dy) => [-dx, dy]],
    ['upside down', { fromRotation: 180 }, (dx, dy) => [-dx, -dy]],
    ['at half size', { fromScale: 0.5 }, (dx, dy) => [2 * dx, 2 * dy]],
  ])('is copied %s', async (_, parameters, sourceOf) => {
    const { picture } = await heal(truth, inHole, { parameters: { from: { x: 85, y: -7 }, ...parameters } });
    const inCore = inDisc(60, 80, 13);
    const expected = over(truth, inCore, (x, y) => {
      const [dx, dy] = sourceOf(x - 60, y - 80);
      return pixelAt(truth, 145 + dx, 73 + dy)[0];
    });
    expect(
      correlation(
        over(truth, inCore, (x, y) => pixelAt(picture, x, y)[0]),
        expected,
      ),
    ).toBeGreaterThan(0.8);
  });

  test('that overlaps the hole brings nothing back from it', async () => {
    const run = (cover) => heal(truth, inHole, { cover, parameters: { from: { x: 15, y: 0 } } });
    expect(countDifferences((await run(0)).picture, (await run(255)).picture)).toBe(0);
  });
});

test('a drawn line takes an edge where it would not have gone', async () => {
  const bump = (x) => 100 - Math.max(0, 14 - Math.abs(x - 130) * 0.4);
  const truth = photograph(260, 200, (x, y) => (y < bump(x) ? 210 : 70));
  const inHole = inDisc(130, 100, 40);
  const line = [20, 95, 130, 165, 240].map((x) => ({ x, y: Math.round(bump(x)) }));
  const offEdge = (x, y) => inHole(x, y) && Math.abs(y - bump(x)) > 3;
  expect(shareWrong((await heal(truth, inHole)).picture, truth, offEdge)).toBeGreaterThan(0.03);
  expect(shareWrong((await heal(truth, inHole, { parameters: { lines: [line] } })).picture, truth, offEdge)).toBe(0);
});

test.each([1, 2, 3])('a band drawn round a corner leaves no stub or smudge straight ahead (seed %i)', async (seed) => {
  const course = (x) => 100 + Math.max(0, 50 - Math.abs(x - 200) * 0.8);
  const truth = photograph(400, 240, (x, y) => (Math.abs(y - course(x)) < 6 ? 50 : 170));
  const inHole = inDisc(200, 110, 80);
  const line = [60, 138, 200, 262, 340].map((x) => ({ x, y: Math.round(course(x)) }));
  const { picture } = await heal(truth, inHole, { seed, parameters: { lines: [line] } });
  const inGround = (x, y) => inHole(x, y) && Math.abs(y - course(x)) > 14;
  expect(shareWrong(picture, truth, inGround)).toBeLessThan(0.005);
  expect(
    Math.abs(mean(over(truth, inGround, (x, y) => pixelAt(picture, x, y)[0] - pixelAt(truth, x, y)[0]))),
  ).toBeLessThan(2);
});

describe('a plane', () => {
  // Each tile has a tone of its own, so no repeat is found, and only the joints are known.
  const isJoint = ({ u, v }) => (u + 100) % 1 < 0.16 || v % 1 < 0.16;
  const shade = (at) => (isJoint(at) ? 30 : 170 + (hash(5, Math.floor(at.u), Math.floor(at.v)) & 31));
  const truth = photograph(320, 260, (x, y) => shade(onFloor(x, y)));
  const inHole = inDisc(200, 140, 42);
  const cornerAt = (u, v) => ({ x: 160 + (u * 5200) / v / 11, y: 5200 / v - 220 });
  const plane = [cornerAt(-2, 17), cornerAt(3, 17), cornerAt(3, 12), cornerAt(-2, 12)];

  test('keeps the joints of a floor in perspective', async () => {
    const { picture } = await heal(truth, inHole, { parameters: { plane } });
    const isWrong = (x, y) => +(Math.abs(pixelAt(picture, x, y)[0] - pixelAt(truth, x, y)[0]) > 80);
    expect(mean(over(truth, inHole, isWrong))).toBeLessThan(0.02);
  });

  test('brings nothing back from the hole, on any threads', async () => {
    const one = await heal(truth, inHole, { parameters: { plane } });
    const other = await heal(truth, inHole, { parameters: { plane }, cover: 0, work: scatteredWork });
    expect(countDifferences(one.picture, other.picture)).toBe(0);
  });

  test('whose corners cross is refused', async () => {
    const crossed = [plane[0], plane[2], plane[1], plane[3]];
    await expect(heal(truth, inHole, { parameters: { plane: crossed } })).rejects.toThrow(/corners/);
  });
});

describe('straight lines along stripes that bend and taper', () => {
  const middleOf = (k, y) => 110 + 50 * k + ((y - 120) / 22) ** 2;
  const depthIn = (x, y) => Math.max(...[0, 1, 2].map((k) => 17 - y / 20 - Math.abs(x - middleOf(k, y))));
  // Above and below is something else, which a line that is carried on would run into.
  const truth = photograph(320, 240, (x, y) => (y < 20 || y > 220 ? 120 : depthIn(x, y) > 0 ? 30 : 220));
  const inHole = (x, y) => x > 85 && x < 245 && y > 60 && y < 180;
  const lines = [0, 1, 2].map((k) => [40, 200].map((y) => ({ x: Math.round(middleOf(k, y)) - 3, y })));

  test('carry each through, with the ground between them', async () => {
    const { picture } = await heal(truth, inHole, { parameters: { lines } });
    expect(shareWrong(picture, truth, (x, y) => inHole(x, y) && Math.abs(depthIn(x, y)) > 3)).toBeLessThan(0.005);
  });

  test('bring nothing back from the hole, on any threads', async () => {
    const one = await heal(truth, inHole, { parameters: { lines } });
    const other = await heal(truth, inHole, { parameters: { lines }, cover: 0, work: scatteredWork });
    expect(countDifferences(one.picture, other.picture)).toBe(0);
  });
});
