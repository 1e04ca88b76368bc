import { z } from 'zod';
import { checkSize } from '../image/limits';
import { InputError, messageOf } from '../runtime/errors';
import { inputSchema, deltasSchema, stepSchema, type Deltas, type ProjectDocument } from './document';
import { isStep, pictureOf } from './items';
import { checkStep } from './validation';

export const FORMAT_VERSION = 1;

/** What `project.mottle` holds. */
export interface Manifest {
  document: ProjectDocument;
  /** The deltas, under their stored key. */
  patches: Deltas;
}

/** The manifest is not damaged, and must not be replaced by an older save. */
export class NewerFormatError extends InputError {}

const versioned = z.looseObject({ formatVersion: z.int().min(1) });

const manifestSchema = z.strictObject({
  formatVersion: z.literal(FORMAT_VERSION),
  inputs: z.array(inputSchema),
  steps: z.array(stepSchema),
  patches: deltasSchema.default({}),
});

export function formatManifest({ document: { inputs, steps }, patches }: Manifest): string {
  return `${JSON.stringify({ formatVersion: FORMAT_VERSION, inputs, steps, patches }, undefined, 2)}\n`;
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
  const { inputs, steps, patches } = parseWith(manifestSchema, json);
  checkItems({ inputs, steps });
  checkDeltas(patches);
  return { document: { inputs, steps }, patches };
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

function checkItems({ inputs, steps }: ProjectDocument): void {
  const seen = new Set<string>();
  for (const item of [...inputs, ...steps]) {
    if (seen.has(item.id)) throw new InputError(`The id "${item.id}" is used twice.`);
    const picture = pictureOf(item);
    if (picture) checkSize(picture, `"${item.name}"`);
    try {
      if (isStep(item)) checkStep(item, (id) => seen.has(id));
    } catch (error) {
      throw new InputError(`In the step "${item.name}": ${messageOf(error)}`);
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
