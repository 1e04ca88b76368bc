import fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyEdit, setMask } from '#core/project/edits';
import { filesOfDocument } from '#core/project/items';
import { formatManifest, NewerFormatError, parseManifest } from '#core/project/manifest';
import { staleSteps } from '#core/project/recipe';
import { InputError } from '#core/runtime/errors';
import { afterEdits, drawn, heal, mix, someEdits, TWO_INPUTS } from './documents';

const seed = Number(process.env.MOTTLE_TEST_SEED ?? 1);
const healed = drawn(setMask(applyEdit(TWO_INPUTS, heal('s', 'a')), 's', 'mask', 'masks/m.png'), 's');
const patch = (over) => ({ over, x: 0, y: 0, width: 1, height: 1 });
const TEXT = formatManifest({
  document: applyEdit(healed, mix('t', 's', 'b')),
  patches: { 'results/p.png': patch('results/q.png') },
});

function edited(change) {
  const json = JSON.parse(TEXT);
  change(json);
  return JSON.stringify(json);
}

/** Either a clear refusal, or a project that can be worked on and saved again. */
function opensOrIsRefused(text) {
  let manifest;
  try {
    manifest = parseManifest(text);
  } catch (error) {
    return void expect(error).toBeInstanceOf(InputError);
  }
  staleSteps(manifest.document);
  for (const file of filesOfDocument(manifest.document))
    expect(file).toMatch(/^(inputs|masks|results)\/[^./\\][^/\\]*$/);
  expect(JSON.parse(formatManifest(parseManifest(formatManifest(manifest))))).toEqual(
    JSON.parse(formatManifest(manifest)),
  );
}

test('whatever edits lead to is read back the same, and as stale as it was', () => {
  const property = fc.property(someEdits, (edits) => {
    const document = afterEdits(edits);
    const read = parseManifest(formatManifest({ document, patches: {} })).document;
    expect(read).toEqual(document);
    expect(staleSteps(read)).toEqual(staleSteps(document));
  });
  fc.assert(property, { seed, numRuns: 200 });
});

test('a manifest that is cut short anywhere is refused', () => {
  for (let length = 0; length < TEXT.trimEnd().length; length++) {
    expect(() => parseManifest(TEXT.slice(0, length))).toThrow(/^It is (empty|cut short)/);
  }
});

test('with altered letters it opens or is refused', () => {
  const changes = fc.array(fc.tuple(fc.nat(TEXT.length - 1), fc.string({ maxLength: 2 })), {
    minLength: 1,
    maxLength: 3,
  });
  const alter = (text, [at, letters]) => text.slice(0, at) + letters + text.slice(at + 1);
  fc.assert(
    fc.property(changes, (edits) => opensOrIsRefused(edits.reduce(alter, TEXT))),
    { seed, numRuns: 1000 },
  );
});

test('with any value or key replaced it opens or is refused', () => {
  const pathsIn = (value, path) =>
    Object.keys(typeof value === 'object' ? value : {}).flatMap((key) => [
      [...path, key],
      ...pathsIn(value[key], [...path, key]),
    ]);
  const words = fc.constantFrom('__proto__', 'constructor', 'toString', 'a', 's', 't', 'inputs/../x', 'mask', '');
  const places = fc.constantFrom(...pathsIn(JSON.parse(TEXT), []));
  const property = fc.property(
    places,
    fc.oneof(fc.jsonValue(), words),
    fc.option(words, { freq: 2 }),
    (path, value, key) => {
      const text = edited((json) => {
        const holder = path.slice(0, -1).reduce((parent, name) => parent[name], json);
        Object.defineProperty(holder, key ?? path.at(-1), {
          value: key ? holder[path.at(-1)] : value,
          enumerable: true,
        });
      });
      opensOrIsRefused(text);
    },
  );
  fc.assert(property, { seed, numRuns: 1500 });
});

const OUTSIDE = [
  '../x.png',
  'inputs/../../x.png',
  'inputs/..',
  '/x.png',
  'C:\\x.png',
  'inputs\\..\\..\\x.png',
  'inputs/a:b',
  'project.mottle',
  'inputs/x\0',
];

test.each(OUTSIDE)('the path %j is refused wherever it stands', (path) => {
  for (const change of [
    (json) => (json.inputs[0].file = path),
    (json) => (json.inputs[0].maps = { height: path }),
    (json) => (json.steps[0].masks.mask = path),
    (json) => (json.steps[0].result.file = path),
    (json) => (json.patches = { [path]: patch('results/q.png') }),
    (json) => (json.patches['results/p.png'].over = path),
  ]) {
    expect(() => parseManifest(edited(change))).toThrow(/^At /);
  }
});

test.each([
  ['"heal.magic" is not an operation', (json) => (json.steps[0].operation = 'heal.magic')],
  ['In the step "Heal": The setting "radius" takes at most 64', (json) => (json.steps[0].parameters.radius = 1e9)],
  ['"s", which is neither', (json) => json.steps.reverse()],
  ['used twice', (json) => (json.inputs[1].id = 'a')],
  ['over the limit', (json) => Object.assign(json.inputs[0], { width: 60_000, height: 60_000 })],
  ['lies over itself', (json) => (json.patches['results/q.png'] = patch('results/p.png'))],
  ['At inputs[0].maps', (json) => (json.inputs[0].maps = { '../up': 'inputs/b.png' })],
])('the cause is named: %s', (message, change) => {
  expect(() => parseManifest(edited(change))).toThrow(message);
});

test('a slip in the text is named by its line', () => {
  expect(() => parseManifest('{\r\n"formatVersion": 1,\r\n}')).toThrow(/is not JSON \(.* on line 3\)/);
});

test('a newer format is told from damage, whatever it holds', () => {
  expect(() => parseManifest('{"formatVersion": 99, "layers": []}')).toThrow(NewerFormatError);
});
