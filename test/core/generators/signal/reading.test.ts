import fs from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { faultOf, graphSchema } from '#core/operations/graph/document';
import { addNode, connect, removeNodes } from '#core/operations/graph/edits';
import { readGraphFile, writeGraphFile } from '#core/operations/graph/file';
import { parseJson } from '#core/operations/graph/json';
import { NODE_KINDS } from '#core/operations/graph/kinds/index';
import { parseLogic } from '#core/generators/signal/logic';
import { InputError } from '#core/runtime/errors';
import { packagePath } from '#main/locations';
import { graphOf, node, preset, PRESETS } from './support';

const holds = (property) => fc.assert(property, { seed: 1, numRuns: 300 });

function outcome(action) {
  try {
    return { value: action() };
  } catch (error) {
    return { error };
  }
}

describe('a rule', () => {
  const CELLS = ['nw', 'n', 'ne', 'w', 'c', 'e', 'sw', 's', 'se'];
  const count = (index) => [...(index & ~16).toString(2)].filter(Number).length;
  const { rule } = fc.letrec<any>((tie) => ({
    rule: fc.oneof(
      { maxDepth: 4 },
      fc.nat(8).map((cell) => [CELLS[cell], (index) => (index >> cell) & 1]),
      fc.nat(8).map((least) => [`COUNT>=${least}`, (index) => count(index) >= least]),
      tie('rule').map(([text, is]) => [`not ${text}`, (index) => !is(index)]),
      fc
        .tuple(tie('rule'), fc.nat(2), tie('rule'))
        .map(([[a, isA], join, [b, isB]]: any) => [
          `(${a} ${['and', 'or', 'xor'][join]} ${b})`,
          (index) => [isA(index) & isB(index), isA(index) | isB(index), isA(index) ^ isB(index)][join],
        ]),
    ),
  }));

  test('has the truth table of its meaning', () =>
    holds(
      fc.property(rule, ([text, is]: any) => parseLogic(text).every((value, index) => value === Boolean(is(index)))),
    ));

  test('binds not, and, xor, or in that order', () => {
    expect(parseLogic('n or s xor not e and w')).toEqual(parseLogic('n or (s xor ((not e) and w))'));
  });

  test('is read, or refused with a position', () => {
    const words = fc.array(
      fc.constantFrom('c', 'ne', 'and', 'not', '(', ')', 'count', '<=', '3', '9', '😀', 'constructor'),
    );
    holds(
      fc.property(words, (words) => {
        const { error } = outcome(() => parseLogic(words.join(' ')));
        return !error || (error instanceof InputError && /^At character \d+/.test(error.message));
      }),
    );
    expect(() => parseLogic('c and (n or up)')).toThrow(/At character 13.*not "up"/);
    expect(() => parseLogic('('.repeat(100_000))).toThrow('limit of 32');
  });
});

test('JSON is refused exactly where JSON.parse refuses it, with a line and column', () => {
  const damage = fc.constantFrom('', ',', '"', '}', ']', '\n', '\\', '0', '-', 'x', '\u00a0');
  holds(
    fc.property(fc.json({ maxDepth: 3 }), fc.nat(), damage, (json, place, put) => {
      const text = json.slice(0, place % json.length) + put + json.slice((place % json.length) + 1);
      const [ours, theirs] = [outcome(() => parseJson(text)), outcome(() => JSON.parse(text))];
      expect(ours.value).toEqual(theirs.value);
      if (theirs.error) expect(ours.error.message).toMatch(/^At line \d+, column \d+/);
    }),
  );
  expect(() => parseJson('{\r\n  "nodes": [1,]\r\n}')).toThrow('At line 2, column 15, its JSON needs a value.');
  expect(() => parseJson('['.repeat(100_000))).toThrow('limit of 32');
});

describe('a graph file', () => {
  test.each(PRESETS)('keeps %s whole', (name) => {
    const file = { parameters: preset(name, { layout: [{ node: 'result', x: 3, y: -4 }] }), seed: 9 };
    expect(readGraphFile(writeGraphFile(file))).toEqual(file);
  });

  const noise = node('a', 'noise');
  const slider = { node: 'a', setting: 'fresh', title: 'New' };
  test.each([
    [[], 'not a signal graph'],
    [{ operation: 'fractal.exact', parameters: {} }, 'no signal graph'],
    [graphOf(node('a', 'plasma')), /In the node "a", at kind: The kinds are noise, chance/],
    [graphOf(node('a', 'blur', {}, { radius: 99 })), /In the node "a", at settings.radius: .*64/],
    [graphOf(node('a', 'blur', {}, { radios: 1 })), /In the node "a", at settings: .*"radios"/],
    [graphOf(node('a', 'blur', { in: 'a' })), /In the node "a", at inputs: .*"in"/],
    [graphOf(node('a', 'kernel', {}, { weights: [[1, 2]] })), 'odd number of rows'],
    [graphOf(node('a', 'kernel', {}, { weights: [] })), 'odd number of rows'],
    [graphOf(node('a', 'logic', {}, { rule: 'c and' })), /settings.rule: At character 6/],
    [graphOf(node('__proto__', 'noise')), 'An id is a small letter'],
    [graphOf(noise, noise), 'Two nodes have the id "a"'],
    [{ nodes: [noise] }, 'one node of the kind "result", not 0'],
    [graphOf(node('a', 'blur', { input: 'constructor' })), 'wired to "constructor", and no node has that id'],
    [graphOf(node('a', 'blur', { input: 'result' })), 'the result, which has no output'],
    [
      graphOf(node('a', 'blur', { input: 'c' }), node('b', 'blur', { input: 'a' }), node('c', 'blur', { input: 'b' })),
      'The loop a → b → c → a has no delay',
    ],
    [graphOf(node('a', 'delay', { start: 'a' })), 'The loop a → a has no delay'],
    [
      graphOf(...Array.from({ length: 5000 }, (_, i) => node(`n${i}`, 'blur', { input: `n${i + 1}` }))),
      'at most 100 nodes',
    ],
    [{ ...graphOf(noise), sliders: [{ ...slider, setting: 'toString' }] }, 'no such setting'],
    [{ ...graphOf(noise), sliders: [{ ...slider, usual: 3 }] }, 'does not take'],
  ])('names what is wrong (%#)', (json, message) => {
    expect(() => readGraphFile(JSON.stringify(json))).toThrow(message);
  });

  test('with any part replaced is read, or refused in words', () => {
    const paths = (value, path = []) =>
      value && typeof value === 'object'
        ? Object.keys(value).flatMap((key) => [[...path, key], ...paths(value[key], [...path, key])])
        : [];
    const file = { parameters: preset('cell-walls') };
    holds(
      fc.property(fc.constantFrom(...paths(file)), fc.jsonValue({ maxDepth: 1 }), (path: string[], value) => {
        const copy = structuredClone(file);
        path.slice(0, -1).reduce((part, key) => part[key], copy)[path.at(-1)] = value;
        const { error } = outcome(() => readGraphFile(JSON.stringify(copy)));
        if (error) expect(error).toBeInstanceOf(InputError);
      }),
    );
  });
});

test('edits keep a graph sound', () => {
  const { graph } = preset('labyrinth');
  const ids = fc.constantFrom(...graph.nodes.map(({ id }) => id));
  holds(fc.property(fc.array(ids), (gone) => faultOf(removeNodes(graph, gone)) === undefined));
  const grown = graphSchema.parse(addNode(addNode(graph, { kind: 'blur' }), { kind: 'blur' }));
  expect(grown.nodes.slice(-2).map(({ id }) => id)).toEqual(['blur', 'blur-2']);
  expect(() => connect(graph, 'next', 'neighbours', 'input')).toThrow('has no delay');
});

test('the manual names every kind with its inputs and settings, and its example is a graph', () => {
  const manual = fs.readFileSync(packagePath('docs', 'graph.md'), 'utf8');
  for (const [kind, { title, ports, settings }] of Object.entries(NODE_KINDS)) {
    const row = manual.split('\n').find((line) => line.startsWith(`| ${title} `) && line.includes(`\`${kind}\``));
    for (const name of Object.keys({ ...ports, ...settings() })) expect(row).toContain(`\`${name}\``);
  }
  expect(readGraphFile(/```json([^`]+)/.exec(manual)[1]).parameters.graph.sliders).toHaveLength(1);
});
