import fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyEdit } from '#core/project/edits';
import { filesOfDocument, getStep, historyHeads, isRemoved } from '#core/project/items';
import { formatManifest, parseManifest } from '#core/project/manifest';
import { staleSteps } from '#core/project/recipe';
import { removedItems } from '#core/project/removing';
import { afterEdits, drawn, heal, mix, someEdits, TWO_INPUTS } from './documents';

/** a -> one -> two -> three -> both <- b, all drawn. */
const CHAIN = [heal('one', 'a'), heal('two', 'one'), heal('three', 'two'), mix('both', 'three', 'b')].reduce(
  (document, edit) => drawn(applyEdit(document, edit), edit.id),
  TWO_INPUTS,
);
const after = (...edits) => edits.reduce(applyEdit, CHAIN);
const reopened = (document) => parseManifest(formatManifest({ document, patches: {} })).document;
const listed = (document) => document.steps.filter((step) => !isRemoved(step)).map(({ id }) => id);

test('a hidden heal passes on whatever its input shows, and comes back with its own result', () => {
  const hidden = after({ kind: 'hide', id: 'two', hidden: true });
  expect([...staleSteps(hidden)]).toEqual(['three', 'both']);
  const redrawn = drawn(applyEdit(hidden, { kind: 'changeStep', id: 'one', seed: 5 }), 'one');
  for (const document of [hidden, redrawn])
    expect(getStep(document, 'two').result.file).toBe(getStep(document, 'one').result.file);
  expect(applyEdit(reopened(hidden), { kind: 'hide', id: 'two', hidden: false })).toEqual(CHAIN);
});

test('a heal that extends the canvas cannot be hidden, and takes the later steps along when it is removed', () => {
  const extend = { kind: 'changeStep', id: 'two', parameters: { extend: { left: 1, top: 0, right: 0, bottom: 0 } } };
  expect(() => after(extend, { kind: 'hide', id: 'two', hidden: true })).toThrow('cannot be hidden');
  expect(listed(after(extend, { kind: 'remove', id: 'two' }))).toEqual(['one']);
});

test('removed heals leave the later steps, and return to their places in any order', () => {
  const removed = after({ kind: 'remove', id: 'one' }, { kind: 'remove', id: 'two' });
  expect(listed(removed)).toEqual(['three', 'both']);
  for (const order of [
    ['one', 'two'],
    ['two', 'one'],
  ])
    expect(order.reduce((document, id) => applyEdit(document, { kind: 'restore', id }), removed)).toEqual(CHAIN);
});

test('emptying drops the files of what was removed, and makes nothing stale', () => {
  const removed = drawn(after({ kind: 'remove', id: 'two' }, { kind: 'remove', id: 'b' }), 'three');
  const emptied = reopened(applyEdit(removed, { kind: 'emptyRemoved' }));
  expect([getStep(emptied, 'three').inputs, staleSteps(emptied).size]).toEqual([{ photo: ['one'] }, 0]);
  expect(filesOfDocument(emptied)).toHaveLength(3);
});

test('restoring a mix brings back a texture that was removed after it', () => {
  const removed = reopened(after({ kind: 'remove', id: 'both' }, { kind: 'remove', id: 'b' }));
  expect(applyEdit(removed, { kind: 'restore', id: 'both' })).toEqual(CHAIN);
});

test('whatever was removed keeps its files, and can be restored', () => {
  const property = fc.property(someEdits, fc.constantFrom('a', 'b'), (edits, id) => {
    const before = afterEdits(edits);
    let document = reopened(afterEdits([...edits, { kind: 'remove', id }]));
    expect(new Set(filesOfDocument(document))).toEqual(new Set(filesOfDocument(before)));
    for (let entry; (entry = removedItems(document)[0]);)
      document = reopened(applyEdit(document, { kind: 'restore', id: entry.item.id }));
    expect(document.inputs).toHaveLength(2);
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});

test('a step is in the history of its photo, and a mix starts its own', () => {
  const heads = historyHeads(after(heal('late', 'both')));
  expect(['three', 'both', 'late'].map((id) => heads.get(id))).toEqual(['a', 'both', 'both']);
});
