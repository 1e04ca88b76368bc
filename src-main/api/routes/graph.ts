import { Hono } from 'hono';
import { z } from 'zod';
import { graphNodes } from '#core/operations/graph/nodes';
import { idSchema } from '#core/project/document';
import { getStep } from '#core/project/items';
import { InputError } from '#core/runtime/errors';
import { loadRecipe } from '../../projects/steps';
import type { Studio } from '../studio';
import { valid } from '../validate';

export function graphRoutes(studio: Studio) {
  return new Hono().post('/node-thumbnails', valid('json', z.strictObject({ step: idSchema })), async (c) => {
    const { pictures, runner, document } = studio.project;
    const step = getStep(document, c.req.valid('json').step);
    if (step.operation !== graphNodes.id) throw new InputError(`"${step.name}" is not a signal graph.`);
    const recipe = await loadRecipe(pictures, document, step);
    const thumbnails = await runner.run('drawNodes', recipe, { signal: c.req.raw.signal });
    return c.json(
      thumbnails.map(([id, { greys, ...about }]) => ({ id, ...about, greys: Buffer.from(greys).toString('base64') })),
    );
  });
}
