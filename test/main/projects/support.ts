import { join } from 'node:path';
import { applyEdit, replaceStep } from '#core/project/edits';
import { getStep } from '#core/project/items';
import { encodeStored } from '#main/codecs/stored';
import { decodeFile } from '#main/files/pictures';
import { InlineRunner } from '#main/jobs/inline';
import { importFiles, newId } from '#main/projects/imports';
import { putMask } from '#main/projects/masks';
import { Project } from '#main/projects/project';
import { loadRecipe, storeResult } from '#main/projects/steps';
import { maskWhere, noise } from '../../support/pictures';

export const runner = new InlineRunner(1);
export const EDIT = { label: 'Edit' };
export const MASK = { step: 'heal', port: 'mask' };

export const fileOf = async (name, raster) => decodeFile(runner, name, await encodeStored(raster));

/** A saved project with the photo `wall` and the step `heal`, at version 0. */
export async function createProject(folder, photo = noise(32, 32)) {
  const project = await Project.create(join(folder, 'Wall'), runner);
  const { ids } = await importFiles(project, [await fileOf('wall.png', photo)], EDIT);
  edit(project, { kind: 'addStep', id: 'heal', name: 'Heal', operation: 'heal.voter', inputs: { photo: ids } });
  await advance(project, 0);
  await project.autosave.flush();
  return project;
}

export function edit(project, change) {
  project.update(applyEdit(project.document, change), EDIT);
}

export async function draw(project, id = 'heal') {
  const { document, pictures } = project;
  const step = getStep(document, id);
  const drawn = await runner.run('operate', await loadRecipe(pictures, document, step));
  await pictures.holding(async (hold) => {
    project.update(replaceStep(document, id, { result: await storeResult(pictures, document, step, drawn, hold) }));
  });
  return drawn.picture;
}

const maskOf = (version) => maskWhere(32, 32, (x, y) => y === 9 && (((version + 1) >> x) & 1) === 1);

/** One undo step to a state whose seed, mask and result all tell its version. */
export async function advance(project, version) {
  const change = { label: 'Advance', merge: newId() };
  await putMask(project, MASK, maskOf(version), change);
  await project.pictures.holding(async (hold) => {
    const document = applyEdit(project.document, { kind: 'changeStep', id: 'heal', seed: version });
    const drawn = { picture: noise(32, 32, 100 + version), figures: [], notices: [] };
    const result = await storeResult(project.pictures, document, getStep(document, 'heal'), drawn, hold);
    project.update(replaceStep(document, 'heal', { result }), change);
  });
}

/** Throws unless the project is whole, and all of one version. */
export async function versionOf({ document, pictures }) {
  const { seed, masks, result } = getStep(document, 'heal');
  await pictures.load(document.inputs[0].file);
  for (const [file, expected] of [
    [masks.mask, maskOf(seed)],
    [result.file, noise(32, 32, 100 + seed)],
  ]) {
    if (Buffer.compare((await pictures.load(file)).samples, expected.samples))
      throw new Error(`${file} is not of version ${seed}.`);
  }
  return seed;
}

export const savedVersion = async (path) => versionOf(await Project.open(path, runner));
