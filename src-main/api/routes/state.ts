import { setImmediate as nextTurn } from 'node:timers/promises';
import { Hono } from 'hono';
import { streamSSE } from 'hono/streaming';
import { z } from 'zod';
import type { Settings } from '../settings';
import type { Studio } from '../studio';
import { valid } from '../validate';

export function stateRoutes(studio: Studio) {
  return new Hono()
    .get('/state', (c) => c.json(studio.state))
    .get('/events', (c) =>
      streamSSE(c, async (stream) => {
        let wake = () => {};
        const onChange = () => wake();
        studio.on('change', onChange);
        stream.onAbort(onChange);
        // Always the latest state, so changes that come faster than the window reads are merged.
        for (let sent: Studio['state'] | undefined; !stream.aborted;) {
          const changed = new Promise<void>((resolve) => (wake = resolve));
          const { state } = studio;
          const same = state.project?.document === sent?.project?.document;
          const project = state.project && { ...state.project, document: same ? undefined : state.project.document };
          await stream.writeSSE({ data: JSON.stringify({ ...state, project }), retry: 1000 });
          sent = state;
          if (!stream.aborted) await changed;
          // Changes come in bursts, such as an edit and the start of its job.
          await nextTurn();
        }
        studio.off('change', onChange);
      }),
    )
    .post('/settings', valid('json', z.looseObject({})), async (c) => {
      await studio.settings.change(c.req.valid('json') as Partial<Settings>);
      studio.changed();
      return c.json({});
    })
    .post('/cancel', (c) => {
      studio.jobs.cancelAll();
      return c.json({});
    });
}
