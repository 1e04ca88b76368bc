import { TASKS } from '#core/operations/tasks';
import { taskOf } from '#core/operations/operation';
import { applyEdit, replaceStep } from '#core/project/edits';
import { getStep } from '#core/project/items';
import { checkWritable } from '../files/export';
import type { OpenedSet } from '../materials/open';
import type { Runner } from '../jobs/runner';
import type { Recipe } from '../jobs/recipe';
import type { StepOutput } from '../jobs/procedures/operate';
import { stepExportedAs } from '../projects/exported';
import { ConflictError, ProjectFolder } from '../projects/folder';
import { importSets, newId } from '../projects/imports';
import { putMask } from '../projects/masks';
import { Project } from '../projects/project';
import { storeResult } from '../projects/steps';

interface DrawnStep {
  recipe: Recipe;
  files: Record<string, OpenedSet[]>;
  drawn: StepOutput;
}

/** A save fails if another command saved first, as under `xargs -P`. It is then tried again on the newer project. */
const MAX_ATTEMPTS = 100;

/** Checks that `--project` can take a step, and gives the function that adds it. Until then nothing is written. */
export async function prepareProject(path: string, runner: Runner) {
  const folder = ProjectFolder.at(path);
  await folder.checkVacant().catch(async (error: unknown) => {
    if (!(await folder.holdsProject())) throw error;
    await folder.readManifest();
  });
  await checkWritable(folder.path);

  return async (step: DrawnStep) => {
    for (let attempt = 1; ; attempt++) {
      try {
        return { folder: folder.path, step: await saveStep(folder, runner, step) };
      } catch (error) {
        if (!(error instanceof ConflictError) || attempt === MAX_ATTEMPTS) throw error;
      }
    }
  };
}

/** Opens the project only now, so that what a window saved during the drawing is built on. */
async function saveStep(folder: ProjectFolder, runner: Runner, step: DrawnStep): Promise<string> {
  const exists = await folder.holdsProject();
  const project = await (exists ? Project.open(folder.path, runner) : Project.create(folder.path, runner));
  try {
    const id = await project.autosave.exclusively(() => addStep(project, step));
    await project.close();
    return id;
  } finally {
    project.autosave.abandon();
  }
}

async function addStep(project: Project, { recipe, files, drawn }: DrawnStep): Promise<string> {
  const { operation, parameters, seed } = recipe;
  const id = newId();
  const change = { label: TASKS[taskOf(operation)].title, merge: id };
  const inputs: Record<string, string[]> = {};
  for (const [port, sets] of Object.entries(files)) {
    inputs[port] = [];
    for (const set of sets) {
      inputs[port].push((await stepExportedAs(project, set)) ?? (await importSets(project, [set], change))[0]);
    }
  }
  const edit = { kind: 'addStep', id, name: change.label, operation, inputs, parameters, seed } as const;
  project.update(applyEdit(project.document, edit), change);
  for (const [port, mask] of Object.entries(recipe.masks)) await putMask(project, { step: id, port }, mask, change);
  await project.pictures.holding(async (hold) => {
    const { document, pictures } = project;
    const result = await storeResult(pictures, document, getStep(document, id), drawn, hold);
    project.update(replaceStep(document, id, { result }), change);
  });
  return id;
}
