import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { Random } from '#core/image/random';
import { Project } from '#main/projects/project';
import { bundle } from '../../support/bundle';
import { temporaryFolder } from '../../support/hosts';
import { createProject, runner, savedVersion } from './support';

const saver = await bundle(new URL('saver.ts', import.meta.url));
const KILLS_IN_SAVES = 200;

const scratchFiles = (path) => (fs.readdirSync(path, { recursive: true }) as string[]).filter((name) => name.includes('.mottle-'));

/** Gives the last version that the process said was saved, and whether it died with a lock or a half-written file. */
async function killWhileSaving(path, share) {
  const child = spawn(process.execPath, [saver, path], { stdio: ['ignore', 'pipe', 'inherit'] });
  const closed = once(child, 'close');
  let printed = '';
  child.stdout.on('data', (text) => (printed += text));
  const nextSave = () => Promise.race([once(child.stdout, 'data'), closed]).then(() => performance.now());
  // At some share of the time that a save takes on this machine.
  const [first, second] = [await nextSave(), await nextSave()];
  await sleep(2 * share * (second - first));
  child.kill('SIGKILL');
  expect((await closed)[1]).toBe('SIGKILL');
  return { saved: Number(printed.trim().split('\n').at(-1)), inSave: scratchFiles(path).length > 0 };
}

test(`${KILLS_IN_SAVES} kills during saves each leave the old project or the new`, { timeout: 900_000 }, async () => {
  const random = new Random(1);
  let killsInSaves = 0;
  const keepKilling = async () => {
    const project = await createProject(temporaryFolder());
    await project.close();
    const { path } = project.folder;
    while (killsInSaves < KILLS_IN_SAVES) {
      const { saved, inSave } = await killWhileSaving(path, random.below(1000) / 1000);
      if (inSave) killsInSaves++;
      expect([saved, saved + 1]).toContain(await savedVersion(path));
    }
    const reopened = await Project.open(path, runner);
    await reopened.clearUnused();
    expect(scratchFiles(path)).toEqual([]);
    expect(await reopened.folder.list()).toHaveLength(3);
  };
  await Promise.all([keepKilling(), keepKilling()]);
});
