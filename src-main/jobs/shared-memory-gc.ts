// Shared memory does not trigger V8's garbage collector, and a buffer lives until every thread that saw it has collected.
// So all threads add their allocations to one counter, and each forces a collection when that has grown enough.
import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';
import { watchSharedMemory } from '#core/runtime/shared-memory';

const COLLECT_AFTER_BYTES = 128 * 2 ** 20;
/** A thread with nothing to do collects sooner. */
const IDLE = { afterMs: 1500, afterBytes: 16 * 2 ** 20 };
const COUNTER = 'mottle shared bytes';

const allocatedBytes =
  (getEnvironmentData(COUNTER) as BigInt64Array | undefined) ?? new BigInt64Array(new SharedArrayBuffer(8));
let collectedAt = Atomics.load(allocatedBytes, 0);
let collect: (() => void) | undefined;
let idleTimer: NodeJS.Timeout | undefined;

/** Every thread calls it first, and before it starts others. */
export function countSharedMemory(): void {
  setEnvironmentData(COUNTER, allocatedBytes);
  watchSharedMemory((bytes) => {
    Atomics.add(allocatedBytes, 0, BigInt(bytes));
    collectAfter(COLLECT_AFTER_BYTES);
  });
}

/** Call it when this thread is done with a request or a task. */
export function releaseSharedMemory(): void {
  // Later, when nothing refers to the request any more.
  setImmediate(collectAfter, COLLECT_AFTER_BYTES);
  idleTimer = idleTimer?.refresh() ?? setTimeout(collectAfter, IDLE.afterMs, IDLE.afterBytes).unref();
}

function collectAfter(bytes: number): void {
  const now = Atomics.load(allocatedBytes, 0);
  if (now - collectedAt < bytes) return;
  collectedAt = now;
  if (!collect) {
    // Not imported, as most commands never get here, and loading these would slow every start.
    process.getBuiltinModule('node:v8').setFlagsFromString('--expose-gc');
    collect = process.getBuiltinModule('node:vm').runInNewContext('gc') as () => void;
  }
  collect();
}
