import { setImmediate as nextTurn } from 'node:timers/promises';
import { packagePath } from '../locations';
import { Crew } from './crew';
import { Helper } from './helper';
import { threadsThatFit } from './machine';
import { countSharedMemory } from './memory';
import { createStopFlag, raise, type Spread } from './pieces';
import { Remembered } from './remembered';
import type { Runner, TaskInput, TaskName, TaskOutput, Watcher } from './runner';
import { runTask } from './tasks';
import { createWork } from './work';

/** With two cores, the compiler needs the second one at first, and a helper would slow a job that is over by then. */
const ALONE_MS = 600;

/**
 * For one command, which has no window to keep alive: this thread leads each job itself, and others join in
 * when it has pieces to share. A small job would be over before a pool had loaded.
 */
export class InlineRunner implements Runner {
  private readonly remembered = new Remembered();
  private readonly threads: number;
  private readonly aloneMs: number;
  private readonly helpers: Helper[] = [];

  /** `entry` is the workers' script. */
  constructor(
    threads?: number,
    private readonly entry = packagePath('dist', 'worker.js'),
  ) {
    this.threads = threadsThatFit(threads);
    this.aloneMs = threads === undefined && this.threads <= 2 ? ALONE_MS : 0;
    countSharedMemory();
  }

  /** Starts one helper now, so that it is ready by the time the files are read. */
  warm(): void {
    if (this.threads > 1 && this.aloneMs === 0) this.helper(0);
  }

  run<Name extends TaskName>(name: Name, input: TaskInput<Name>, watcher: Watcher = {}) {
    const crew = new Crew();
    const stop = createStopFlag();
    if (watcher.signal?.aborted) raise(stop);
    const helpFrom = performance.now() + this.aloneMs;
    const askForHelp = async (spread: Spread) => {
      if (performance.now() < helpFrom && this.helpers.length === 0) return;
      for (let i = 0; i < Math.min(this.threads, spread.pieces) - 1; i++) {
        crew.send(spread, (order) => this.helper(i).give(order));
      }
      // Hears their earlier replies, until which the memory of those pieces cannot be freed.
      await nextTurn();
    };
    const work = createWork({
      stop,
      progress: (fraction) => watcher.onProgress?.(fraction),
      askForHelp: this.threads > 1 ? askForHelp : undefined,
      ...this.remembered.forJob(),
    });
    return crew.explain(() => runTask(name, input, work)) as Promise<TaskOutput<Name>>;
  }

  async close(): Promise<void> {
    await Promise.all(this.helpers.splice(0).map((helper) => helper.close()));
  }

  private helper(index: number): Helper {
    if (!this.helpers[index]?.alive) this.helpers[index] = new Helper(this.entry);
    return this.helpers[index];
  }
}
