import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { withLock } from '#main/files/lock';
import { shortHash } from '#main/files/scratch';
import { ConflictError } from '#main/projects/folder';
import { Project } from '#main/projects/project';
import { temporaryFolder } from '../../support/hosts';
import { advance, createProject, runner, savedVersion, versionOf } from './support';

async function twoWindows() {
  const first = await createProject(temporaryFolder());
  return [first, await Project.open(first.folder.path, runner)];
}

test('of two windows that save at once, one wins, and the other keeps its edits for another place', async () => {
  const windows = await twoWindows();
  const { path } = windows[0].folder;
  await Promise.all(windows.map((project, i) => advance(project, i + 1)));
  const errors = await Promise.all(windows.map((project) => project.autosave.flush().catch((error) => error)));
  const winner = errors.indexOf(undefined);
  const loser = windows[1 - winner];
  expect(errors[1 - winner]).toBeInstanceOf(ConflictError);
  await loser.catchUp();
  await expect(loser.clearUnused()).rejects.toThrow('changed by another window or command');
  await loser.saveAs(temporaryFolder());
  expect([await savedVersion(path), await savedVersion(loser.folder.path)]).toEqual([winner + 1, 2 - winner]);
});

test("a window without unsaved edits takes in another's as an undo step, and can go on", async () => {
  const [first, second] = await twoWindows();
  await advance(second, 1);
  await second.close();
  await first.catchUp();
  expect([await versionOf(first), first.history.undoLabel]).toEqual([1, 'Changes from outside']);
  await advance(first, 2);
  await first.close();
  expect(await savedVersion(first.folder.path)).toBe(2);
});

test('closing one window removes no file that the other has come to use', async () => {
  const project = await createProject(temporaryFolder());
  await advance(project, 1);
  await project.autosave.flush();
  const other = await Project.open(project.folder.path, runner);
  await advance(other, 0);
  await other.close();
  await project.close();
  expect(await savedVersion(project.folder.path)).toBe(0);
});

describe('the lock', () => {
  const claimsIn = (folder) => fs.readdirSync(folder).filter((name) => name.endsWith('.lock'));

  /** A claim on the folder as another process would have written it. */
  async function claim(folder, { pid, host = hostname() }) {
    const own = await withLock(folder, async () => claimsIn(folder)[0]);
    const path = join(folder, own.replace(`${shortHash(hostname())}-${process.pid}-`, `${shortHash(host)}-${pid}-`));
    fs.writeFileSync(path, '');
    return path;
  }

  test('lets one in at a time', async () => {
    const folder = temporaryFolder();
    let count = 0;
    const addOne = async () => void (count = await sleep(2, count + 1));
    await Promise.all(Array.from({ length: 8 }, () => withLock(folder, addOne)));
    expect([count, claimsIn(folder)]).toEqual([8, []]);
  });

  /** As its owner would, so that it never grows old. */
  function keepFresh(path) {
    const timer = setInterval(() => fs.utimes(path, new Date(), new Date(), () => {}), 100);
    onTestFinished(() => clearInterval(timer));
    return () => clearInterval(timer);
  }

  test.each([
    ['a live process', { pid: process.ppid }],
    ['another machine', { pid: 1, host: 'elsewhere' }],
  ])('of %s is waited for, until it is no longer renewed', async (_, owner) => {
    const folder = temporaryFolder();
    const path = await claim(folder, owner);
    const stopRenewing = keepFresh(path);
    const entering = withLock(folder, async () => 'in');
    expect(await Promise.race([entering, sleep(200, 'waiting')])).toBe('waiting');
    stopRenewing();
    fs.utimesSync(path, new Date(), new Date(Date.now() - 4500));
    expect([await entering, claimsIn(folder)]).toEqual(['in', []]);
  });

  test('of a dead process does not block', async () => {
    const folder = temporaryFolder();
    keepFresh(await claim(folder, { pid: spawnSync(process.execPath, ['--version']).pid }));
    expect(await withLock(folder, async () => claimsIn(folder))).toHaveLength(1);
  });

  test('that was copied with the folder does not block', async () => {
    const [folder, copy] = [temporaryFolder(), temporaryFolder()];
    await claim(folder, { pid: process.ppid });
    fs.cpSync(folder, copy, { recursive: true });
    keepFresh(join(copy, claimsIn(copy)[0]));
    expect(await withLock(copy, async () => claimsIn(copy))).toHaveLength(1);
  });

  test('that was lost during a pause does not let its holder overwrite the next', async () => {
    const [paused, other] = await twoWindows();
    const saving = paused.folder.writeManifest({ document: paused.document, patches: {} }, async () => {
      for (const name of claimsIn(paused.folder.path)) fs.rmSync(join(paused.folder.path, name));
      await advance(other, 1);
      await other.close();
    });
    await expect(saving).rejects.toBeInstanceOf(ConflictError);
    expect(await savedVersion(paused.folder.path)).toBe(1);
  });
});
