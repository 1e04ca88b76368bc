import type { Item, ProjectDocument } from '#core/project/document';
import { findItem, inputIdsOf, isStep, rootOf } from '#core/project/items';
import type { Original } from '../codecs/write/options';
import type { Project } from './project';

/** The imported file that an item, or one of its other maps, goes back to. A file that has gone missing is no error. */
export async function originalOfItem(project: Project, item: Item, map?: string): Promise<Original | undefined> {
  const root = rootOf(project.document, item);
  const file = map ? root?.maps?.[map] : root?.file;
  if (!root || !file) return undefined;
  await project.autosave.flush().catch(() => {});
  const bytes = await project.folder.read(file).catch(() => undefined);
  return bytes && { bytes, width: root.width, height: root.height };
}

/** False for a mix, and for all that is made from one: no single file's date and author describe it. */
export function hasOneOriginal(document: ProjectDocument, item: Item): boolean {
  for (let step: Item | undefined = item; step && isStep(step); step = findItem(document, inputIdsOf(step)[0])) {
    const [first] = inputIdsOf(step);
    if (Object.values(step.inputs).some((ids) => ids[0] === first && ids.length > 1)) return false;
  }
  return true;
}
