// Shared memory does not trigger V8's garbage collector, and a buffer lives until every thread that saw it has collected.
// So all threads add their allocations to one counter, and each forces a collection when that has grown enough.
import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';
import { COLLECT_AFTER_BYTES } from '#core/runtime/budgets';
import { watchSharedMemory } from '#core/runtime/shared-memory';

/** A thread counts as idle this long after its last request. */
const IDLE_AFTER_MS = 1500;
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
    collectAfter(COLLECT_AFTER_BYTES.busy);
  });
}

/** Call it when this thread is done with a request or a procedure. */
export function releaseSharedMemory(): void {
  // Later, when nothing refers to the request any more.
  setImmediate(collectAfter, COLLECT_AFTER_BYTES.busy);
  idleTimer = idleTimer?.refresh() ?? setTimeout(collectAfter, IDLE_AFTER_MS, COLLECT_AFTER_BYTES.idle).unref();
}

/** Call it when much may have become garbage at once. It is not worth the time in a process that has allocated little. */
export function collectIfLarge(): void {
  if (Atomics.load(allocatedBytes, 0) >= COLLECT_AFTER_BYTES.busy) setImmediate(collectAfter, 0);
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
