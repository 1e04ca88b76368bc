import { describe, expect, test } from 'vitest';
import { censusOf } from '#core/generators/automata/census';
import { drawFrames, drawSimulation } from '#core/generators/automata/draw';
import { cellAt, cellStyleOf } from '#core/generators/automata/paint';
import { playTo } from '#core/generators/automata/playback';
import { shadesOf, viewOf } from '#core/generators/automata/shades';
import { Simulation } from '#core/generators/automata/simulation';
import { Cancelled } from '#core/runtime/errors';
import { quietWork } from '#core/runtime/work';
import { cellsAfter, run, settingsOf } from './support';

const GLIDER = 'bo$2bo$3o!';
const size = { width: 70, height: 40 };
const shades = (simulation, view = viewOf(simulation)) => [...shadesOf(simulation, view)];

describe('running', () => {
  test('a glider travels far on a few tiles', () => {
    const { universe } = run({ cells: GLIDER, steps: 40_000 });
    expect(censusOf(universe)).toEqual({ population: 5, box: { x: 10_000, y: 10_000, width: 3, height: 3 } });
    expect(universe.tiles.size).toBeLessThan(10);
  });

  test('the R-pentomino settles after 1103 steps with 116 cells', () => {
    expect(censusOf(run({ cells: 'b2o$2o$bo!', steps: 1103 }).universe).population).toBe(116);
  });

  test('a size wraps, walls or only frames the cells', () => {
    const after = (edges) => run({ cells: GLIDER, steps: 32, size: { width: 8, height: 8 }, edges });
    expect(shades(after('wrap'))).toEqual(shades(run({ cells: GLIDER, steps: 0, size: { width: 8, height: 8 } })));
    expect(censusOf(after('dead').universe).population).toBe(4);
    expect([censusOf(after('open').universe).population, Math.max(...shades(after('open')))]).toEqual([5, 0]);
  });

  test('Larger than Life at range 1 is the small rule, on hexagons too', () => {
    const soup = { size, steps: 12, start: 'random' };
    expect(cellsAfter({ ...soup, rule: 'R1,C0,S3-4,B2,NH' })).toBe(cellsAfter({ ...soup, rule: 'B2/S34H' }));
    expect(cellsAfter({ ...soup, rule: 'R1,C4,S1,3-4,B2,5,NM' })).toBe(cellsAfter({ ...soup, rule: '134/25/4' }));
  });

  test.each([
    ['W73', 2, (a, b, c) => (73 >> (4 * a + 2 * b + c)) & 1],
    ['T1599,K3', 3, (a, b, c) => Math.floor(1599 / 3 ** (a + b + c)) % 3],
  ])('%s writes each row from the one above, round a ring', (rule, states, next) => {
    const all = shades(run({ rule, size, steps: 100, start: 'random' })).map((shade) =>
      Math.round((shade * (states - 1)) / 255),
    );
    const above = (i, by) => all[(Math.floor(i / 70) - 1) * 70 + ((i + by + 70) % 70)];
    expect(all.filter((state, i) => i >= 70 && state !== next(above(i, -1), above(i, 0), above(i, 1)))).toEqual([]);
    expect(new Set(all.slice(-70)).size).toBe(states);
  });

  test('a kaleidoscope start has the symmetries of its lattice', () => {
    const start = { steps: 5, patch: 20, symmetry: 'kaleidoscope' };
    const { universe: squares } = run({ ...start, rule: 'B234/S' });
    const { universe: hexagons } = run({ ...start, rule: 'B2/S34H', shape: 'hexagons' });
    for (let y = -16; y <= 16; y++) {
      for (let x = -16; x <= 16; x++) {
        expect([squares.get(-y, x), hexagons.get(x - y, x)]).toEqual([squares.get(x, y), hexagons.get(x, y)]);
      }
    }
    expect(Math.min(censusOf(squares).population, censusOf(hexagons).population)).toBeGreaterThan(0);
  });

  test.each([
    [{ rule: 'Ulam', steps: 100_000 }, /limit of 16384 cells a side/],
    [{ rule: 'Voter' }, /Give it a size/],
    [{ rule: 'W73' }, /Give it a size/],
    [{ rule: 'R2,C0,M0,S2..3,B0..3,NM' }, /Give it a size/],
    [{ rule: 'Bosco:K40*,40' }, /plane .* or a torus/],
    [{ rule: 'Life', cells: 'ABC!' }, /state 3, and the rule B3\/S23 only has states 0 to 1/],
  ])('%j is refused', (parameters, message) => expect(() => run(parameters)).toThrow(message));

  test('cells that a grid cuts off are counted in a notice', () => {
    expect(run({ cells: '9o!', rule: 'Life:P5,5', steps: 0 }).notices).toEqual([
      expect.stringMatching(/4 of its cells/),
    ]);
  });

  test('it can be cancelled, also while a large grid is sown', () => {
    let calls = 0;
    const checkpoint = () => {
      if (++calls > 5) throw new Cancelled();
    };
    expect(() => run({ size, steps: 0 }).runTo(1000, { ...quietWork, checkpoint })).toThrow(Cancelled);
    const large = settingsOf({ size: { width: 8192, height: 8192 } });
    expect(() => new Simulation(large, 1, checkpoint)).toThrow(Cancelled);
  });
});

describe('playing', () => {
  const stroke = (step, state) => ({ step, state, width: 5, path: [{ x: -30, y: -18 }, { x: 40, y: 3 }] }); // prettier-ignore

  test.each([
    { rule: 'Life', colourBy: 'trails' },
    { rule: 'B03/S23', colourBy: 'age', size },
    { rule: '345/2/4:T0,30' },
    { rule: 'Checkerboard', size },
    { rule: 'Voter4', size },
    { rule: 'W73', size },
    { rule: 'B2/S34H', size, shape: 'hexagons' },
    { rule: 'R2,C0,M0,S2..3,B0..3,NM', size, start: 'empty' },
  ])('frame by frame, with strokes on the way, %j ends as in one run', (parameters) => {
    const strokes = [stroke(0, 1), stroke(7, 0), stroke(7, 1), stroke(12, 1)];
    let frame;
    for (const [steps, made] of [
      [0, 0],
      [0, 1],
      [3, 1],
      [7, 2],
      [7, 3],
      [8, 4],
      [21, 4],
    ]) {
      // prettier-ignore
      frame = playTo(settingsOf({ ...parameters, steps, strokes: strokes.slice(0, made) }), 1, frame?.playhead, quietWork);
    }
    expect([...frame.shades]).toEqual(shades(run({ ...parameters, steps: 21, strokes }), frame.playhead.view));
  });

  test('a stroke acts at its own step', () => {
    const strokes = [{ step: 4, state: 1, width: 1, path: [{ x: 0, y: 0 }, { x: 2, y: 0 }] }]; // prettier-ignore
    expect([3, 4, 5].map((steps) => cellsAfter({ start: 'empty', strokes, steps }))).toEqual(['!', '3o!', 'o$o$o!']);
  });

  test('an animation has frames of one size, evenly spread, and ends with the still picture', () => {
    const frames = drawFrames(settingsOf({ rule: 'Ulam', steps: 10 }), 1, { from: 0, frames: 4 }, quietWork);
    const population = (steps) => censusOf(run({ rule: 'Ulam', steps }).universe).population;
    expect(frames.map(({ samples }) => samples.filter((grey) => grey === 0).length)).toEqual(
      [2, 6, 10].map(population),
    );
    expect(frames.map(({ width }) => width)).toEqual([21, 21, 21]);
  });
});

describe('drawing', () => {
  test('by default a live cell is one black pixel, and the picture is as large as the pattern', () => {
    const { samples, width, height } = drawSimulation(run({ cells: GLIDER, steps: 0 }));
    expect([width, height, ...samples]).toEqual([3, 3, 255, 0, 255, 255, 255, 0, 0, 0, 0]);
  });

  test('by age the newest cells are at the top of the ramp, and a trail fades to its foot', () => {
    const axis = shades(run({ rule: 'Ulam', steps: 3, colourBy: 'age' })).slice(21, 28);
    expect(axis).toEqual([255, 186, 117, 48, 117, 186, 255]);
    const trail = (steps) =>
      shades(run({ cells: 'o!', steps, colourBy: 'trails', span: 2, size: { width: 1, height: 1 }, edges: 'dead' }));
    expect([0, 1, 2, 3].flatMap(trail)).toEqual([255, 192, 48, 0]);
  });

  test.each(['hexagons', 'dots'])(
    '%s on a wrapped honeycomb continue across both seams, under the brush too',
    (shape) => {
      const parameters = {
        rule: 'B/S0123456H',
        start: 'empty',
        steps: 0,
        size: { width: 12, height: 10 },
        shape,
        cellSize: 10,
      };
      const ink = (place) => {
        const empty = run(parameters);
        const path = [cellAt(place, viewOf(empty), cellStyleOf(empty.settings, true))];
        const { samples, width } = drawSimulation(
          run({ ...parameters, strokes: [{ step: 0, state: 1, width: 3, path }] }),
        );
        expect(samples[place.y * width + place.x]).toBe(0);
        return { samples, width, total: samples.reduce((sum, grey) => sum + 255 - grey, 0) / 255 };
      };
      const [middle, corner] = [ink({ x: 55, y: 39 }), ink({ x: 5, y: 4 })];
      expect(corner.total / middle.total).toBeCloseTo(1, 1);
      // The cell up and to the right of the first one shows in the last row, half a cell along.
      expect([0, 10, 20].map((x) => corner.samples[82 * corner.width + x])).toEqual([0, 0, 255]);
    },
  );
});
