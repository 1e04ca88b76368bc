import { setImmediate as nextTurn } from 'node:timers/promises';
import { Cancelled } from '#core/runtime/errors';
import { sharedArray } from '#core/runtime/shared-memory';
import type { Kernel, LoopOptions } from '#core/runtime/work';

/** One call of `Work.spread`, as every thread sees it. Threads claim pieces from `counters` until none is left. */
export interface Spread {
  kernel: string;
  job: unknown;
  pieces: number;
  counters: Int32Array;
  stop: StopFlag;
}

const [NEXT, FINISHED, ABANDONED] = [0, 1, 2];

/** Set by one thread and polled by those that work, so that cancelling kills no thread. */
export type StopFlag = Int32Array;

export function createStopFlag(): StopFlag {
  return sharedArray(Int32Array, 1);
}

export function raise(stop: StopFlag): void {
  Atomics.store(stop, 0, 1);
}

export function throwIfRaised(stop: StopFlag): void {
  if (Atomics.load(stop, 0) !== 0) throw new Cancelled();
}

export function createSpread(kernel: string, job: unknown, pieces: number, stop: StopFlag): Spread {
  return { kernel, job, pieces, stop, counters: sharedArray(Int32Array, 3) };
}

export function takePieces(
  { job, pieces, counters, stop }: Spread,
  kernel: Kernel<unknown>,
  onProgress?: LoopOptions['onProgress'],
): void {
  const checkpoint = () => throwIfRaised(stop);
  for (let piece; (piece = Atomics.add(counters, NEXT, 1)) < pieces;) {
    try {
      checkpoint();
      kernel.run(job, piece, checkpoint);
      onProgress?.((piece + 1) / pieces);
    } catch (error) {
      // Before the piece counts as finished, or the leader could take the job for done.
      raise(stop);
      throw error;
    } finally {
      Atomics.add(counters, FINISHED, 1);
      Atomics.notify(counters, FINISHED);
    }
  }
}

/** Lets nobody claim another piece, and waits for those in hand: their memory may be used again afterwards. */
export async function closeSpread({ pieces, counters }: Spread): Promise<void> {
  const claimed = Math.min(pieces, Atomics.exchange(counters, NEXT, pieces));
  for (let finished; (finished = Atomics.load(counters, FINISHED)) < claimed;) {
    if (Atomics.load(counters, ABANDONED) !== 0) return;
    if (Atomics.wait(counters, FINISHED, finished, 10) === 'timed-out') await nextTurn();
  }
}

/** A helper has died, and will never finish its piece. */
export function abandon({ counters, stop }: Spread): void {
  raise(stop);
  Atomics.store(counters, ABANDONED, 1);
}
