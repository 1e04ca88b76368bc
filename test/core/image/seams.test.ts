import { wrap } from '#core/numeric/edges';
import { hash } from '#core/numeric/random';
import { render } from '#core/image/render';
import { seamCorrection } from '#core/image/seams/correction';
import { buildSeamSystem } from '#core/image/seams/seam-system';
import { SeamMeter } from '#core/image/seams/seam-meter';
import { createSourceMap } from '#core/image/source-map';
import { Arena } from '#core/runtime/arena';
import { quietWork } from '#core/runtime/work';
import { expect, test } from 'vitest';
import { countDifferences, inBox, maskWhere, noise, paint, pixelAt } from '../../support/pictures';
import { table } from '../engines/patchmatch/plain/features';
import { indexIn } from '../numeric/span-grids';

const nothing = () => {};

test.each([
  ['inside the map', { x: 2, y: 1, width: 20, height: 14 }, 3],
  ['around its corner', { x: -9, y: 10, width: 30, height: 15 }, 1],
])('the equations of a window %s equal the plain ones', (_, window, channels) => {
  const sources = [noise(24, 18, 1, channels), noise(7, 9, 2, channels)];
  const guides = [noise(24, 18, 3, 3), noise(7, 9, 4, 3)];
  const barred = [[maskWhere(24, 18, (x, y) => x === 5 && y > 11)]];
  const map = createSourceMap(sources[0]);
  table(24, 18, (x, y) => {
    const patch = hash(1, x >> 2, y >> 2);
    const input = patch % 3;
    map.input[24 * y + x] = input;
    if (input) map.position[24 * y + x] = ((patch >>> 8) + x + y * sources[input - 1].width) % (input > 1 ? 63 : 240);
  });
  const arena = new Arena();
  const { system } = buildSeamSystem(
    arena,
    { map, sources, guides, barred, edge: 0.6, rimEdge: 0.4 },
    window,
    10,
    nothing,
  );

  const [weights, rhs] = [0, 1].map(() => new Float64Array(system.weights.length));
  const [meter, guide] = [sources, guides].map((rasters) => new SeamMeter(map, rasters, barred));
  const pixelOf = (x, y) => wrap(window.y + y, 18) * 24 + wrap(window.x + x, 24);
  const join = (x, y, dx, dy) => {
    const [p, q] = [pixelOf(x, y), pixelOf(x + dx, y + dy)];
    const [from, to] = [indexIn(system.grid, x, y), indexIn(system.grid, x + dx, y + dy)];
    const [pMoved, qMoved] = [map.input[p] > 0, map.input[q] > 0];
    if (x + dx === window.width || y + dy === window.height || !(pMoved || qMoved)) return;
    if (pMoved && meter.continues(p, q, dx, dy)) return void (weights[from + dy] = 1);
    if (!(pMoved || meter.isReadable(0, p)) || !(qMoved || meter.isReadable(0, q))) return;
    [meter, guide].forEach((each) => each.measure(p, q, dx, dy));
    const fraction = Math.hypot(...guide.mismatch) ** 2 / (3 * ((pMoved && qMoved ? 0.6 : 0.4) * 255) ** 2);
    const weight = (Math.max(0, 1 - fraction ** 2) ** 2 + 1e-4) * (pMoved && qMoved ? 1 : 2);
    weights[pMoved && qMoved ? from + dy : (pMoved ? from : to) + 2] += weight;
    meter.mismatch.forEach((step, c) => {
      if (pMoved) rhs[from + c] -= weight * step;
      if (qMoved) rhs[to + c] += weight * step;
    });
  };
  table(window.width, window.height, (x, y) => {
    if (map.input[pixelOf(x, y)]) weights[indexIn(system.grid, x, y) + 2] += 0.01;
    join(x, y, 1, 0);
    join(x, y, 0, 1);
  });
  expect(Math.max(...rhs)).toBeGreaterThan(100);
  expect(Math.max(...weights.map((value, k) => Math.abs(value - system.weights[k])))).toBeLessThan(1e-4);
  expect(Math.max(...rhs.map((value, k) => Math.abs(value - system.rhs[k])))).toBeLessThan(1e-2);
  arena.close();
});

/** The box from (10, 10) to (30, 30), copied from 40 pixels to the right. */
function cloned(photo, options = {}) {
  const box = { x: 10, y: 10, width: 20, height: 20 };
  const hole = maskWhere(80, 40, inBox(10, 10, 20, 20));
  const map = createSourceMap(photo, [box]);
  hole.samples.forEach((marked, i) => marked && ([map.input[i], map.position[i]] = [1, i + 40]));
  const correctSeams = seamCorrection({ guides: [photo], barred: [[hole]], ...options });
  return render({ map, sources: [photo], correctSeams }, quietWork);
}

test('a patch from a brighter place takes on the light of its new one', async () => {
  const photo = paint(80, 40, (x, y) => 50 + Math.floor(x / 2) + 30 * ((x + y) % 2));
  expect(countDifferences(await cloned(photo), photo)).toBe(0);
});

test('with a decay length, the middle of a patch keeps its own light', async () => {
  const photo = paint(80, 40, (x) => (x < 40 ? 100 : 130));
  const result = await cloned(photo, { decayLength: 2 });
  expect(pixelAt(result, 20, 20)[0]).toBeGreaterThan(127);
  expect(pixelAt(result, 10, 20)[0]).toBeLessThan(110);
});

test('a dark object that touches the rim does not bleed into the patch', async () => {
  const photo = paint(80, 40, (x) => (x < 10 ? 60 : 160));
  expect(pixelAt(await cloned(photo, { edge: 0.23 }), 11, 20)[0]).toBeGreaterThan(155);
  expect(pixelAt(await cloned(photo, { edge: 1 }), 11, 20)[0]).toBeLessThan(100);
});

test('an outline takes up a step, so that the smooth side is not smudged', async () => {
  // The moved band has a dark and a bright half. Its dark end meets something brighter, and its bright end fits.
  const source = paint(120, 40, (x, y) => (y < 20 && x < 20 ? 110 : x < 40 ? 50 : 200));
  const map = createSourceMap(source);
  table(120, 40, (x, y) => {
    if (x < 20 || x >= 70) return;
    map.input[120 * y + x] = 1;
    map.position[120 * y + x] = 120 * (20 + (y % 20)) + x;
  });
  const brightSide = async (yieldsAt?) => {
    const correctSeams = seamCorrection({ guides: [source], yieldsAt });
    return pixelAt(await render({ map, sources: [source], correctSeams }, quietWork), 42, 10)[0];
  };
  const [stiff, yielding] = [await brightSide(), await brightSide(0.03)];
  expect(stiff - 200).toBeGreaterThan(3);
  expect(yielding - 200).toBeLessThan(0.85 * (stiff - 200));
});
