/** What `Work.preview` can show. `image/source-map.ts` adds `Drawing`, which this lower layer may not import. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Previewable {}

/**
 * A loop that several threads can share. It is the default export of a file `<name>.kernel.ts`, where workers find it.
 *
 * Chunks run in any order, on any thread, so a chunk must not read what another chunk of the same call writes.
 * `job` is cloned for other threads: whatever a chunk writes, and anything large, belongs in shared memory.
 */
export interface Kernel<Job> {
  name: string;
  run(job: Job, chunk: number, checkpoint: () => void): void;
}

export interface LoopOptions {
  /** Roughly how many pixels the whole loop visits. A cheap loop stays on this thread; without a cost, none does. */
  cost?: number;
  /** Called on this thread, now and then, with the fraction of the chunks that have been started. */
  onProgress?: (fraction: number) => void;
}

/** A loop that costs less than this, about 4 ms, is over before another thread could start on it. */
export const MIN_PARALLEL_COST = 2 ** 20;

/** What a long computation may ask of whoever runs it. Nothing here can change a pixel. */
export interface Work {
  /** Throws `Cancelled` once the result is no longer wanted. Cheap: call it at least every 50 ms. */
  checkpoint(): void;
  /** Reports a fraction from 0 to 1, and is a checkpoint too. */
  progress(fraction: number): void;
  /** Offers the unfinished picture. `draw` is called at once if a new preview frame is due, and otherwise never. */
  preview(draw: () => Previewable[keyof Previewable]): void;
  /** Runs chunks 0 to `chunks - 1`, here and on whichever threads are free. */
  parallelFor<Job>(kernel: Kernel<Job>, job: Job, chunks: number, options?: LoopOptions): Promise<void>;
  /**
   * Keeps a value for later jobs, while memory allows. `key` must name everything that the value depends on:
   * see `memoKey`. Without a key, nothing is kept.
   * The value is plain data with its arrays in shared memory, and is never changed afterwards.
   */
  memoize<Value>(key: string | undefined, make: () => Value | Promise<Value>): Promise<Value>;
}

/** A key for `Work.memoize`, or none if a picture has no key. `about` names the value and all else it depends on. */
export function memoKey(pictures: readonly { key?: string }[], ...about: unknown[]): string | undefined {
  const keys = pictures.map(({ key }) => key);
  return keys.every(Boolean) ? JSON.stringify([about, keys]) : undefined;
}

/** The work of one part of a job, whose progress from 0 to 1 is `from` to `to` of the whole. */
export function subtask(work: Work, from: number, to: number): Work {
  return { ...work, progress: (fraction) => work.progress(from + fraction * (to - from)) };
}

/** Runs all of a kernel's chunks on this thread. */
export function runSerially<Job>(
  kernel: Kernel<Job>,
  job: Job,
  chunks: number,
  checkpoint: () => void,
  onProgress?: LoopOptions['onProgress'],
): void {
  for (let chunk = 0; chunk < chunks; chunk++) {
    kernel.run(job, chunk, checkpoint);
    onProgress?.((chunk + 1) / chunks);
  }
}

/** Runs on this thread alone, with no progress, previews, cancelling or cache. */
export const quietWork: Work = {
  checkpoint() {},
  progress() {},
  preview() {},
  async parallelFor(kernel, job, chunks, options) {
    runSerially(kernel, job, chunks, this.checkpoint, options?.onProgress);
  },
  memoize: async (_key, make) => make(),
};
