import type { Picture } from '#core/image/picture';
import type { ProjectDocument, Step } from '#core/project/document';
import { replaceStep } from '#core/project/edits';
import { filesOfPicture, getStep, inputIdsOf } from '#core/project/items';
import { contentOf } from '#core/project/recipe';
import { InputError, messageOf } from '#core/runtime/errors';
import { ProjectFolder, RecoverableError } from '../projects/folder';
import { missingFiles, putBack } from '../projects/missing';
import { hasOneOriginal, originalOfItem } from '../projects/originals';
import { Project } from '../projects/project';
import { firstInput, loadRecipe, storeResult } from '../projects/steps';
import type { CommonFlags } from './flags';
import { readFile } from './inputs';
import { planInheritance } from './originals';
import type { MaterialFlags } from './material-flags';
import { repackedPaths, writePicture } from './output';
import type { Terminal } from './terminal';

export interface RunFlags extends CommonFlags, Pick<MaterialFlags, 'for'> {
  save?: boolean;
  recover?: boolean;
  relink?: string[];
}

interface StepReport {
  id: string;
  name: string;
  operation: string;
  result: 'same' | 'changed' | 'new' | 'skipped';
}

/** Draws every step again, each from the fresh results before it. The results are stored only with `--save`. */
export async function runProject(terminal: Terminal, path: string, flags: RunFlags) {
  const { output, compression: quality } = flags;
  if (flags.recover) await ProjectFolder.at(path).recover();
  const project = await Project.open(path, terminal.runner).catch(offerRecovery);
  await relinkInputs(terminal, project, flags.relink ?? []);
  const { steps, last } = await project.pictures.holding((hold) => drawAll(terminal, project, hold, flags));
  const inherited = output && last ? await inheritFromProject(terminal, project, steps, flags) : {};
  await project.close();

  if (output && !last) throw new InputError(`${project.folder.path} has no step to draw, so -o has nothing to write.`);
  const mapPaths = output ? repackedPaths(output, project.document.inputs) : {};
  const outputs =
    output && last
      ? await writePicture(terminal, last, output, { quality, mapPaths, for: flags.for, ...inherited })
      : [];
  if (!flags.json) terminal.say(summarise(steps));
  return { project: project.folder.path, steps, outputs };
}

async function inheritFromProject(terminal: Terminal, project: Project, steps: StepReport[], flags: RunFlags) {
  const last = getStep(project.document, steps.filter(({ result }) => result !== 'skipped').at(-1)!.id);
  const original = await originalOfItem(project, last);
  const maps = Object.keys(last.result?.maps ?? {}).map(async (role) => [
    role,
    await originalOfItem(project, last, role),
  ]);
  const mapOriginals = Object.fromEntries(await Promise.all(maps));
  return planInheritance(terminal, { original, mapOriginals }, hasOneOriginal(project.document, last), flags);
}

function summarise(steps: StepReport[]): string {
  const counts = new Map<string, number>();
  for (const { result } of steps) counts.set(result, (counts.get(result) ?? 0) + 1);
  const parts = [...counts].map(([result, count]) => `${count} ${result === 'same' ? 'unchanged' : result}`);
  return steps.length > 0 ? `Steps: ${parts.join(', ')}.` : 'The project has no steps.';
}

/** Puts back what it can, and refuses before any drawing if a step would still lack an input. */
async function relinkInputs(terminal: Terminal, project: Project, originals: string[]): Promise<void> {
  // A damaged input counts as missing only once a load of it has failed.
  if (originals.length > 0) {
    for (const file of project.document.inputs.flatMap(filesOfPicture))
      await project.pictures.load(file).catch(() => {});
  }
  for (const path of originals) {
    const { mended } = await putBack(project, [await readFile(terminal, path)]);
    if (mended.length === 0) terminal.notice(`${path} is not one of the project's missing files.`);
    await project.autosave.flush();
  }
  const used = new Set(project.document.steps.flatMap(inputIdsOf));
  const lost = (await missingFiles(project)).filter(({ file, item }) => file.startsWith('inputs/') && used.has(item));
  if (lost.length === 0) return;
  const files = lost.map(({ file }) => file).join(', ');
  throw new InputError(`${project.folder.path} lacks ${files}. Add --relink and the original to put it back.`);
}

async function drawAll(terminal: Terminal, project: Project, hold: Set<string>, { save }: RunFlags) {
  const { pictures, document: stored } = project;
  const steps: StepReport[] = [];
  let document = stored;
  let last: Picture | undefined;
  for (const [index, step] of stored.steps.entries()) {
    const { id, name, operation } = step;
    if (step.hidden) {
      const { result } = getStep(document, id);
      if (!step.hidden.removed) {
        last = result ? await pictures.loadPicture(result) : last;
        steps.push({ id, name, operation, result: 'skipped' });
      }
      continue;
    }
    const onProgress = (fraction: number) => terminal.progress((index + fraction) / stored.steps.length, name);
    try {
      const drawn = await terminal.runner.run('operate', await loadRecipe(pictures, document, step), { onProgress });
      // A result stored as a difference from an unsaved one would keep that in memory, and so on down the chain.
      const onDisk = save || !step.result || firstInput(document, step)?.file === firstInput(stored, step)?.file;
      const result = await storeResult(
        pictures,
        document,
        step,
        onDisk ? drawn : { ...drawn, changed: undefined },
        hold,
      );
      document = replaceStep(document, id, { result });
      last = drawn.picture;
      const same = step.result && contentOf(step.result) === contentOf(result);
      steps.push({ id, name, operation, result: same ? 'same' : step.result ? 'changed' : 'new' });
      if (step.result && !same) terminal.notice(`"${name}" now differs from its stored result.`);
    } catch (error) {
      // A step that was left half set up in the window is no fault of the project.
      const isSkippable = !step.result && error instanceof InputError;
      if (!isSkippable) throw new InputError(`In the step "${name}": ${messageOf(error)}`, { cause: error });
      terminal.notice(`"${name}" was never drawn, and is skipped. ${error.message}`);
      steps.push({ id, name, operation, result: 'skipped' });
    }
    if (save) await pictures.save(hold);
    keepOnlyInputsOf(stored.steps.slice(index + 1), document, hold);
  }
  if (save) project.update(document);
  return { steps, last };
}

/** Releases the results that no later step reads, so that a long project runs in bounded memory. */
function keepOnlyInputsOf(later: Step[], document: ProjectDocument, hold: Set<string>): void {
  const needed = new Set(later.flatMap(inputIdsOf));
  hold.clear();
  for (const { id, result } of document.steps) {
    if (result && needed.has(id)) filesOfPicture(result).forEach((file) => hold.add(file));
  }
}

function offerRecovery(error: unknown): never {
  if (!(error instanceof RecoverableError)) throw error;
  throw new InputError(`${error.message} Add --recover to go back to the last good save; the damaged file is kept.`);
}
