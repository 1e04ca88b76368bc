import { existsSync } from 'node:fs';
import fs from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join, resolve, sep } from 'node:path';
import { MANIFEST_NAME } from '#core/project/layout';
import { explaining } from '../files/errors';

export interface FolderListing {
  path: string;
  /** False for a folder that is yet to be made, such as the usual place before the first project. */
  exists: boolean;
  isProject: boolean;
  parent?: string;
  home: string;
  separator: string;
  folders: { name: string; path: string; isProject: boolean }[];
}

/** For choosing a project's place in a browser, whose own dialogs tell a page no paths. */
export async function listFolder(requested: string): Promise<FolderListing> {
  const full = resolve(requested);
  const path = full.endsWith(sep + MANIFEST_NAME) ? dirname(full) : full;
  const exists = existsSync(path);
  const names = exists ? await explaining('list', path, () => fs.readdir(path)) : [];
  const folders = await Promise.all(
    names
      .filter((name) => !name.startsWith('.'))
      .sort((a, b) => a.localeCompare(b, undefined, { numeric: true }))
      .map(async (name) => {
        const isFolder = (await fs.stat(join(path, name)).catch(() => undefined))?.isDirectory();
        return isFolder
          ? [{ name, path: join(path, name), isProject: existsSync(join(path, name, MANIFEST_NAME)) }]
          : [];
      }),
  );
  const parent = dirname(path) === path ? undefined : dirname(path);
  const isProject = names.includes(MANIFEST_NAME);
  return { path, exists, isProject, parent, home: homedir(), separator: sep, folders: folders.flat() };
}
