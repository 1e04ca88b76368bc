import { availableParallelism } from 'node:os';

const GIB = 2 ** 30;

/** The cap that `ulimit -v` or a render farm has set on this process's addresses, in bytes. */
export function addressCap(): number {
  try {
    // Not imported, as that would load all of the module's streams at every start.
    const limits = process.getBuiltinModule('node:fs').readFileSync('/proc/self/limits', 'latin1');
    return Number(/^Max address space +(\d+)/m.exec(limits)?.[1] ?? Infinity);
  } catch {
    return Infinity;
  }
}

/** A thread that finds no room ends the whole process. The first needs about 4 GiB of addresses, and each other 1. */
export function threadsThatFit(wanted = Math.min(16, availableParallelism())): number {
  return Math.max(1, Math.min(wanted, Math.floor(addressCap() / GIB) - 3));
}
