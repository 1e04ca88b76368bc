import { availableParallelism } from 'node:os';

const GIB = 2 ** 30;

/** The limit on this process's virtual address space (`ulimit -v`, as render farms set it), in bytes. */
export function addressSpaceLimit(): number {
  try {
    // Not imported, as that would load all of the module's streams at every start.
    const limits = process.getBuiltinModule('node:fs').readFileSync('/proc/self/limits', 'latin1');
    return Number(/^Max address space +(\d+)/m.exec(limits)?.[1] ?? Infinity);
  } catch {
    return Infinity;
  }
}

/** A thread that cannot reserve its address space aborts the process. The first needs about 4 GiB, and others 1 each. */
export function threadsThatFit(wanted = Math.min(16, availableParallelism())): number {
  return Math.max(1, Math.min(wanted, Math.floor(addressSpaceLimit() / GIB) - 3));
}
