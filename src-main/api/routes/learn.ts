import { Hono } from 'hono';
import { z } from 'zod';
import { growLearned } from '#core/operations/grow/learned';
import { parseParameters } from '#core/operations/parameters';
import { idSchema } from '#core/project/document';
import { drawnPicture } from '../../projects/steps';
import type { Studio } from '../studio';
import { valid } from '../validate';

/** It names no step, as the window also asks about one that is not in the project yet. */
const request = z.strictObject({
  samples: z.array(idSchema).min(1).max(growLearned.inputs.samples.max),
  parameters: z.record(z.string(), z.unknown()),
});

export function learnRoutes(studio: Studio) {
  return new Hono().post('/learn', valid('json', request), async (c) => {
    const { samples: ids, parameters } = c.req.valid('json');
    const { pictures, runner, document } = studio.project;
    const samples = await Promise.all(ids.map((id) => pictures.loadPicture(drawnPicture(document, id))));
    const input = { pictures: { samples }, parameters: parseParameters(growLearned, parameters) };
    const { scores, text } = await runner.run('learn', input, { signal: c.req.raw.signal });
    return c.json({ scores, text });
  });
}
