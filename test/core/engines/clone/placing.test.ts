import { describe, expect, test } from 'vitest';
import { withMaps } from '#core/image/picture';
import { findOperation } from '#core/operations/list';
import { runOperation } from '../../../support/operations';
import { countDifferences, inBox, maskWhere, noise, paint, pixelAt } from '../../../support/pictures';

const [WIDTH, HEIGHT] = [320, 200];
const inHole = inBox(100, 50, 150, 100);
const wave = (t) => Math.exp(-6 * Math.sin(Math.PI * t) ** 2);
/** Dark joints of a lattice, at whole values of u and v. */
const lattice = (u, v) => Math.round(200 - 150 * Math.max(wave(u), wave(v)));
const flat = (x, y) => lattice(x / 20, y / 25);
/** A wall that recedes: its cells are a quarter smaller at the right than at the left. */
const receding = (x, y) => lattice(x / (1 - x / 2600) / 20, (y - 100) / (1 - x / 2600) / 25);

async function copy(operation, colourAt, parameters, { hole = inHole, cover = 255, maps = [] } = {}) {
  const covered = paint(WIDTH, HEIGHT, (x, y) => (hole(x, y) && cover >= 0 ? cover : colourAt(x, y)));
  const inputs = { photo: withMaps(covered, maps), mask: maskWhere(WIDTH, HEIGHT, hole) };
  const hardness = operation.startsWith('clone') && { hardness: 1 };
  return (await runOperation(findOperation(operation), inputs, { ...hardness, ...parameters })).picture;
}

function meanError(picture, truthAt, where = inHole, channel = 0) {
  const errors = [];
  for (let y = 0; y < HEIGHT; y++)
    for (let x = 0; x < WIDTH; x++)
      if (where(x, y)) errors.push(Math.abs(pixelAt(picture, x, y)[channel] - [truthAt(x, y)].flat()[channel]));
  return errors.reduce((a, b) => a + b) / errors.length;
}

describe.each(['heal.patch', 'clone.heal'])('%s', (operation) => {
  test('repeats a source that lies in the hole, across all of it', async () => {
    expect(meanError(await copy(operation, flat, { from: { x: -40, y: 0 } }), flat)).toBeLessThan(0.5);
  });

  test.each([
    [-45, 4],
    [-34, -5],
    [44, 21],
  ])('snaps a copy that is dropped at %d,%d into the pattern', async (x, y) => {
    expect(meanError(await copy(operation, flat, { from: { x, y } }), flat)).toBeGreaterThan(30);
    expect(meanError(await copy(operation, flat, { from: { x, y }, fromSnap: true }), flat)).toBeLessThan(1);
  });

  test('bends a copy to a wall in perspective, where no shift fits', async () => {
    const from = { x: -54, y: 2 };
    expect(meanError(await copy(operation, receding, { from }), receding)).toBeGreaterThan(30);
    expect(meanError(await copy(operation, receding, { from, fromSnap: true }), receding)).toBeLessThan(10);
  });

  test('leaves a copy of plain grain where it is dropped', async () => {
    const grain = noise(WIDTH, HEIGHT);
    const run = (fromSnap) =>
      copy(operation, (x, y) => 100 + (pixelAt(grain, x, y)[0] >> 3), { from: { x: -70, y: 9 }, fromSnap });
    expect(countDifferences(await run(true), await run(false))).toBe(0);
  });

  test('makes up a great change of light', async () => {
    const lit = (x, y) => flat(x, y) / 2 + 0.45 * x;
    expect(meanError(await copy(operation, lit, { from: { x: -80, y: 0 } }), lit)).toBeLessThan(2);
  });

  test('takes no tint from something of another colour along its rim', async () => {
    const scene = (x, y) => (y >= 150 && x >= 100 ? [150, 70, 70] : [110, 110, 110]);
    expect(meanError(await copy(operation, scene, { from: { x: -80, y: 0 } }, { cover: -1 }), scene)).toBeLessThan(2);
  });
});

test('a snapped heal owes nothing to what the hole held, and bends the other maps alike', async () => {
  const parameters = { from: { x: -54, y: 2 }, fromSnap: true };
  const maps = [['height', paint(WIDTH, HEIGHT, (x, y) => (inHole(x, y) ? 0 : receding(x, y)))]];
  const [light, dark] = await Promise.all(
    [255, 0].map((cover) => copy('heal.patch', receding, parameters, { cover, maps })),
  );
  expect([countDifferences(light, dark), countDifferences(light.maps.height, dark)]).toEqual([0, 0]);
});

test('a patch goes around what its loop cuts, and takes away what the loop encloses', async () => {
  const inDisc = (cx, cy) => (x, y) => Math.hypot(x - cx, y - cy) < 10;
  const hole = inBox(180, 50, 100, 100);
  const [cut, enclosed, cutAtSource] = [inDisc(180, 100), inDisc(230, 100), inDisc(80, 150)];
  const scene = (x, y) => (cut(x, y) || enclosed(x, y) || cutAtSource(x, y) ? 250 : 60);
  const expected = paint(WIDTH, HEIGHT, (x, y) => (enclosed(x, y) ? 60 : scene(x, y)));
  const run = (operation) => copy(operation, scene, { from: { x: -150, y: 0 } }, { hole, cover: -1 });
  expect(countDifferences(await run('clone.patch'), expected)).toBe(0);
  expect(countDifferences(await run('clone.heal'), expected)).toBeGreaterThan(200);
});

test.each([
  ['one pixel', inBox(5, 5, 1, 1), { x: 3, y: 0 }],
  ['no shift', inHole, { x: 0, y: 0 }],
  ['a source off the picture', inHole, { x: 900, y: 0 }],
  ['all of the picture', () => true, { x: 30, y: 0 }],
])('a patch with %s changes nothing outside its loop', async (_, hole, from) => {
  const result = await copy('clone.patch', flat, { from, fromSnap: true }, { hole, cover: -1 });
  expect(countDifferences(result, paint(WIDTH, HEIGHT, flat), (x, y) => !hole(x, y))).toBe(0);
});
