import { Cancelled, InputError, messageOf } from '#core/runtime/errors';
import { fromReply, type Order, type Reply } from './messages';
import { abandon, type Spread } from './pieces';

const OUT_OF_MEMORY = /allocation failed|could not allocate|out of memory|cannot allocate|unable to grow/i;

/** The helpers of one job. One that fails stops the leader as if cancelled, so the real cause has to be found here. */
export class Crew {
  private readonly helping = new Set<Promise<void>>();
  private failure: unknown;

  /** Has one more thread take pieces. `give` carries the order to it. */
  send(spread: Spread, give: (order: Order) => Promise<Reply | undefined>): void {
    const done = give({ kind: 'help', spread })
      .then((reply) => void (reply && fromReply(reply)))
      .catch((error: unknown) => {
        if (error instanceof Cancelled) return;
        this.failure ??= error;
        abandon(spread);
      })
      .finally(() => this.helping.delete(done));
    this.helping.add(done);
  }

  async explain<Value>(lead: () => Promise<Value>): Promise<Value> {
    try {
      return await lead();
    } catch (error) {
      if (error instanceof Cancelled) await Promise.all(this.helping);
      const cause = (error instanceof Cancelled && this.failure) || error;
      if (cause instanceof InputError || !OUT_OF_MEMORY.test(messageOf(cause))) throw cause;
      throw new InputError('There is not enough memory for this. Close other programs, or use a smaller size.');
    }
  }
}

export function workerStopped(cause: unknown): Error {
  return new Error(`A worker stopped (${messageOf(cause)}). Try again, with a smaller picture if need be.`, { cause });
}
