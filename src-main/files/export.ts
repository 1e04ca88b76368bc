import { constants } from 'node:fs';
import fs from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { MANIFEST_NAME, SUBFOLDERS } from '#core/project/layout';
import { InputError } from '#core/runtime/errors';
import { writeAtomically } from './atomic';
import { codeOf, explaining, ignoreMissing } from './errors';

/** Writes a file that the user named. As in other programs, a link is followed and a protected file is refused. */
export async function writeExport(path: string, data: Uint8Array | string): Promise<void> {
  await checkWritable(path);
  const target = await explaining('write', path, () => fs.realpath(path).catch(ignoreMissing));
  await writeAtomically(target === undefined || target === resolve(path) ? path : target, data);
}

/** Refuses, before any work is spent on it, a path that cannot be written. Its folders need not exist yet. */
export function checkWritable(path: string): Promise<void> {
  return explaining('write', path, async () => {
    if (await belongsToProject(resolve(path))) {
      throw new InputError(`${path} is one of a project's own files. Choose another name or place.`);
    }
    for (let ancestor = resolve(path); ; ancestor = dirname(ancestor)) {
      try {
        return await fs.access(ancestor, constants.W_OK);
      } catch (error) {
        if (codeOf(error) !== 'ENOENT' || ancestor === dirname(ancestor)) throw error;
      }
    }
  });
}

async function belongsToProject(path: string): Promise<boolean> {
  // A project's files end in a hash of their content, which a name that a person chooses does not.
  if (!SUBFOLDERS.includes(basename(dirname(path))) || !/[0-9a-f]{12}\.\w+$/.test(path)) return false;
  return (await fs.lstat(join(path, '..', '..', MANIFEST_NAME)).catch(ignoreMissing)) !== undefined;
}
