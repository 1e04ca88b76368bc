import { hash } from '../numeric/random';
import { findOperation, OPERATIONS } from '../operations/list';
import type { ProjectDocument, Step, StoredPicture } from './document';
import { getItem, inputIdsOf, pictureOf } from './items';

/** Each edit asks for the hash of every step, and leaves most steps and their pictures the same objects. */
const hashes = new WeakMap<Step, { pictures: (StoredPicture | undefined)[]; hash: string }>();

/**
 * A fingerprint of all that decides a step's pixels. Files are named by content, so their names stand for them.
 * Projects store it: a change here would mark every saved step as stale.
 */
export function recipeHashOf(document: ProjectDocument, step: Step): string {
  const pictures = inputIdsOf(step).map((id) => pictureOf(getItem(document, id)));
  const known = hashes.get(step);
  if (known?.pictures.every((picture, index) => picture === pictures[index])) return known.hash;
  const computed = computeHash(document, step);
  hashes.set(step, { pictures, hash: computed });
  return computed;
}

function computeHash(document: ProjectDocument, { operation, inputs, masks, parameters, seed }: Step): string {
  const files = Object.entries(inputs)
    .filter(([, ids]) => ids.length > 0)
    .map(([port, ids]) => [port, ids.map((id) => contentOf(pictureOf(getItem(document, id))))]);
  const { cosmetic = [] } = OPERATIONS.find(({ id }) => id === operation) ?? {};
  const deciding = Object.entries(parameters).filter(([name]) => !cosmetic.includes(name));
  const text = canonical([operation, Object.fromEntries(files), masks, Object.fromEntries(deciding), seed]);
  // Two 32-bit hashes with different seeds make one of 64 bits.
  const halves = [1, 2];
  for (let i = 0; i < text.length; i++) {
    halves[0] = hash(halves[0], text.charCodeAt(i), 0);
    halves[1] = hash(halves[1], text.charCodeAt(i), 1);
  }
  return halves.map((half) => half.toString(16).padStart(8, '0')).join('');
}

/** The key of a step's `Outcome.liveState`. It is equal for steps that differ only in their `liveParameters`, and in any that are `ignored`. */
export function liveKeyOf(document: ProjectDocument, step: Step, ignored: string[] = []): string {
  const { liveParameters = [] } = findOperation(step.operation);
  const others = Object.entries(step.parameters).filter(
    ([name]) => !liveParameters.includes(name) && !ignored.includes(name),
  );
  return recipeHashOf(document, { ...step, parameters: Object.fromEntries(others) });
}

/** Whether the step's result was drawn from the step as it is now, and from its inputs as they are shown. */
export function isDrawn(document: ProjectDocument, step: Step): boolean {
  if (step.hidden) return step.result !== undefined;
  return step.result?.recipe === recipeHashOf(document, step);
}

/** The ids of the steps that were changed since they were drawn, or never drawn, and of all that use those. */
export function staleSteps(document: ProjectDocument): Set<string> {
  const stale = new Set<string>();
  for (const step of document.steps) {
    if (inputIdsOf(step).some((id) => stale.has(id)) || !isDrawn(document, step)) stale.add(step.id);
  }
  return stale;
}

/** JSON that does not depend on the order of keys, which other programs do not keep. */
export function canonical(value: unknown): string {
  return JSON.stringify(value, sortKeys);
}

/** Equal for two pictures exactly when they have the same files in the same roles. */
export function contentOf(picture: StoredPicture | undefined): string {
  return canonical([picture?.file, picture?.role, picture?.maps]);
}

function sortKeys(_key: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}
