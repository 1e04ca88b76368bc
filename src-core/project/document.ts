import { z } from 'zod';
import { MAX_SIDE } from '../image/limits';
import { boxSchema } from '../operations/fields';
import { MAX_SEED } from '../operations/parameters';

/** One name, directly inside one of the project's three folders: no way up, out, or to another drive. */
const file = z
  .string()
  .regex(/^(inputs|masks|results)\/(?!\.)[^/\\:\0]+$/, 'expected a file inside inputs, masks or results');
const side = z.int().min(1).max(MAX_SIDE);
const word = z.string().regex(/^[a-zA-Z][\w-]*$/);

export const idSchema = z.string().regex(/^[\w-]{1,40}$/);
export const nameSchema = z.string().trim().min(1).max(255);
export const seedSchema = z.int().min(0).max(MAX_SEED);

const storedPicture = {
  file,
  width: side,
  height: side,
  role: word.optional(),
  maps: z.record(word, file).optional(),
};

/** Not strict: a figure is only shown, so one that says more is no reason to refuse a project. */
const figure = z.object({
  id: z.string(),
  title: z.string(),
  value: z.union([z.number(), z.array(z.number())]),
  parts: z.array(z.string()).optional(),
  unit: z.string().optional(),
  upperBound: z.boolean().optional(),
});

const point = z.object({ x: z.number(), y: z.number() });

/** Only shown, like a figure. They may lie outside the picture. */
const findings = z.object({
  lines: z.array(z.array(point).min(2)),
  planes: z.array(z.array(point).length(4)),
  sourceBox: point.extend({ width: z.number(), height: z.number() }).optional(),
});

const result = z.strictObject({
  ...storedPicture,
  /** The fingerprint of the recipe that drew it. The step is stale once its own differs. */
  recipe: z.string(),
  figures: z.array(figure),
  notices: z.array(z.string()),
  frame: boxSchema.optional(),
  /** It equals the first input outside this box. */
  changed: boxSchema.optional(),
  /** What the engine chose by itself. */
  findings: findings.optional(),
  /** The values that were used for parameters on Auto. */
  auto: z.record(z.string(), z.number()).optional(),
});

export const inputSchema = z.strictObject({
  id: idSchema,
  name: nameSchema,
  ...storedPicture,
  /** The imported files with what each holds, where the maps were unpacked or scaled from them, or some are unused. */
  originals: z
    .array(z.strictObject({ file, role: word }))
    .min(1)
    .optional(),
});

export const stepSchema = z.strictObject({
  id: idSchema,
  name: nameSchema,
  operation: z.string(),
  /** For each picture port, the ids of inputs or of earlier steps. */
  inputs: z.record(word, z.array(idSchema)),
  masks: z.record(word, file),
  parameters: z.record(z.string(), z.unknown()),
  seed: seedSchema,
  /** One touch of the spot brush. The library shows a run of them as its last. */
  spot: z.literal(true).optional(),
  /** The title of the gallery's pattern that it began as, which Reset goes back to. */
  preset: nameSchema.optional(),
  result: result.optional(),
  /**
   * The step is skipped: its `result` is its first input, and its own waits here. One that is `removed` is listed only
   * among the removed things.
   */
  hidden: z.strictObject({ result: result.optional(), removed: z.literal(true).optional() }).optional(),
});

/** An item that was removed, and then the steps that went with it. */
export const removalSchema = z
  .strictObject({ inputs: z.array(inputSchema), steps: z.array(stepSchema) })
  .refine(({ inputs, steps }) => inputs.length + steps.length > 0, 'expected a picture or a step');

/** A delta is a file that holds only the changed box of a large picture. The rest of it is the file `over`. */
export const deltasSchema = z.record(file, boxSchema.extend({ over: file }));

export type StoredPicture = z.infer<z.ZodObject<typeof storedPicture>>;
export type ProjectInput = z.infer<typeof inputSchema>;
export type Step = z.infer<typeof stepSchema>;
export type StepResult = z.infer<typeof result>;
export type Removal = z.infer<typeof removalSchema>;
export type Deltas = z.infer<typeof deltasSchema>;

/** Anything in the library. */
export type Item = ProjectInput | Step;

/** A project's recipe and the names of its results. It is never changed: an edit makes a new one. */
export interface ProjectDocument {
  inputs: ProjectInput[];
  /** Each comes after the steps that it uses. */
  steps: Step[];
  /** What can be restored, oldest first. */
  removed?: Removal[];
}

export const EMPTY_DOCUMENT: ProjectDocument = { inputs: [], steps: [] };
