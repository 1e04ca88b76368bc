import fc from 'fast-check';
import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { filesOfDocument, getStep } from '#core/project/items';
import { staleSteps } from '#core/project/recipe';
import { Autosave } from '#main/projects/autosave';
import { importFiles } from '#main/projects/imports';
import { changeMask } from '#main/projects/masks';
import { forgetMissing, missingFiles, relink } from '#main/projects/missing';
import { Project } from '#main/projects/project';
import { snapshot } from '../../support/command';
import { FAULTS, withFault } from '../../support/faults';
import { temporaryFolder } from '../../support/hosts';
import { countDifferences, inBox, maskWhere, noise, paint } from '../../support/pictures';
import { advance, createProject, draw, edit, EDIT, fileOf, MASK, runner, savedVersion, versionOf } from './support';

const rectangle = (x, y, width, height, erase = false): any => ({
  kind: 'polygon',
  erase,
  points: [
    { x, y },
    { x: x + width, y },
    { x: x + width, y: y + height },
    { x, y: y + height },
  ],
});

async function reopen(project, memoryBytes?) {
  await project.close();
  return Project.open(project.folder.path, runner, memoryBytes);
}

test('half a mask is there after reopening, and can be edited', async () => {
  const first = await createProject(temporaryFolder());
  await changeMask(first, MASK, { kind: 'clear' }, EDIT);
  await changeMask(first, MASK, rectangle(4, 4, 10, 10), EDIT);
  const second = await reopen(first);
  await changeMask(second, MASK, rectangle(4, 4, 3, 10, true), EDIT);
  await changeMask(second, MASK, rectangle(14, 4, 6, 10), EDIT);
  const { document, pictures } = await reopen(second);
  expect(
    countDifferences(await pictures.load(document.steps[0].masks.mask), maskWhere(32, 32, inBox(7, 4, 13, 10))),
  ).toBe(0);
});

test('through any run of edits, undo, saves and clearing, memory and disk hold the right version', async () => {
  const actions = fc.array(fc.oneof(fc.nat(3), fc.constantFrom('undo', 'undo', 'redo', 'save', 'clear', 'move')), {
    minLength: 10,
  });
  const property = fc.asyncProperty(actions, async (list) => {
    // With so little memory that a picture is dropped as soon as it may be.
    const project = await reopen(await createProject(temporaryFolder()), 1);
    let [versions, at] = [[0], 0];
    for (const action of list) {
      if (action === 'undo') [at] = [Math.max(0, at - 1), project.undo()];
      else if (action === 'redo') [at] = [Math.min(versions.length - 1, at + 1), project.redo()];
      else if (action === 'save') await project.autosave.flush();
      else if (action === 'clear') await project.clearUnused();
      else if (action === 'move') await project.saveAs(temporaryFolder());
      else if (action !== versions[at]) {
        versions = [...versions.slice(0, ++at), action];
        await advance(project, action);
      }
      expect(await versionOf(project)).toBe(versions[at]);
    }
    await project.close();
    expect(await savedVersion(project.folder.path)).toBe(versions[at]);
  });
  await fc.assert(property, { seed: 1, numRuns: 12 });
});

test('what only undo needed goes at closing, and clearing leaves inputs and other files alone', async () => {
  const project = await createProject(temporaryFolder());
  await advance(project, 1);
  const reopened = await reopen(project);
  expect((await reopened.folder.list()).sort()).toEqual(filesOfDocument(reopened.document).sort());
  const others = ['inputs/old-0123456789ab.png', 'results/my export.png'];
  for (const file of [...others, `results/${'a'.repeat(24)}.png`])
    fs.writeFileSync(join(project.folder.path, file), '12345');
  expect(await reopened.clearUnused()).toBe(5);
  expect((await reopened.folder.list()).sort()).toEqual([...filesOfDocument(reopened.document), ...others].sort());
});

test('touches on a large photo are stored as patches, which outlive the steps under them', async () => {
  const project = await createProject(
    temporaryFolder(),
    paint(2000, 1000, (x, y) => (x * 7 + y * 13) % 251),
  );
  await changeMask(project, MASK, { kind: 'clear' }, EDIT);
  let result;
  for (const [i, id] of ['heal', 'second', 'third'].entries()) {
    const photo = [project.document.steps.at(-1).id];
    if (i > 0) edit(project, { kind: 'addStep', id, name: id, operation: 'heal.voter', inputs: { photo } });
    await changeMask(project, { step: id, port: 'mask' }, rectangle(100 * i + 50, 50, 8, 8), EDIT);
    result = await draw(project, id);
  }
  const { file } = getStep(project.document, 'third').result;
  edit(project, { kind: 'changeStep', id: 'third', inputs: { photo: [project.document.inputs[0].id] } });
  edit(project, { kind: 'remove', id: 'heal' });
  const cleared = await reopen(project);
  await cleared.clearUnused();
  const { pictures, folder } = await reopen(cleared);
  expect(fs.statSync(join(folder.path, file)).size).toBeLessThan(2000);
  expect(Buffer.compare((await pictures.load(file)).samples, result.samples)).toBe(0);
});

test('after a failed save, the work and its undo are saved in another place', async () => {
  const project = await createProject(temporaryFolder());
  const { path } = project.folder;
  const { error } = await withFault(FAULTS['a disk that fills up'], 0, () =>
    advance(project, 1).then(() => project.close()),
  );
  expect(error.message).toContain('the disk is full');
  fs.renameSync(path, `${path} moved`);
  await expect(project.autosave.flush()).rejects.toThrow('was moved or deleted while it was open');
  await project.saveAs(temporaryFolder());
  expect([await savedVersion(`${path} moved`), await savedVersion(project.folder.path)]).toEqual([0, 1]);
  project.undo();
  expect(await savedVersion((await reopen(project)).folder.path)).toBe(0);
});

test('a folder that is moved while open is followed with its undo, and no other is taken for it', async () => {
  const project = await createProject(temporaryFolder());
  const other = await createProject(temporaryFolder(), noise(32, 32, 9));
  const [moved, before] = [join(temporaryFolder(), 'Moved'), snapshot(other.folder.path)];
  fs.renameSync(project.folder.path, moved);
  await advance(project, 1);
  for (const wrong of [other.folder.path, temporaryFolder()]) {
    await expect(project.relocate(wrong)).rejects.toThrow('is not "Wall" as it was last saved');
  }
  expect(snapshot(other.folder.path)).toEqual(before);
  await project.relocate(moved);
  expect(await savedVersion(moved)).toBe(1);
  project.undo();
  await project.close();
  expect(await savedVersion(moved)).toBe(0);
});

describe('Save As, after the folder of an open project', () => {
  async function rescue(move) {
    const project = await reopen(await createProject(temporaryFolder()));
    await project.pictures.load(project.document.inputs[0].file);
    move(project.folder.path);
    await project.saveAs(temporaryFolder());
    return project;
  }

  test('was renamed, keeps the pictures that were never read, and leaves that folder alone', async () => {
    let [renamed, before] = ['', {}];
    const project = await rescue((path) => {
      fs.renameSync(path, (renamed = `${path} 2`));
      fs.writeFileSync(`${path} 1`, 'no project');
      before = snapshot(renamed);
    });
    expect([await missingFiles(project), await savedVersion(project.folder.path)]).toEqual([[], 0]);
    expect(snapshot(renamed)).toEqual(before);
  });

  test('was moved far away, keeps what is in memory and names the rest', async () => {
    const project = await rescue((path) => fs.renameSync(path, join(temporaryFolder(), 'Far')));
    const { masks, result } = getStep(project.document, 'heal');
    const missing = await missingFiles(await reopen(project));
    expect(missing.map(({ file }) => file).sort()).toEqual([masks.mask, result.file]);
  });
});

test('a new project is refused where there are files, which stay as they are', async () => {
  const project = await createProject(temporaryFolder());
  const parent = join(project.folder.path, '..');
  const before = snapshot(parent);
  await expect(Project.create(project.folder.path, runner)).rejects.toThrow('already has files in it');
  await expect(project.saveAs(parent)).rejects.toThrow('already has files in it');
  expect(snapshot(parent)).toEqual(before);
});

test('steady editing is saved within a second of each edit, and a failure is tried again unasked', async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  let [edits, saved, broken] = [0, 0, false];
  const autosave = new Autosave(
    async () => (broken ? Promise.reject(new Error('No.')) : void (saved = edits)),
    () => {},
  );
  for (; edits < 50; await vi.advanceTimersByTimeAsync(100)) {
    expect(++edits - saved).toBeLessThan(10);
    autosave.changed();
  }
  broken = true;
  autosave.changed();
  await vi.advanceTimersByTimeAsync(1000);
  expect(autosave.state).toEqual({ status: 'failed', message: 'No.' });
  broken = false;
  await vi.advanceTimersByTimeAsync(10_000);
  expect([autosave.state, saved]).toEqual([{ status: 'saved' }, 50]);
});

test('maps are imported as one material, and the same files only once', async () => {
  const project = await createProject(temporaryFolder());
  const files = await Promise.all(
    ['b_normal.png', 'b_color.png', 'sky.png'].map((name, i) => fileOf(name, noise(8, 8, i))),
  );
  expect(await importFiles(project, files, EDIT)).toEqual(await importFiles(project, files, EDIT));
  const { document, folder } = await reopen(project);
  expect(document.inputs.map(({ name }) => name)).toEqual(['wall', 'b', 'sky']);
  expect(Buffer.compare(await folder.read(document.inputs[1].maps.normal), files[0].bytes)).toBe(0);
});

describe('a missing file', () => {
  async function without(subfolder) {
    const project = await createProject(temporaryFolder());
    fs.rmSync(join(project.folder.path, subfolder), { recursive: true });
    const reopened = await reopen(project);
    return { project: reopened, missing: await missingFiles(reopened) };
  }

  test('that is imported again, under any name, makes nothing stale', async () => {
    const { project, missing } = await without('inputs');
    const [{ id, file }] = project.document.inputs;
    expect(missing).toEqual([{ item: id, file }]);
    await expect(draw(project)).rejects.toThrow('is missing from the project');
    expect((await importFiles(project, [await fileOf('renamed.png', noise(32, 32))], EDIT)).ids).toEqual([id]);
    const mended = await reopen(project);
    expect([await missingFiles(mended), staleSteps(mended.document).size, await versionOf(mended)]).toEqual([[], 0, 0]);
  });

  test('can be relinked to another picture of its shape, which makes its steps stale', async () => {
    const { project, missing } = await without('inputs');
    await expect(relink(project, missing[0], await fileOf('tall.png', noise(8, 64)), EDIT)).rejects.toThrow(
      'same shape',
    );
    await relink(project, missing[0], await fileOf('larger.png', noise(64, 64)), EDIT);
    const mended = await reopen(project);
    expect([await missingFiles(mended), [...staleSteps(mended.document)]]).toEqual([[], ['heal']]);
    expect((await draw(mended)).width).toBe(64);
    await mended.close();
  });

  test('that is a result can be drawn anew', async () => {
    const { project } = await without('results');
    await forgetMissing(project, EDIT);
    expect([...staleSteps(project.document)]).toEqual(['heal']);
    await draw(project);
    expect(await missingFiles(await reopen(project))).toEqual([]);
  });

  test('is written again if it is still in memory', async () => {
    const project = await createProject(temporaryFolder());
    for (const file of await project.folder.list()) fs.rmSync(join(project.folder.path, file));
    edit(project, { kind: 'rename', id: 'heal', name: 'Other' });
    expect(await versionOf(await reopen(project))).toBe(0);
  });

  test('is found if an archive respelled its name', async () => {
    const project = await createProject(temporaryFolder());
    const path = join(project.folder.path, project.document.inputs[0].file);
    fs.renameSync(path, path.replace('wall-', 'w_ll-'));
    expect(await versionOf(await reopen(project))).toBe(0);
  });
});

test('a damaged result counts as missing once it has been met, and drawing it again mends it', async () => {
  const first = await createProject(temporaryFolder());
  await advance(first, 1);
  const picture = await draw(first);
  const { file } = first.document.steps[0].result;
  const project = await reopen(first);
  fs.truncateSync(join(project.folder.path, file), 100);
  await expect(project.pictures.load(file)).rejects.toThrow('is damaged. Redraw its step');
  expect(await missingFiles(project)).toEqual([{ file, item: 'heal' }]);
  await forgetMissing(project, EDIT);
  await draw(project);
  expect(countDifferences(await (await reopen(project)).pictures.load(file), picture)).toBe(0);
});

test('an input that was replaced by one of another size is refused by both sizes', async () => {
  const project = await createProject(temporaryFolder());
  fs.writeFileSync(join(project.folder.path, project.document.inputs[0].file), (await fileOf('x', noise(9, 9))).bytes);
  await expect(draw(await reopen(project))).rejects.toThrow(/is 9.9, but the project expects 32.32/);
});

test('a packed map that is relinked to another picture is unpacked anew', async () => {
  const project = await Project.create(join(temporaryFolder(), 'Wall'), runner);
  const arm = (ao) =>
    fileOf(
      'wall_arm.png',
      paint(8, 8, () => [ao, 90, 0]),
    );
  const { ids } = await importFiles(project, [await fileOf('wall_diff.png', noise(8, 8)), await arm(200)], EDIT);
  await relink(project, { item: ids[0], file: project.document.inputs[0].originals[1].file }, await arm(50), EDIT);
  const { maps } = await project.pictures.loadPicture(project.document.inputs[0]);
  expect([maps.ao.samples[0], maps.roughness.samples[0]]).toEqual([50, 90]);
  await project.close();
});
