// What all heal engines must do is tested in ../operations/every-engine.test.ts.
import { hash, hashUnit } from '#core/numeric/random';
import { sketch } from '#core/image/render';
import { healPatch } from '#core/operations/heal/patch';
import { Cancelled } from '#core/runtime/errors';
import { quietWork } from '#core/runtime/work';
import { describe, expect, test } from 'vitest';
import { runOperation, scatteredWork } from '../../../support/operations';
import { countDifferences, inBox, maskWhere, noise, paint, pixelAt } from '../../../support/pictures';
import { mean } from '../../../support/statistics';
import { heal, inDisc, mottle, over, shareWrong, spreadOf } from './scenes';

const QUALITIES = ['draft', 'good', 'best'];
const NO_MARGINS = { left: 0, top: 0, right: 0, bottom: 0 };

describe('structure', () => {
  test.each([0, 0.2, 1, 3])('a long edge of slope %d carries through', async (slope) => {
    const side = (x, y) => (y - 100 - slope * (x - 100)) / Math.hypot(1, slope);
    const truth = paint(
      200,
      200,
      (x, y) => 120 + 120 * Math.max(-0.5, Math.min(0.5, side(x, y))) + (hash(1, x, y) & 15),
    );
    const inHole = inDisc(100, 100, 36);
    const { picture } = await heal(truth, inHole);
    expect(shareWrong(picture, truth, (x, y) => inHole(x, y) && Math.abs(side(x, y)) > 2.5)).toBe(0);
  });

  test.each(QUALITIES)('courses of bricks carry through at %s quality', async (quality) => {
    const isMortar = (x, y) => y % 14 < 3 || (x + 15 * Math.floor(y / 14)) % 30 < 3;
    const truth = paint(200, 200, (x, y) => (isMortar(x, y) ? 200 : 80) + (hash(1, x, y) & 15));
    const inHole = inDisc(96, 104, 28);
    const { picture } = await heal(truth, inHole, { parameters: { quality } });
    expect(shareWrong(picture, truth, inHole)).toBeLessThan(quality === 'draft' ? 0.1 : 0.03);
  });

  test.each([
    ['the right 12 columns', inBox(52, 0, 12, 64)],
    ['the top left corner', inBox(0, 0, 16, 16)],
    ['the bottom right corner', inBox(48, 48, 16, 16)],
  ])('stripes of either direction carry on through %s', async (name, inHole) => {
    for (const across of name.includes('corner') ? [false, true] : [false]) {
      const truth = paint(64, 64, (x, y) => ((across ? x : y) % 8 < 4 ? 40 : 220));
      for (const seed of [1, 2, 3, 4])
        expect(shareWrong((await heal(truth, inHole, { seed })).picture, truth, inHole)).toBe(0);
    }
  });

  test('a busy area stays busy, though a flat one is at hand', async () => {
    const truth = paint(240, 200, (x, y) => (x < 170 ? mottle(x, y) : 110));
    const { picture } = await heal(truth, inDisc(95, 100, 48));
    const [healed, real] = [picture, truth].map((raster) =>
      spreadOf(over(truth, inDisc(95, 100, 30), (x, y) => pixelAt(raster, x, y)[0])),
    );
    expect(healed / real).toBeGreaterThan(0.85);
  });

  test('a smooth gradient is restored', async () => {
    const truth = paint(160, 120, (x, y) => [40 + x, 30 + y, 200 - Math.round((x + y) / 2)]);
    const inHole = inDisc(80, 60, 25);
    const { picture } = await heal(truth, inHole);
    const miss = (x, y) => Math.max(...pixelAt(picture, x, y).map((v, c) => Math.abs(v - pixelAt(truth, x, y)[c])));
    expect(Math.max(...over(truth, inHole, miss))).toBeLessThanOrEqual(2);
  });
});

describe('what is copied', () => {
  const ground = paint(120, 100, (x, y) => [mottle(x, y), mottle(y, x), 60]);

  test.each(QUALITIES)('what lies in the hole has no effect at %s quality', async (quality) => {
    const inHole = inDisc(50, 50, 24);
    const magenta = await heal(ground, inHole, { cover: [255, 0, 255], parameters: { quality } });
    const black = await heal(ground, inHole, { cover: 0, parameters: { quality } });
    expect(countDifferences(magenta.picture, black.picture)).toBe(0);
  });

  test.each([
    ['a strip', inBox(90, 0, 30, 100)],
    ['less than a patch', inBox(100, 10, 3, 2)],
    ['one pixel', inBox(119, 99, 1, 1)],
    ['an area that overlaps the hole', inBox(50, 30, 40, 40)],
  ])('a sample area of %s is all that is copied', async (_, inSample) => {
    const inHole = inDisc(40, 50, 20);
    const { drawing } = await heal(ground, inHole, { inputs: { sampleMask: maskWhere(120, 100, inSample) } });
    const from = over(ground, inHole, (x, y) => drawing.map.position[y * 120 + x]);
    const isAllowed = (x, y) => inSample(x, y) && !inHole(x, y);
    expect(from.filter((at) => !isAllowed(at % 120, Math.floor(at / 120)))).toEqual([]);
  });

  test('a fill from another picture keeps its colour, and obeys a sample area there', async () => {
    const source = paint(90, 70, (x, y) => (x < 45 ? [mottle(x, y), 90, 90] : [mottle(x, y), 100, 110]));
    const inputs = { source, sampleMask: maskWhere(90, 70, (x) => x >= 45) };
    const { picture, drawing } = await heal(ground, inBox(30, 30, 60, 40), { inputs });
    expect(
      Math.min(...over(ground, inBox(30, 30, 60, 40), (x, y) => drawing.map.position[y * 120 + x] % 90)),
    ).toBeGreaterThan(44);
    expect(mean(over(ground, inBox(40, 40, 40, 20), (x, y) => pixelAt(picture, x, y)[2]))).toBeGreaterThan(100);
  });

  test('a coloured object that the hole clips does not tint the fill', async () => {
    const truth = paint(140, 120, (x, y) =>
      inBox(20, 45, 25, 30)(x, y) ? [230, 20, 20] : Array(3).fill(mottle(x, y) + 30),
    );
    const { picture } = await heal(truth, inBox(40, 20, 70, 80));
    const redness = over(truth, inBox(65, 45, 20, 30), (x, y) => pixelAt(picture, x, y)[0] - pixelAt(picture, x, y)[1]);
    expect(mean(redness)).toBeLessThan(4);
  });

  test('extending keeps the photo, and carries its stripes into every margin', async () => {
    const stripe = (y) => ((y + 60) % 12 < 6 ? 60 : 190);
    const extend = { ...NO_MARGINS, left: 30, right: 17, bottom: 9 };
    const { picture, frame } = await runOperation(
      healPatch,
      { photo: paint(80, 72, (_x, y) => stripe(y)) },
      { extend },
    );
    expect(frame).toEqual({ x: 30, y: 0, width: 80, height: 72 });
    expect(
      shareWrong(
        picture,
        paint(127, 81, (_x, y) => stripe(y)),
        (_x, y) => y < 72,
      ),
    ).toBe(0);
    expect(picture.height).toBe(81);
  });
});

describe('a wrapped border', () => {
  const [width, height] = [120, 96];
  const parameters = { border: 'wrap' };
  /** It tiles, and has swells of light that a fill must meet. */
  const tile = paint(width, height, (x, y) => {
    const [u, v] = [(2 * Math.PI * x) / width, (2 * Math.PI * y) / height];
    return 128 + 22 * Math.sin(u + 2 * Math.sin(v)) + 20 * Math.sin(2 * v - u + 1) + 15 * Math.sin(2 * u + 2);
  });
  /** The worse of the two joins: its mean step, over the greatest between two other columns or rows. */
  function worstJoin(picture) {
    const ratios = [true, false].map((across) => {
      const [lines, length] = across ? [width, height] : [height, width];
      const at = (line, k) => (across ? pixelAt(picture, line % lines, k) : pixelAt(picture, k, line % lines))[0];
      const steps = Array.from({ length: lines }, (_, line) =>
        mean(Array.from({ length }, (_, k) => Math.abs(at(line + 1, k) - at(line, k)))),
      );
      return steps.pop() / Math.max(...steps);
    });
    return Math.max(...ratios);
  }

  test.each([
    ['on one edge', inBox(95, 20, 25, 50)],
    ['across an edge', (x, y) => inDisc(0, 48, 30)(x, y) || inDisc(width, 48, 30)(x, y)],
    ['across the corners', (x, y) => inDisc(60, 48, 22)((x + 60) % width, (y + 48) % height)],
    ['from edge to edge', inBox(0, 30, width, 24)],
    ['all around the edges', (x, y) => !inBox(12, 12, width - 24, height - 24)(x, y)],
  ])('a hole %s leaves no step at the edges', async (_, inHole) => {
    const { picture, drawing } = await heal(tile, inHole, { parameters });
    expect(worstJoin(picture)).toBeLessThan(1.1);
    const from = over(tile, inHole, (x, y) => drawing.map.position[y * width + x]);
    expect(from.filter((at) => inHole(at % width, Math.floor(at / width)))).toEqual([]);
    // Without the setting, a seed may still make the edges meet by chance.
    const plain = await Promise.all([1, 2, 3].map((seed) => heal(tile, inHole, { seed })));
    expect(Math.max(...plain.map((each) => worstJoin(each.picture)))).toBeGreaterThan(1.1);
  });

  test('a hole far from the edges is healed as without it', async () => {
    const inHole = inDisc(60, 48, 12);
    expect(
      countDifferences((await heal(tile, inHole, { parameters })).picture, (await heal(tile, inHole)).picture),
    ).toBe(0);
  });

  test('the sample area and another picture are obeyed in every pass', async () => {
    const inHole = (x, y) => x < 14 || y < 14;
    const sampleMask = maskWhere(width, height, inBox(40, 30, 50, 40));
    for (const source of [undefined, paint(width, height, mottle)]) {
      const { map } = (await heal(tile, inHole, { parameters, inputs: { sampleMask, source } })).drawing;
      const picks = over(tile, inHole, (x, y) =>
        [map.input[y * width + x], sampleMask.samples[map.position[y * width + x]]].join(),
      );
      expect(new Set(picks)).toEqual(new Set([source ? '2,255' : '1,255']));
    }
  });

  test('watching a deep hole changes nothing, and shows all of it filled', async () => {
    const [ground, inHole] = [paint(300, 260, mottle), (x) => x < 130];
    const [frames, fractions] = [[], []];
    const work = { ...quietWork, preview: (draw) => frames.push(sketch(draw())), progress: (f) => fractions.push(f) };
    const context = { parameters: { ...parameters, quality: 'draft' } };
    const watched = await heal(ground, inHole, { ...context, work });
    expect(frames[0].samples.includes(255)).toBe(false);
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect(countDifferences(watched.picture, (await heal(ground, inHole, context)).picture)).toBe(0);
  });
});

describe('formats', () => {
  const inHole = inDisc(50, 50, 30);

  test('a 16-bit height map in a sliver of its range is matched as well as any', async () => {
    const truth = paint(100, 100, (x, y) => 30000 + (y % 10 < 5 ? 0 : 100) + (hash(1, x, y) & 7), 16);
    const { picture } = await heal(truth, inHole, { cover: 65535 });
    expect(shareWrong(picture, truth, inHole)).toBe(0);
  });

  test('floats above white survive, and a NaN, in the hole or beside it, does not spread', async () => {
    const truth = paint(100, 100, (x, y) => (x === 19 && y === 50 ? NaN : mottle(x, y) / 20), 32);
    const photo = paint(100, 100, (x, y) => (inHole(x, y) ? NaN : pixelAt(truth, x, y)), 32);
    const { picture } = await runOperation(healPatch, { photo, mask: maskWhere(100, 100, inHole) });
    const values = over(truth, inHole, (x, y) => pixelAt(picture, x, y)[0]);
    expect(values.filter(Number.isNaN).length).toBeLessThan(4);
    expect(mean(values.filter(Number.isFinite))).toBeGreaterThan(4);
  });

  test('a height map equal to the red channel stays so, lighting and all', async () => {
    const photo = {
      ...paint(100, 100, (x, y) => [mottle(x, y), mottle(y, x), 9]),
      maps: { height: paint(100, 100, mottle) },
    };
    const { picture } = await runOperation(healPatch, { photo, mask: maskWhere(100, 100, inHole) });
    expect(
      countDifferences(
        picture.maps.height,
        paint(100, 100, (x, y) => pixelAt(picture, x, y)[0]),
      ),
    ).toBe(0);
    expect(countDifferences(picture, photo)).toBeGreaterThan(2000);
  });
});

describe('little to go on', () => {
  test.each([
    ['two pixels', 2, 1, (x) => x === 0],
    ['a picture smaller than a patch', 5, 4, inBox(1, 1, 2, 2)],
    ['a single row', 300, 1, (x) => x > 100 && x < 180],
    ['a single column', 1, 300, (_x, y) => y > 100],
    ['one known pixel', 150, 150, (x, y) => x !== 70 || y !== 3],
    ['99% dropouts', 150, 150, (x, y) => hashUnit(1, x, y) < 0.99],
    ['a chessboard of holes', 90, 90, (x, y) => (x + y) % 2 === 0],
    ['a frame one pixel wide', 120, 120, inBox(1, 1, 118, 118)],
  ])('%s: the fill has the known tone', async (_, width, height, inHole) => {
    const truth = paint(width, height, (x, y) => 100 + (hash(1, x, y) & 7));
    for (const border of ['reflect', 'wrap']) {
      const { picture } = await heal(truth, inHole, { parameters: { border } });
      expect(shareWrong(picture, truth, inHole)).toBe(0);
    }
  });
});

describe('seeds and threads', () => {
  const ground = paint(420, 400, mottle);
  const dust = (x, y) => x % 80 < 6 && y % 80 < 6;

  test.each([
    ['one deep hole', inBox(25, 25, 370, 350), 'patchmatch'],
    ['many small holes', dust, 'heal-regions'],
  ])('%s: pieces give the same pixels in any order', async (_, inHole, name) => {
    const kernels = new Set();
    const parallelFor = (kernel, job, pieces) => (
      kernels.add(kernel.name),
      scatteredWork.parallelFor(kernel, job, pieces)
    );
    const parameters = { quality: 'draft' };
    const scattered = await heal(ground, inHole, { parameters, work: { ...scatteredWork, parallelFor } });
    expect(kernels).toContain(name);
    expect(countDifferences(scattered.picture, (await heal(ground, inHole, { parameters })).picture)).toBe(0);
  });

  test('another seed gives another fill', async () => {
    const [photo, inHole] = [noise(90, 90), inDisc(45, 45, 20)];
    const [first, second] = [await heal(photo, inHole, { seed: 1 }), await heal(photo, inHole, { seed: 2 })];
    expect(countDifferences(first.picture, second.picture)).toBeGreaterThan(400);
  });

  test('a deep hole is previewed whole from the first level on, which changes nothing', async () => {
    const inHole = inBox(120, 120, 130, 130);
    const [frames, fractions] = [[], []];
    const work = { ...quietWork, preview: (draw) => frames.push(sketch(draw())), progress: (f) => fractions.push(f) };
    const watched = await heal(ground, inHole, { work });
    expect(frames.length).toBeGreaterThan(2);
    expect(frames[0].samples.includes(255)).toBe(false);
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect(countDifferences(watched.picture, (await heal(ground, inHole)).picture)).toBe(0);
  });

  test('a heal that is cancelled leaves the next one as it would have been', async () => {
    const inHole = inDisc(60, 60, 20);
    const before = await heal(ground, inHole);
    let calls = 0;
    const checkpoint = () => {
      if (++calls > 150) throw new Cancelled();
    };
    await expect(heal(ground, inDisc(200, 200, 50), { work: { ...quietWork, checkpoint } })).rejects.toThrow(Cancelled);
    expect(countDifferences((await heal(ground, inHole)).picture, before.picture)).toBe(0);
  });
});
