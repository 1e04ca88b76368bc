import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { Project } from '#main/projects/project';
import { bundle } from '../../support/bundle';
import { temporaryFolder } from '../../support/hosts';
import { createProject, runner, savedVersion } from './support';

const saver = await bundle(new URL('saver.ts', import.meta.url));

/** Kills one process at the first write of its save, the next at the second, and so on, round and round. */
async function killSaves(count) {
  const project = await createProject(temporaryFolder());
  await project.close();
  const { path } = project.folder;
  const left = { old: 0, new: 0 };
  for (let version = 0, write = 0; left.old + left.new < count;) {
    const child = spawn(process.execPath, [saver, path, String(write)], { stdio: ['ignore', 'ignore', 'pipe'] });
    let errors = '';
    child.stderr.on('data', (text) => (errors += text));
    const [code] = await once(child, 'close');
    const found = await savedVersion(path);
    expect(errors).toBe('');
    expect(code === 0 ? [version + 2] : [version, version + 2]).toContain(found);
    if (code !== 0) left[found === version ? 'old' : 'new']++;
    [version, write] = [found, code === 0 ? 0 : write + 1];
  }
  expect(Math.min(left.old, left.new)).toBeGreaterThan(count / 10);

  await (await Project.open(path, runner)).clearUnused();
  const files = fs.readdirSync(path, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  // The manifest, the last good save, the photo, a mask and a result.
  expect(files).toHaveLength(5);
}

test('200 kills during saves each leave the old project or the new', { timeout: 900_000 }, async () => {
  await Promise.all([killSaves(100), killSaves(100)]);
});
