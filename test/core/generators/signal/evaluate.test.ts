import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { circuitOf } from '#core/operations/graph/draw';
import { addNode } from '#core/operations/graph/edits';
import { graphNodes } from '#core/operations/graph/nodes';
import { graphParameters } from '#core/operations/graph/parameters';
import { EMPTY_DOCUMENT } from '#core/project/document';
import { recipeHashOf } from '#core/project/recipe';
import { drawThumbnails } from '#core/generators/signal/thumbnails';
import { Cancelled } from '#core/runtime/errors';
import { quietWork } from '#core/runtime/work';
import { runOperation } from '../../../support/operations';
import { paint } from '../../../support/pictures';
import { graphOf, mean, node, preset, PRESETS, memoizingWork, signal, square } from './support';

const draw = (parameters, options = {}, pictures = []) => runOperation(graphNodes, { pictures }, parameters, options);
const pixels = async (...request: Parameters<typeof draw>) => [...(await draw(...request)).picture.samples];

describe('an edit', () => {
  test('computes only the nodes that it reaches', async () => {
    const { work, taken } = memoizingWork();
    const redraw = async (parameters = {}, settings = {}) => {
      const edited = preset('wood', { ...square(32), ...parameters }, settings);
      expect(await pixels(edited, { work })).toEqual(await pixels(edited));
      return taken();
    };
    expect(await redraw()).toHaveLength(7);
    expect(await redraw({}, { 'rings.count': 5 })).toEqual(['rings', 'season', 'wood']);
    expect(await redraw({}, { 'fibres.angle': 10 })).toEqual(['fibres', 'wood']);
    expect(await redraw({ ramp: undefined, steps: 9, layout: [{ node: 'wood', x: 5, y: 5 }] })).toEqual([]);
    expect(await redraw({ tile: 'none' })).toHaveLength(7);
  });

  test('after a loop does not run the loop again, and more steps go on from a state on the way', async () => {
    const { work, taken } = memoizingWork();
    const redraw = async (steps, settings = {}) => {
      const edited = preset(
        'eden',
        { ...square(48), steps },
        { 'few.chance': 0.02, 'births.chance': 0.2, ...settings },
      );
      expect(await pixels(edited, { work })).toEqual(await pixels(edited));
      return taken();
    };
    expect((await redraw(70)).filter((name) => name.startsWith('state'))).toHaveLength(3);
    expect(await redraw(70, { 'rings.count': 2 })).toEqual(['rings']);
    expect(await redraw(75)).toEqual(['state of age', 'older', 'tone', 'rings']);
  });

  test('of a picture is seen', async () => {
    const { work } = memoizingWork();
    const graph = graphOf(node('photo', 'picture'));
    for (const key of [undefined, 'named']) {
      for (const grey of [10, 20]) {
        const picture = { ...paint(1, 1, () => grey), key: key && `${key} ${grey}` };
        expect(await pixels({ graph }, { work }, [picture])).toEqual([257 * grey]);
      }
    }
  });

  test('of the layout leaves the step up to date', () => {
    const recipe = (parameters) =>
      recipeHashOf(EMPTY_DOCUMENT, {
        id: 'a',
        name: 'A',
        operation: graphNodes.id,
        inputs: {},
        masks: {},
        seed: 1,
        parameters,
      });
    expect(recipe(preset('wood', { layout: [{ node: 'wood', x: 1, y: 2 }] }))).toBe(recipe(preset('wood')));
    expect(recipe(preset('wood', { cellSize: 2 }))).not.toBe(recipe(preset('wood')));
  });
});

test('random nodes keep their numbers when nodes are reordered, renamed or added', async () => {
  const before = preset('life', { ...square(24), steps: 5 });
  const nodes = before.graph.nodes.toReversed().map((one) => ({ ...one, title: 'Other' }));
  const after = { ...before, graph: addNode({ ...before.graph, nodes }, { kind: 'noise' }) };
  expect(await pixels(after)).toEqual(await pixels(before));
  expect(await pixels(before, { seed: 2 })).not.toEqual(await pixels(before));
});

test('any web of loops gives what stepping its equations gives', () => {
  const wire = fc.nat(50);
  const parts = fc.array(fc.tuple(fc.constantFrom('delay', 'add', 'subtract', 'maximum'), wire, wire), {
    minLength: 1,
    maxLength: 10,
  });
  const formulas = { add: (a, b) => a + b, subtract: (a, b) => a - b, maximum: Math.max };
  const property = fc.asyncProperty(parts, fc.nat(40), async (parts, steps) => {
    // Node 0 is the constant 1. Only a delay's second wire may come from a later node.
    const wires = parts.map(([kind, a, b], i) => [a % (i + 1), b % (kind === 'delay' ? parts.length + 1 : i + 1)]);
    const nodes = parts.map(([kind], i) => {
      const [a, b] = wires[i].map((source) => `n${source}`);
      const id = `n${i + 1}`;
      return kind === 'delay'
        ? node(id, kind, { start: a, input: b })
        : node(id, 'arithmetic', { a, b }, { operation: kind });
    });
    let before: number[];
    for (let step = 0; step <= steps; step++) {
      const now = [1];
      parts.forEach(([kind], i) => {
        const [a, b] = wires[i];
        now.push(kind === 'delay' ? (before?.[b] ?? now[a]) : Math.fround(formulas[kind](now[a], now[b])));
      });
      before = now;
    }
    fc.pre(before.every(Number.isFinite));
    const graph = graphOf(node('n0', 'scale', {}, { offset: 1 }), ...nodes);
    expect(await signal({ graph, steps, ...square(1) }, nodes.at(-1).id)).toEqual([before.at(-1)]);
  });
  return fc.assert(property, { seed: 1, numRuns: 200 });
});

test.each([
  ['curve', { heights: [0.25, 0.75] }],
  ['rank', {}],
  ['blur', { direction: 'down' }],
])('a ramp of 1024 steps keeps them through %s and another node', async (kind, settings) => {
  const ramp = paint(1024, 2, (x) => 1000 + x, 16);
  const graph = graphOf(
    node('a', 'picture'),
    node('b', kind, { input: 'a' }, settings),
    node('c', 'levels', { input: 'b' }),
  );
  const { picture } = await draw({ graph }, {}, [ramp]);
  expect(picture).toMatchObject({ depth: 16, channels: 1, width: 1024 });
  // A median cannot keep the very ends of a slope.
  expect(new Set(picture.samples).size).toBeGreaterThanOrEqual(kind === 'rank' ? 1022 : 1024);
});

test.each(PRESETS)('%s draws, and joins up where it tiles', async (name) => {
  const parameters = preset(name, { size: { width: 200, height: 180 } });
  const { picture, notices } = await draw(parameters);
  expect(notices).toEqual([]);
  expect(new Set(picture.samples).size).toBeGreaterThan(5);
  const { samples, width, height, channels } = picture;
  const at = (x, y) => samples[channels * ((y % height) * width + (x % width))];
  const range = (length) => Array.from({ length }, (_, i) => i);
  const columns = range(width).map((x) => mean(range(height).map((y) => Math.abs(at(x, y) - at(x + 1, y)))));
  const rows = range(height).map((y) => mean(range(width).map((x) => Math.abs(at(x, y) - at(x, y + 1)))));
  const seams = { both: [columns, rows], horizontal: [columns], none: [] }[parameters.tile];
  for (const changes of seams) expect(changes.pop()).toBeLessThanOrEqual(1.25 * Math.max(...changes));
});

test('relief lights the slopes that face the light, and leaves level ground alone', async () => {
  const flat = node('grey', 'scale', {}, { offset: 0.5 });
  const nodes = [flat, node('hill', 'shape', {}, { form: 'cone', size: 6 })];
  const graph = { nodes: [...nodes, node('result', 'result', { input: 'grey', height: 'hill' }, { light: 90 })] };
  const values = await pixels({ graph, ...square(21) });
  expect(values[0]).toBe(32768);
  expect(values[7 * 21 + 10]).toBeGreaterThan(36000);
  expect(values[13 * 21 + 10]).toBeLessThan(28000);
});

test('every node has a thumbnail, wired or not, and the result costs them no second computing', async () => {
  const { work, taken } = memoizingWork();
  const parameters = preset('clouds', { size: { width: 448, height: 40 } });
  parameters.graph = addNode(parameters.graph, { kind: 'shape', settings: { form: 'across', size: 1 } });
  await draw(parameters, { work });
  taken();
  const thumbnails = new Map(await drawThumbnails(circuitOf([], graphParameters.parse(parameters), 1), work));
  expect(taken().filter((name) => !name.startsWith('thumbnail'))).toEqual(['shape']);
  expect([...thumbnails.keys()]).toEqual(['clouds-noise', 'clouds', 'shape']);
  const { greys, width, height } = thumbnails.get('shape');
  expect([width, height, greys[0], greys[223]]).toEqual([224, 20, 0, 255]);
});

test('what cannot look right is drawn with a notice', async () => {
  const noticesOf = async (graph, pictures = []) =>
    (await draw({ graph, steps: 20, ...square(4) }, {}, pictures)).notices;
  const runaway = [node('a', 'scale', { input: 'b' }, { gain: 1e6, offset: 1 }), node('b', 'delay', { input: 'a' })];
  expect(await noticesOf(graphOf(...runaway))).toEqual([expect.stringContaining('past all bounds')]);
  expect(await noticesOf(graphOf(node('a', 'picture')))).toEqual([
    expect.stringContaining('picture 1, which is not given'),
  ]);
  expect(await noticesOf({ nodes: [node('a', 'result')] }, [paint(1, 1, () => 0)])).toEqual([
    expect.stringContaining('Nothing is wired'),
    expect.stringContaining('Picture 1 is not used'),
  ]);
});

test('a graph that would run for hours is refused at once, and a long one can be cancelled', async () => {
  await expect(draw(preset('eden', { ...square(8192), steps: 10_000 }))).rejects.toThrow(
    /limit of 1000 billion updates/,
  );
  const chain = Array.from({ length: 40 }, (_, i) => node(`n${i}`, 'blur', i ? { input: `n${i - 1}` } : {}));
  await expect(draw({ graph: graphOf(...chain), ...square(8192) })).rejects.toThrow(/limit of 2 billion values/);
  let calls = 0;
  const checkpoint = () => {
    if (++calls > 200) throw new Cancelled();
  };
  await expect(
    draw(preset('eden', { ...square(32), steps: 10_000 }), { work: { ...quietWork, checkpoint } }),
  ).rejects.toThrow(Cancelled);
});
