import { Random } from '#core/image/random';
import { render } from '#core/image/render';
import { seamCorrection } from '#core/image/seams/correction';
import { createEquations, solve } from '#core/image/seams/solver';
import { createSourceMap } from '#core/image/source-map';
import { Arena } from '#core/work/arena';
import { quietWork } from '#core/work/work';
import { expect, test } from 'vitest';
import { countDifferences, inBox, maskWhere, paint, pixelAt } from '../../support/pictures';

test('the multigrid solver agrees with plain Gauss-Seidel', () => {
  const [width, height] = [23, 18];
  const arena = new Arena();
  const equations = createEquations(arena, { width, height });
  const { links, loads } = equations;
  const random = new Random(3);
  const inner = [...Array(width * height).keys()].filter((i) => inBox(1, 1, 21, 16)(i % width, Math.floor(i / width)));
  for (const i of inner) {
    const link = (next) => (inner.includes(next) ? 0.2 + random.unit() : 0);
    links.set([link(i + 1), link(i + width), random.unit() < 0.1 ? 1 : 0], 4 * i);
    for (let c = 0; c < 4; c++) loads[4 * i + c] = 20 * random.unit() - 10;
  }

  const plain = new Float64Array(links.length);
  for (let pass = 0; pass < 1500; pass++) {
    for (const at of inner.map((i) => 4 * i)) {
      const [right, down, left, up] = [links[at], links[at + 1], links[at - 4], links[at - 4 * width + 1]];
      for (let k = at; k < at + 4; k++) {
        const pull =
          right * plain[k + 4] + left * plain[k - 4] + down * plain[k + 4 * width] + up * plain[k - 4 * width];
        plain[k] = (loads[k] + pull) / (right + down + left + up + links[at + 2]);
      }
    }
  }
  const errors = solve(arena, equations, 8, () => {}).map((value, k) => Math.abs(value - plain[k]));
  expect(Math.max(...plain)).toBeGreaterThan(10);
  expect(Math.max(...errors)).toBeLessThan(0.01);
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

test('a piece from a brighter place takes on the light of its new one', async () => {
  const photo = paint(80, 40, (x, y) => 50 + Math.floor(x / 2) + 30 * ((x + y) % 2));
  expect(countDifferences(await cloned(photo), photo)).toBe(0);
});

test('with a reach, the middle of a piece keeps its own light', async () => {
  const photo = paint(80, 40, (x) => (x < 40 ? 100 : 130));
  const result = await cloned(photo, { reach: 2 });
  expect(pixelAt(result, 20, 20)[0]).toBeGreaterThan(127);
  expect(pixelAt(result, 10, 20)[0]).toBeLessThan(110);
});

test('a dark object that touches the rim does not bleed into the piece', async () => {
  const photo = paint(80, 40, (x) => (x < 10 ? 60 : 160));
  expect(pixelAt(await cloned(photo, { edge: 0.23 }), 11, 20)[0]).toBeGreaterThan(155);
  expect(pixelAt(await cloned(photo, { edge: 1 }), 11, 20)[0]).toBeLessThan(100);
});
