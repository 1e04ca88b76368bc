import { Hono } from 'hono';
import { z } from 'zod';
import { intersect, wholeOf } from '#core/numeric/box';
import { mixPatch } from '#core/operations/mix/patch';
import { InputError } from '#core/runtime/errors';
import type { Studio } from '../studio';
import { valid } from '../validate';

const whole = z.int().min(0);

const excerptRequest = z.strictObject({
  /** From `liveKeyOf`. */
  key: z.string(),
  cut: z.strictObject({
    box: z.strictObject({ x: whole, y: whole, width: whole, height: whole }),
    level: whole.max(8),
  }),
  roles: z.array(z.string().nullable()).max(4),
});

export function mixRoutes(studio: Studio) {
  return new Hono().post('/excerpt', valid('json', excerptRequest), async (c) => {
    const { key, cut, roles } = c.req.valid('json');
    // It is known again once the mix is next drawn. Growing it for a slider that may never move would be a waste.
    const stack = studio.scheduler.liveState(mixPatch, key);
    if (!stack) return c.body(null, 204);
    const box = intersect(cut.box, wholeOf(stack));
    if (!box) throw new InputError('That part lies outside the picture.');
    const packed = await studio.runner.run('packExcerpt', { stack, cut: { ...cut, box }, roles });
    return c.body(packed, 200, { 'Content-Type': 'application/octet-stream' });
  });
}
