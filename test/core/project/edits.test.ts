import fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyEdit, setMask } from '#core/project/edits';
import { History } from '#core/project/history';
import { filesOfDocument, filesOfStates, getStep, ownSpots } from '#core/project/items';
import { recipeHashOf, staleSteps } from '#core/project/recipe';
import { afterEdits, drawn, heal, mix, someEdits, TWO_INPUTS } from './documents';

/** a -> first -> second -> both <- b -> apart, all drawn. */
const CHAIN = [heal('first', 'a'), heal('second', 'first'), mix('both', 'second', 'b'), heal('apart', 'b')].reduce(
  (document, edit) => drawn(applyEdit(document, edit), edit.id),
  TWO_INPUTS,
);
const change = (id, changes, document = CHAIN) => applyEdit(document, { kind: 'changeStep', id, ...changes });
const ids = ({ steps }) => steps.map(({ id }) => id);

test.each([
  ['a seed', change('first', { seed: 2 })],
  ['a parameter', change('first', { parameters: { radius: 3 } })],
  ['an engine', change('first', { operation: 'heal.patch' })],
  ['an input', change('first', { inputs: { photo: ['b'] } })],
  ['a mask', setMask(CHAIN, 'first', 'mask', 'masks/m.png')],
])('changing %s makes the step and all after it stale, and keeps their results', (_, document) => {
  expect([...staleSteps(document)]).toEqual(['first', 'second', 'both']);
  expect(document.steps.map(({ result }) => result)).toEqual(CHAIN.steps.map(({ result }) => result));
});

test('a new name or a change back makes nothing stale, and redrawing passes staleness down', () => {
  const changed = change('first', { seed: 2 });
  expect(staleSteps(applyEdit(CHAIN, { kind: 'rename', id: 'a', name: 'Wall' })).size).toBe(0);
  expect(staleSteps(change('first', { seed: 1 }, changed)).size).toBe(0);
  expect([...staleSteps(drawn(changed, 'first'))]).toEqual(['second', 'both']);
});

test('an edit that changes nothing gives the same document', () => {
  expect(change('first', { seed: 1, parameters: { radius: null } })).toBe(CHAIN);
});

test('the order of keys does not change a recipe', () => {
  const step = getStep(CHAIN, 'both');
  const parameters = Object.fromEntries(Object.entries(step.parameters).reverse());
  expect(recipeHashOf(CHAIN, { ...step, parameters })).toBe(step.result.recipe);
});

test('another engine keeps the chosen values that it has', () => {
  const extend = { left: 1, top: 0, right: 0, bottom: 0 };
  const patch = change('first', { operation: 'heal.patch' }, change('first', { parameters: { extend, radius: 3 } }));
  expect(getStep(patch, 'first').parameters).toMatchObject({ extend });
  expect(getStep(patch, 'first').parameters).not.toHaveProperty('radius');
});

test('another operation drops the pictures and masks that it has no port for', () => {
  const masked = setMask(CHAIN, 'apart', 'mask', 'masks/m.png');
  const grown = change('apart', { operation: 'grow.universal', inputs: { samples: ['a'] } }, masked);
  expect([getStep(grown, 'apart').inputs, getStep(grown, 'apart').masks]).toEqual([{ samples: ['a'] }, {}]);
});

test('a step that comes to use a later one moves behind it, with all that it feeds', () => {
  expect(ids(change('first', { inputs: { photo: ['apart'] } }))).toEqual(['apart', 'first', 'second', 'both']);
});

test('removing a picture removes what was made from it', () => {
  expect(ids(applyEdit(CHAIN, { kind: 'remove', id: 'a' }))).toEqual(['apart']);
});

test('copies are numbered', () => {
  const { steps } = applyEdit(CHAIN, { kind: 'duplicate', id: 'second', copyId: 'copy' });
  expect(steps.map(({ name }) => name)).toEqual(['Heal', 'Heal 2', 'Mix', 'Heal 3', 'Heal 4']);
});

test.each([
  [{ kind: 'changeStep', id: 'first', inputs: { photo: ['both'] } }, 'is made from this step'],
  [{ kind: 'changeStep', id: 'first', parameters: { radius: 0 } }, '"radius" takes at least 1, not 0'],
  [{ kind: 'changeStep', id: 'a', seed: 2 }, 'not a step'],
  [heal('first', 'a'), 'already has'],
  [heal('new', 'nothing'), 'neither an input nor an earlier step'],
  [mix('new', 'a'), 'takes 2 to 8'],
])('%j is refused', (edit, message) => {
  expect(() => applyEdit(CHAIN, edit)).toThrow(message);
});

test('undo and redo walk the changes, a drag is one of them, and a new change ends redo', () => {
  const history = new History(0);
  history.record(1, { label: 'One' });
  for (const state of [2, 3]) history.record(state, { label: 'Drag', merge: 'drag' });
  expect([history.states, history.undoLabel]).toEqual([[0, 1, 3], 'Drag']);
  history.undo();
  history.amend(10);
  expect([history.present, history.undoLabel, history.redoLabel]).toEqual([10, 'One', 'Drag']);
  history.redo();
  history.record(4, { label: 'Drag', merge: 'drag' });
  expect(history.states).toEqual([0, 10, 3, 4]);
  for (let i = 0; i < 5; i++) history.undo();
  history.record(5, { label: 'Five' });
  history.redo();
  expect([history.states, history.present, history.redoLabel]).toEqual([[0, 5], 5, undefined]);
});

test('the files of a history are those of all its states', () => {
  const property = fc.property(someEdits, (edits) => {
    const states = edits.map((_, i) => afterEdits(edits.slice(0, i)));
    expect(filesOfStates(states)).toEqual(new Set(states.flatMap(filesOfDocument)));
  });
  fc.assert(property, { seed: 1, numRuns: 20 });
});

test('a run of spots keeps one name, moves as one, and owns its spots back to where another step branches off', () => {
  const spot = (id, photo) => ({ ...heal(id, photo), name: 'Spot', spot: true });
  const runs = [spot('a1', 'a'), spot('a2', 'a1'), spot('a3', 'a2'), spot('b1', 'a'), spot('b2', 'b1')];
  const document = runs.reduce(applyEdit, TWO_INPUTS);
  expect(document.steps.map(({ name }) => name)).toEqual(['Spot', 'Spot', 'Spot', 'Spot 2', 'Spot 2']);
  const shifted = (id, by) => ids(applyEdit(document, { kind: 'shift', id, by }));
  expect([shifted('b2', -1), shifted('a3', 1)]).toEqual(Array(2).fill(['a1', 'a2', 'b1', 'b2', 'a3']));
  const firstOf = (within) => ownSpots(within, getStep(within, 'a3')).at(-1).id;
  const branched = ['a1', 'a2', 'a3'].map((from) => applyEdit(document, heal('branch', from)));
  expect([document, ...branched].map(firstOf)).toEqual(['a1', 'a2', 'a3', 'a1']);
});
