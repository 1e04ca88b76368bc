import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { InputError } from '#core/runtime/errors';
import { writeExport } from '#main/files/export';
import { ProjectFolder } from '#main/projects/folder';
import { Project } from '#main/projects/project';
import { FAULTS, withFault } from '../../support/faults';
import { temporaryFolder } from '../../support/hosts';
import { advance, createProject, runner, savedVersion, versionOf } from './support';

describe.each(Object.entries(FAULTS))('with %s at each file operation', (_, fault) => {
  /** `trial` gets a fresh copy of a saved project, and a function that runs an action under the fault. */
  async function atEachOperation(trial) {
    const folder = temporaryFolder();
    const original = await createProject(folder);
    await original.close();
    let failures = 0;
    for (let first = 0, reached = true; reached; first++) {
      const path = join(folder, String(first));
      fs.cpSync(original.folder.path, path, { recursive: true });
      await trial(path, async (action) => {
        const outcome = await withFault(fault, first, action);
        reached = outcome.reached;
        if (!outcome.error) return undefined;
        failures++;
        expect(outcome.error).toBeInstanceOf(InputError);
        expect(outcome.error.message).toContain(folder);
        expect(outcome.error.message).not.toContain(fault.code);
        return outcome.error;
      });
    }
    expect(failures).toBeGreaterThan(3);
  }

  /** With so little memory that only what is not saved stays in it. */
  async function withUnsavedEdit(path) {
    const project = await Project.open(path, runner, 1);
    await project.autosave.exclusively(() => advance(project, 1));
    return project;
  }

  test('a save leaves the old project or the new, shows its failure, and succeeds later', () =>
    atEachOperation(async (path, attempt) => {
      const project = await withUnsavedEdit(path);
      const error = await attempt(() => project.autosave.flush());
      expect(project.autosave.state).toEqual(
        error ? { status: 'failed', message: error.message } : { status: 'saved' },
      );
      expect(error ? [0, 1] : [1]).toContain(await savedVersion(path));
      expect(await versionOf(project)).toBe(1);
      await project.close();
      expect(await savedVersion(path)).toBe(1);
    }));

  test('Save As leaves the project whole where it was, and in memory', () =>
    atEachOperation(async (path, attempt) => {
      const project = await Project.open(path, runner, 1);
      const error = await attempt(() => project.saveAs(`${path} copy`));
      project.autosave.abandon();
      expect([await savedVersion(path), await versionOf(project)]).toEqual([0, 0]);
      if (!error) expect(await savedVersion(`${path} copy`)).toBe(0);
    }));

  test('clearing unused results takes nothing that undo needs', () =>
    atEachOperation(async (path, attempt) => {
      fs.writeFileSync(join(path, 'results', `${'0'.repeat(24)}.png`), 'unused');
      const project = await withUnsavedEdit(path);
      await project.autosave.flush();
      await attempt(() => project.clearUnused());
      expect(await savedVersion(path)).toBe(1);
      project.undo();
      expect(await versionOf(project)).toBe(0);
      project.autosave.abandon();
    }));

  test('going back to the last good save can be tried again, and keeps the damaged text', () =>
    atEachOperation(async (path, attempt) => {
      fs.writeFileSync(join(path, 'project.mottle'), '{"cut');
      if (await attempt(() => ProjectFolder.at(path).recover())) await ProjectFolder.at(path).recover();
      expect(await savedVersion(path)).toBe(0);
      const kept = fs.readdirSync(path).find((name) => name.includes('damaged'));
      expect(fs.readFileSync(join(path, kept), 'utf8')).toBe('{"cut');
    }));

  test('an export leaves the old file or the new', () =>
    atEachOperation(async (path, attempt) => {
      const target = join(path, 'wall.png');
      fs.writeFileSync(target, 'the old one');
      const error = await attempt(() => writeExport(target, 'the new one'));
      expect(fs.readFileSync(target, 'utf8')).toBe(error ? 'the old one' : 'the new one');
    }));
});
