import { formatSize } from '#core/numeric/box';
import { sameShape } from '#core/image/mask-from-picture';
import { filesOfSet, holdsColour, setOfFiles, UNUSED, type RoledFile } from '#core/image/materials';
import type { Raster } from '#core/image/raster';
import type { ProjectInput } from '#core/project/document';
import { addInput } from '#core/project/edits';
import type { Change } from '#core/project/history';
import { dependantsOf, filesOfPicture, getItem, isStep } from '#core/project/items';
import { importedName, OWN_PICTURE, originalsOf } from '#core/project/originals';
import { InputError } from '#core/runtime/errors';
import { unpackSet, type OpenedSet } from '../materials/open';
import type { Project } from './project';

/** How an input stores a set. `fileOf` gives the project's name for each of the set's files. */
export async function storeSet<File extends { raster: Raster }>(
  { pictures }: Project,
  set: OpenedSet<File>,
  fileOf: (file: File) => string,
  hold: Set<string>,
): Promise<Omit<ProjectInput, 'id' | 'name'>> {
  const files = filesOfSet(set).map(({ file, role }) => ({ file: fileOf(file), role, raster: file.raster }));
  const used = files.filter(({ role }) => role !== UNUSED).map(({ role, raster }) => [role, raster] as const);
  const maps: typeof files = [];
  for (const [role, raster] of set.unpacked ?? used) {
    const file = files.find((other) => other.raster === raster)?.file ?? (await pictures.add('results', raster, hold));
    maps.push({ file, role, raster });
  }
  const [{ file, role, raster }, ...others] = maps;
  const isAsImported = files.every(({ file, role }) => maps.some((map) => map.file === file && map.role === role));
  return {
    file,
    width: raster.width,
    height: raster.height,
    ...(!holdsColour(role) && { role }),
    ...(others.length > 0 && { maps: Object.fromEntries(others.map(({ role, file }) => [role, file])) }),
    ...(!isAsImported && { originals: files.map(({ file, role }) => ({ file, role })) }),
  };
}

/**
 * Makes an input anew from imported files with these roles, and gives the notices. A picture that joins it leaves the
 * library, unless a step uses it. A file with the role `OWN_PICTURE` becomes an input by itself.
 */
export function assignRoles(
  project: Project,
  id: string,
  roles: RoledFile<string>[],
  newId: () => string,
  change: Change,
) {
  const { pictures, runner } = project;
  const input = getItem(project.document, id);
  if (isStep(input)) throw new InputError(`"${input.name}" is a step. Only imported pictures have roles to set.`);
  const imported = new Set(project.document.inputs.flatMap(originalsOf).map(({ file }) => file));
  if (roles.some(({ file }) => !imported.has(file))) throw new InputError('That picture is no longer in the project.');

  return pictures.holding(async (hold) => {
    const files = await Promise.all(roles.map((original) => loadOriginal(project, original)));
    const kept = files.filter(({ role }) => role !== OWN_PICTURE);
    const used = kept.filter(({ role }) => role !== UNUSED).map(({ file }) => file);
    if (used.length === 0) throw new InputError(`"${input.name}" needs at least one map. Give a picture a role.`);
    const odd = used.find(({ raster }) => !sameShape(raster, used[0].raster));
    if (odd) {
      const sizes = `${formatSize(odd.raster)}, but ${used[0].name} is ${formatSize(used[0].raster)}`;
      throw new InputError(`${odd.name} is ${sizes}. Use maps of the same shape.`);
    }
    const { set, notices } = await unpackSet(runner, setOfFiles(input.name, kept));
    const changed = { id, name: input.name, ...(await storeSet(project, set, ({ stored }) => stored, hold)) };

    let { document } = project;
    const hasJoined = (other: ProjectInput) =>
      originalsOf(other).every(({ file }) => kept.some((own) => own.file.stored === file)) &&
      dependantsOf(document, other.id).length === 0;
    const inputs = document.inputs.flatMap((other) => (other.id === id ? changed : hasJoined(other) ? [] : other));
    document = { ...document, inputs };
    for (const { file, role } of files) {
      if (role !== OWN_PICTURE || inputs.some((other) => other.file === file.stored && !other.maps)) continue;
      const { width, height } = file.raster;
      document = addInput(document, { id: newId(), name: file.name, file: file.stored, width, height });
    }
    project.update(document, change);
    return notices;
  });
}

/** Unpacks again the maps of inputs that have gone missing. They are named by content, so no step goes stale. */
export async function restoreUnpacked(project: Project): Promise<void> {
  const { pictures } = project;
  for (const input of project.document.inputs) {
    const unpacked = filesOfPicture(input).filter((file) => file.startsWith('results/'));
    if (unpacked.length === 0 || (await pictures.lost(unpacked)).length === 0) continue;
    if ((await pictures.holding((hold) => unpackAgain(project, input, hold))) !== input)
      project.update(project.document);
  }
}

/** The input with its maps made anew from its originals, or itself if it has none or one of them is missing. */
export async function unpackAgain(project: Project, input: ProjectInput, hold: Set<string>): Promise<ProjectInput> {
  const { id, name, originals = [] } = input;
  const used = originals.filter(({ role }) => role !== UNUSED);
  if (used.length === 0 || (await project.pictures.lost(used.map(({ file }) => file))).length > 0) return input;
  const files = await Promise.all(used.map((original) => loadOriginal(project, original)));
  const { set } = await unpackSet(project.runner, setOfFiles(name, files), input);
  return { id, name, ...(await storeSet(project, set, ({ stored }) => stored, hold)), originals };
}

async function loadOriginal({ pictures }: Project, { file, role }: RoledFile<string>) {
  return { file: { stored: file, name: importedName(file), raster: await pictures.load(file) }, role };
}
