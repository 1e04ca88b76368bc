// What Yaroslavsky says of each model, held against the preset that is that model.
import { describe, expect, test } from 'vitest';
import { connect } from '#core/operations/graph/edits';
import { paint } from '../../../support/pictures';
import {
  correlation,
  furthest,
  mean,
  neighbourSums,
  powerAt,
  preset,
  fractionWhere,
  shifted,
  signal,
  square,
  sum,
} from './support';

const SIDE = 96;
const after = (steps, name, id, settings = {}, side = SIDE) =>
  signal(preset(name, { ...square(side), steps }, settings), id);
const likeness = (values, right, down, side = SIDE) => correlation(values, shifted(values, side, right, down));
const unchanged = (a, b) => fractionWhere(a, (value, i) => Math.abs(value - b[i]) < 0.05);

test('the feedback generator leaves even, unrelated numbers of a picture (Figure 2)', async () => {
  const photo = paint(SIDE, SIDE, (x, y) => 128 + 70 * Math.sin(x / 5) * Math.cos(y / 7) + ((x * y) % 40));
  const run = (steps, gain = 2) =>
    signal(preset('scramble', { steps }, { 'remainder.count': gain }), 'frame', { pictures: [photo] });
  const [first, tenth] = [await run(0), await run(10)];
  expect(likeness(first, 1, 0)).toBeGreaterThan(0.8);
  expect(Math.abs(correlation(first, tenth))).toBeLessThan(0.1);
  // The paper's gain of 2 leaves neighbours a little alike. A higher one does not.
  expect(likeness(tenth, 1, 0)).toBeCloseTo(0.27, 1);
  const stronger = await run(10, 8);
  expect(Math.abs(likeness(stronger, 1, 0))).toBeLessThan(0.05);
  expect(fractionWhere(stronger, (value) => value < 0.25)).toBeCloseTo(0.25, 1.5);
});

describe("Eden's model", () => {
  test('gives birth with a chance of an eighth for each live neighbour, and nothing dies', async () => {
    const soup = { 'few.chance': 1, 'seed.chance': 0.4 };
    const [before, next] = [await after(0, 'eden', 'alive', soup, 192), await after(1, 'eden', 'alive', soup, 192)];
    const counts = neighbourSums(before, 192);
    const born = (count) => mean(next.filter((_, i) => !before[i] && counts[i] === count));
    expect(born(0)).toBe(0);
    for (const count of [1, 2, 3, 4, 5]) expect(Math.abs(born(count) - count / 8)).toBeLessThan(0.03);
    expect(next.every((value, i) => value >= before[i])).toBe(true);
  });

  test('grows at a steady pace, and slows with saturation (Figures 3 and 4)', async () => {
    const pace = async (gain) => {
      const radius = async (steps) =>
        Math.sqrt(sum(await after(steps, 'eden-saturated', 'alive', { 'hunger.gain': gain })));
      return ((await radius(60)) - (await radius(40))) / ((await radius(40)) - (await radius(20)));
    };
    expect(await pace(0)).toBeGreaterThan(0.85);
    expect(await pace(40)).toBeLessThan(0.75);
  });

  test("a cell's age is the number of steps since its birth", async () => {
    const [age, earlier] = [await after(30, 'eden-saturated', 'age'), await after(19, 'eden-saturated', 'alive')];
    expect(age.map((steps) => Number(steps > 10))).toEqual(earlier);
    expect(age[(SIDE / 2) * (SIDE + 1)]).toBe(30);
  });

  test('turns to dendrites past a certain size, if lone neighbours are spared (Figure 5b)', async () => {
    const crowding = async (name, isChosen) => {
      const run = (id) => signal(preset(name, square(128)), id);
      const [age, counts] = [await run('age'), neighbourSums(await run('alive'), 128)];
      const oldest = Math.max(...age);
      return mean(counts.filter((_, i) => age[i] > 0 && isChosen(age[i] / oldest)));
    };
    const middling = (age) => age > 0.2 && age < 0.5;
    expect(await crowding('dendrites', (age) => age > 0.9)).toBeGreaterThan(7);
    expect(await crowding('dendrites', middling)).toBeLessThan(3.5);
    expect(await crowding('eden-saturated', middling)).toBeGreaterThan(7);
  });
});

describe('Life', () => {
  const conway = (cells, side = SIDE) =>
    neighbourSums(cells, side).map((n, i) => Number(n === 3 || (n === 2 && cells[i] === 1)));

  test("follows Conway's rule inside its random borders (Equation 4)", async () => {
    const inside = (cells) =>
      cells.filter((_, i) => [i % SIDE, Math.floor(i / SIDE)].every((at) => at > 0 && at < SIDE - 1));
    expect(inside(await after(77, 'life', 'alive'))).toEqual(inside(conway(await after(76, 'life', 'alive'))));
  });

  test('never settles with random borders, though some formations last (Figure 7)', async () => {
    const changes = async (settings) => {
      const [a, b] = await Promise.all([3000, 3006].map((steps) => after(steps, 'life', 'alive', settings, 40)));
      const middle = (_, i) => [i % 40, Math.floor(i / 40)].every((at) => at > 3 && at < 36);
      return {
        moved: 1 - unchanged(a.filter(middle), b.filter(middle)),
        lasted: sum(a.map((cell, i) => cell * b[i]).filter(middle)),
      };
    };
    expect((await changes({ 'sparks.chance': 0 })).moved).toBe(0);
    const stirred = await changes({});
    expect(stirred.moved).toBeGreaterThan(0.02);
    expect(stirred.lasted).toBeGreaterThan(4);
  });

  test("along one row draws Sierpinski's gasket from one cell (Figure 8)", async () => {
    const parameters = preset('shell', { size: { width: 65, height: 32 }, cellSize: 1 });
    parameters.graph.nodes = parameters.graph.nodes.map((one) =>
      one.id === 'first' ? { id: 'first', kind: 'picture' } : one,
    );
    parameters.graph.sliders = [];
    const cell = paint(65, 32, (x, y) => (x === 32 && y === 0 ? 255 : 0));
    const pascal = paint(65, 32, (x, y) => {
      const k = (x - 32 + y) / 2;
      return Number(Number.isInteger(k) && k >= 0 && (k & y) === k);
    });
    expect(await signal(parameters, 'rows', { pictures: [cell] })).toEqual([...pascal.samples]);
  });

  test('along one row freezes if Equation 5 is taken as printed', async () => {
    const printed = preset('shell', square(64), { 'one.centre': 1 });
    printed.graph.nodes.push({
      id: 'none',
      kind: 'peak',
      inputs: { input: 'sides' },
      settings: { centre: 0, width: 1 },
    });
    printed.graph = connect(printed.graph, 'none', 'deaths', 'b');
    const rows = await signal(printed, 'rows');
    expect(rows.slice(-64)).toEqual(rows.slice(-7 * 64, -6 * 64));
  });

  test("with certain births and deaths is Conway's, and with a quarter of the deaths a labyrinth (Figure 9)", async () => {
    const certain = { 'deaths.chance': 1 };
    expect(await after(6, 'labyrinth', 'alive', certain)).toEqual(
      conway(await after(5, 'labyrinth', 'alive', certain)),
    );
    const maze = await after(200, 'labyrinth', 'alive');
    expect(mean(maze)).toBeGreaterThan(0.42);
    expect(likeness(maze, 1, 1)).toBeLessThan(-0.5);
    expect(unchanged(maze, await after(210, 'labyrinth', 'alive'))).toBeGreaterThan(0.9);
  });

  test('grows its labyrinth from a few places until the lattice is full', async () => {
    const sparse = { 'soup.chance': 0.04 };
    const covers = await Promise.all(
      [10, 75, 600].map(async (steps) => mean(await after(steps, 'labyrinth', 'alive', sparse))),
    );
    expect(covers[0]).toBeLessThan(0.1);
    expect(covers[1]).toBeGreaterThan(2 * covers[0]);
    expect(covers[2]).toBeGreaterThan(0.42);
  });
});

describe('fuzzy Life (Figure 11)', () => {
  test('stable chaos keeps its look while its cells change', async () => {
    const [a, b] = await Promise.all([60, 160].map((steps) => after(steps, 'caustics', 'cells', {}, 256)));
    expect(Math.abs(correlation(a, b))).toBeLessThan(0.15);
    expect(Math.abs(mean(a) - mean(b))).toBeLessThan(0.05);
    for (const cells of [a, b]) expect(likeness(cells, 1, 0, 256)).toBeGreaterThan(0.3);
    expect(fractionWhere(b, (value) => value > 0.05 && value < 0.95)).toBeGreaterThan(0.2);
  });

  test('ordering of chaos ends in lasting stars, or in a labyrinth', async () => {
    const [stars, later] = [await after(200, 'constellations', 'cells'), await after(320, 'constellations', 'cells')];
    expect(mean(stars)).toBeLessThan(0.02);
    expect(correlation(stars, later)).toBeGreaterThan(0.9);
    const maze = await after(150, 'fuzzy-maze', 'cells');
    expect(likeness(maze, 1, 1)).toBeLessThan(-0.5);
    expect(correlation(maze, await after(162, 'fuzzy-maze', 'cells'))).toBeGreaterThan(0.9);
  });

  test('re-emerging chaos loses most of its cells, and then fills the field', async () => {
    const [early, late] = await Promise.all(
      [20, 600].map(async (steps) => mean(await after(steps, 'blooms', 'cells'))),
    );
    expect(early).toBeLessThan(0.15);
    expect(late).toBeGreaterThan(0.35);
  });
});

describe('the texture models', () => {
  test('PWN: the curve sets the distribution, and cells stay unrelated (Figure 14)', async () => {
    const values = await after(0, 'confetti', 'rarity', { 'rarity.b': 2 });
    for (const level of [0.04, 0.25, 0.81])
      expect(fractionWhere(values, (value) => value < level)).toBeCloseTo(Math.sqrt(level), 1.5);
    expect(Math.abs(likeness(values, 1, 0))).toBeLessThan(0.04);
  });

  test('LF: even noise comes out close to Gaussian (Figure 15)', async () => {
    const kurtosis = (values, middle = mean(values)) =>
      mean(values.map((value) => (value - middle) ** 4)) / mean(values.map((value) => (value - middle) ** 2)) ** 2;
    expect(kurtosis(await after(0, 'clouds', 'clouds-noise', {}, 192))).toBeCloseTo(1.8, 1);
    expect(
      Math.abs(kurtosis(await after(0, 'clouds', 'clouds', { 'clouds.size': 8, 'clouds.profile': 'blobs' }, 192)) - 3),
    ).toBeLessThan(0.2);
  });

  test('LF: a response of 1/f gives four times the power an octave lower (Figure 16)', async () => {
    const settings = { 'clouds.size': 4096, 'clouds.slope': 1, 'clouds.stretch': 1 };
    const [noise, values] = [await after(0, 'clouds', 'clouds-noise'), await after(0, 'clouds', 'clouds', settings)];
    const gain = (across, down) => powerAt(values, SIDE, across, down) / powerAt(noise, SIDE, across, down);
    expect(gain(3, 4) / gain(10, 0)).toBeCloseTo(4, 2);
  });

  test('PWN-LF: impulse responses lie at random places (Figure 18)', async () => {
    const settings = { 'cone.size': 9, 'drops.chance': 1 };
    const [drops, brush, values] = await Promise.all(
      ['drops', 'brush', 'stamp'].map((id) => after(0, 'raindrops', id, settings)),
    );
    const copies = drops.flatMap((drop, i) =>
      drop ? [shifted(brush, SIDE, SIDE / 2 - (i % SIDE), SIDE / 2 - Math.floor(i / SIDE))] : [],
    );
    expect(copies.length).toBeGreaterThan(3);
    expect(
      furthest(
        values,
        values.map((_, i) => sum(copies.map((copy) => copy[i]))),
      ),
    ).toBeLessThan(1e-5);
  });

  test('LF-PWN: the filter sets the correlation, and the curve the distribution (Figure 19)', async () => {
    for (const size of [12, 24]) {
      const values = await after(
        0,
        'coral',
        'ridges',
        { 'ripples.size': size, 'ridges.softness': 0, 'ridges.level': 0.5 },
        192,
      );
      expect(new Set(values)).toEqual(new Set([0, 1]));
      expect(likeness(values, (7 * size) / 12, 0, 192)).toBeLessThan(-0.1);
      expect(likeness(values, (13 * size) / 12, 0, 192)).toBeGreaterThan(0.05);
    }
  });

  test('several branches: one switches between two others (Figure 20)', async () => {
    const [weft, warp, weave, cloth] = await Promise.all(
      ['weft', 'warp', 'weave', 'cloth'].map((id) => after(0, 'linen', id)),
    );
    const where = (values, holds) => values.filter((_, i) => holds(weave[i]));
    for (const [branch, holds] of [
      [weft, (fraction) => fraction < 0.1],
      [warp, (fraction) => fraction > 0.9],
    ]) {
      expect(correlation(where(cloth, holds), where(branch, holds))).toBeGreaterThan(0.99);
    }
  });
});

describe('the mode filter (Figure 22)', () => {
  const walls = (cells, side = SIDE) => shifted(cells, side, 1, 0).map((right, i) => Number(right !== cells[i]));

  test('makes flat crystals that settle, larger in a larger window, and favours no tone', async () => {
    const grow = (radius, steps = 12) => after(steps, 'crystals', 'frame', { 'majority.radius': radius });
    const [small, large] = [await grow(2), await grow(6)];
    expect(mean(walls(small))).toBeLessThan(0.3);
    expect(mean(walls(large))).toBeLessThan(0.6 * mean(walls(small)));
    expect(unchanged(small, await grow(2, 13))).toBeGreaterThan(0.98);
    expect(mean(small)).toBeCloseTo(0.5, 1);
  });

  test('makes them small where the window is small', async () => {
    const [zones, cells] = await Promise.all(
      ['zones', 'frame'].map((id) => after(6, 'granite', id, { 'zones.size': 100 }, 192)),
    );
    const edges = walls(cells, 192);
    expect(mean(edges.filter((_, i) => zones[i] < 0.25))).toBeGreaterThan(
      2 * mean(edges.filter((_, i) => zones[i] > 0.75)),
    );
  });

  test('has edges wherever two crystals meet, and only near there', async () => {
    const [cells, inside] = await Promise.all(['frame', 'inside'].map((id) => after(6, 'cell-walls', id)));
    expect(mean(inside.filter((_, i) => cells[i] !== cells[i + 1] && (i + 1) % SIDE))).toBeLessThan(0.01);
    const around = [-2, 0, 2].flatMap((x) => [-2, 0, 2].map((y) => shifted(cells, SIDE, x, y)));
    expect(mean(inside.filter((_, i) => around.every((other) => other[i] === cells[i])))).toBeGreaterThan(0.99);
  });
});
