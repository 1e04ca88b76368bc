// V8 leaves shared memory out of its accounts, and a buffer lives until every thread that saw it has collected.
// So each buffer is counted once, by the thread that makes it, and every thread collects by that one count.
import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';
import { watchSharedMemory } from '#core/runtime/shared-memory';

const COLLECT_AFTER_BYTES = 128 * 2 ** 20;
/** A thread with nothing to do collects sooner. */
const IDLE = { afterMs: 1500, afterBytes: 16 * 2 ** 20 };
const COUNTER = 'mottle shared bytes';

const made = (getEnvironmentData(COUNTER) as BigInt64Array | undefined) ?? new BigInt64Array(new SharedArrayBuffer(8));
let collectedAt = Atomics.load(made, 0);
let collect: (() => void) | undefined;
let idleTimer: NodeJS.Timeout | undefined;

/** Every thread calls it first, and before it starts others. */
export function countSharedMemory(): void {
  setEnvironmentData(COUNTER, made);
  watchSharedMemory((bytes) => {
    Atomics.add(made, 0, BigInt(bytes));
    collectAfter(COLLECT_AFTER_BYTES);
  });
}

/** Call it when this thread is done with an order or a task. */
export function releaseSharedMemory(): void {
  // Later, when nothing refers to the order any more.
  setImmediate(collectAfter, COLLECT_AFTER_BYTES);
  idleTimer = idleTimer?.refresh() ?? setTimeout(collectAfter, IDLE.afterMs, IDLE.afterBytes).unref();
}

function collectAfter(bytes: number): void {
  const now = Atomics.load(made, 0);
  if (now - collectedAt < bytes) return;
  collectedAt = now;
  if (!collect) {
    // Not imported, as most commands never get here, and loading these would slow every start.
    process.getBuiltinModule('node:v8').setFlagsFromString('--expose-gc');
    collect = process.getBuiltinModule('node:vm').runInNewContext('gc') as () => void;
  }
  collect();
}
