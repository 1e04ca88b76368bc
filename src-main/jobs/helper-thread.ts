import { Worker } from 'node:worker_threads';
import { workerStopped } from './helper-group';
import { HELPER, type WorkerRequest, type Reply } from './messages';

/** A plain worker that only runs chunks. It does without piscina, whose loading would delay a short command. */
export class HelperThread {
  alive = true;
  private readonly worker: Worker;
  private readonly waiting: { resolve(reply: Reply | undefined): void; reject(error: Error): void }[] = [];

  constructor(entry: string) {
    this.worker = new Worker(entry, { workerData: HELPER })
      .on('message', (reply?: Reply) => this.waiting.shift()?.resolve(reply))
      .on('error', (error) => this.stopped(error))
      .on('exit', (code) => this.stopped(`exit code ${code}`));
  }

  /** The worker handles requests one at a time, so replies come in the same order. */
  send(request: WorkerRequest): Promise<Reply | undefined> {
    return new Promise((resolve, reject) => {
      this.worker.postMessage(request);
      this.waiting.push({ resolve, reject });
    });
  }

  async close(): Promise<void> {
    await this.worker.terminate();
  }

  private stopped(cause: unknown): void {
    this.alive = false;
    for (const { reject } of this.waiting.splice(0)) reject(workerStopped(cause));
  }
}
