import { Hono } from 'hono';
import { z } from 'zod';
import { MAX_TEXTURES } from '#core/operations/mix/task';
import { idSchema } from '#core/project/document';
import { drawnPicture } from '../../projects/steps';
import type { Studio } from '../studio';
import { valid } from '../validate';

const request = z.strictObject({ items: z.array(idSchema).max(MAX_TEXTURES) });

/** A project does not say whether an import tiles, so its pixels are asked. */
export function tilingRoutes(studio: Studio) {
  return new Hono().post('/tiling', valid('json', request), async (c) => {
    const { pictures, runner, document } = studio.project;
    const loading = c.req.valid('json').items.map((id) => pictures.loadPicture(drawnPicture(document, id)));
    return c.json({ wraps: await runner.run('findTilings', await Promise.all(loading)) });
  });
}
