import { growUniversal } from '#core/operations/grow/universal';
import { mixUniversal } from '#core/operations/mix/universal';
import { scanOrder } from '#core/engines/universal/scans';
import { quietWork } from '#core/runtime/work';
import { expect, test } from 'vitest';
import { runOperation } from '../../../support/operations';
import { noise, paint } from '../../../support/pictures';
import { allClasses, BASIC, chiSquareScore, rowOf, treeOf } from './strings';

async function simulateText(text: string, seed: number) {
  const { picture, figures } = await runOperation(growUniversal, { samples: [rowOf(text)] }, BASIC, { seed });
  return { text: picture.samples.join(''), entropy: figures.entropy };
}

test.each([
  [2, 1],
  [2, 7],
  [2, 12],
  [3, 7],
])('every class of base %i and length %i has 2 to the entropy members', async (base, length) => {
  for (const [seed, members] of allClasses(base, length).entries()) {
    const { text, entropy } = await simulateText(members[0], seed);
    expect(2 ** entropy).toBeCloseTo(members.length, 6);
    expect(members).toContain(text);
  }
});

test('sampling is uniform over a class', async () => {
  const classes = allClasses(2, 12).filter(({ length }) => length >= 30);
  for (const members of [classes[0], classes[classes.length >> 1], classes.at(-1)!]) {
    const drawn: string[] = [];
    for (let seed = 0; seed < 20 * members.length; seed++) drawn.push((await simulateText(members[0], seed)).text);
    expect(new Set(drawn)).toEqual(new Set(members));
    expect(Math.abs(chiSquareScore(drawn, members.length))).toBeLessThan(3);
  }
});

test('a mixture is uniform over all the interleavings of its classes', async () => {
  // 0,1,01 has 3 orders and 2,22 has one. Their 3 and 2 phrases interleave in 10 ways.
  const textures = [rowOf('0101'), rowOf('222')];
  const settings = { ...BASIC, ratios: [4, 3], size: { width: 7, height: 1 } };
  const drawn: string[] = [];
  for (let seed = 0; seed < 900; seed++) {
    const { picture, figures } = await runOperation(mixUniversal, { textures }, settings, { seed });
    expect(2 ** figures.entropy).toBeCloseTo(30, 6);
    drawn.push(picture.samples.join(''));
  }
  expect(new Set(drawn).size).toBe(30);
  expect(Math.abs(chiSquareScore(drawn, 30))).toBeLessThan(3);
});

test.each(['hilbert', 'raster', 'boustrophedon', 'peano', 'sierpinski'] as const)(
  "a basic simulation parses to the source's own tree, by the %s scan",
  async (scan) => {
    const { samples } = noise(50, 37, 3, 1);
    const sample = paint(50, 37, (x, y) => (samples[y * 50 + x] % 3) + (x >> 4));
    const read = (raster) =>
      Array.from(
        scanOrder(scan, sample, () => {}),
        (at) => raster.samples[at],
      ).join('');
    const { picture } = await runOperation(growUniversal, { samples: [sample] }, { ...BASIC, scan });
    expect(read(picture)).not.toBe(read(sample));
    expect(treeOf(read(picture))).toBe(treeOf(read(sample)));
  },
);

test.each([
  [{}, false],
  [{ quantizer: 'adaptive', vectorSize: 4, predictor: true, smooth: true }, false],
  [{ context: true }, true],
  [{ layout: 'directions' }, true],
  [{ layout: 'pieces' }, true],
])('with %o, that the entropy is only a bound is %s', async (changes, upperBound) => {
  const parameters = growUniversal.parameters.parse({ ...BASIC, ...changes });
  const { figures } = await growUniversal.run({ samples: [noise(32, 32)] }, parameters, { seed: 1, work: quietWork });
  expect(figures!.find(({ id }) => id === 'entropy')).toMatchObject({ unit: 'bits', upperBound });
});
