/** What `Work.preview` can show. `image/source-map.ts` adds `Drawing`, which this lower layer may not import. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Previewable {}

/**
 * A loop that several threads can share. It is the default export of a file `<name>.kernel.ts`, where workers find it.
 *
 * Pieces run in any order, on any thread, so a piece must not read what another piece of the same call writes.
 * `job` is cloned for other threads: whatever a piece writes, and anything large, belongs in shared memory.
 */
export interface Kernel<Job> {
  name: string;
  run(job: Job, piece: number, checkpoint: () => void): void;
}

/** What a long computation may ask of whoever runs it. Nothing here can change a pixel. */
export interface Work {
  /** Throws `Cancelled` once the result is no longer wanted. Cheap: call it at least every 50 ms. */
  checkpoint(): void;
  /** Reports a fraction from 0 to 1, and is a checkpoint too. */
  progress(fraction: number): void;
  /** Offers the unfinished picture. `draw` is called at once if somebody is due a new frame, and otherwise never. */
  preview(draw: () => Previewable[keyof Previewable]): void;
  /** Runs pieces 0 to `pieces - 1` here and on whichever threads are free. */
  parallelFor<Job>(kernel: Kernel<Job>, job: Job, pieces: number): Promise<void>;
  /**
   * Keeps a value for later jobs, while memory allows. `key` must name everything that the value depends on.
   * The value is plain data with its arrays in shared memory, and is never changed afterwards.
   */
  memoize<Value>(key: string, make: () => Value | Promise<Value>): Promise<Value>;
}

/** The work of one stage, whose own 0 to 1 is `from` to `to` of the whole. */
export function subtask(work: Work, from: number, to: number): Work {
  return { ...work, progress: (fraction) => work.progress(from + fraction * (to - from)) };
}

/** Work on this thread alone, with nobody watching. */
export const quietWork: Work = {
  checkpoint() {},
  progress() {},
  preview() {},
  async parallelFor(kernel, job, pieces) {
    for (let piece = 0; piece < pieces; piece++) kernel.run(job, piece, quietWork.checkpoint);
  },
  memoize: async (_key, make) => make(),
};
