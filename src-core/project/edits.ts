import { z } from 'zod';
import { findOperation } from '../operations/list';
import { carryOver, DEFAULT_SEED, parseParameters } from '../operations/parameters';
import { InputError } from '../runtime/errors';
import {
  idSchema,
  nameSchema,
  stepSchema,
  type Item,
  type ProjectDocument,
  type ProjectInput,
  type Step,
} from './document';
import { hide, passThroughHidden, show } from './hiding';
import {
  dependantsOf,
  findItem,
  getItem,
  getStep,
  historyHeads,
  inputIdsOf,
  isRemoved,
  isStep,
  spotsUnder,
  spotUnder,
  unusedName,
} from './items';
import { canonical } from './recipe';
import { emptyRemoved, itemsOf, remove, restore } from './removing';
import { checkStep } from './validation';

const recipe = stepSchema.pick({ operation: true, inputs: true, parameters: true, seed: true }).partial().shape;

/** An item, and the other spots of its row in the library. */
const withSpots = { id: idSchema, spots: z.array(idSchema).optional() };

/** The edits that the window asks for. In `parameters`, null goes back to the default. */
export const editSchema = z.discriminatedUnion('kind', [
  z.strictObject({
    kind: z.literal('addStep'),
    ...recipe,
    ...stepSchema.pick({ id: true, name: true, operation: true, spot: true, preset: true }).shape,
  }),
  z.strictObject({ kind: z.literal('changeStep'), id: idSchema, ...recipe }),
  z.strictObject({ kind: z.literal('duplicate'), id: idSchema, copyId: idSchema }),
  z.strictObject({ kind: z.literal('rename'), id: idSchema, name: nameSchema }),
  z.strictObject({ kind: z.literal('shift'), id: idSchema, by: z.literal([-1, 1]) }),
  z.strictObject({ kind: z.literal('hide'), ...withSpots, hidden: z.boolean() }),
  z.strictObject({ kind: z.literal('remove'), ...withSpots }),
  z.strictObject({ kind: z.literal('restore'), id: idSchema }),
  z.strictObject({ kind: z.literal('emptyRemoved') }),
]);

export type Edit = z.infer<typeof editSchema>;
type EditOf<Kind> = Extract<Edit, { kind: Kind }>;

export function applyEdit(document: ProjectDocument, edit: Edit): ProjectDocument {
  return passThroughHidden(edited(document, edit));
}

function edited(document: ProjectDocument, edit: Edit): ProjectDocument {
  switch (edit.kind) {
    case 'addStep':
      return addStep(document, edit);
    case 'changeStep':
      return changeStep(document, edit);
    case 'duplicate':
      return duplicate(document, edit);
    case 'rename':
      return rename(document, edit);
    case 'shift':
      return shift(document, edit);
    case 'remove':
      return remove(document, [edit.id, ...(edit.spots ?? [])]);
    case 'hide':
      return setHidden(document, edit);
    case 'restore':
      return restore(document, edit.id);
    case 'emptyRemoved':
      return emptyRemoved(document);
  }
}

export function addInput(document: ProjectDocument, input: ProjectInput): ProjectDocument {
  return { ...document, inputs: [...document.inputs, { ...input, name: unusedName(document, input.name) }] };
}

export function replaceStep(document: ProjectDocument, id: string, change: Partial<Step>): ProjectDocument {
  const changed = { ...getStep(document, id), ...change };
  return passThroughHidden({ ...document, steps: document.steps.map((step) => (step.id === id ? changed : step)) });
}

/** Sets one of a step's masks, or without a file takes it away. */
export function setMask(document: ProjectDocument, id: string, port: string, file?: string): ProjectDocument {
  const others = Object.entries(getStep(document, id).masks).filter(([name]) => name !== port);
  return replaceStep(document, id, { masks: Object.fromEntries(file ? [...others, [port, file]] : others) });
}

function addStep(document: ProjectDocument, edit: EditOf<'addStep'>): ProjectDocument {
  const { id, name, operation, seed = DEFAULT_SEED, spot, preset } = edit;
  const inputs = withoutEmptyPorts(edit.inputs ?? {});
  const parameters = withDefaults(operation, edit.parameters ?? {});
  const step = {
    id,
    name,
    operation,
    inputs,
    masks: {},
    parameters,
    seed,
    ...(spot && { spot }),
    ...(preset && { preset }),
  };
  // A run of spots is one row of the library, and keeps one name.
  return appendStep(document, { ...step, name: spotUnder(document, step)?.name ?? unusedName(document, name) });
}

function duplicate(document: ProjectDocument, { id, copyId }: EditOf<'duplicate'>): ProjectDocument {
  const step = getStep(document, id);
  return appendStep(document, { ...step, id: copyId, name: unusedName(document, step.name) });
}

function appendStep(document: ProjectDocument, step: Step): ProjectDocument {
  const isTaken = findItem(document, step.id) ?? document.removed?.flatMap(itemsOf).find(({ id }) => id === step.id);
  if (isTaken) throw new InputError(`The project already has something with the id "${step.id}".`);
  checkStep(step, (id) => findItem(document, id) !== undefined);
  return { ...document, steps: [...document.steps, step] };
}

function changeStep(document: ProjectDocument, edit: EditOf<'changeStep'>): ProjectDocument {
  const before = getStep(document, edit.id);
  const { operation = before.operation, seed = before.seed } = edit;
  const kept = operation === before.operation ? before.parameters : chosenValues(before, operation);
  const parameters = withDefaults(operation, { ...kept, ...edit.parameters });
  const inputs = withoutEmptyPorts({ ...forPortsOf(operation, before.inputs), ...edit.inputs });
  const step = { ...before, operation, seed, parameters, inputs, masks: forPortsOf(operation, before.masks) };
  checkStep(step, (id) => findItem(document, id) !== undefined);
  // Compared with today's defaults filled in, or a parameter that is newer than the step would count as a change.
  const unchanged = { ...before, parameters: withDefaults(before.operation, before.parameters) };
  if (canonical(step) === canonical(unchanged)) return document;

  const moving = new Set([before, ...dependantsOf(document, step.id)].map(({ id }) => id));
  const circular = inputIdsOf(step).find((id) => moving.has(id));
  if (circular) {
    const { name } = getItem(document, circular);
    throw new InputError(`"${name}" is made from this step, so it cannot also go into it. Choose another picture.`);
  }
  const { steps } = replaceStep(document, step.id, step);
  // If it now uses a later step, it moves behind that one, and so does all that depends on it.
  const afterInputs = steps.findLastIndex(({ id }) => inputIdsOf(step).includes(id)) + 1;
  const head = steps.slice(0, afterInputs);
  const tail = steps.slice(afterInputs);
  const staying = head.filter(({ id }) => !moving.has(id));
  return { ...document, steps: [...staying, ...head.filter(({ id }) => moving.has(id)), ...tail] };
}

/** An empty list leaves its port unset. */
function withoutEmptyPorts(inputs: Step['inputs']): Step['inputs'] {
  return Object.fromEntries(Object.entries(inputs).filter(([, ids]) => ids.length > 0));
}

/** Not every engine of a task has the same ports. */
function forPortsOf<Value>(operation: string, byPort: Record<string, Value>): Record<string, Value> {
  const { inputs } = findOperation(operation);
  return Object.fromEntries(Object.entries(byPort).filter(([port]) => port in inputs));
}

/** What the user set, as far as the new engine has it. One engine's defaults are not forced on another. */
function chosenValues(step: Step, operation: string): Step['parameters'] {
  const defaults = withDefaults(step.operation, {});
  const chosen = Object.entries(step.parameters).filter(
    ([name, value]) => canonical(value) !== canonical(defaults[name]),
  );
  return carryOver(Object.fromEntries(chosen), findOperation(operation));
}

/** Steps store every value, so that a new default in a later release does not change them. */
function withDefaults(operation: string, values: Step['parameters']): Step['parameters'] {
  const given = Object.entries(values).filter(([, value]) => value !== null);
  return parseParameters(findOperation(operation), Object.fromEntries(given));
}

function rename(document: ProjectDocument, { id, name }: EditOf<'rename'>): ProjectDocument {
  const item = getItem(document, id);
  if (item.name === name) return document;
  if (isStep(item)) return replaceStep(document, id, { name });
  return { ...document, inputs: document.inputs.map((input) => (input.id === id ? { ...input, name } : input)) };
}

/** Swaps an item with its neighbour in the library, where a run of spots is one row, and a step stays in its history. */
function shift(document: ProjectDocument, { id, by }: EditOf<'shift'>): ProjectDocument {
  const item = getItem(document, id);
  const list: Item[] = isStep(item) ? document.steps : document.inputs;
  const covered = new Set<Item | undefined>(document.steps.map((step) => spotUnder(document, step)));
  const heads = historyHeads(document);
  const groupOf = (other: Item) => (heads.get(other.id) === other.id ? undefined : heads.get(other.id));
  const isNeighbour = (other: Item) => !covered.has(other) && !isRemoved(other) && groupOf(other) === groupOf(item);
  const rows = list.filter((other) => other === item || isNeighbour(other));
  const upper = rows.indexOf(item) + Math.min(0, by);
  const [first, second] = [rows[upper], rows[upper + 1]];
  if (!first || !second) return document;
  const start = list.indexOf(first);
  const end = list.indexOf(second) + 1;
  // The lower row moves up, with all of its spots, past everything from `start` on.
  const run = new Set<Item>(isStep(second) ? spotsUnder(document, second) : []).add(second);
  const rising = list.slice(start + 1, end).filter((other) => run.has(other));
  const passed = list.slice(start, end).filter((other) => !rising.includes(other));
  const needs = rising.filter(isStep).flatMap(inputIdsOf);
  const needed = passed.find((other) => needs.includes(other.id));
  if (needed) throw new InputError(`"${second.name}" is made from "${needed.name}", so it has to come after it.`);
  return { ...document, [isStep(item) ? 'steps' : 'inputs']: list.toSpliced(start, end - start, ...rising, ...passed) };
}

function setHidden(document: ProjectDocument, { id, spots = [], hidden }: EditOf<'hide'>): ProjectDocument {
  const chosen = new Set([id, ...spots].map((one) => getStep(document, one)).filter((step) => !isRemoved(step)));
  return { ...document, steps: document.steps.map((step) => (chosen.has(step) ? (hidden ? hide : show)(step) : step)) };
}
