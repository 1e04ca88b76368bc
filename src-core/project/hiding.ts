// A hidden step stays in its chain and passes its input on, so the steps after it need no rewiring.
import { findOperation } from '../operations/list';
import { parseParameters } from '../operations/parameters';
import { InputError } from '../runtime/errors';
import type { ProjectDocument, Step, StepResult, StoredPicture } from './document';
import { findItem, inputIdsOf, pictureOf } from './items';

/** Whether the steps after it can do without it: it changes a part of its input, and keeps the size. */
export function canHide(step: Step): boolean {
  const operation = findOperation(step.operation);
  return Boolean(step.hidden ?? operation.canHide?.(parseParameters(operation, step.parameters)));
}

/** Sets the step's own result aside, so that showing it again draws nothing. */
export function hide(step: Step): Step {
  if (!canHide(step)) throw new InputError(`"${step.name}" cannot be hidden. Only a heal that keeps the size can.`);
  return step.hidden ? step : { ...step, hidden: step.result ? { result: step.result } : {} };
}

export function show(step: Step): Step {
  const { hidden, result, ...shown } = step;
  const own = hidden ? hidden.result : result;
  return own ? { ...shown, result: own } : shown;
}

/** Gives each hidden step the picture of its first input as its result. */
export function passThroughHidden(document: ProjectDocument): ProjectDocument {
  const passed = new Map<string, Step>();
  for (const step of document.steps) {
    if (!step.hidden) continue;
    const [id] = inputIdsOf(step);
    const input = passed.get(id) ?? findItem(document, id);
    const picture = input && pictureOf(input);
    if (!isPassedOn(picture, step.result)) passed.set(step.id, { ...step, result: picture && asResult(picture) });
  }
  return passed.size > 0 ? { ...document, steps: document.steps.map((step) => passed.get(step.id) ?? step) } : document;
}

function asResult({ file, width, height, role, maps }: StoredPicture): StepResult {
  return { file, width, height, ...(role && { role }), ...(maps && { maps }), recipe: '', figures: [], notices: [] };
}

function isPassedOn(picture: StoredPicture | undefined, result: StepResult | undefined): boolean {
  if (!picture || !result) return picture === result;
  return result.recipe === '' && JSON.stringify(asResult(picture)) === JSON.stringify(asResult(result));
}
