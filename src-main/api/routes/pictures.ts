import { Hono } from 'hono';
import { z } from 'zod';
import { intersect, wholeOf } from '#core/numeric/box';
import { IN_PLACE } from '#core/image/source-map';
import { tileBox, TOP_LEVEL } from '#core/image/tiles';
import { findOperation } from '#core/operations/list';
import { idSchema } from '#core/project/document';
import { getStep } from '#core/project/items';
import { InputError } from '#core/runtime/errors';
import type { Studio } from '../studio';
import { valid } from '../validate';

const whole = z.coerce.number().int().min(0);
const shownFile = z.string().regex(/^(inputs|masks|results|preview)\/(?!\.)[^/\\:\0]+$/);

const tileQuery = z.object({
  file: shownFile,
  look: z.enum(['colour', 'data', 'mask']),
  level: whole.max(TOP_LEVEL),
  column: whole,
  row: whole,
  /** The tag of the tile that the window has in this place. If it would look the same, none is sent. */
  have: z.string().optional(),
});

const thumbnailQuery = z.object({
  file: shownFile,
  side: whole.min(1).max(1024),
  /** x,y,width,height of the part to show. */
  box: z
    .string()
    .regex(/^\d+,\d+,\d+,\d+$/)
    .optional(),
});

export function pictureRoutes(studio: Studio) {
  // One at a time, so that a library of large photos leaves a service thread free for the canvas's tiles.
  let thumbnails: Promise<unknown> = Promise.resolve();

  return new Hono()
    .get('/tile', valid('query', tileQuery), async (c) => {
      const { file, look, have, ...address } = c.req.valid('query');
      const { pictures, runner } = studio.project;
      const overlay = pictures.overlays.get(file);
      const raster = await pictures.load(file);
      const box = tileBox(raster, address);
      if (!box) throw new InputError('That tile lies outside the picture.');
      const tag = encodeURIComponent(`${look} ${pictures.dirtyRects.oldestEqualIn(file, box)}`);
      if (tag === have) return c.body(null, 204);
      const pixels = await runner.run('drawTile', { raster, overlay, box, level: address.level, look });
      return c.body(pixels, 200, {
        'Content-Type': 'application/octet-stream',
        'X-Tile': tag,
        'Cache-Control': 'no-store',
      });
    })
    .get('/thumbnail', valid('query', thumbnailQuery), async (c) => {
      const { file, side, box: part } = c.req.valid('query');
      const { pictures, runner } = studio.project;
      const drawing = thumbnails.then(async () => {
        const raster = await pictures.load(file);
        const [x, y, width, height] = part?.split(',').map(Number) ?? [0, 0, raster.width, raster.height];
        const box = intersect({ x, y, width, height }, wholeOf(raster)) ?? wholeOf(raster);
        return runner.run('drawThumbnail', { raster, box, side });
      });
      thumbnails = drawing.catch(() => {});
      // It may be cached, as files are named by content.
      return c.body(new Uint8Array(await drawing), 200, {
        'Content-Type': 'image/png',
        'Cache-Control': 'private, max-age=86400',
      });
    })
    .get('/mask-bounds', valid('query', z.object({ file: shownFile })), async (c) => {
      const { pictures, runner } = studio.project;
      const raster = await pictures.load(c.req.valid('query').file);
      return c.json({ box: (await runner.run('findMarked', { raster })) ?? null });
    })
    .get('/has-erased', valid('query', z.object({ file: shownFile })), async (c) => {
      const { pictures, runner } = studio.project;
      return c.json({ has: await runner.run('hasErased', { raster: await pictures.load(c.req.valid('query').file) }) });
    })
    .post('/origins', valid('json', z.strictObject({ step: idSchema })), async (c) => {
      const { pictures, runner, document } = studio.project;
      const step = getStep(document, c.req.valid('json').step);
      const origins = await studio.scheduler.originsOf(step.id);
      if (!origins) throw new InputError('The sources of this result are not known. Redraw it, and look again.');
      const raster = await runner.run('drawOrigins', {
        ...origins,
        by: findOperation(step.operation).tintOriginsBy ?? 'patch',
      });
      const file = `preview/origins-${step.result?.recipe}`;
      pictures.show(file, raster);
      return c.json({ file, width: raster.width, height: raster.height });
    })
    .get('/origin', valid('query', z.object({ step: idSchema, x: whole, y: whole })), async (c) => {
      const { step, x, y } = c.req.valid('query');
      const { map, sourceWidths = [] } = (await studio.scheduler.originsOf(step)) ?? {};
      const input = map && x < map.width && y < map.height ? map.input[y * map.width + x] : IN_PLACE;
      if (!map || input === IN_PLACE) return c.json({ from: null });
      const position = map.position.at(y * map.width + x) ?? y * map.width + x;
      const width = sourceWidths[input - 1];
      return c.json({ from: { input: input - 1, x: position % width, y: Math.floor(position / width) } });
    });
}
