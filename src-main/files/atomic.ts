import { randomBytes } from 'node:crypto';
import fs from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, explaining } from './errors';

/** Writes a whole file or nothing, making its folder if need be: whatever happens, no half of one has its name. */
export function writeAtomically(path: string, data: Uint8Array | string): Promise<void> {
  return explaining('write', path, async () => {
    await fs.mkdir(dirname(path), { recursive: true });
    const temporary = join(dirname(path), `.mottle-${randomBytes(6).toString('hex')}.tmp`);
    try {
      const file = await fs.open(temporary, 'wx');
      try {
        await file.writeFile(data);
        await file.sync();
      } finally {
        await file.close();
      }
      await renameWhenFree(temporary, path);
    } catch (error) {
      await fs.rm(temporary, { force: true }).catch(() => {});
      throw error;
    }
  });
}

/** On Windows, a virus scanner or an indexer may hold the target for a moment. */
async function renameWhenFree(from: string, to: string): Promise<void> {
  for (let wait = 10; ; wait *= 2) {
    try {
      return await fs.rename(from, to);
    } catch (error) {
      const passing = process.platform === 'win32' && ['EPERM', 'EACCES', 'EBUSY'].includes(codeOf(error) ?? '');
      if (!passing || wait > 1000) throw error;
      await sleep(wait);
    }
  }
}
