import { pathToFileURL } from 'node:url';
import { Piscina } from 'piscina';
import { Cancelled, messageOf } from '#core/runtime/errors';
import { packagePath } from '../locations';
import type { WorkerRequest, Reply } from './messages';

/** A fixed number of workers that stay alive. One that dies fails only its own request, and is replaced. */
export class ThreadPool {
  private readonly piscina: Piscina<WorkerRequest, Reply | undefined>;
  private closed = false;

  constructor(
    readonly count: number,
    entry = packagePath('dist', 'worker.js'),
    requestsPerThread = 1,
  ) {
    this.piscina = new Piscina({
      filename: pathToFileURL(entry).href,
      minThreads: count,
      maxThreads: count,
      concurrentTasksPerWorker: requestsPerThread,
      // The default would stop an idle worker's timers, and with them its garbage collection.
      atomics: 'disabled',
    });
    // A worker that fails while idle has no request to fail, and an unhandled event would end the process.
    this.piscina.on('error', (error) => console.error(`A worker stopped and was replaced: ${messageOf(error)}`));
  }

  /** Whether requests are waiting for a thread. */
  get hasBacklog(): boolean {
    return this.piscina.queueSize > 0;
  }

  async send(request: WorkerRequest): Promise<Reply | undefined> {
    // piscina would start new threads, which nothing closes.
    if (this.closed) throw new Cancelled();
    try {
      return await this.piscina.run(request, request.kind === 'procedure' ? { transferList: [request.port] } : {});
    } catch (cause) {
      throw this.closed ? new Cancelled() : workerStopped(cause);
    }
  }

  /** Loads the procedures on every thread, so that the first job does not wait for that. */
  async warm(): Promise<void> {
    await Promise.all(Array.from({ length: this.count }, () => this.send({ kind: 'warm' })));
  }

  close(): Promise<void> {
    this.closed = true;
    return this.piscina.destroy();
  }
}

function workerStopped(cause: unknown): Error {
  return new Error(`A worker stopped (${messageOf(cause)}). Try again, with a smaller picture if need be.`, { cause });
}
