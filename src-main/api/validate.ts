import { isAbsolute } from 'node:path';
import { zValidator } from '@hono/zod-validator';
import { z } from 'zod';
import { UsageError } from '#core/runtime/errors';

/** Checks one part of a request, and gives the typed client its shape. */
export function valid<Schema extends z.ZodType, Target extends 'json' | 'query'>(target: Target, schema: Schema) {
  return zValidator(target, schema, (result) => {
    if (!result.success) throw new UsageError(`That request is not valid. ${z.prettifyError(result.error)}`);
  });
}

export const changeSchema = z.strictObject({ label: z.string().max(100), merge: z.string().max(100).optional() });

/** Absolute, as the window knows nothing of the process's working folder. */
export const pathSchema = z.string().refine(isAbsolute, 'Give the full path, from the top of the disk.');
