import { Hono, type Context } from 'hono';
import { z } from 'zod';
import { ProjectFolder } from '../../projects/folder';
import { forgetMissing } from '../../projects/missing';
import { fillSampleProject } from '../../projects/sample';
import { listFolder } from '../browse';
import type { Studio } from '../studio';
import { pathSchema, valid } from '../validate';

const place = valid('json', z.strictObject({ path: pathSchema }));

/** Runs a change in its turn, and replies with the state after it. */
export async function afterChange(c: Context, studio: Studio, change: () => unknown) {
  await studio.inTurn(change);
  return c.json({ state: studio.state });
}

export function projectRoutes(studio: Studio) {
  return new Hono()
    .post('/project/new', place, (c) => afterChange(c, studio, () => studio.create(c.req.valid('json').path)))
    .post('/project/open', place, (c) => afterChange(c, studio, () => studio.open(c.req.valid('json').path)))
    .post('/project/save-as', place, (c) => afterChange(c, studio, () => studio.saveAs(c.req.valid('json').path)))
    .post('/project/follow', place, (c) => afterChange(c, studio, () => studio.relocate(c.req.valid('json').path)))
    .post('/project/recover', place, (c) =>
      afterChange(c, studio, async () => {
        const { path } = c.req.valid('json');
        await ProjectFolder.at(path).recover();
        await studio.open(path);
      }),
    )
    .post('/project/patterns', (c) => afterChange(c, studio, () => studio.createNamed('Patterns')))
    .post('/project/sample', (c) =>
      afterChange(c, studio, async () => {
        await studio.createNamed('Sample');
        await studio.jobs.run({ title: 'Drawing the samples' }, (watcher) =>
          fillSampleProject(studio.project, watcher),
        );
      }),
    )
    .post('/project/refresh', async (c) => {
      await studio.refresh();
      return c.json({ state: studio.state });
    })
    .post('/project/forget-missing', (c) =>
      afterChange(c, studio, async () => {
        await forgetMissing(studio.project, { label: 'Forget missing files' });
        await studio.inspect();
      }),
    )
    .post('/project/save', (c) => afterChange(c, studio, () => studio.flush()))
    .post('/project/close', valid('json', z.strictObject({ discard: z.boolean() })), (c) =>
      afterChange(c, studio, () => studio.closeProject(c.req.valid('json'))),
    )
    .post('/project/clear-unused', async (c) =>
      c.json({ bytes: await studio.inTurn(() => studio.project.clearUnused()) }),
    )
    .post('/project/forget-recent', place, (c) =>
      afterChange(c, studio, async () => {
        await studio.settings.forgetRecent(c.req.valid('json').path);
        studio.changed();
      }),
    )
    .get('/recent-gone', async (c) => c.json(await notProjects(studio.settings.values.recent)))
    .get('/folder', valid('query', z.strictObject({ path: pathSchema })), async (c) =>
      c.json(await listFolder(c.req.valid('query').path)),
    );
}

async function notProjects(paths: string[]): Promise<string[]> {
  const holds = await Promise.all(
    paths.map((path) =>
      ProjectFolder.at(path)
        .holdsProject()
        .catch(() => false),
    ),
  );
  return paths.filter((_, index) => !holds[index]);
}
