import { z } from 'zod';
import { checkSize } from '../image/limits';
import { TARGETS } from '../image/targets';
import { findOperation } from '../operations/list';
import { InputError, messageOf } from '../runtime/errors';
import { inputSchema, deltasSchema, removalSchema, stepSchema, type Deltas, type ProjectDocument } from './document';
import { passThroughHidden } from './hiding';
import { isStep, pictureOf } from './items';
import { itemsOf } from './removing';
import { checkStep } from './validation';

export const FORMAT_VERSION = 2;

/** What `project.mottle` holds. */
export interface Manifest {
  document: ProjectDocument;
  /** The deltas, under their stored key. */
  patches: Deltas;
  exporting?: ExportChoice;
}

/** How the project's materials were last exported. It is no part of the document, so undo leaves it alone. */
const exportChoiceSchema = z.strictObject({ target: z.enum(TARGETS).optional(), weights: z.boolean().optional() });

export type ExportChoice = z.infer<typeof exportChoiceSchema>;

/** The manifest is not damaged, and must not be replaced by an older save. */
export class NewerFormatError extends InputError {}

const versioned = z.looseObject({ formatVersion: z.int().min(1) });

/** Format 2 only adds optional keys to format 1, so one schema reads both. */
const manifestSchema = z.strictObject({
  formatVersion: z.int(),
  inputs: z.array(inputSchema),
  steps: z.array(stepSchema),
  removed: z.array(removalSchema).optional(),
  patches: deltasSchema.default({}),
  exporting: exportChoiceSchema.optional(),
});

export function formatManifest({ document: { inputs, steps, removed }, patches, exporting }: Manifest): string {
  return `${JSON.stringify({ formatVersion: FORMAT_VERSION, inputs, steps, removed, patches, exporting }, undefined, 2)}\n`;
}

/** Throws an `InputError` whose message says what is wrong with the text, to follow the file's name. */
export function parseManifest(text: string): Manifest {
  const json = parseJson(text);
  const { formatVersion } = parseWith(versioned, json);
  if (formatVersion > FORMAT_VERSION) {
    throw new NewerFormatError(
      `It has format ${formatVersion}, and this Mottle reads up to ${FORMAT_VERSION}. Update Mottle to open it.`,
    );
  }
  const { inputs, steps, removed, patches, exporting } = parseWith(manifestSchema, json);
  const document = { inputs, steps, ...(removed && { removed }) };
  checkItems(document);
  checkDeltas(patches);
  return { document: passThroughHidden(document), patches, ...(exporting && { exporting }) };
}

function parseJson(text: string): unknown {
  if (text.trim() === '') throw new InputError('It is empty.');
  try {
    return JSON.parse(text);
  } catch (error) {
    const lineAt = (_: string, position: string) => `on line ${text.slice(0, Number(position)).split('\n').length}`;
    const cause = messageOf(error)
      .replace(/\s+/g, ' ')
      .replace(/in JSON at position (\d+).*/, lineAt);
    throw new InputError(`It is cut short, or is not JSON (${cause}).`);
  }
}

function parseWith<Schema extends z.ZodType>(schema: Schema, json: unknown): z.output<Schema> {
  const parsed = schema.safeParse(json);
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  throw new InputError(`${path.length > 0 ? `At ${z.core.toDotPath(path)}` : 'It is not a project'}: ${message}.`);
}

function checkItems(document: ProjectDocument): void {
  const seen = new Set<string>();
  // A removed step may use what was removed after it, so the latest removals come first.
  for (const item of [document, ...(document.removed ?? []).toReversed()].flatMap(itemsOf)) {
    if (seen.has(item.id)) throw new InputError(`The id "${item.id}" is used twice.`);
    const picture = pictureOf(item);
    if (picture) checkSize(picture, `"${item.name}"`);
    try {
      if (isStep(item)) checkStep(item, (id) => seen.has(id));
    } catch (error) {
      throw new InputError(`In the step "${item.name}": ${messageOf(error)}`);
    }
    if (isStep(item) && item.hidden && !findOperation(item.operation).canHide) {
      throw new InputError(`The step "${item.name}" is hidden, which only a heal can be.`);
    }
    seen.add(item.id);
  }
}

/** Refuses a cycle of deltas. */
function checkDeltas(deltas: Deltas): void {
  const acyclic = new Set<string>();
  for (const start of Object.keys(deltas)) {
    const chain = new Set<string>();
    for (let file = start; file in deltas && !acyclic.has(file); file = deltas[file].over) {
      if (chain.has(file)) throw new InputError(`The patch ${file} lies over itself.`);
      chain.add(file);
    }
    chain.forEach((file) => acyclic.add(file));
  }
}
