import { availableParallelism } from 'node:os';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { watchSharedMemory } from '#core/work/shared';
import { Cache } from './cache';
import { Crew } from './crew';
import { noteSharedBytes } from './memory';
import { createStopFlag, raise, type Spread } from './pieces';
import type { Runner, TaskInput, TaskName, TaskOutput, Watcher } from './runner';
import { runTask } from './tasks';
import type { Threads } from './threads';
import { createWork, REMEMBERED_BYTES } from './work';

/**
 * For one command, which has no window to keep alive: this thread leads each job itself, and the pool starts only
 * when a job has pieces to share. A small job would be over before a worker had loaded.
 */
export class InlineRunner implements Runner {
  private readonly remembered = new Cache<unknown>(REMEMBERED_BYTES);
  private helpers: Promise<Threads> | undefined;

  constructor(private readonly threads = Math.min(16, availableParallelism())) {
    watchSharedMemory(noteSharedBytes);
  }

  run<Name extends TaskName>(name: Name, input: TaskInput<Name>, watcher: Watcher = {}) {
    const crew = new Crew();
    const stop = createStopFlag();
    if (watcher.signal?.aborted) raise(stop);
    const askForHelp = async (spread: Spread) => {
      this.helpers ??= import('./threads').then(({ Threads }) => new Threads(this.threads - 1));
      const helpers = await this.helpers;
      // Lets the pool hear that its workers are free again.
      await nextTurn();
      crew.add(helpers.help(spread, helpers.count));
    };
    const work = createWork({
      stop,
      progress: (fraction) => watcher.onProgress?.(fraction),
      askForHelp: this.threads > 1 ? askForHelp : undefined,
      recall: (key) => this.remembered.get(key),
      keep: (key, value) => this.remembered.set(key, value),
    });
    return crew.explain(() => runTask(name, input, work)) as Promise<TaskOutput<Name>>;
  }

  async close(): Promise<void> {
    await (await this.helpers)?.close();
  }
}
