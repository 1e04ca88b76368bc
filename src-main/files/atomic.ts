import fs from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, explaining } from './errors';
import { ownerOf, withScratchName } from './scratch';

/** A temporary file of this age is abandoned, even if its owner is on another machine and cannot be checked. */
const STRAY_AFTER_MS = 24 * 3600 * 1000;

/**
 * Writes a whole file or nothing, making its folder if need be: it writes a temporary file, syncs it, and renames it.
 * `beforeRename` can still cancel the write, by throwing.
 */
export function writeAtomically(
  path: string,
  data: Uint8Array | string,
  beforeRename?: () => Promise<void>,
): Promise<void> {
  const folder = dirname(path);
  return explaining('write', path, async () => {
    const firstMade = await makeFolder(folder);
    const replaced = await fs.stat(path).catch(() => undefined);
    await withScratchName('new', 'tmp', async (name) => {
      const temporary = join(folder, name);
      try {
        await writeAndSync(temporary, data, replaced?.mode);
        await beforeRename?.();
        await renameWithRetry(temporary, path);
      } catch (error) {
        await fs.rm(temporary, { force: true }).catch(() => {});
        throw error;
      }
    });
    await syncFolder(folder);
    if (firstMade) await syncFolder(dirname(firstMade));
  });
}

/** Gives the first folder that had to be made. On Windows, `mkdir` fails for a drive's root, though that exists. */
export async function makeFolder(path: string): Promise<string | undefined> {
  const stats = await fs.stat(path).catch(() => undefined);
  return stats?.isDirectory() ? undefined : fs.mkdir(path, { recursive: true });
}

/** Deletes the temporary files that a crash left in a folder. A failure is ignored: the file only takes space. */
export async function removeStrays(folder: string): Promise<void> {
  for (const name of await fs.readdir(folder).catch(() => [])) {
    const owner = name.endsWith('.tmp') && ownerOf(name);
    const stats = owner && (await fs.lstat(join(folder, name)).catch(() => undefined));
    if (stats && (owner === 'gone' || Date.now() - stats.mtimeMs > STRAY_AFTER_MS)) {
      await fs.rm(join(folder, name), { force: true }).catch(() => {});
    }
  }
}

async function writeAndSync(path: string, data: Uint8Array | string, mode: number | undefined): Promise<void> {
  const file = await fs.open(path, 'wx');
  try {
    // Some disks have no permissions to set.
    if (mode !== undefined) await file.chmod(mode & 0o777).catch(() => {});
    await file.writeFile(data);
    await file.sync();
  } finally {
    await file.close();
  }
}

/** Makes a rename survive a power cut. Windows and some network disks cannot sync a folder, so a failure is ignored. */
async function syncFolder(path: string): Promise<void> {
  const folder = await fs.open(path, 'r').catch(() => undefined);
  await folder?.sync().catch(() => {});
  await folder?.close().catch(() => {});
}

/** On Windows, a virus scanner or an indexer may hold the target for a moment. */
async function renameWithRetry(from: string, to: string): Promise<void> {
  for (let wait = 10; ; wait *= 2) {
    try {
      return await fs.rename(from, to);
    } catch (error) {
      const isTransient = process.platform === 'win32' && ['EPERM', 'EACCES', 'EBUSY'].includes(codeOf(error) ?? '');
      if (!isTransient || wait > 1000) throw error;
      await sleep(wait);
    }
  }
}
