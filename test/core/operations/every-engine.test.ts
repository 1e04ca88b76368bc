// What goes wrong in similar tools, held against every engine that it fits. A new engine is tested here unasked.
import { describe, expect, test } from 'vitest';
import { withMaps } from '#core/image/picture';
import { OPERATIONS, operationsFor } from '#core/operations/list';
import { taskOf } from '#core/operations/operation';
import { runOperation } from '../../support/operations';
import { countDifferences, inBox, maskWhere, noise, paint, pixelAt } from '../../support/pictures';

const grain = noise(64, 64);
const grainAt = (x, y) => pixelAt(grain, x % 64, y % 64);
const channel = (raster, c) => raster.samples.filter((_, i) => i % raster.channels === c);
const everyPixel = (raster, holds) =>
  Array.from({ length: raster.width * raster.height }, (_, i) => [
    i % raster.width,
    Math.floor(i / raster.width),
  ]).filter(([x, y]) => !holds(pixelAt(raster, x, y), x, y));

/** Runs any operation on one picture, with those of the parameters that it has. */
async function apply(operation, picture, wanted = {}) {
  const parameters = Object.fromEntries(Object.entries(wanted).filter(([name]) => name in operation.parameters.shape));
  const [[name, port]] = Object.entries<any>(operation.inputs);
  const inputs = { [name]: port.kind === 'picture' ? picture : Array(Math.max(1, port.min)).fill(picture) };
  if (taskOf(operation.id) === 'clone') parameters.from = { x: 4, y: 3 };
  if (['heal', 'clone'].includes(taskOf(operation.id)))
    inputs.mask = maskWhere(picture.width, picture.height, inBox(5, 5, 6, 6));
  return (await runOperation(operation, inputs, parameters)).picture;
}

const BY_EXAMPLE = OPERATIONS.filter(({ id }) => !['automaton', 'fractal', 'graph'].includes(taskOf(id)));
const has = (name) => BY_EXAMPLE.filter(({ parameters }) => name in parameters.shape);

describe.each(BY_EXAMPLE)('$id', (operation) => {
  test('Alpha: an opaque picture stays opaque, grown or extended', async () => {
    const larger = { size: { width: 40, height: 40 }, extend: { left: 9, top: 0, right: 0, bottom: 9 } };
    const result = await apply(
      operation,
      paint(16, 16, (x, y) => [...grainAt(x, y), 255]),
      larger,
    );
    expect([result.channels, new Set(channel(result, 3))]).toEqual([4, new Set([255])]);
  });

  test('Depth: a 16-bit height map keeps its depth and its levels', async () => {
    const result = await apply(
      operation,
      paint(64, 64, (x, y) => 1000 + 4 * grainAt(x, y)[0] + (x % 4), 16),
    );
    expect([result.channels, result.depth]).toEqual([1, 16]);
    expect(new Set(result.samples).size).toBeGreaterThan(256);
  });

  // Evening the light is for colour, and leaves data as it is.
  test.skipIf(taskOf(operation.id) === 'even')('Material: a height map stays equal to the red channel', async () => {
    const result = await apply(operation, withMaps(grain, [['height', paint(64, 64, (x, y) => grainAt(x, y)[0])]]), {
      stackHeights: false,
    });
    expect(result.maps.height.samples).toEqual(channel(result, 0));
  });
});

describe.each(operationsFor('heal'))('$id', (operation) => {
  const heal = async (inputs) => (await runOperation(operation, inputs)).picture;

  test('Alpha: a cut-out keeps its outline, and what is hidden is not copied', async () => {
    const inDisc = (x, y) => Math.hypot(x - 32, y - 32) < 16;
    const photo = paint(64, 64, (x, y) =>
      inDisc(x, y) ? [0, 100 + (grainAt(x, y)[0] >> 2), 0, 255] : [255, 0, 255, 0],
    );
    const result = await heal({ photo, mask: maskWhere(64, 64, inBox(38, 28, 7, 7)) });
    expect(channel(result, 3)).toEqual(channel(photo, 3));
    expect(everyPixel(result, ([red], x, y) => red === 0 || !inDisc(x, y))).toEqual([]);
  });

  test('Alpha: a hole from a soft eraser is filled without a halo', async () => {
    const alpha = (x, y) => Math.min(255, 6 + 20 * Math.floor(Math.hypot(x - 32, y - 32)));
    const photo = paint(64, 64, (x, y) => [alpha(x, y) < 255 ? 255 : 0, grainAt(x, y)[1], 0, alpha(x, y)]);
    expect(everyPixel(await heal({ photo }), ([red, , , opacity]) => red === 0 && opacity === 255)).toEqual([]);
  });

  test.each([
    ['the right 12 columns', inBox(52, 0, 12, 64)],
    ['a corner', inBox(48, 48, 16, 16)],
  ])('Border: stripes carry on through %s', async (_, inHole) => {
    const stripes = paint(64, 64, (_x, y) => (y % 8 < 4 ? 40 : 220));
    const photo = paint(64, 64, (x, y) => (inHole(x, y) ? 128 : pixelAt(stripes, x, y)));
    const result = await heal({ photo, mask: maskWhere(64, 64, inHole) });
    expect(everyPixel(result, ([value], x, y) => Math.abs(value - pixelAt(stripes, x, y)[0]) < 20)).toEqual([]);
  });

  test('Holes: two far apart are both filled, and only their surroundings are worked on', async () => {
    const holes = [inBox(30, 30, 10, 10), inBox(950, 750, 10, 10)];
    const inHole = (x, y) => holes.some((hole) => hole(x, y));
    const photo = paint(1000, 800, (x, y) => (inHole(x, y) ? 255 : grain.samples[(x * 7 + y * 131) % 4096] >> 1));
    const { picture, drawing } = await runOperation(operation, { photo, mask: maskWhere(1000, 800, inHole) });
    expect(countDifferences(picture, photo)).toBe(200);
    expect(drawing.map.boxes.reduce((sum, { width, height }) => sum + width * height, 0)).toBeLessThan(8000);
  });

  test('Not this: nothing under the avoid mask is copied', async () => {
    const isAvoided = (x) => x >= 32;
    const inputs = {
      photo: grain,
      mask: maskWhere(64, 64, inBox(26, 26, 12, 12)),
      avoidMask: maskWhere(64, 64, isAvoided),
    };
    const { input, position } = (await runOperation(operation, inputs)).drawing.map;
    expect(position.filter((from, i) => input[i] > 0 && isAvoided(from % 64))).toHaveLength(0);
    await expect(heal({ ...inputs, avoidMask: maskWhere(64, 64, () => true) })).rejects.toThrow('Not this');
  });

  test("Source: a hole filled from another picture is the first, with the other's material in the hole", async () => {
    const inHole = inBox(16, 16, 32, 32);
    const photo = paint(64, 64, () => 128);
    const source = paint(48, 80, (x, y) => 64 + (grainAt(x, y)[0] >> 1));
    const result = await heal({ photo, source, mask: maskWhere(64, 64, inHole) });
    expect(countDifferences(result, photo, (x, y) => !inHole(x, y))).toBe(0);
    expect(everyPixel(result, ([value]) => Math.abs(value - 128) < 16).length).toBeGreaterThan(32 ** 2 / 4);
  });
});

test.each(has('tile'))(
  'Tiling: a result of $id has no more of a step across its edges than inside',
  async (operation) => {
    const waves = paint(90, 90, (x, y) => 128 + 50 * Math.sin(x / 3.3 + Math.sin(y / 5)) + 50 * Math.sin(y / 4.1));
    const size = { width: 90, height: 90 };
    const result = await apply(operation, waves, { size, tile: 'both' });
    const at = (a, b, across) => (across ? pixelAt(result, a % 90, b) : pixelAt(result, b, a % 90))[0];
    for (const across of [true, false]) {
      const step = (a) =>
        Array.from({ length: 90 }, (_, b) => Math.abs(at(a, b, across) - at(a + 1, b, across))).reduce((p, q) => p + q);
      expect(step(89)).toBeLessThan(1.25 * Math.max(...Array.from({ length: 89 }, (_, a) => step(a))));
    }
  },
);

describe.each(operationsFor('mix'))('$id', (operation) => {
  const textures = [
    paint(64, 64, (x) => [200 + (x >> 4), 20, 20]),
    paint(64, 64, (x, y) => [20, 120 + (grainAt(x, y)[0] >> 1), 20]),
  ];
  const mix = (ratios) => runOperation(operation, { textures }, { ratios, size: { width: 128, height: 128 } });

  // A blend has no regions to count.
  test.runIf(operation.tintOriginsBy).each([50, 80, 20])(
    'Mix: a smooth texture at %i% beside a noisy one gets its share',
    async (share) => {
      const { picture } = await mix([share, 100 - share]);
      const smooth = everyPixel(picture, ([red, green]) => red < green).length;
      expect(Math.abs((100 * smooth) / 128 ** 2 - share)).toBeLessThan(2);
    },
  );

  test('Mix: 100/0 has none of the second, and 0/0 is refused', async () => {
    expect(new Set(channel((await mix([100, 0])).picture, 1))).toEqual(new Set([20]));
    await expect(mix([0, 0])).rejects.toThrow(/nothing to mix/);
  });
});
