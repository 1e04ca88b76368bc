import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { filesOfDocument } from '#core/project/items';
import { writeExport } from '#main/files/export';
import { safeFileName } from '#main/files/names';
import { importFiles } from '#main/projects/imports';
import { Project } from '#main/projects/project';
import { snapshot } from '../../support/command';
import { temporaryFolder } from '../../support/hosts';
import { noise } from '../../support/pictures';
import { advance, createProject, EDIT, fileOf, runner, savedVersion } from './support';

/** A project of which one entry has been moved outside, with a link left in its place. */
async function withLink(choose) {
  const project = await createProject(temporaryFolder());
  await project.close();
  const [path, outside] = [project.folder.path, temporaryFolder()];
  const entry = join(path, choose(project));
  fs.renameSync(entry, join(outside, 'target'));
  fs.symlinkSync(join(outside, 'target'), entry);
  return { path, outside };
}

// Making a link takes special rights on Windows.
describe.skipIf(process.platform === 'win32')('a link', () => {
  test.each([
    ['project.mottle', () => 'project.mottle'],
    ['inputs', () => 'inputs'],
    ['masks', () => 'masks'],
    ['results', () => 'results'],
    ...[0, 1, 2].map((i) => [`file ${i}`, ({ document }) => filesOfDocument(document)[i]]),
  ] as any)('in the place of %s is not read, written, cleared or copied through', async (_, choose) => {
    const { path, outside } = await withLink(choose);
    const before = snapshot(outside);
    await expect(savedVersion(path)).rejects.toThrow('is a link');
    const project = await Project.open(path, runner).catch(() => undefined);
    if (project) {
      await expect(project.saveAs(temporaryFolder())).rejects.toThrow('is a link');
      await importFiles(project, [await fileOf('wall.png', noise(32, 32))], EDIT).catch(() => {});
      await advance(project, 1).catch(() => {});
      await project.clearUnused().catch(() => {});
      await project.close().catch(() => project.autosave.abandon());
    }
    expect(snapshot(outside)).toEqual(before);
  });

  test('in the place of the last good save is replaced, not followed', async () => {
    const { path, outside } = await withLink(() => 'project.mottle.bak');
    const before = snapshot(outside);
    const project = await Project.open(path, runner);
    await advance(project, 1);
    await project.close();
    expect([snapshot(outside), await savedVersion(path)]).toEqual([before, 1]);
  });

  test('to the project itself is followed, as is one that an export is aimed at', async () => {
    const project = await createProject(temporaryFolder());
    const folder = temporaryFolder();
    fs.symlinkSync(project.folder.path, join(folder, 'Shortcut'));
    expect(await savedVersion(join(folder, 'Shortcut'))).toBe(0);
    fs.writeFileSync(join(folder, 'real.png'), 'old');
    fs.symlinkSync('real.png', join(folder, 'link.png'));
    await writeExport(join(folder, 'link.png'), 'new');
    expect(fs.readFileSync(join(folder, 'real.png'), 'utf8')).toBe('new');
  });
});

test("an export never replaces one of a project's own files", async () => {
  const { folder, document } = await createProject(temporaryFolder());
  for (const file of filesOfDocument(document)) {
    await expect(writeExport(join(folder.path, file), 'x')).rejects.toThrow("one of a project's own files");
  }
  await writeExport(join(folder.path, 'results', 'final.png'), 'x');
  expect(await savedVersion(folder.path)).toBe(0);
});

test.each([
  ['../../up', '_.._up'],
  ['C:\\Windows', 'C__Windows'],
  ['..', 'Untitled'],
  ['nul.txt', '_nul.txt'],
  ['a\nb. ', 'a_b'],
  ['стена 壁', 'стена 壁'],
])('the name %j becomes the file name %j', (name, expected) => {
  expect(safeFileName(name)).toBe(expected);
});
