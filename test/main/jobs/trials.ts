import { threadId } from 'node:worker_threads';
import { InputError } from '#core/runtime/errors';
import { sharedArray } from '#core/runtime/shared-memory';

/** The leader holds on to its first chunk until a helper has taken one, so that no test depends on their speeds. */
export const kernel = {
  name: 'trial',
  run({ leader, helped, counts, helperDoes }, chunk, checkpoint) {
    if (threadId === leader) while (Atomics.wait(helped, 0, 0, 5) === 'timed-out') checkpoint();
    else {
      Atomics.store(helped, 0, 1);
      if (helperDoes === 'die') process.exit(1);
      if (helperDoes === 'refuse') throw new InputError('A helper refuses.');
    }
    Atomics.add(counts, chunk, 1);
  },
};

export const acts = {
  name: ({ leader }) => leader,
  die: () => process.exit(1),
  refuse() {
    throw new InputError('That will not do.');
  },
  exhaust: () => sharedArray(Uint8Array, 2 ** 45),
  /** Until `gate[0]` is set. `gate[1]` says that it has ended. */
  spin({ gate, leader }, work) {
    try {
      while (Atomics.wait(gate, 0, 0, 5) === 'timed-out') work.progress(0.5);
      return leader;
    } finally {
      Atomics.store(gate, 1, 1);
    }
  },
  async parallelFor({ leader, helperDoes }, work) {
    const job = { leader, helperDoes, helped: sharedArray(Int32Array, 1), counts: sharedArray(Int32Array, 40) };
    await work.parallelFor(kernel, job, job.counts.length);
    return [...job.counts];
  },
  memoize: ({ key, value }, work) => work.memoize(key, () => value),
};
