import { Hono } from 'hono';
import { z } from 'zod';
import { MAX_BASE, MIN_BASE } from '#core/generators/fractal/address';
import { FRACTAL_KINDS } from '#core/generators/fractal/description';
import { MAX_INFERRED_COLOURS, MAX_WRITTEN_STATES } from '#core/generators/fractal/limits';
import { fractalParameters } from '#core/operations/fractal/task';
import { idSchema } from '#core/project/document';
import { getItem, pictureOf } from '#core/project/items';
import { InputError } from '#core/runtime/errors';
import type { Studio } from '../studio';
import { valid } from '../validate';

const { text, ramp } = fractalParameters.shape;

const inference = z.strictObject({
  picture: idSchema,
  kind: z.enum(FRACTAL_KINDS),
  maxStates: z.int().min(1).max(MAX_WRITTEN_STATES),
  base: z.int().min(MIN_BASE).max(MAX_BASE).optional(),
  colours: z.int().min(2).max(MAX_INFERRED_COLOURS).optional(),
});

export function fractalRoutes(studio: Studio) {
  return new Hono()
    .post('/convert', valid('json', z.strictObject({ text, to: z.enum(FRACTAL_KINDS) })), async (c) => {
      const { signal } = c.req.raw;
      return c.json({ text: await studio.project.runner.run('convertFractal', c.req.valid('json'), { signal }) });
    })
    .post('/infer', valid('json', inference), async (c) => {
      const { picture, ...settings } = c.req.valid('json');
      const { document, pictures, runner } = studio.project;
      const stored = pictureOf(getItem(document, picture));
      if (!stored) throw new InputError('That step has no picture yet. Draw it first.');
      const raster = await pictures.load(stored.file);
      return c.json(await runner.run('inferFractal', { raster, ...settings }, { signal: c.req.raw.signal }));
    })
    .post('/symbols', valid('json', z.strictObject({ text, ramp, seed: z.int().optional() })), async (c) =>
      c.json(await studio.project.runner.run('drawSymbols', c.req.valid('json'))),
    );
}
