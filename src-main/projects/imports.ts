import { randomBytes } from 'node:crypto';
import type { ProjectInput } from '#core/project/document';
import { addInput } from '#core/project/edits';
import type { Change } from '#core/project/history';
import { contentOf } from '#core/project/recipe';
import type { DecodedFile } from '../files/pictures';
import { gatherSets, type ImportedFile } from '../materials/gather';
import type { OpenedSet } from '../materials/open';
import { inputFileName } from './input-names';
import { storeSet } from './materials';
import { putBack } from './missing';
import type { Project } from './project';

export function newId(): string {
  return randomBytes(5).toString('hex');
}

/** Adds files to the library, those of one material as one input, or puts back what had gone missing. */
export async function importFiles(project: Project, files: ImportedFile[], change: Change) {
  const { mended, others } = await putBack(project, files);
  const { sets, notices } = await gatherSets(project.runner, others);
  return { ids: [...mended, ...(await importSets(project, sets, change))], notices };
}

/** What the project has already is not added twice. */
export function importSets(project: Project, sets: OpenedSet[], change: Change): Promise<string[]> {
  return project.pictures.holding(async (hold) => {
    const keep = (decoded: DecodedFile) => {
      const file = inputFileName(decoded);
      project.pictures.addImport(file, decoded.bytes, decoded.raster, hold);
      return file;
    };
    const inputs: ProjectInput[] = [];
    for (const set of sets) {
      inputs.push({ id: newId(), name: set.name.trim() || 'Picture', ...(await storeSet(project, set, keep, hold)) });
    }
    let { document } = project;
    const ids = inputs.map((input) => {
      const twin = document.inputs.find((other) => contentOf(other) === contentOf(input));
      if (!twin) document = addInput(document, input);
      return (twin ?? input).id;
    });
    // Even with nothing new, the save replaces a file that was damaged.
    project.update(document, change);
    return ids;
  });
}
