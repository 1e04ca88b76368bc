import { Hono } from 'hono';
import { z } from 'zod';
import { boxSchema } from '#core/operations/fields';
import { idSchema, seedSchema } from '#core/project/document';
import { applyEdit, editSchema } from '#core/project/edits';
import { changeMask, takeMask } from '../../projects/masks';
import { rejectPart } from '../../projects/rejection';
import type { Studio } from '../studio';
import { changeSchema, valid } from '../validate';
import { afterChange } from './projects';

const coordinate = z.number().min(-1e6).max(1e6);
const point = z.strictObject({ x: coordinate, y: coordinate });
const dab = point.extend({ radius: z.number().min(0).max(1e4) });

const painted = { erase: z.boolean(), period: boxSchema.pick({ width: true, height: true }).optional() };
const loops = z.array(z.tuple([z.int().min(0), z.int().min(0)])).optional();

const gesture = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('stroke'), ...painted, points: z.array(dab).min(1), loops }),
  z.strictObject({ kind: z.literal('polygon'), ...painted, points: z.array(point).min(1) }),
]);

const maskEdit = z.discriminatedUnion('kind', [
  ...gesture.options,
  z.strictObject({ kind: z.literal('grow'), pixels: z.number().min(-1000).max(1000) }),
  z.strictObject({ kind: z.literal('invert') }),
  z.strictObject({ kind: z.literal('clear') }),
  z.strictObject({ kind: z.literal('transparent') }),
]);

const editRequest = z.strictObject({
  edit: editSchema,
  change: changeSchema,
  /** Starts drawing the step without waiting for it, which saves a moving slider a round trip. */
  draw: z.boolean().optional(),
});
const maskRequest = z.strictObject({ step: idSchema, port: z.string(), edit: maskEdit, change: changeSchema });
const rejectRequest = z.strictObject({ step: idSchema, id: idSchema, gesture, change: changeSchema });
const drawRequest = z.strictObject({ step: idSchema, change: changeSchema.optional(), deep: z.boolean().optional() });
const variationRequest = z.strictObject({
  step: idSchema,
  seed: seedSchema.optional(),
  operation: z.string().optional(),
});

export function editRoutes(studio: Studio) {
  return new Hono()
    .post('/edit', valid('json', editRequest), (c) =>
      afterChange(c, studio, () => {
        const { edit, change, draw } = c.req.valid('json');
        const before = studio.project.document;
        studio.project.update(applyEdit(before, edit), change);
        if (['hide', 'remove', 'restore'].includes(edit.kind)) void studio.scheduler.redrawHealsSince(before);
        else if (draw && 'id' in edit) void studio.scheduler.draw(edit.id);
      }),
    )
    .post('/mask', valid('json', maskRequest), (c) => {
      const { edit, change, ...place } = c.req.valid('json');
      return afterChange(c, studio, () => changeMask(studio.project, place, edit, change));
    })
    .post('/mask-from', valid('json', maskRequest.omit({ edit: true }).extend({ item: idSchema })), (c) => {
      const { item, change, ...place } = c.req.valid('json');
      return afterChange(c, studio, () => takeMask(studio.project, place, item, change));
    })
    .post('/reject', valid('json', rejectRequest), async (c) => {
      const request = c.req.valid('json');
      const isOnFill = await studio.inTurn(() => rejectPart(studio.project, studio.scheduler, request));
      if (isOnFill) void studio.scheduler.draw(request.id);
      return c.json({ isOnFill, state: studio.state });
    })
    .post('/undo', (c) => afterChange(c, studio, () => studio.project.undo()))
    .post('/redo', (c) => afterChange(c, studio, () => studio.project.redo()))
    .post('/draw', valid('json', drawRequest), async (c) => {
      const { step, ...options } = c.req.valid('json');
      await studio.scheduler.draw(step, options);
      return c.json({ state: studio.state });
    })
    .post('/variation', valid('json', variationRequest), async (c) => {
      const { step, ...variant } = c.req.valid('json');
      return c.json(await studio.scheduler.variation(step, variant));
    });
}
