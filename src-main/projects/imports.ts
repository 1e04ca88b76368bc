import { createHash, randomBytes } from 'node:crypto';
import { groupMaps, type MapSet } from '#core/image/materials';
import type { ProjectInput } from '#core/project/document';
import { addInput } from '#core/project/edits';
import type { Change } from '#core/project/history';
import { filesOfPicture } from '#core/project/items';
import { safeFileName, stemOf } from '../files/names';
import type { DecodedFile } from '../files/pictures';
import type { Project } from './project';

export function newId(): string {
  return randomBytes(5).toString('hex');
}

/** Adds files to the library, those of one material as one input. Gives the ids. */
export function importFiles(project: Project, files: DecodedFile[], change: Change): Promise<string[]> {
  return importSets(
    project,
    groupMaps(files, ({ name }) => stemOf(name)),
    change,
  );
}

/** What the project has already is not added twice. */
export function importSets(project: Project, sets: MapSet<DecodedFile>[], change: Change): Promise<string[]> {
  return project.pictures.holding(async (hold) => {
    const keep = ({ name, bytes, format, raster }: DecodedFile) => {
      const digest = createHash('sha256').update(bytes).digest('hex').slice(0, 12);
      const file = `inputs/${safeFileName(stemOf(name), 'picture')}-${digest}.${format}`;
      project.pictures.addImport(file, bytes, raster, hold);
      return file;
    };
    let { document } = project;
    const ids = sets.map(({ name, lead, role, maps }) => {
      const others = Object.entries(maps).map(([role, map]) => [role, keep(map)]);
      const input: ProjectInput = {
        id: newId(),
        name: name.trim() || 'Picture',
        file: keep(lead),
        width: lead.raster.width,
        height: lead.raster.height,
        ...(role && { role }),
        ...(others.length > 0 && { maps: Object.fromEntries(others) }),
      };
      const twin = document.inputs.find((other) => filesOfPicture(other).join() === filesOfPicture(input).join());
      if (!twin) document = addInput(document, input);
      return (twin ?? input).id;
    });
    // Even with nothing new, the save puts back a file that had gone missing.
    project.update(document, document === project.document ? undefined : change);
    return ids;
  });
}
