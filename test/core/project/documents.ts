import fc from 'fast-check';
import { EMPTY_DOCUMENT } from '#core/project/document';
import { addInput, applyEdit, replaceStep } from '#core/project/edits';
import { getStep } from '#core/project/items';
import { recipeHashOf } from '#core/project/recipe';
import { InputError } from '#core/runtime/errors';

const SIZE = { width: 8, height: 8 };

export const TWO_INPUTS = ['a', 'b'].reduce(
  (document, id) => addInput(document, { id, name: id, file: `inputs/${id}.png`, ...SIZE }),
  EMPTY_DOCUMENT,
);

export const heal = (id, photo): any => ({
  kind: 'addStep',
  id,
  name: 'Heal',
  operation: 'heal.voter',
  inputs: { photo: [photo] },
});
export const mix = (id, ...textures): any => ({
  kind: 'addStep',
  id,
  name: 'Mix',
  operation: 'mix.universal',
  inputs: { textures },
});

/** As if the step had been drawn now. */
export function drawn(document, id) {
  const recipe = recipeHashOf(document, getStep(document, id));
  return replaceStep(document, id, {
    result: { file: `results/${recipe}.png`, ...SIZE, recipe, figures: [], notices: [] },
  });
}

const step = fc.constantFrom('s', 't', 'u', 'v', 'w');
const item = fc.oneof(fc.constantFrom('a', 'b'), step);

/** Edits as the window might ask for them, many of them impossible. */
export const someEdits = fc.array(
  fc.oneof(
    { weight: 3, arbitrary: fc.tuple(step, item).map(([id, photo]) => heal(id, photo)) },
    { weight: 2, arbitrary: fc.tuple(step, item, item).map((ids) => mix(...ids)) },
    {
      weight: 3,
      arbitrary: fc.tuple(step, item).map(([id, photo]) => ({ kind: 'changeStep', id, inputs: { photo: [photo] } })),
    },
    { weight: 2, arbitrary: step.map((id) => ({ kind: 'draw', id })) },
    fc.tuple(step, fc.nat(70)).map(([id, radius]) => ({ kind: 'changeStep', id, parameters: { radius } })),
    step.map((id) => ({ kind: 'changeStep', id, operation: 'heal.patch' })),
    fc.tuple(step, step).map(([id, copyId]) => ({ kind: 'duplicate', id, copyId })),
    fc.tuple(item, fc.string({ unit: 'binary' })).map(([id, name]) => ({ kind: 'rename', id, name: `<${name}>` })),
    item.map((id) => ({ kind: 'remove', id })),
    item.map((id) => ({ kind: 'restore', id })),
    fc.tuple(step, fc.boolean()).map(([id, hidden]) => ({ kind: 'hide', id, hidden })),
    fc.tuple(step, item).map(([id, photo]) => ({ ...heal(id, photo), spot: true })),
    fc.tuple(item, fc.constantFrom(-1, 1)).map(([id, by]) => ({ kind: 'shift', id, by })),
  ),
  { maxLength: 40, size: 'max' },
);

/** Passes over the edits that are refused. */
export function afterEdits(edits) {
  return edits.reduce((document, edit) => {
    try {
      return edit.kind === 'draw' ? drawn(document, edit.id) : applyEdit(document, edit);
    } catch (error) {
      if (error instanceof InputError) return document;
      throw error;
    }
  }, TWO_INPUTS);
}
