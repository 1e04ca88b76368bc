import { randomBytes } from 'node:crypto';
import { sameShape } from '#core/image/mask-from-picture';
import { groupMaps, type MapSet } from '#core/image/materials';
import type { ProjectInput } from '#core/project/document';
import { addInput } from '#core/project/edits';
import type { Change } from '#core/project/history';
import { contentOf } from '#core/project/recipe';
import { stemOf } from '../files/names';
import type { DecodedFile } from '../files/pictures';
import { inputFileName } from './input-names';
import { putBack } from './missing';
import type { Project } from './project';

export function newId(): string {
  return randomBytes(5).toString('hex');
}

/** Adds files to the library, those of one material as one input, or puts back what had gone missing. Gives the ids. */
export async function importFiles(project: Project, files: DecodedFile[], change: Change): Promise<string[]> {
  const { mended, others } = await putBack(project, files);
  // `wall` and `wall metal` are two pictures, not one material, unless they have one shape.
  const byShape: DecodedFile[][] = [];
  for (const file of others) {
    const group = byShape.find(([first]) => sameShape(first.raster, file.raster));
    if (group) group.push(file);
    else byShape.push([file]);
  }
  const sets = byShape.flatMap((group) => groupMaps(group, ({ name }) => stemOf(name)));
  sets.sort((a, b) => others.indexOf(a.lead) - others.indexOf(b.lead));
  return [...mended, ...(await importSets(project, sets, change))];
}

/** What the project has already is not added twice. */
export function importSets(project: Project, sets: MapSet<DecodedFile>[], change: Change): Promise<string[]> {
  return project.pictures.holding(async (hold) => {
    const keep = (decoded: DecodedFile) => {
      const file = inputFileName(decoded);
      project.pictures.addImport(file, decoded.bytes, decoded.raster, hold);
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
      const twin = document.inputs.find((other) => contentOf(other) === contentOf(input));
      if (!twin) document = addInput(document, input);
      return (twin ?? input).id;
    });
    // Even with nothing new, the save replaces a file that was damaged.
    project.update(document, change);
    return ids;
  });
}
