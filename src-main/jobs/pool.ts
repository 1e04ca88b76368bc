import { MessageChannel } from 'node:worker_threads';
import { Cancelled } from '#core/runtime/errors';
import { Crew } from './crew';
import { threadsThatFit } from './machine';
import { countSharedMemory, releaseSharedMemory } from './memory';
import { fromReply, type Reply, type Report } from './messages';
import { createStopFlag, raise, type Spread, type StopFlag } from './pieces';
import { Remembered } from './remembered';
import type { Runner, TaskInput, TaskName, TaskOutput, Watcher } from './runner';
import { Threads } from './threads';

/** Engines have their own threads, so that showing and saving pictures never waits behind a long job. */
const ENGINE_TASKS: TaskName[] = ['operate', 'drawSample', 'learn', 'drawNodes'];
const SERVICE_THREADS = 2;

/** The studio's warm workers. The main thread only passes messages and shared memory between them. */
export class Pool implements Runner {
  private readonly engines: Threads;
  private readonly service: Threads;
  private readonly remembered = new Remembered();

  /** `entry` is the workers' script. */
  constructor(threads?: number, entry?: string) {
    countSharedMemory();
    this.service = new Threads(SERVICE_THREADS, entry);
    this.engines = new Threads(threadsThatFit(threads), entry);
  }

  async warm(): Promise<void> {
    await this.service.warm();
    await this.engines.warm();
  }

  async run<Name extends TaskName>(name: Name, input: TaskInput<Name>, watcher: Watcher = {}) {
    const { signal } = watcher;
    if (signal?.aborted) throw new Cancelled();
    const stop = createStopFlag();
    let cancel = () => {};
    // The caller is free at once. The worker follows at its next checkpoint.
    const cancelled = new Promise<never>((_resolve, reject) => {
      cancel = () => {
        raise(stop);
        reject(new Cancelled());
      };
    });
    signal?.addEventListener('abort', cancel);
    try {
      return (await Promise.race([this.lead(name, input, stop, watcher), cancelled])) as TaskOutput<Name>;
    } finally {
      signal?.removeEventListener('abort', cancel);
    }
  }

  async close(): Promise<void> {
    await Promise.all([this.engines.close(), this.service.close()]);
  }

  /** Gives the task to a worker, and serves what that worker asks for until it ends. */
  private async lead(name: TaskName, input: unknown, stop: StopFlag, watcher: Watcher): Promise<unknown> {
    const threads = ENGINE_TASKS.includes(name) ? this.engines : this.service;
    const helpers = threads === this.engines ? threads.count - 1 : 0;
    const { port1: port, port2: workersPort } = new MessageChannel();
    const crew = new Crew();
    const { recall, keep } = this.remembered.forJob();
    const sendHelp = (spread: Spread) => {
      const count = threads.isBehind ? 0 : Math.min(helpers, spread.pieces - 1);
      for (let i = 0; i < count; i++) crew.send(spread, (order) => threads.give(order));
    };

    const ended = new Promise<Reply>((resolve) => {
      port.on('message', (report: Report) => {
        switch (report.kind) {
          case 'progress':
            return watcher.signal?.aborted || watcher.onProgress?.(report.fraction);
          case 'preview':
            return watcher.signal?.aborted || watcher.onPreview?.(report.preview);
          case 'help':
            return sendHelp(report.spread);
          case 'recall':
            return port.postMessage({ id: report.id, value: recall(report.key) });
          case 'keep':
            return keep(report.key, report.value);
          case 'end':
            return resolve(report.reply);
        }
      });
    });
    try {
      const previews = watcher.onPreview !== undefined;
      await threads.give({ kind: 'task', name, input, stop, port: workersPort, helpers, previews });
      const reply = await ended;
      return await crew.explain(async () => fromReply(reply));
    } finally {
      // The helpers of a leader that died would go on to the last piece.
      raise(stop);
      port.close();
      releaseSharedMemory();
    }
  }
}
