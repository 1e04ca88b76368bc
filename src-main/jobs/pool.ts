import { MessageChannel } from 'node:worker_threads';
import { Cancelled } from '#core/runtime/errors';
import { HelperGroup } from './helper-group';
import { threadsThatFit } from './machine';
import { countSharedMemory, releaseSharedMemory } from './shared-memory-gc';
import { fromReply, type Reply, type ProcedureMessage } from './messages';
import type { ParallelLoop } from './parallel-loop';
import { createStopFlag, requestStop, type StopFlag } from './stop-flag';
import { MemoCache } from './memo-cache';
import type { Runner, ProcedureInput, ProcedureName, ProcedureOutput, Watcher } from './runner';
import { ThreadPool } from './thread-pool';

/** Engines have their own threads, so that showing and saving pictures never waits behind a long job. */
const ENGINE_PROCEDURES: ProcedureName[] = ['operate', 'drawSample', 'learn', 'drawNodes'];
const SERVICE_THREADS = 2;

/** The studio's warm workers. The main thread only passes messages and shared memory between them. */
export class Pool implements Runner {
  private readonly engines: ThreadPool;
  private readonly service: ThreadPool;
  private readonly memoCache = new MemoCache();

  /** `entry` is the workers' script. */
  constructor(threads?: number, entry?: string) {
    countSharedMemory();
    this.service = new ThreadPool(SERVICE_THREADS, entry);
    this.engines = new ThreadPool(threadsThatFit(threads), entry);
  }

  async warm(): Promise<void> {
    await this.service.warm();
    await this.engines.warm();
  }

  async run<Name extends ProcedureName>(name: Name, input: ProcedureInput<Name>, watcher: Watcher = {}) {
    const { signal } = watcher;
    if (signal?.aborted) throw new Cancelled();
    const stop = createStopFlag();
    let cancel = () => {};
    // The caller is free at once. The worker follows at its next checkpoint.
    const cancelled = new Promise<never>((_resolve, reject) => {
      cancel = () => {
        requestStop(stop);
        reject(new Cancelled());
      };
    });
    signal?.addEventListener('abort', cancel);
    try {
      return (await Promise.race([this.lead(name, input, stop, watcher), cancelled])) as ProcedureOutput<Name>;
    } finally {
      signal?.removeEventListener('abort', cancel);
    }
  }

  async close(): Promise<void> {
    await Promise.all([this.engines.close(), this.service.close()]);
  }

  /** Gives the procedure to a worker, and serves what that worker asks for until it ends. */
  private async lead(name: ProcedureName, input: unknown, stop: StopFlag, watcher: Watcher): Promise<unknown> {
    const threads = ENGINE_PROCEDURES.includes(name) ? this.engines : this.service;
    const helpers = threads === this.engines ? threads.count - 1 : 0;
    const { port1: port, port2: workersPort } = new MessageChannel();
    const helperGroup = new HelperGroup();
    const { getMemo, setMemo } = this.memoCache.forJob();
    const sendHelp = (loop: ParallelLoop) => {
      const count = threads.hasBacklog ? 0 : Math.min(helpers, loop.chunks - 1);
      for (let i = 0; i < count; i++) helperGroup.add(loop, (request) => threads.send(request));
    };

    const ended = new Promise<Reply>((resolve) => {
      port.on('message', (message: ProcedureMessage) => {
        switch (message.kind) {
          case 'progress':
            return watcher.signal?.aborted || watcher.onProgress?.(message.fraction);
          case 'preview':
            return watcher.signal?.aborted || watcher.onPreview?.(message.preview);
          case 'help':
            return sendHelp(message.loop);
          case 'getMemo':
            return port.postMessage({ id: message.id, value: getMemo(message.key) });
          case 'setMemo':
            return setMemo(message.key, message.value);
          case 'end':
            return resolve(message.reply);
        }
      });
    });
    try {
      const previews = watcher.onPreview !== undefined;
      await threads.send({ kind: 'procedure', name, input, stop, port: workersPort, helpers, previews });
      const reply = await ended;
      return await helperGroup.withRootCause(async () => fromReply(reply));
    } finally {
      // The helpers of a leader that died would go on to the last chunk.
      requestStop(stop);
      port.close();
      releaseSharedMemory();
    }
  }
}
