import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { filesOfSet, hasMaps, readMapName, setOfFiles, UNUSED, withoutSize } from '#core/image/materials';
import type { RoledFile } from '#core/image/materials';
import { InputError, UsageError } from '#core/runtime/errors';
import { groupByFolder, isZip, picturesInZip, picturesUnder } from '../files/bundles';
import { explaining } from '../files/errors';
import { stemOf } from '../files/names';
import { MAX_PICTURE_BYTES, readWhole } from '../files/read';
import { isFolder, picturesIn, withNamedMaps, type NamedSet } from './inputs';
import type { MaterialFlags } from './material-flags';

export async function isBundle(path: string): Promise<boolean> {
  return isZip(path) || isFolder(path);
}

/** What a path stands for: the material in a folder or a zip, or a picture with the maps that the flags give it. */
export async function findSet(path: string, flags: MaterialFlags): Promise<NamedSet> {
  if (!(await isBundle(path))) return flags.materials ? withMapsBeside(path) : withNamedMaps(path, flags.maps);
  if (flags.maps) throw new UsageError(`${path} brings its own maps. Leave out --maps, and use --role to add one.`);
  if (await isFolder(path)) return materialAmong(path, await picturesUnder(path), flags);
  const bytes = await explaining('read', path, () => readWhole(path, MAX_PICTURE_BYTES));
  const entries = new Map((await picturesInZip({ name: path, bytes })).map(({ name, bytes }) => [name, bytes]));
  return { ...materialAmong(path, [...entries.keys()], flags), entries };
}

/** A picture and those files beside it that are maps of the same material. Others of its name are spare. */
async function withMapsBeside(lead: string): Promise<NamedSet> {
  const path = join(lead);
  const siblings = (await picturesIn(dirname(lead))).filter((file) => file !== path);
  const sets = groupByFolder([path, ...siblings], String);
  const own = sets.find((set) => filesOfSet(set).some(({ file }) => file === path)) ?? withNamedMaps(path);
  const named = readMapName(stemOf(path));
  const start = withoutSize(named?.material ?? (hasMaps(own) ? own.name : stemOf(path)));
  const isOfItsName = (file: string) => !start || basename(file).toLowerCase().startsWith(start);
  const strays = sets.filter((set) => set !== own && !hasMaps(set) && isOfItsName(set.lead));
  // The picture that was named is used, even if another has its role.
  const files = filesOfSet(own).map((file) => (file.file === path ? { file: path, role: ownRole(file) } : file));
  const others = strays.map(({ lead }) => ({ file: lead, role: UNUSED }));
  const first = files.toSorted((a, b) => Number(b.file === path) - Number(a.file === path));
  return { ...setOfFiles(own.name, [...first, ...others]), isMaterial: true };

  function ownRole({ role }: RoledFile<string>): string {
    return role === UNUSED || (!hasMaps(own) && named?.role.includes('-')) ? (named?.role ?? 'color') : role;
  }
}

function materialAmong(bundle: string, paths: string[], { role: roles = [] }: MaterialFlags): NamedSet {
  const sets = groupByFolder(paths, String);
  const materials = sets.filter(hasMaps);
  if (new Set(materials.map(({ name, lead }) => withoutSize(name) + withoutSize(dirname(lead)))).size > 1) {
    const titles = materials.map(({ name }) => name).join(', ');
    const remedy = `${isZip(bundle) ? 'Unpack it, name' : 'Name'} the colour map of one, and add --materials.`;
    throw new InputError(`${bundle} holds several materials: ${titles}. ${remedy}`);
  }
  // Of one material in several sizes, the largest.
  const largest = materials.sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true })).at(-1);
  const chosen = largest ?? sets.find(({ lead }) => paths.length === 1 || roles.some(({ file }) => names(file, lead)));
  if (!chosen) {
    throw new InputError(
      `The pictures in ${bundle} are not named as the maps of a material. ` +
        `Say what they hold, as in --role ${basename(paths[0])}=color.`,
    );
  }
  const used = [chosen.lead, ...Object.values(chosen.maps)];
  return { ...chosen, spare: paths.filter((path) => !used.includes(path)), isMaterial: true, bundle };
}

/** Applies `--role` to every set that has the file. A file that none has joins the first. */
export function withRoles(sets: NamedSet[], { role: roles = [], maps }: MaterialFlags): NamedSet[] {
  const given = sets.map((): RoledFile<string>[] => []);
  for (const { file: name, role } of roles.toReversed()) {
    const matches = sets.map((set) => filesOfSet(set).filter(({ file }) => names(name, file)));
    matches.forEach((files, i) => given[i].push(...files.map(({ file }) => ({ file, role }))));
    if (matches.flat().length > 0) continue;
    const file = sets[0] && [name, join(dirname(sets[0].lead), name)].find((path) => existsSync(path));
    if (!file) throw new UsageError(`--role names ${name}, but there is no such file among the maps.`);
    given[0].push({ file, role });
  }
  return sets.map((set, i) => {
    if (given[i].length === 0) return set;
    const all = [...given[i], ...filesOfSet(set)];
    const files = all.filter(({ file }, at) => all.findIndex((other) => other.file === file) === at);
    if (files.every(({ role }) => role === UNUSED)) throw new UsageError(`--role leaves ${set.name} with no map.`);
    const byHand = given[i].map(({ file }) => file);
    return { ...set, role: undefined, spare: undefined, ...setOfFiles(set.name, files), isMaterial: !maps, byHand };
  });
}

/** Whether `name` is the file's path, or the end of it. */
function names(name: string, path: string): boolean {
  return resolve(name) === resolve(path) || `${sep}${path}`.toLowerCase().endsWith(`${sep}${join(name)}`.toLowerCase());
}
