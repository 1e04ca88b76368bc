import { InputError } from '../work/errors';
import type { Item, ProjectDocument, Step, StoredPicture } from './document';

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

export function filesOfDocument({ inputs, steps }: ProjectDocument): string[] {
  const ofStep = ({ masks, result }: Step) => [...Object.values(masks), ...(result ? filesOfPicture(result) : [])];
  return [...inputs.flatMap(filesOfPicture), ...steps.flatMap(ofStep)];
}

/** The steps that use an item, directly or through others, in order. */
export function dependantsOf(document: ProjectDocument, id: string): Step[] {
  const reached = new Set([id]);
  return document.steps.filter((step) => inputIdsOf(step).some((input) => reached.has(input)) && reached.add(step.id));
}

/** `base`, or `base 2`, `base 3` and so on if that is taken. */
export function unusedName({ inputs, steps }: ProjectDocument, base: string): string {
  const taken = new Set([...inputs, ...steps].map(({ name }) => name));
  const stem = base.slice(0, 240);
  let name = stem;
  for (let count = 2; taken.has(name); count++) name = `${stem} ${count}`;
  return name;
}
