import fs from 'node:fs/promises';

export const isWrite = (name) =>
  ['mkdir', 'rename', 'rm', 'rmdir', 'writeFile', 'sync', 'chmod', 'create'].includes(name);
const OF_OPEN_FILES = ['writeFile', 'readFile', 'stat', 'sync', 'chmod', 'close'];

/** Which file operations each kind of fault hits, and whether it lasts. */
export const FAULTS = {
  'one error': { code: 'EIO', hits: () => true, lasts: false },
  'a disk that fills up': { code: 'ENOSPC', hits: (name) => isWrite(name) && !name.startsWith('rm'), lasts: true },
  'a folder that turns read-only': { code: 'EACCES', hits: isWrite, lasts: true },
};

/** Runs `action` with a fault at number `first` of the operations that it hits. A failed write leaves half of its data. */
export async function withFault({ code, hits, lasts }, first, action) {
  let count = 0;
  const watch = (owner, name) => {
    const real = owner[name].bind(owner);
    owner[name] = async (...args) => {
      const sinceFirst = hits(name === 'open' && args[1] === 'wx' ? 'create' : name) ? count++ - first : -1;
      if (sinceFirst === 0 || (sinceFirst > 0 && lasts)) {
        if (name === 'close') await real();
        if (name === 'writeFile' && owner !== fs) await real(args[0].slice(0, args[0].length >> 1));
        throw Object.assign(new Error(`${code}: ${name}`), { code });
      }
      // Waiting for the disk would only slow the test.
      const value = name === 'sync' ? undefined : await real(...args);
      if (name === 'open') for (const method of OF_OPEN_FILES) watch(value, method);
      return value;
    };
  };
  const originals = Object.entries(fs).filter(([, value]) => typeof value === 'function');
  for (const [name] of originals) watch(fs, name);
  const error = await action().then(
    () => undefined,
    (error) => error,
  );
  Object.assign(fs, Object.fromEntries(originals));
  return { error, reached: count > first };
}
