import { basename } from 'node:path';
import { rolesIn } from '#core/image/packings';
import { sameShape } from '#core/image/mask-from-picture';
import { filesOfSet, hasMaps, setOfFiles, withoutSize, type MapSet } from '#core/image/materials';
import { isNormalMap } from '#core/image/picture';
import { groupByFolder } from '../files/bundles';
import type { DecodedFile } from '../files/pictures';
import type { Runner } from '../jobs/runner';
import { describeLeftOut, identifySet, unpackSet, type OpenedSet } from './open';

/** A file that was opened in the window. `bundle` names the folder or zip that it came in. */
export interface ImportedFile extends DecodedFile {
  bundle?: string;
}

const REMEDY = 'To use one, right-click the material and choose Maps.';

/** Sorts the files that were opened together into materials and single pictures, in their order. */
export async function gatherSets(runner: Runner, files: ImportedFile[]) {
  // `wall` and `wall metal` are two pictures, not one material, unless they have one shape.
  const byShape: ImportedFile[][] = [];
  for (const file of files) {
    const group = byShape.find(([first]) => sameShape(first.raster, file.raster));
    if (group) group.push(file);
    else byShape.push([file]);
  }
  const named = byShape.flatMap((group) => groupByFolder(group, ({ name }) => name));
  named.sort((a, b) => files.indexOf(a.lead) - files.indexOf(b.lead));

  const sets: OpenedSet[] = [];
  const notices: string[] = [];
  for (const candidate of await withStrayNormals(runner, withExtrasAsSpare(named))) {
    const identified = await identifySet(runner, candidate, { asTheyAre: !hasMaps(candidate) });
    const { set, notices: scaled } = await unpackSet(runner, identified.set);
    const leftOut = (set.spare ?? []).map(({ name }) => name);
    notices.push(...identified.notices, ...scaled, ...describeLeftOut(set.name, leftOut, REMEDY));
    sets.push(set);
  }
  return { sets, notices };
}

/** The few other pictures in the bundle of one material are previews, or maps with odd names. Many would be photos. */
function withExtrasAsSpare(sets: MapSet<ImportedFile>[]): MapSet<ImportedFile>[] {
  return sets.flatMap((set) => {
    const bundled = sets.filter(({ lead }) => lead.bundle !== undefined && lead.bundle === set.lead.bundle);
    const [material, ...more] = bundled.filter(hasMaps);
    const extras = bundled.filter((other) => !hasMaps(other)).map(({ lead }) => lead);
    if (!material || more.length > 0 || extras.length > filesOfSet(material).length) return set;
    return set === material ? { ...set, spare: [...(set.spare ?? []), ...extras] } : [];
  });
}

/** A picture that holds normals joins the set whose name it starts with, if that lacks them. */
async function withStrayNormals(runner: Runner, sets: MapSet<ImportedFile>[]): Promise<MapSet<ImportedFile>[]> {
  let result = sets;
  for (const stray of sets.filter((set) => !hasMaps(set))) {
    const { lead } = stray;
    const host = result.find(
      (set) =>
        set !== stray &&
        basename(lead.name).toLowerCase().startsWith(withoutSize(set.name)) &&
        sameShape(set.lead.raster, lead.raster) &&
        !filesOfSet(set).some(({ role }) => rolesIn(role).includes('normal')),
    );
    if (!host || !result.includes(stray)) continue;
    if (!isNormalMap((await identifySet(runner, stray, { asTheyAre: true })).set.role)) continue;
    const joined = setOfFiles(host.name, [...filesOfSet(host), { file: lead, role: 'normal' }]);
    result = result.flatMap((set) => (set === stray ? [] : set === host ? joined : set));
  }
  return result;
}
