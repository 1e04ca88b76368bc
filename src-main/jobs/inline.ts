import { setImmediate as nextTurn } from 'node:timers/promises';
import { HelperGroup } from './helper-group';
import { threadsThatFit } from './machine';
import { collectIfLarge, countSharedMemory } from './shared-memory-gc';
import type { Reply, WorkerRequest } from './messages';
import type { ParallelLoop } from './parallel-loop';
import { createStopFlag, requestStop } from './stop-flag';
import { MemoCache } from './memo-cache';
import type { Runner, ProcedureInput, ProcedureName, ProcedureOutput, Watcher } from './runner';
import { runProcedure } from './procedures';
import type { ThreadPool } from './thread-pool';
import { createWork } from './work';

/** How long a job runs without helpers on two cores. V8's optimising compiler needs the second core at first. */
const HELPER_DELAY_MS = 600;
/** A loop that is known to cost this much outlasts the compiler, and gets its helpers at once. */
const LONG_LOOP_COST = 2 ** 26;

/**
 * Runs each procedure on the calling thread, and starts helper threads only when it comes to a parallel loop. It suits
 * a command, which has no window to keep responsive, and whose job may be over before a pool could load.
 */
export class InlineRunner implements Runner {
  private memoCache = new MemoCache();
  private readonly threads: number;
  private readonly helperDelayMs: number;
  /** A pool of one thread for each helper, so that only as many start as a loop can use. */
  private readonly helpers: (Promise<ThreadPool> | undefined)[] = [];

  /** `entry` is the workers' script. */
  constructor(
    threads?: number,
    private readonly entry?: string,
  ) {
    this.threads = threadsThatFit(threads);
    this.helperDelayMs = threads === undefined && this.threads <= 2 ? HELPER_DELAY_MS : 0;
    countSharedMemory();
  }

  /** Starts one helper now, so that it is ready by the time the files are read. */
  prepare(): void {
    if (this.threads > 1 && this.helperDelayMs === 0) this.helper(0).catch(() => {});
  }

  run<Name extends ProcedureName>(name: Name, input: ProcedureInput<Name>, watcher: Watcher = {}) {
    const helperGroup = new HelperGroup();
    const stop = createStopFlag();
    if (watcher.signal?.aborted) requestStop(stop);
    const helpFrom = performance.now() + this.helperDelayMs;
    const askForHelp = async (loop: ParallelLoop, cost: number) => {
      const isLong = cost >= LONG_LOOP_COST && cost < Infinity;
      if (!isLong && performance.now() < helpFrom && this.helpers.length === 0) return;
      for (let i = 0; i < Math.min(this.threads, loop.chunks) - 1; i++) {
        helperGroup.add(loop, (request) => this.sendTo(i, request));
      }
      // Lets the helpers' earlier replies arrive. Until then, the memory of those loops cannot be freed.
      await nextTurn();
    };
    const work = createWork({
      stop,
      progress: (fraction) => watcher.onProgress?.(fraction),
      askForHelp: this.threads > 1 ? askForHelp : undefined,
      ...this.memoCache.forJob(),
    });
    return helperGroup.withRootCause(() => runProcedure(name, input, work)) as Promise<ProcedureOutput<Name>>;
  }

  forget(): void {
    this.memoCache = new MemoCache();
    collectIfLarge();
  }

  async close(): Promise<void> {
    await Promise.allSettled(this.helpers.splice(0).map(async (helper) => (await helper)?.close()));
  }

  private async sendTo(index: number, request: WorkerRequest): Promise<Reply | undefined> {
    const helper = this.helper(index);
    const pool = await helper;
    try {
      return await pool.send(request);
    } catch (error) {
      // piscina's replacement for a dead worker gets no request while this thread is busy, but a new pool's does.
      if (this.helpers[index] === helper) this.helpers[index] = undefined;
      pool.close().catch(() => {});
      throw error;
    }
  }

  /** piscina is loaded only here, as many commands end without a helper. */
  private helper(index: number): Promise<ThreadPool> {
    // This thread is busy during a loop and could not hand out waiting requests, so each goes to its worker at once.
    return (this.helpers[index] ??= import('./thread-pool').then(
      ({ ThreadPool }) => new ThreadPool(1, this.entry, Infinity),
    ));
  }
}
