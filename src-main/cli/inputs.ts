import fs from 'node:fs/promises';
import { dirname, extname, join, resolve } from 'node:path';
import { formatSize } from '#core/numeric/box';
import { sameShape } from '#core/image/mask-from-picture';
import { groupMaps, loneRole, readMapName, type MapSet } from '#core/image/materials';
import { withMaps, type Picture } from '#core/image/picture';
import { InputError } from '#core/runtime/errors';
import { READABLE_EXTENSIONS } from '../codecs/formats';
import { explaining } from '../files/errors';
import { stemOf } from '../files/names';
import { readPictureFile, type DecodedFile } from '../files/pictures';
import type { Terminal } from './terminal';

/** A picture and the maps that were named for it. A map's role comes from its name, or else is plain data. */
export function withNamedMaps(lead: string, files: string[] = []): MapSet<string> {
  const named = readMapName(stemOf(lead))?.role;
  const maps: Record<string, string> = {};
  // A pattern such as `bricks_*` names the picture itself too.
  const others = new Map(files.map((file) => [resolve(file), file]));
  others.delete(resolve(lead));
  [...others.values()].forEach((file, i) => {
    const role = readMapName(stemOf(file))?.role;
    maps[role && !(role in maps) ? role : `map${i + 1}`] = file;
  });
  return { name: stemOf(lead), lead, role: loneRole(named), maps };
}

/** A picture and those files beside it that are maps of the same material. */
export async function withMapsBeside(lead: string): Promise<MapSet<string>> {
  const path = join(lead);
  const siblings = (await picturesIn(dirname(lead))).filter((file) => file !== path);
  const sets = groupMaps([path, ...siblings], stemOf);
  return sets.find((set) => set.lead === path || Object.values(set.maps).includes(path)) ?? withNamedMaps(lead);
}

/** Gathers the files that lie in one folder and are named as the maps of one material. */
export function groupFiles(paths: string[]): MapSet<string>[] {
  return groupMaps(paths, (path) => resolve(dirname(path), stemOf(path)));
}

export async function picturesIn(folder: string): Promise<string[]> {
  const names = await explaining('read', folder, () => fs.readdir(folder));
  const readable: readonly string[] = READABLE_EXTENSIONS;
  return names
    .filter((name) => !name.startsWith('.') && readable.includes(extname(name).slice(1).toLowerCase()))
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

export async function readSet(terminal: Terminal, set: MapSet<string>): Promise<MapSet<DecodedFile>> {
  const maps = Object.entries(set.maps).map(async ([role, path]) => [role, await readFile(terminal, path)] as const);
  const [lead, read] = await Promise.all([readFile(terminal, set.lead), Promise.all(maps)]);
  for (const [, { name, raster }] of read) {
    const size = formatSize(raster);
    const wanted = formatSize(lead.raster);
    if (!sameShape(raster, lead.raster)) {
      throw new InputError(`The map ${name} is ${size}, but ${lead.name} is ${wanted}. Use maps of the same shape.`);
    }
    if (size !== wanted) terminal.notice(`The map ${name} was scaled from ${size} to ${wanted}.`);
  }
  return { ...set, lead, maps: Object.fromEntries(read) };
}

export function pictureOfSet({ lead, role, maps }: MapSet<DecodedFile>): Picture {
  const rasters = Object.entries(maps).map(([role, { raster }]) => [role, raster] as const);
  return {
    ...withMaps(lead.raster, rasters, role),
    key: JSON.stringify([lead, ...Object.values(maps)].map(({ name }) => name)),
  };
}

export function pathsOfSet({ lead, maps }: MapSet<string>): string[] {
  return [lead, ...Object.values(maps)];
}
