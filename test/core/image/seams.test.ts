import { wrap } from '#core/numeric/edges';
import { hash, Random } from '#core/numeric/random';
import { render } from '#core/image/render';
import { seamCorrection } from '#core/image/seams/correction';
import { writeEquations } from '#core/image/seams/equations';
import { gridOver, rowOf } from '#core/image/seams/grid';
import { Joins } from '#core/image/seams/joins';
import { createEquations, solve } from '#core/image/seams/solver';
import { createSourceMap } from '#core/image/source-map';
import { Arena } from '#core/runtime/arena';
import { quietWork } from '#core/runtime/work';
import { expect, test } from 'vitest';
import { countDifferences, inBox, maskWhere, noise, paint, pixelAt } from '../../support/pictures';
import { table } from '../engines/patchmatch/plain/features';

const nothing = () => {};

function gridWhere(arena, width, height, isMarked) {
  const bytes = arena.take(Uint8Array, width * height);
  bytes.set(table(width, height, (x, y) => Number(isMarked(x, y))));
  return gridOver(arena, { width, height, bytes });
}

/** Where the four floats of a window's pixel begin. */
const indexIn = (grid, x, y) => 4 * (rowOf(grid, y + 1).base + x + 1);

test.each([
  ['a box', () => true],
  ['a slanting band', (x, y) => Math.abs(x - y - 2) < 4],
  ['two blobs, rows apart', (x, y) => inBox(0, 0, 9, 5)(x, y) || inBox(12, 9, 9, 7)(x, y)],
])('on %s, the multigrid solver agrees with plain Gauss-Seidel', (_, inShape) => {
  const isMarked = (x, y) => inBox(0, 0, 21, 16)(x, y) && inShape(x, y);
  const arena = new Arena();
  const equations = createEquations(arena, gridWhere(arena, 21, 16, isMarked));
  const { grid, links, loads } = equations;
  const random = new Random(3);
  const cells = table(21, 16, (x, y) => {
    if (!isMarked(x, y)) return [];
    const at = indexIn(grid, x, y);
    const link = (marked) => (marked ? 0.2 + random.unit() : 0);
    links.set([link(isMarked(x + 1, y)), link(isMarked(x, y + 1)), random.unit() < 0.1 ? 1 : 0], at);
    for (let c = 0; c < 4; c++) loads[at + c] = 20 * random.unit() - 10;
    return [{ at, above: indexIn(grid, x, y - 1), below: indexIn(grid, x, y + 1) }];
  }).flat();

  const plain = new Float64Array(links.length);
  for (let pass = 0; pass < 1500; pass++) {
    for (const { at, above, below } of cells) {
      const [right, down, left, up] = [links[at], links[at + 1], links[at - 4], links[above + 1]];
      for (let c = 0; c < 4; c++) {
        const pull =
          right * plain[at + c + 4] + left * plain[at + c - 4] + down * plain[below + c] + up * plain[above + c];
        plain[at + c] = (loads[at + c] + pull) / (right + down + left + up + links[at + 2]);
      }
    }
  }
  const errors = solve(arena, equations, 8, nothing).map((value, k) => Math.abs(value - plain[k]));
  expect(Math.max(...plain)).toBeGreaterThan(5);
  expect(Math.max(...errors)).toBeLessThan(0.01);
  arena.close();
});

test('a slanting stroke stores little more than its own pixels', () => {
  const arena = new Arena();
  expect(gridWhere(arena, 300, 300, (x, y) => Math.abs(x - y) < 10).cells).toBeLessThan(300 * 24);
  arena.close();
});

test.each([
  ['inside the map', { x: 2, y: 1, width: 20, height: 14 }, 3],
  ['around its corner', { x: -9, y: 10, width: 30, height: 15 }, 1],
])('the equations of a window %s equal the plain ones', (_, window, channels) => {
  const sources = [noise(24, 18, 1, channels), noise(7, 9, 2, channels)];
  const guides = [noise(24, 18, 3, 3), noise(7, 9, 4, 3)];
  const barred = [[maskWhere(24, 18, (x, y) => x === 5 && y > 11)]];
  const map = createSourceMap(sources[0]);
  table(24, 18, (x, y) => {
    const piece = hash(1, x >> 2, y >> 2);
    const input = piece % 3;
    map.input[24 * y + x] = input;
    if (input) map.position[24 * y + x] = ((piece >>> 8) + x + y * sources[input - 1].width) % (input > 1 ? 63 : 240);
  });
  const arena = new Arena();
  const { equations } = writeEquations(
    arena,
    { map, sources, guides, barred, edge: 0.6, rimEdge: 0.4 },
    window,
    10,
    nothing,
  );

  const [links, loads] = [0, 1].map(() => new Float64Array(equations.links.length));
  const [joins, guide] = [sources, guides].map((rasters) => new Joins(map, rasters, barred));
  const pixelOf = (x, y) => wrap(window.y + y, 18) * 24 + wrap(window.x + x, 24);
  const join = (x, y, dx, dy) => {
    const [p, q] = [pixelOf(x, y), pixelOf(x + dx, y + dy)];
    const [from, to] = [indexIn(equations.grid, x, y), indexIn(equations.grid, x + dx, y + dy)];
    const [pMoved, qMoved] = [map.input[p] > 0, map.input[q] > 0];
    if (x + dx === window.width || y + dy === window.height || !(pMoved || qMoved)) return;
    if (pMoved && joins.continues(p, q, dx, dy)) return void (links[from + dy] = 1);
    if (!(pMoved || joins.isReadable(0, p)) || !(qMoved || joins.isReadable(0, q))) return;
    [joins, guide].forEach((each) => each.measure(p, q, dx, dy));
    const share = Math.hypot(...guide.mismatch) ** 2 / (3 * ((pMoved && qMoved ? 0.6 : 0.4) * 255) ** 2);
    const weight = (Math.max(0, 1 - share ** 2) ** 2 + 1e-4) * (pMoved && qMoved ? 1 : 2);
    links[pMoved && qMoved ? from + dy : (pMoved ? from : to) + 2] += weight;
    joins.mismatch.forEach((step, c) => {
      if (pMoved) loads[from + c] -= weight * step;
      if (qMoved) loads[to + c] += weight * step;
    });
  };
  table(window.width, window.height, (x, y) => {
    if (map.input[pixelOf(x, y)]) links[indexIn(equations.grid, x, y) + 2] += 0.01;
    join(x, y, 1, 0);
    join(x, y, 0, 1);
  });
  expect(Math.max(...loads)).toBeGreaterThan(100);
  expect(Math.max(...links.map((value, k) => Math.abs(value - equations.links[k])))).toBeLessThan(1e-4);
  expect(Math.max(...loads.map((value, k) => Math.abs(value - equations.loads[k])))).toBeLessThan(1e-2);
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
