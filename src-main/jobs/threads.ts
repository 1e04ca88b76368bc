import { pathToFileURL } from 'node:url';
import { Piscina } from 'piscina';
import { Cancelled, messageOf } from '#core/work/errors';
import { packagePath } from '../locations';
import { fromReply, type Order, type Reply } from './messages';
import { abandon, type Spread } from './pieces';

/** A fixed number of workers that stay alive. One that dies fails its order alone, and is replaced. */
export class Threads {
  private readonly piscina: Piscina<Order, Reply | undefined>;
  private closed = false;

  constructor(
    readonly count: number,
    entry = packagePath('dist', 'worker.js'),
  ) {
    this.piscina = new Piscina({
      filename: pathToFileURL(entry).href,
      minThreads: count,
      maxThreads: count,
      // The default would stop an idle worker's timers, and with them its garbage collection.
      atomics: 'disabled',
    });
    // A worker that fails while idle has no order to fail, and an unheard event would end the process.
    this.piscina.on('error', (error) => console.error(`A worker stopped and was replaced: ${messageOf(error)}`));
  }

  async give(order: Order): Promise<Reply | undefined> {
    try {
      return await this.piscina.run(order, order.kind === 'task' ? { transferList: [order.port] } : {});
    } catch (cause) {
      if (this.closed) throw new Cancelled();
      throw new Error(`A worker stopped (${messageOf(cause)}). Try again, with a smaller picture if need be.`, {
        cause,
      });
    }
  }

  /** Loads the tasks on every thread, so that the first job does not wait for that. */
  async warm(): Promise<void> {
    await Promise.all(Array.from({ length: this.count }, () => this.give({ kind: 'warm' })));
  }

  /** Sends up to `most` threads to take pieces, unless other work is waiting. Rejects if one of them fails. */
  async help(spread: Spread, most: number): Promise<void> {
    const helpers = this.piscina.queueSize > 0 ? 0 : Math.min(most, spread.pieces - 1);
    const helpOnce = async () => {
      try {
        fromReply((await this.give({ kind: 'help', spread })) ?? { value: undefined });
      } catch (error) {
        if (error instanceof Cancelled) return;
        abandon(spread);
        throw error;
      }
    };
    await Promise.all(Array.from({ length: helpers }, helpOnce));
  }

  close(): Promise<void> {
    this.closed = true;
    return this.piscina.destroy();
  }
}
