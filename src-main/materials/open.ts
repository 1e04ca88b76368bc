import { basename } from 'node:path';
import { formatSize, sameSize, type Size } from '#core/numeric/box';
import { chooseSources, isPacking, rolesIn } from '#core/image/packings';
import { sameShape } from '#core/image/mask-from-picture';
import { filesOfSet, hasMaps, namesConvention, setOfFiles, UNUSED, type MapSet } from '#core/image/materials';
import type { Raster } from '#core/image/raster';
import { stemOf } from '../files/names';
import type { DecodedFile } from '../files/pictures';
import type { Runner } from '../jobs/runner';

/** Enough of a file to open it as a map. */
type MapFile = Pick<DecodedFile, 'name' | 'raster'>;

/** A set of files, and the material that they hold. */
export interface OpenedSet<File = DecodedFile> extends MapSet<File> {
  /** Each map, the leading one first. It is a file's own `raster` where that serves as it is. */
  unpacked?: [role: string, map: Raster][];
}

interface Identifying<File> {
  /** Whether the user gave the file's role. */
  isByHand?(file: File): boolean;
  /** The files stay as they are, and in their order: only normal maps are looked for. */
  asTheyAre?: boolean;
}

/** The set with the roles that its names leave open decided by content, and a notice for each such decision. */
export async function identifySet<File extends MapFile>(
  runner: Runner,
  set: MapSet<File>,
  { isByHand, asTheyAre }: Identifying<File> = {},
): Promise<{ set: MapSet<File>; notices: string[] }> {
  const named = filesOfSet(set);
  const files = named.map(({ file, role }) => {
    const isStated = namesConvention(stemOf(file.name)) || /transparency/i.test(stemOf(file.name));
    const isStray = role === UNUSED && !sameShape(file.raster, set.lead.raster);
    return { file: file.raster, role, settled: isStated || isStray || isByHand?.(file) === true };
  });
  const roles = await runner.run('identifyMaps', { files, alphaMayBeData: !asTheyAre });
  const found = named.map(({ file }, i) => ({ file, role: roles[i] }));
  const notices = found.flatMap(({ file, role }, i) => (role === named[i].role ? [] : describeFinding(file, role)));
  if (!asTheyAre) return { set: setOfFiles(set.name, found), notices };
  const maps = Object.fromEntries(found.slice(1).map(({ role, file }) => [role, file]));
  // Two files may not end up in one role, or one of them would be lost.
  if (new Set(roles).size < new Set(named.map(({ role }) => role)).size) return { set, notices: [] };
  return { set: { ...set, role: roles[0] === 'color' ? undefined : roles[0], maps }, notices: [] };
}

function describeFinding({ name }: MapFile, role: string): string {
  if (role === 'normal') return `${basename(name)} holds normals, so it is the normal map.`;
  if (role === 'normal-dx') return `${basename(name)} holds DirectX normals, and is read as such.`;
  return `The alpha of ${basename(name)} is read as ${role.split('-')[1]}.`;
}

/** Unpacks a set's maps, and scales them to `size`: by default that of the largest, so that no detail is lost. */
export async function unpackSet<File extends MapFile>(runner: Runner, set: MapSet<File>, wanted?: Size) {
  const files = filesOfSet(set).filter(({ role }) => role !== UNUSED);
  // A picture by itself is edited and written in its own convention.
  if (!hasMaps(set) && rolesIn(files[0].role).length === 1) return { set: set as OpenedSet<File>, notices: [] };
  const sources = chooseSources(files.map(({ file, role }) => ({ file: file.raster, role })));
  const mapFiles = files.map(({ file }) => file);
  const { width, height } = wanted ?? largestOf(mapFiles);
  const size = { width, height };
  const notices = describeScaling(mapFiles, size);
  const unpacked = await Promise.all(
    sources.map(async ([role, source]): Promise<[string, Raster]> => {
      const servesAsItIs = !isPacking(source.role) && sameSize(source.file, size);
      return [role, servesAsItIs ? source.file : await runner.run('extractMap', { source, role, size })];
    }),
  );
  return { set: { ...set, unpacked } as OpenedSet<File>, notices };
}

function largestOf(files: MapFile[]): Size {
  return files.map(({ raster }) => raster).reduce((a, b) => (b.width > a.width ? b : a));
}

export function describeScaling(files: MapFile[], size = largestOf(files)): string[] {
  return files
    .filter(({ raster }) => !sameSize(raster, size))
    .map(({ name, raster }) => `The map ${name} was scaled from ${formatSize(raster)} to ${formatSize(size)}.`);
}

/** Names the files that are no part of the material. `remedy` says how to give one a role. */
export function describeLeftOut(material: string, names: string[], remedy: string): string[] {
  if (names.length === 0) return [];
  return [`Left out of ${material}: ${names.map((name) => basename(name)).join(', ')}. ${remedy}`];
}
