import { sameSize } from '#core/numeric/box';
import { filesOfSet } from '#core/image/materials';
import type { StoredPicture } from '#core/project/document';
import { staleSteps } from '#core/project/recipe';
import type { OpenedSet } from '../materials/open';
import { inputFileName } from './input-names';
import type { Project } from './project';

/** The id of the latest up-to-date step whose result these files hold, sample for sample and map for map. */
export async function stepExportedAs(project: Project, set: OpenedSet): Promise<string | undefined> {
  const { document } = project;
  // A step may have changed nothing, and an original stays an original.
  const original = inputFileName(set.lead);
  if (document.inputs.some(({ file }) => file === original)) return undefined;
  const stale = staleSteps(document);
  for (const { id, result } of document.steps.filter(({ hidden }) => !hidden).reverse()) {
    if (result && !stale.has(id) && (await holdsPicture(project, set, result))) return id;
  }
  return undefined;
}

async function holdsPicture(project: Project, set: OpenedSet, stored: StoredPicture): Promise<boolean> {
  const files = filesOfSet({ lead: stored.file, role: stored.role, maps: stored.maps ?? {} });
  // A result may itself be packed, or hold DirectX normals.
  const asFiles = new Map(filesOfSet(set).map(({ role, file }) => [role, file.raster]));
  const maps = [asFiles, new Map(set.unpacked)].find(
    (maps) => maps.size === files.length && files.every(({ role }) => maps.has(role)),
  );
  for (const { role, file } of files) {
    const raster = maps?.get(role);
    if (!raster || !sameSize(raster, stored)) return false;
    const name = await project.runner.run('fingerprint', { raster });
    if (name !== (await fingerprintOf(project, file))) return false;
  }
  return true;
}

/** A result is named by its fingerprint, so only one that is stored as a delta has to be read. */
async function fingerprintOf({ pictures, runner }: Project, file: string): Promise<string | undefined> {
  if (pictures.withBases([file]).length === 1) return file.slice(file.indexOf('/') + 1);
  const raster = await pictures.load(file).catch(() => undefined);
  return raster && runner.run('fingerprint', { raster });
}
