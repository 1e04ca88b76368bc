import { formatSize } from '#core/numeric/box';
import { sameShape } from '#core/image/mask-from-picture';
import type { Item } from '#core/project/document';
import { replaceStep, setMask } from '#core/project/edits';
import type { Change } from '#core/project/history';
import { filesOfDocument, filesOfItem, filesOfPicture, getItem, isStep } from '#core/project/items';
import { InputError } from '#core/runtime/errors';
import type { DecodedFile } from '../files/pictures';
import { holdSameBytes, inputFileName } from './input-names';
import { restoreUnpacked, unpackAgain } from './materials';
import type { Project } from './project';

export interface MissingFile {
  file: string;
  /** The id of the input or step that needs it. */
  item: string;
}

/** The files that the project names, and that are gone or were found to be damaged. */
export async function missingFiles(project: Project): Promise<MissingFile[]> {
  await restoreUnpacked(project).catch(() => {});
  const { document, pictures } = project;
  const lost = new Set(await pictures.lost(filesOfDocument(document)));
  if (lost.size === 0) return [];
  const lostOf = (item: Item) => pictures.withBases(filesOfItem(item)).filter((file) => lost.has(file));
  return [...document.inputs, ...document.steps].flatMap((item) =>
    lostOf(item).map((file) => ({ file, item: item.id })),
  );
}

/** Restores the missing inputs whose bytes are among `files`, whatever they are now called. No step goes stale. */
export async function putBack(project: Project, files: DecodedFile[]) {
  const missing = await missingFiles(project);
  const mended = new Set<string>();
  const others = files.filter((decoded) => {
    const matches = missing.filter(({ file }) => holdSameBytes(file, inputFileName(decoded)));
    for (const { file, item } of matches) {
      project.pictures.addImport(file, decoded.bytes, decoded.raster);
      mended.add(item);
    }
    return matches.length === 0;
  });
  if (mended.size > 0) project.update(project.document);
  return { mended: [...mended], others };
}

/** Puts a picture in the place of an input's missing file. If it is not the same one, the steps that use it go stale. */
export async function relink(project: Project, { file, item }: MissingFile, decoded: DecodedFile, change: Change) {
  const replacement = inputFileName(decoded);
  if (holdSameBytes(file, replacement)) return void (await putBack(project, [decoded]));
  const { document, pictures } = project;
  const input = getItem(document, item);
  if (isStep(input)) throw new InputError(`"${input.name}" is a step, not an imported picture. Redraw it instead.`);
  if (!sameShape(decoded.raster, input)) {
    const sizes = `${formatSize(decoded.raster)}, but "${input.name}" is ${formatSize(input)}`;
    throw new InputError(`${decoded.name} is ${sizes}. Choose a picture of the same shape.`);
  }
  const { width, height } = decoded.raster;
  const maps = Object.entries(input.maps ?? {}).map(([role, map]) => [role, map === file ? replacement : map]);
  const relinked = {
    ...input,
    ...(input.file === file && { file: replacement, width, height }),
    ...(input.maps && { maps: Object.fromEntries(maps) }),
    ...(input.originals && {
      originals: input.originals.map((other) => (other.file === file ? { ...other, file: replacement } : other)),
    }),
  };
  await pictures.holding(async (hold) => {
    pictures.addImport(replacement, decoded.bytes, decoded.raster, hold);
    const unpacked = await unpackAgain(project, relinked, hold);
    const inputs = project.document.inputs.map((other) => (other.id === item ? unpacked : other));
    project.update({ ...project.document, inputs }, change);
  });
}

/** Takes the missing results and masks off their steps, so that these can be drawn and painted anew. */
export async function forgetMissing(project: Project, change: Change): Promise<void> {
  const lost = new Set((await missingFiles(project)).map(({ file }) => file));
  let { document } = project;
  for (const { id, masks, result } of document.steps) {
    const needed = result ? project.pictures.withBases(filesOfPicture(result)) : [];
    if (needed.some((file) => lost.has(file))) document = replaceStep(document, id, { result: undefined });
    for (const [port, file] of Object.entries(masks)) if (lost.has(file)) document = setMask(document, id, port);
  }
  project.update(document, change);
}
