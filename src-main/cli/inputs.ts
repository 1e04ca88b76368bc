import fs from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { formatSize } from '#core/numeric/box';
import { sameShape } from '#core/image/mask-from-picture';
import { rolesIn } from '#core/image/packings';
import { filesOfSet, holdsColour, loneRole, readMapName, type MapSet } from '#core/image/materials';
import { withMaps, type Picture } from '#core/image/picture';
import { InputError } from '#core/runtime/errors';
import { isPictureName } from '../files/bundles';
import { explaining } from '../files/errors';
import { stemOf } from '../files/names';
import { decodeFile, readPictureFile, type DecodedFile } from '../files/pictures';
import { describeLeftOut, describeScaling, identifySet, unpackSet, type OpenedSet } from '../materials/open';
import type { Terminal } from './terminal';

/** A picture or a material as the command line names it. */
export interface NamedSet extends MapSet<string> {
  /** Its maps are unpacked. Otherwise each file is edited as it is. */
  isMaterial?: boolean;
  /** The folder or zip that it is, and a zip's files by path. */
  bundle?: string;
  entries?: Map<string, Uint8Array>;
  /** The files whose roles the user gave. */
  byHand?: string[];
}

/** A picture and the maps that were named for it. A map's role comes from its name, or else is plain data. */
export function withNamedMaps(lead: string, files: string[] = []): MapSet<string> {
  const named = readMapName(stemOf(lead))?.role;
  const maps: Record<string, string> = {};
  // A pattern such as `bricks_*` names the picture itself too.
  const others = new Map(files.map((file) => [resolve(file), file]));
  others.delete(resolve(lead));
  [...others.values()].forEach((file, i) => {
    const named = readMapName(stemOf(file))?.role;
    const role = loneRole(named) ?? named;
    maps[role && !(role in maps) ? role : `map${i + 1}`] = file;
  });
  return { name: stemOf(lead), lead, role: loneRole(named), maps };
}

export async function picturesIn(folder: string): Promise<string[]> {
  const names = await explaining('read', folder, () => fs.readdir(folder));
  return names
    .filter(isPictureName)
    .sort()
    .map((name) => join(folder, name));
}

export async function isFolder(path: string): Promise<boolean> {
  return (await fs.stat(path).catch(() => undefined))?.isDirectory() ?? false;
}

export async function readFile(terminal: Terminal, path: string): Promise<DecodedFile> {
  const file = await readPictureFile(terminal.runner, path);
  terminal.notice(...file.notices);
  return file;
}

/** So many of a set's spare files are read, to see whether one holds the normals that it lacks. */
const MAX_SPARES_READ = 4;

export async function readSet(terminal: Terminal, named: NamedSet): Promise<OpenedSet> {
  const { runner } = terminal;
  const { isMaterial, bundle, byHand = [], spare: spares = [] } = named;
  const read = async (path: string) => {
    const bytes = named.entries?.get(path);
    return bytes ? decodeFile(runner, path, bytes) : readPictureFile(runner, path);
  };
  const lacksNormals = !filesOfSet(named).some(({ role }) => rolesIn(role).includes('normal'));
  const candidates = lacksNormals ? spares.filter((path) => !byHand.includes(path)).slice(0, MAX_SPARES_READ) : [];
  const [lead, maps, spare] = await Promise.all([
    read(named.lead),
    Promise.all(Object.entries(named.maps).map(async ([role, path]) => [role, await read(path)] as const)),
    Promise.all(candidates.map((path) => read(path).catch(() => []))),
  ]);
  const fits = ({ raster }: DecodedFile) => sameShape(raster, lead.raster);
  for (const [, file] of maps) {
    const sizes = `${formatSize(file.raster)}, but ${lead.name} is ${formatSize(lead.raster)}`;
    if (fits(file)) continue;
    if (!bundle) throw new InputError(`The map ${file.name} is ${sizes}. Use maps of the same shape.`);
    terminal.notice(`The map ${file.name} is ${sizes}, so it was left out.`);
  }
  const fitting = Object.fromEntries(maps.filter(([, file]) => fits(file)));
  const decoded = { name: named.name, lead, role: named.role, maps: fitting, spare: spare.flat() };
  const isByHand = ({ name }: DecodedFile) => byHand.includes(name);
  const identified = await identifySet(runner, decoded, { isByHand, asTheyAre: !isMaterial });
  const set = { ...identified.set, spare: undefined };
  const used = filesOfSet(set).map(({ file }) => file);
  const leftOut = spares.filter((path) => !byHand.includes(path) && !used.some(({ name }) => name === path));
  terminal.notice(...used.flatMap(({ notices }) => notices), ...identified.notices);
  terminal.notice(...describeLeftOut(set.name, leftOut, 'To use one, add --role FILE=ROLE.'));

  // A picture that is named keeps its size, as masks and regions are given in its pixels.
  const size = bundle ? undefined : set.lead.raster;
  terminal.notice(...describeScaling(used, size));
  if (size && used.some(({ raster }) => raster.width > size.width))
    terminal.notice("That loses detail. Name the material's folder instead, to work at the size of its largest map.");
  return isMaterial ? (await unpackSet(runner, set, size)).set : set;
}

export function pictureOfSet(set: OpenedSet): Picture {
  const files = filesOfSet(set);
  const [[role, lead], ...maps] = set.unpacked ?? files.map(({ role, file }) => [role, file.raster] as const);
  return {
    ...withMaps(lead, maps, holdsColour(role) ? undefined : role),
    key: JSON.stringify(files.map(({ file }) => file.name)),
  };
}

/** The files that must not be written over. */
export function pathsOfSet({ lead, maps, bundle, entries }: NamedSet): string[] {
  return bundle && entries ? [bundle] : [lead, ...Object.values(maps)];
}
