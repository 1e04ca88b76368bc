import { InputError } from '../runtime/errors';
import type { Item, ProjectDocument, ProjectInput, Step, StoredPicture } from './document';

const indexes = new WeakMap<ProjectDocument, Map<string, Item>>();

export function findItem(document: ProjectDocument, id: string): Item | undefined {
  let index = indexes.get(document);
  if (!index) {
    index = new Map([...document.inputs, ...document.steps].map((item) => [item.id, item]));
    indexes.set(document, index);
  }
  return index.get(id);
}

export function getItem(document: ProjectDocument, id: string): Item {
  const item = findItem(document, id);
  if (!item) throw new InputError('That picture is no longer in the project.');
  return item;
}

export function getStep(document: ProjectDocument, id: string): Step {
  const item = getItem(document, id);
  if (!isStep(item)) throw new InputError(`"${item.name}" is an imported picture, not a step.`);
  return item;
}

export function isStep(item: Item): item is Step {
  return 'operation' in item;
}

/** What the item shows: an input's file, or a step's result once it has one. */
export function pictureOf(item: Item): StoredPicture | undefined {
  return isStep(item) ? item.result : item;
}

export function inputIdsOf(step: Step): string[] {
  return Object.values(step.inputs).flat();
}

/** The picture's own file, then those of its maps. */
export function filesOfPicture({ file, maps }: StoredPicture): string[] {
  return [file, ...Object.values(maps ?? {})];
}

export function filesOfItem(item: Item): string[] {
  const picture = pictureOf(item);
  return [...(isStep(item) ? Object.values(item.masks) : []), ...(picture ? filesOfPicture(picture) : [])];
}

export function filesOfDocument({ inputs, steps }: ProjectDocument): string[] {
  return [...inputs, ...steps].flatMap(filesOfItem);
}

/** The files of a whole history. Most items of a state are those of the one before it, and are skipped. */
export function filesOfStates(states: readonly ProjectDocument[]): Set<string> {
  const items = new Set<Item>();
  const addNew = (list: readonly Item[], before: readonly Item[] = []) => {
    for (let i = 0; i < list.length; i++) if (list[i] !== before[i]) items.add(list[i]);
  };
  states.forEach(({ inputs, steps }, i) => {
    addNew(inputs, states[i - 1]?.inputs);
    addNew(steps, states[i - 1]?.steps);
  });
  return new Set([...items].flatMap(filesOfItem));
}

/** The imported picture that an item goes back to through first inputs. A pattern has none. */
export function rootOf(document: ProjectDocument, item: Item): ProjectInput | undefined {
  let root: Item | undefined = item;
  while (root && isStep(root)) root = findItem(document, inputIdsOf(root)[0]);
  return root;
}

/** The touch of the spot brush that this one was made on. The library shows a run of them as its last. */
export function spotUnder(document: ProjectDocument, step: Step): Step | undefined {
  const under = step.spot && findItem(document, inputIdsOf(step)[0]);
  return under && isStep(under) && under.spot ? under : undefined;
}

/** The rest of the step's run of spots, from the latest back. */
export function spotsUnder(document: ProjectDocument, step: Step): Step[] {
  const spots: Step[] = [];
  for (let under = spotUnder(document, step); under; under = spotUnder(document, under)) spots.push(under);
  return spots;
}

/** The first of the spots that lead to this step and to nothing else, or the step itself. */
export function firstOwnSpot(document: ProjectDocument, step: Step): Step {
  const run = [step, ...spotsUnder(document, step)];
  const others = new Set(document.steps.filter((other) => !run.includes(other)).flatMap(inputIdsOf));
  return run.find((_, index) => index === run.length - 1 || others.has(run[index + 1].id)) ?? step;
}

/** The steps that use an item, directly or through others, in order. */
export function dependantsOf(document: ProjectDocument, id: string): Step[] {
  const reached = new Set([id]);
  return document.steps.filter((step) => inputIdsOf(step).some((input) => reached.has(input)) && reached.add(step.id));
}

/** `base`, or `base 2`, `base 3` and so on if that is taken. */
export function unusedName({ inputs, steps }: ProjectDocument, base: string): string {
  const taken = new Set([...inputs, ...steps].map(({ name }) => name));
  let name = base.slice(0, 240).trim();
  // A copy of `Heal 2` is `Heal 3`, not `Heal 2 2`.
  const shorter = name.replace(/ \d+$/, '');
  const stem = taken.has(shorter) ? shorter : name;
  for (let count = 2; taken.has(name); count++) name = `${stem} ${count}`;
  return name;
}
