import { taskOf } from '../operations/operation';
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
  const own = picture ? filesOfPicture(picture) : [];
  const others = isStep(item) ? Object.values(item.masks) : (item.originals ?? []).map(({ file }) => file);
  return [...others.filter((file) => !own.includes(file)), ...own];
}

export function isRemoved(item: Item): boolean {
  return isStep(item) && item.hidden?.removed === true;
}

/** All that must stay on the disk, also for what is hidden or removed. */
export function filesOfDocument(document: ProjectDocument): string[] {
  return [document, ...(document.removed ?? [])]
    .flatMap(({ inputs, steps }) => [...inputs, ...steps])
    .flatMap(filesKeptFor);
}

function filesKeptFor(item: Item): string[] {
  const setAside = isStep(item) ? item.hidden?.result : undefined;
  return [...filesOfItem(item), ...(setAside ? filesOfPicture(setAside) : [])];
}

/** The files of a whole history. Most items of a state are those of the one before it, and are skipped. */
export function filesOfStates(states: readonly ProjectDocument[]): Set<string> {
  const items = new Set<Item>();
  const addNew = (list: readonly Item[], before: readonly Item[] = []) => {
    for (let i = 0; i < list.length; i++) if (list[i] !== before[i]) items.add(list[i]);
  };
  states.forEach(({ inputs, steps, removed = [] }, i) => {
    if (removed !== states[i - 1]?.removed)
      for (const removal of removed) addNew([...removal.inputs, ...removal.steps]);
    addNew(inputs, states[i - 1]?.inputs);
    addNew(steps, states[i - 1]?.steps);
  });
  return new Set([...items].flatMap(filesKeptFor));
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
  return under && isStep(under) && under.spot && taskOf(under.operation) === taskOf(step.operation) ? under : undefined;
}

/** The rest of the step's run of spots, from the latest back. */
export function spotsUnder(document: ProjectDocument, step: Step): Step[] {
  const spots: Step[] = [];
  for (let under = spotUnder(document, step); under; under = spotUnder(document, under)) spots.push(under);
  return spots;
}

/** The step and the spots before it that lead to nothing else, from the latest back. */
export function ownSpots(document: ProjectDocument, step: Step): Step[] {
  const run = new Set([step, ...spotsUnder(document, step)]);
  const others = new Set(document.steps.filter((other) => !run.has(other) && !isRemoved(other)).flatMap(inputIdsOf));
  const branch = [...run].findIndex((spot) => spot !== step && others.has(spot.id));
  return [...run].slice(0, branch < 0 ? undefined : branch);
}

/**
 * For each item, the id of the picture in whose history it is listed: an import, or a step that was made from several
 * pictures or from none.
 */
export function historyHeads({ inputs, steps }: ProjectDocument): Map<string, string> {
  const heads = new Map(inputs.map(({ id }) => [id, id]));
  for (const step of steps) {
    const [first = []] = Object.values(step.inputs);
    heads.set(step.id, (first.length === 1 && heads.get(first[0])) || step.id);
  }
  return heads;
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
