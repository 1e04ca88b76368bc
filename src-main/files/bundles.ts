// A bundle is a folder or a zip of pictures, as materials are downloaded.
import fs from 'node:fs/promises';
import { basename, dirname, extname, join } from 'node:path';
import { groupMaps, hasMaps, type MapSet } from '#core/image/materials';
import { InputError, messageOf } from '#core/runtime/errors';
import { READABLE_EXTENSIONS } from '../codecs/formats';
import { explaining } from './errors';
import { stemOf } from './names';
import { MAX_PICTURE_BYTES } from './read';

const MAX_BUNDLE_PICTURES = 200;
/** Downloads keep their maps in folders such as `textures` or `REGULAR/4K`. */
const MAX_DEPTH = 3;

export function isZip(path: string): boolean {
  return /\.zip$/i.test(path);
}

export function isPictureName(name: string): boolean {
  return !name.startsWith('.') && READABLE_EXTENSIONS.includes(extname(name).slice(1).toLowerCase());
}

/** The pictures in a folder, and in those below it as far down as the first material. Links to folders are not followed. */
export async function picturesUnder(folder: string): Promise<string[]> {
  const paths: string[] = [];
  let folders = [folder];
  for (let depth = 0; depth <= MAX_DEPTH && !groupByFolder(paths, String).some(hasMaps); depth++) {
    const below: string[] = [];
    for (const parent of folders) {
      for (const entry of await explaining('read', parent, () => fs.readdir(parent, { withFileTypes: true }))) {
        if (!entry.isDirectory() && isPictureName(entry.name)) paths.push(join(parent, entry.name));
        if (entry.isDirectory() && !/^(\.|__MACOSX$)/.test(entry.name)) below.push(join(parent, entry.name));
      }
      if (paths.length > MAX_BUNDLE_PICTURES) checkCount(folder, paths.length);
    }
    folders = below;
  }
  checkCount(folder, paths.length);
  return paths.sort();
}

/** A zip's pictures, named `archive/entry`. They are unpacked in memory, so no entry's name ever reaches the disk. */
export async function picturesInZip({ name: archive, bytes }: { name: string; bytes: Uint8Array }) {
  const { unzipSync } = await import('fflate');
  const partsOf = (entry: string) => entry.split(/[/\\]/).filter((part) => !/^\.{0,2}$/.test(part));
  const isWanted = (entry: string) => isPictureName(partsOf(entry).at(-1) ?? '') && !entry.startsWith('__MACOSX');
  try {
    // The first pass reads only the directory. An entry is never inflated past the size that it has there.
    const sizes: number[] = [];
    unzipSync(bytes, {
      filter({ name, size, originalSize }) {
        if (isWanted(name)) sizes.push(Math.max(size, originalSize));
        return false;
      },
    });
    checkCount(archive, sizes.length);
    if (sizes.reduce((sum, size) => sum + size) > MAX_PICTURE_BYTES) {
      const limit = `${MAX_PICTURE_BYTES / 2 ** 20} MiB`;
      throw new InputError(
        `The pictures in ${archive} are over the limit of ${limit}. Unpack it, and open the folder.`,
      );
    }
    return Object.entries(unzipSync(bytes, { filter: ({ name }) => isWanted(name) }))
      .map(([entry, bytes]) => ({ name: join(archive, ...partsOf(entry)), bytes: bytes as Uint8Array }))
      .sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch (cause) {
    if (cause instanceof InputError) throw cause;
    const problem = `${archive} is damaged, encrypted or not a zip (${messageOf(cause)}).`;
    throw new InputError(`${problem} Unpack it with another program, and open the folder.`, { cause });
  }
}

function checkCount(bundle: string, count: number): void {
  if (count === 0) throw new InputError(`There are no pictures in ${bundle}.`);
  if (count <= MAX_BUNDLE_PICTURES) return;
  throw new InputError(`${bundle} holds over ${MAX_BUNDLE_PICTURES} pictures. Open one material's folder or files.`);
}

/** Gathers the files that lie in one folder and are named as the maps of one material. Bare names take the folder's. */
export function groupByFolder<File>(files: readonly File[], pathOf: (file: File) => string): MapSet<File>[] {
  const folderOf = (file: File) => dirname(pathOf(file));
  // Of a map that comes in two formats, the lossless one is used.
  const isLossy = (file: File) => Number(/\.jpe?g$/i.test(pathOf(file)));
  const first = (set: MapSet<File>) => Math.min(...[set.lead, ...Object.values(set.maps)].map((f) => files.indexOf(f)));
  return [...new Set(files.map(folderOf))]
    .flatMap((folder) => {
      const inside = files.filter((file) => folderOf(file) === folder).sort((a, b) => isLossy(a) - isLossy(b));
      const name = basename(folder).replace(/^\.+$|\.zip$/i, '') || 'Material';
      return groupMaps(inside, (file) => stemOf(pathOf(file))).map((set) => ({ ...set, name: set.name || name }));
    })
    .sort((a, b) => first(a) - first(b));
}
