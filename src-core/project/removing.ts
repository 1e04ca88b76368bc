// Nothing that is removed leaves the project until the user empties the list of removed things.
import { InputError } from '../runtime/errors';
import type { Item, ProjectDocument, Removal, Step } from './document';
import { canHide, hide, show } from './hiding';
import { dependantsOf, findItem, getItem, inputIdsOf, isRemoved, isStep, spotsUnder, spotUnder } from './items';

/** An entry of the list of removed things. */
export interface RemovedItem {
  item: Item;
  /** How many more come back with it. */
  others: number;
}

/**
 * A step that can be hidden stays in its chain, marked as removed, so the steps after it stay too.
 * Anything else is set aside, with all that was made from it.
 */
export function remove(document: ProjectDocument, ids: string[]): ProjectDocument {
  const items = ids.map((id) => getItem(document, id));
  if (items.every((item) => isStep(item) && canHide(item))) {
    const mark = (step: Step): Step => ({ ...step, hidden: { ...hide(step).hidden, removed: true } });
    return { ...document, steps: document.steps.map((step) => (items.includes(step) ? mark(step) : step)) };
  }
  const gone = new Set([...items, ...ids.flatMap((id) => dependantsOf(document, id))]);
  const where = (isGone: boolean): Removal => ({
    inputs: document.inputs.filter((input) => gone.has(input) === isGone),
    steps: document.steps.filter((step) => gone.has(step) === isGone),
  });
  return { ...where(false), removed: [...(document.removed ?? []), where(true)] };
}

/** Brings an entry of `removedItems` back, and before it any removed picture that it was made from. */
export function restore(document: ProjectDocument, id: string): ProjectDocument {
  const item = findItem(document, id);
  if (item && isStep(item)) {
    const run = new Set(isRemoved(item) ? removedRun(document, item) : []);
    return { ...document, steps: document.steps.map((step) => (run.has(step) ? show(step) : step)) };
  }
  const removal = document.removed?.find((candidate) => itemsOf(candidate).some((other) => other.id === id));
  if (!removal) throw new InputError('That is no longer among the removed things.');
  const own = new Set(itemsOf(removal).map((other) => other.id));
  let restored: ProjectDocument = { ...document, removed: document.removed?.filter((other) => other !== removal) };
  for (const needed of removal.steps.flatMap(inputIdsOf)) {
    if (!own.has(needed) && !findItem(restored, needed)) restored = restore(restored, needed);
  }
  return {
    inputs: [...restored.inputs, ...removal.inputs],
    steps: [...restored.steps, ...removal.steps],
    ...(restored.removed?.length && { removed: restored.removed }),
  };
}

/** Drops all that was removed. A removed step only passed its input on, so no step after it goes stale. */
export function emptyRemoved({ inputs, steps }: ProjectDocument): ProjectDocument {
  const bypass = new Map<string, string>();
  const resolve = (id: string) => bypass.get(id) ?? id;
  for (const step of steps.filter(isRemoved)) bypass.set(step.id, resolve(inputIdsOf(step)[0]));
  const rewire = (step: Step): Step => {
    if (!inputIdsOf(step).some((id) => bypass.has(id))) return step;
    const ports = Object.entries(step.inputs).map(([port, ids]) => [port, ids.map(resolve)]);
    return { ...step, inputs: Object.fromEntries(ports) };
  };
  return { inputs, steps: steps.filter((step) => !isRemoved(step)).map(rewire) };
}

/** What can be restored. Removed spots that follow each other are one entry. */
export function removedItems(document: ProjectDocument): RemovedItem[] {
  const inChains = document.steps.filter(isRemoved);
  const covered = new Set(inChains.map((step) => spotUnder(document, step)));
  return [
    ...inChains
      .filter((step) => !covered.has(step))
      .map((item) => ({ item, others: removedRun(document, item).length - 1 })),
    ...(document.removed ?? []).map((removal) => {
      const [item, ...others] = itemsOf(removal);
      return { item, others: others.filter((other) => !isRemoved(other)).length };
    }),
  ];
}

export function itemsOf({ inputs, steps }: Removal): Item[] {
  return [...inputs, ...steps];
}

function removedRun(document: ProjectDocument, last: Step): Step[] {
  const run = [last, ...spotsUnder(document, last)];
  const end = run.findIndex((step) => !isRemoved(step));
  return end < 0 ? run : run.slice(0, end);
}
