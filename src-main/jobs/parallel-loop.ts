import { setImmediate as nextTurn } from 'node:timers/promises';
import { sharedArray } from '#core/runtime/shared-memory';
import type { Kernel, LoopOptions } from '#core/runtime/work';
import { requestStop, throwIfStopped, type StopFlag } from './stop-flag';

/** One call of `Work.parallelFor`, as every thread sees it. Threads claim chunks from `counters` until none is left. */
export interface ParallelLoop {
  kernel: string;
  job: unknown;
  chunks: number;
  counters: Int32Array;
  stop: StopFlag;
}

// Indices into `counters`: the next chunk to claim, the number of finished chunks, and 1 once a helper has died.
const NEXT = 0;
const FINISHED = 1;
const ABANDONED = 2;

export function createLoop(kernel: string, job: unknown, chunks: number, stop: StopFlag): ParallelLoop {
  return { kernel, job, chunks, stop, counters: sharedArray(Int32Array, 3) };
}

/** Claims and runs chunks on this thread until none is left. */
export function runChunks(
  { job, chunks, counters, stop }: ParallelLoop,
  kernel: Kernel<unknown>,
  onProgress?: LoopOptions['onProgress'],
): void {
  const checkpoint = () => throwIfStopped(stop);
  for (let chunk; (chunk = Atomics.add(counters, NEXT, 1)) < chunks;) {
    try {
      checkpoint();
      kernel.run(job, chunk, checkpoint);
      onProgress?.((chunk + 1) / chunks);
    } catch (error) {
      // Before the chunk counts as finished, or the leader could take the job for done.
      requestStop(stop);
      throw error;
    } finally {
      Atomics.add(counters, FINISHED, 1);
      Atomics.notify(counters, FINISHED);
    }
  }
}

/** Lets no thread claim another chunk, and waits for those that are running, so that their memory can be reused. */
export async function joinLoop({ chunks, counters }: ParallelLoop): Promise<void> {
  const claimed = Math.min(chunks, Atomics.exchange(counters, NEXT, chunks));
  for (let finished; (finished = Atomics.load(counters, FINISHED)) < claimed;) {
    if (Atomics.load(counters, ABANDONED) !== 0) return;
    if (Atomics.wait(counters, FINISHED, finished, 10) === 'timed-out') await nextTurn();
  }
}

/** A helper has died, and will never finish its chunk. */
export function abandonLoop({ counters, stop }: ParallelLoop): void {
  requestStop(stop);
  Atomics.store(counters, ABANDONED, 1);
}
