import { Worker } from 'node:worker_threads';
import { workerStopped } from './crew';
import { HELPER, type Order, type Reply } from './messages';

/** A thread that only takes pieces. It is not piscina's, as loading that takes a short command's leader too long. */
export class Helper {
  alive = true;
  private readonly worker: Worker;
  private readonly waiting: { resolve(reply: Reply | undefined): void; reject(error: Error): void }[] = [];

  constructor(entry: string) {
    this.worker = new Worker(entry, { workerData: HELPER })
      .on('message', (reply?: Reply) => this.waiting.shift()?.resolve(reply))
      .on('error', (error) => this.stopped(error))
      .on('exit', (code) => this.stopped(`exit code ${code}`));
  }

  /** Orders are carried out in turn. */
  give(order: Order): Promise<Reply | undefined> {
    return new Promise((resolve, reject) => {
      this.worker.postMessage(order);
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
