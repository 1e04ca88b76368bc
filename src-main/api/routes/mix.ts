import { Hono } from 'hono';
import { z } from 'zod';
import { intersect, wholeOf } from '#core/numeric/box';
import { mixBlend } from '#core/operations/mix/blend';
import { mixPatch } from '#core/operations/mix/patch';
import { InputError } from '#core/runtime/errors';
import type { Studio } from '../studio';
import { valid } from '../validate';

const whole = z.int().min(0);

const viewRequest = z.strictObject({
  /** From `liveKeyOf`. */
  key: z.string(),
  rect: z.strictObject({
    box: z.strictObject({ x: whole, y: whole, width: whole, height: whole }),
    level: whole.max(8),
  }),
  roles: z.array(z.string().nullable()).max(4),
  withSpares: z.boolean(),
});

export function mixRoutes(studio: Studio) {
  return new Hono().post('/view', valid('json', viewRequest), async (c) => {
    const { key, rect, ...wanted } = c.req.valid('json');
    // The stack is cached again when the mix is next drawn. It is not rebuilt here, as the slider may never move.
    const stack = studio.scheduler.liveState(mixPatch, key) ?? studio.scheduler.liveState(mixBlend, key);
    if (!stack) return c.body(null, 204);
    const box = intersect(rect.box, wholeOf(stack));
    if (!box) throw new InputError('That part lies outside the picture.');
    const view = { rect: { ...rect, box }, ...wanted };
    const packed = await ('guide' in stack
      ? studio.runner.run('packViewStack', { ...view, stack })
      : studio.runner.run('packBlendView', { ...view, stack }));
    return c.body(packed, 200, { 'Content-Type': 'application/octet-stream' });
  });
}
