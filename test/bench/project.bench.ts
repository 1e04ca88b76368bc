// A project of 500 steps against one of 50, and how long an edit on a large photo takes to reach the disk.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { createRaster } from '#core/image/raster';
import { staleSteps } from '#core/project/recipe';
import { changeMask } from '#main/projects/masks';
import { Project } from '#main/projects/project';
import { createProject, draw, edit, EDIT, MASK } from '../main/projects/support';
import { noise } from '../support/pictures';
import { inTemporaryFolder, measureCommand } from './command';

const touch = (x, y, radius): any => ({ kind: 'stroke', erase: false, points: [{ x, y, radius }] });

/** Each step heals a spot on the result of the one before. */
async function chainOf(count, folder) {
  const project = await createProject(join(folder, String(count)), noise(384, 384));
  for (let i = 0, id = 'heal'; i < count; i++) {
    const photo = [id];
    if (i > 0)
      edit(project, {
        kind: 'addStep',
        id: (id = `step${i}`),
        name: 'Spot',
        operation: 'heal.voter',
        inputs: { photo },
      });
    await changeMask(
      project,
      { step: id, port: 'mask' },
      touch(20 + ((i * 37) % 340), 20 + ((i * 101) % 340), 4),
      EDIT,
    );
    await draw(project, id);
  }
  await project.autosave.flush();
  return project;
}

async function costsOf(bench, project) {
  const { path } = project.folder;
  const change = (run) => {
    edit(project, { kind: 'changeStep', id: project.document.steps.at(-1).id, seed: 100 + run });
    staleSteps(project.document);
  };
  const costs = {
    opening: await bench.time(() => Project.open(path, project.runner)),
    'an edit': await bench.time(change, { runs: 21, warmUps: 10 }),
    'an edit and its save': await bench.time((run) => (change(run), project.autosave.flush()), { runs: 9 }),
  };
  await project.close();
  return { costs, run: measureCommand('run . --threads 1', path) };
}

export default (bench) =>
  inTemporaryFolder(async (folder) => {
    const [few, many] = [
      await costsOf(bench, await chainOf(50, folder)),
      await costsOf(bench, await chainOf(500, folder)),
    ];
    for (const [name, seconds] of Object.entries<number>(many.costs)) {
      bench.report(
        `${name} with 500 steps (${Math.round(1000 * seconds)} ms)`,
        seconds / few.costs[name],
        'x that with 50',
        { atMost: 12 },
      );
    }
    bench.report('mottle run with 500 steps', many.run.seconds / few.run.seconds, 'x the time of 50', { atMost: 12 });
    bench.report('mottle run with 500 steps', many.run.megabytes / few.run.megabytes, 'x the memory of 50', {
      atMost: 10,
    });

    const created = await createProject(folder, createRaster({ width: 6000, height: 4000 }, { channels: 3, depth: 8 }));
    await created.close();
    const large = await Project.open(created.folder.path, await bench.pool());
    const stroke = async (run) => {
      await changeMask(large, MASK, touch(1000 + 300 * run, 2000, 100), EDIT);
      while (large.autosave.state.status === 'saving') await sleep(5);
    };
    bench.report('a stroke on 24 megapixels is on disk after', await bench.time(stroke), 's', { atMost: 2 });
    await large.close();
  });
