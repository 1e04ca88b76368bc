import { wholeOf } from '#core/image/box';
import { Random } from '#core/image/random';
import { render } from '#core/image/render';
import { seamCorrection } from '#core/image/seams/correction';
import { createSourceMap } from '#core/image/source-map';
import { createCanvas, inherit, scatter } from '#core/patch/canvas';
import { choose, runHere, runSpread, sweep, vote } from '#core/patch/matching';
import { buildPyramid, maskPyramid } from '#core/patch/pyramid';
import { createSource } from '#core/patch/source';
import { readMask, readSwatch } from '#core/patch/swatch';
import { Arena } from '#core/work/arena';
import { quietWork } from '#core/work/work';
import { expect, test } from 'vitest';
import { scatteredWork } from '../../support/operations';
import { paint, pixelAt } from '../../support/pictures';

const taste = {
  ...{ chroma: 1, fineGrain: 2, grain: 2, tolerance: 0, floor: 4, nearness: 0, coherence: 0.1 },
  ...{ mirrors: 0, mirrorCost: 0, sayTrust: 0, sayCost: 1 },
};
const nothing = () => {};

/** The least that grows a texture from the parts. */
function* grow(sample, size, levelCount) {
  const arena = new Arena();
  try {
    const view = { ...wholeOf(sample), shrink: 1 };
    const known = readMask(arena, sample, view, undefined, []);
    const levels = buildPyramid(arena, readSwatch(arena, sample, view, known, undefined, nothing), nothing);
    const usable = maskPyramid(arena, known, levelCount);
    let matching;
    for (let depth = levelCount - 1; depth >= 0; depth--) {
      const source = createSource(arena, levels[depth], usable[depth], nothing);
      const [width, height] = [size.width, size.height].map((side) => Math.ceil(side / 2 ** depth));
      const canvas = createCanvas(arena, { x: 0, y: 0, width, height }, 2);
      if (matching) inherit(canvas, source, matching.canvas);
      else scatter(canvas, source, new Random(1));
      matching = { arena, canvas, source, taste };
      yield vote(matching);
      for (let round = 0; round < 8; round++) {
        yield sweep(matching, { reach: 8, jumps: 2 }, 8 * depth + round, round % 2 === 1);
        yield vote(matching);
      }
    }
    const choices = yield* choose(matching);
    const map = createSourceMap(size);
    map.input.fill(1);
    map.position.forEach((_, i) => {
      const choice = choices[Math.floor(i / size.width) * matching.canvas.width + (i % size.width)];
      map.position[i] = (choice >> 16) * sample.width + ((choice & 0xffff) >> 2);
    });
    return map;
  } finally {
    arena.close();
  }
}

const waves = paint(64, 64, (x, y) => 128 + 50 * Math.sin(x / 3) + 50 * Math.sin(y / 4));

test('a canvas of an odd size is smooth up to its last row and column', async () => {
  const map = runHere(grow(waves, { width: 101, height: 87 }, 3), nothing);
  const correctSeams = seamCorrection({ guides: [waves], reach: 8 });
  const grown = await render({ map, sources: [waves], correctSeams }, quietWork);
  const at = (x, y) => pixelAt(grown, x, y)[0];
  const mean = (length, step) => Array.from({ length }, (_, k) => Math.abs(step(k))).reduce((a, b) => a + b) / length;
  // The sample's steepest steps are 17 across and 13 down, and unrelated pixels differ by about 55.
  expect(mean(87, (y) => at(100, y) - at(99, y))).toBeLessThan(18);
  expect(mean(101, (x) => at(x, 86) - at(x, 85))).toBeLessThan(14);
  expect(Math.max(...grown.samples) - Math.min(...grown.samples)).toBeGreaterThan(150);
});

test('bands give the same matches in any order, on any instance', async () => {
  const size = { width: 300, height: 300 };
  let spreads = 0;
  const work = { ...scatteredWork, spread: (...call) => (spreads++, scatteredWork.spread(...call)) };
  const spread = await runSpread(grow(waves, size, 2), work);
  expect(spreads).toBeGreaterThan(4);
  expect(
    Buffer.from(spread.position.buffer).equals(Buffer.from(runHere(grow(waves, size, 2), nothing).position.buffer)),
  ).toBe(true);
});
