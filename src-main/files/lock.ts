import fs from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '#core/runtime/errors';
import { explaining, ignoreMissing } from './errors';
import { ownerOf, shortHash, withScratchName } from './scratch';

/** A claim that is not renewed is dead. Its owner may be on another machine, or its process id reused. */
const EXPIRY_MS = 5000;
const TIMEOUT_MS = 60_000;

/**
 * Runs a short `action` while no other holds the folder's lock.
 *
 * Each contender writes a claim of its own and then looks for others, so of two at least one sees the other, and
 * steps back. As no name is used twice, deleting a dead claim can never take a live one.
 */
export async function withLock<Value>(folder: string, action: () => Promise<Value>): Promise<Value> {
  const { dev, ino } = await explaining('write to', folder, () => fs.stat(folder, { bigint: true }));
  // The same however the path is spelled, and different in a copy of the folder.
  const folderId = shortHash(`${dev}:${ino}`);
  const giveUpAt = Date.now() + TIMEOUT_MS;
  for (let backoffMs = 4; Date.now() < giveUpAt; backoffMs = Math.min(200, 2 * backoffMs)) {
    const outcome = await withScratchName(folderId, 'lock', async (claim) => {
      // By writing, so that the time is the disk's own.
      const renewal = setInterval(
        () => fs.writeFile(join(folder, claim), '.', { flag: 'r+' }).catch(() => {}),
        EXPIRY_MS / 5,
      );
      try {
        const acquired = await explaining('write to', folder, () => tryAcquire(folder, claim, folderId));
        return acquired && { value: await action() };
      } finally {
        clearInterval(renewal);
        await fs.rm(join(folder, claim), { force: true }).catch(() => {});
      }
    });
    if (outcome) return outcome.value;
    await sleep(backoffMs * Math.random());
  }
  throw new InputError(`${folder} is kept busy by another window or command. Try again when that has finished.`);
}

/** Writes the claim, deletes dead ones, and gives false if another is live. */
async function tryAcquire(folder: string, claim: string, folderId: string): Promise<boolean> {
  await fs.writeFile(join(folder, claim), '', { flag: 'wx' });
  for (const name of await fs.readdir(folder)) {
    const owner = name !== claim && name.endsWith('.lock') && ownerOf(name);
    if (!owner) continue;
    const mayHold = owner === 'elsewhere' || (owner === 'alive' && name.includes(`-${folderId}-`));
    if (mayHold && (await isRecent(join(folder, name), join(folder, claim)))) return false;
    await fs.rm(join(folder, name), { force: true }).catch(() => {});
  }
  return true;
}

/** By the disk's clock, which on a network may differ from this machine's. */
async function isRecent(claim: string, ownClaim: string): Promise<boolean> {
  const [theirs, ours] = await Promise.all([fs.lstat(claim).catch(ignoreMissing), fs.lstat(ownClaim)]);
  return theirs !== undefined && Math.abs(ours.mtimeMs - theirs.mtimeMs) < EXPIRY_MS;
}
