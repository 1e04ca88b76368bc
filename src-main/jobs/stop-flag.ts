import { Cancelled } from '#core/runtime/errors';
import { sharedArray } from '#core/runtime/shared-memory';

/** Set by one thread and polled by those that work, so that cancelling kills no thread. */
export type StopFlag = Int32Array;

export function createStopFlag(): StopFlag {
  return sharedArray(Int32Array, 1);
}

export function requestStop(stop: StopFlag): void {
  Atomics.store(stop, 0, 1);
}

export function throwIfStopped(stop: StopFlag): void {
  if (Atomics.load(stop, 0) !== 0) throw new Cancelled();
}
