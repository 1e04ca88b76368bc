// Each scene is drawn from its geometry, so the truth under the hole is known. Shifted patches alone break all of them.
import { drawSample } from '#core/generators/samples/index';
import { withMaps } from '#core/image/picture';
import { hash } from '#core/numeric/random';
import { healPatch } from '#core/operations/heal/patch';
import { describe, expect, test } from 'vitest';
import { runOperation, scatteredWork } from '../../../support/operations';
import { countDifferences, maskWhere, paint, pixelAt } from '../../../support/pictures';
import { mean } from '../../../support/statistics';
import { chequeredFloor, heal, inDisc, over, photograph, shareWrong } from './scenes';

const inHole = inDisc(160, 130, 40);
const distanceTo = (angle) => (x, y) => Math.abs((y - 130) * Math.cos(angle) - (x - 160) * Math.sin(angle));

const SCENES = {
  'a floor in perspective': chequeredFloor,
  'the rim of a plate': () => photograph(320, 260, (x, y) => (Math.hypot(x - 160, y - 225) < 105 ? 210 : 70)),
  'a thin ring': () => photograph(320, 260, (x, y) => (Math.abs(Math.hypot(x - 70, y - 130) - 100) < 2 ? 40 : 190)),
  'two wires that cross': () =>
    photograph(320, 260, (x, y) => (Math.min(distanceTo(0.13)(x, y), distanceTo(1.1)(x, y + 9)) < 1.5 ? 40 : 190)),
  'planks that converge': () => photograph(320, 260, (x, y) => (((9 * (x + 400)) / (y + 260)) % 0.8 < 0.1 ? 50 : 180)),
};

describe.for(Object.keys(SCENES))('%s', (name) => {
  test.each([1, 2])('carries on through the hole with seed %i', async (seed) => {
    const truth = SCENES[name]();
    const { picture } = await heal(truth, inHole, { seed });
    // An edge that is off by a fraction of a pixel is no flaw, so only a miss of over half the contrast counts.
    const isWrong = (x, y) => +(Math.abs(pixelAt(picture, x, y)[0] - pixelAt(truth, x, y)[0]) > 75);
    expect(mean(over(truth, inHole, isWrong))).toBeLessThan(0.006);
  });

  test('is the same on any threads', async () => {
    const inHoles = (x, y) => inHole(x, y) || inDisc(40, 40, 9)(x, y);
    const [one, many] = [
      await heal(SCENES[name](), inHoles),
      await heal(SCENES[name](), inHoles, { work: scatteredWork }),
    ];
    expect(countDifferences(one.picture, many.picture)).toBe(0);
  });
});

test('a line that was found is reported where it runs', async () => {
  const { findings } = await heal(SCENES['the rim of a plate'](), inHole);
  const inside = findings.lines.flat().filter(({ x, y }) => inHole(x, y));
  expect(inside.length).toBeGreaterThan(0);
  for (const { x, y } of inside) expect(Math.abs(Math.hypot(x + 0.5 - 160, y + 0.5 - 225) - 105)).toBeLessThan(1.5);
});

test('ragged courses keep their upright joints', async () => {
  const wall = withMaps(drawSample('bricks'), []);
  const inWall = inDisc(255, 256, 90);
  // Only an upright joint makes the green step far, and the same way, in five rows at once.
  const jointsOf = (picture) => {
    const stepAt = (x, y) => pixelAt(picture, x + 3, y)[1] - pixelAt(picture, x, y)[1];
    return mean(over(wall, inWall, (x, y) => +[-8, -4, 0, 4, 8].every((down) => stepAt(x, y + down) > 20)));
  };
  expect(jointsOf((await heal(wall, inWall)).picture)).toBeGreaterThan(0.4 * jointsOf(wall));
});

test('edges that do not line up are not joined', async () => {
  const isBar = (x, y) => (x < 135 && Math.abs(y - 112) < 3) || (y > 155 && Math.abs(x - 176) < 3);
  const { findings } = await heal(
    photograph(320, 260, (x, y) => (isBar(x, y) ? 40 : 190)),
    inHole,
  );
  expect(findings.lines).toEqual([]);
});

test("a material's maps follow a bent piece, and its normals turn with it", async () => {
  // A round groove: its normals point to its middle line, so they turn all the way along it.
  const across = (x, y) => Math.hypot(x - 160, y - 225) - 105;
  const depth = (x, y) => Math.exp(-((across(x, y) / 4) ** 2));
  const normalAt = (x, y) => {
    const [dx, dy] = [depth(x + 0.5, y) - depth(x - 0.5, y), depth(x, y + 0.5) - depth(x, y - 0.5)];
    const normal = [4 * dx, -4 * dy, 1];
    return normal.map((value) => Math.round(127.5 + (127.5 * value) / Math.hypot(...normal)));
  };
  const truth = {
    ...paint(320, 260, (x, y) => Math.round(200 - 150 * depth(x, y)) + (hash(1, x, y) & 7)),
    maps: {
      height: paint(320, 260, (x, y) => Math.round(60000 - 50000 * depth(x, y)), 16),
      normal: paint(320, 260, normalAt),
    },
  };
  const { picture } = await runOperation(healPatch, { photo: truth, mask: maskWhere(320, 260, inHole) });
  const inGroove = (x, y) => inHole(x, y) && Math.abs(across(x, y)) < 6;
  const missOf = (name, c) =>
    mean(
      over(truth, inGroove, (x, y) =>
        Math.abs(pixelAt(picture.maps[name], x, y)[c] - pixelAt(truth.maps[name], x, y)[c]),
      ),
    );
  expect(missOf('height', 0)).toBeLessThan(3000);
  // Unturned, the red of a piece from beside the hole would be 25 levels or more off.
  expect(missOf('normal', 0)).toBeLessThan(5);
  expect(missOf('normal', 1)).toBeLessThan(10);
  expect(countDifferences(picture, truth, inGroove)).toBeGreaterThan(500);
});

test('a curve is carried through a hole that lies across a wrapped edge', async () => {
  const fromJoin = (x) => Math.min(x, 320 - x);
  const truth = photograph(320, 260, (x, y) => (Math.hypot(fromJoin(x), y - 225) < 105 ? 210 : 70));
  const atEdge = (x, y) => inDisc(0, 130, 40)(fromJoin(x), y);
  const { picture } = await heal(truth, atEdge, { parameters: { border: 'wrap' } });
  expect(shareWrong(picture, truth, atEdge)).toBeLessThan(0.03);
});
