import { setImmediate as nextTurn } from 'node:timers/promises';
import { packagePath } from '../locations';
import { HelperGroup } from './helper-group';
import { HelperThread } from './helper-thread';
import { threadsThatFit } from './machine';
import { countSharedMemory } from './shared-memory-gc';
import type { ParallelLoop } from './parallel-loop';
import { createStopFlag, requestStop } from './stop-flag';
import { MemoCache } from './memo-cache';
import type { Runner, TaskInput, TaskName, TaskOutput, Watcher } from './runner';
import { runTask } from './tasks';
import { createWork } from './work';

/** How long a job runs without helpers on two cores. V8's optimising compiler needs the second core at first. */
const HELPER_DELAY_MS = 600;

/**
 * Runs each task on the calling thread, and starts helper threads only when it comes to a parallel loop. It suits a
 * command, which has no window to keep responsive, and whose job may be over before a pool could load.
 */
export class InlineRunner implements Runner {
  private readonly memoCache = new MemoCache();
  private readonly threads: number;
  private readonly helperDelayMs: number;
  private readonly helpers: HelperThread[] = [];

  /** `entry` is the workers' script. */
  constructor(
    threads?: number,
    private readonly entry = packagePath('dist', 'worker.js'),
  ) {
    this.threads = threadsThatFit(threads);
    this.helperDelayMs = threads === undefined && this.threads <= 2 ? HELPER_DELAY_MS : 0;
    countSharedMemory();
  }

  /** Starts one helper now, so that it is ready by the time the files are read. */
  prepare(): void {
    if (this.threads > 1 && this.helperDelayMs === 0) this.helper(0);
  }

  run<Name extends TaskName>(name: Name, input: TaskInput<Name>, watcher: Watcher = {}) {
    const helperGroup = new HelperGroup();
    const stop = createStopFlag();
    if (watcher.signal?.aborted) requestStop(stop);
    const helpFrom = performance.now() + this.helperDelayMs;
    const askForHelp = async (loop: ParallelLoop) => {
      if (performance.now() < helpFrom && this.helpers.length === 0) return;
      for (let i = 0; i < Math.min(this.threads, loop.chunks) - 1; i++) {
        helperGroup.add(loop, (request) => this.helper(i).send(request));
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
    return helperGroup.withRootCause(() => runTask(name, input, work)) as Promise<TaskOutput<Name>>;
  }

  async close(): Promise<void> {
    await Promise.all(this.helpers.splice(0).map((helper) => helper.close()));
  }

  private helper(index: number): HelperThread {
    if (!this.helpers[index]?.alive) this.helpers[index] = new HelperThread(this.entry);
    return this.helpers[index];
  }
}
