import type { Picture } from '#core/image/picture';
import type { ProjectDocument, Step } from '#core/project/document';
import { replaceStep } from '#core/project/edits';
import { filesOfPicture, inputIdsOf } from '#core/project/items';
import { InputError, messageOf } from '#core/work/errors';
import { ProjectFolder, RecoverableError } from '../projects/folder';
import { Project } from '../projects/project';
import { loadRecipe, storeResult } from '../projects/steps';
import { writePicture } from './output';
import type { RunFlags } from './run';
import type { Terminal } from './terminal';

type Verdict = 'same' | 'changed' | 'new' | 'skipped';

/** Draws every step again, each from the fresh results before it. The project changes only with `--save`. */
export async function runProject(terminal: Terminal, path: string, flags: RunFlags) {
  if (flags.recover) await ProjectFolder.at(path).recover();
  const project = await Project.open(path, terminal.runner).catch(offerRecovery);
  const { steps } = project.document;
  const report: { id: string; name: string; operation: string; result: Verdict }[] = [];
  let { document } = project;
  let last: Picture | undefined;

  await project.pictures.holding(async (hold) => {
    for (const [index, step] of steps.entries()) {
      const { id, name, operation } = step;
      const onProgress = (fraction: number) => terminal.progress((index + fraction) / steps.length, name);
      try {
        const drawn = await terminal.runner.run('operate', await loadRecipe(project.pictures, document, step), {
          onProgress,
        });
        const result = await storeResult(project.pictures, document, step, drawn, hold);
        document = replaceStep(document, id, { result });
        last = drawn.picture;
        const same = step.result && filesOfPicture(step.result).join() === filesOfPicture(result).join();
        report.push({ id, name, operation, result: same ? 'same' : step.result ? 'changed' : 'new' });
        if (step.result && !same) terminal.notice(`"${name}" now differs from its stored result.`);
      } catch (error) {
        // A step that was left half set up in the window is no fault of the project.
        if (step.result || !(error instanceof InputError))
          throw new InputError(`In the step "${name}": ${messageOf(error)}`);
        terminal.notice(`"${name}" was never drawn, and is skipped. ${error.message}`);
        report.push({ id, name, operation, result: 'skipped' });
      }
      if (flags.save) await project.pictures.save(hold);
      keepOnlyInputsOf(steps.slice(index + 1), document, hold);
    }
    if (flags.save) project.update(document);
    await project.close();
  });

  if (flags.output && !last)
    throw new InputError(`${project.folder.path} has no step to draw, so -o has nothing to write.`);
  const outputs =
    flags.output && last ? await writePicture(terminal, last, flags.output, { quality: flags.compression }) : [];
  return { project: project.folder.path, steps: report, outputs };
}

/** Lets go of results that no later step reads, so that a long project runs in level memory. */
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
