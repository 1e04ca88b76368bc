import { Cancelled, InputError, messageOf } from '#core/runtime/errors';
import { fromReply, type WorkerRequest, type Reply } from './messages';
import { abandonLoop, type ParallelLoop } from './parallel-loop';

const OUT_OF_MEMORY = /allocation failed|could not allocate|out of memory|cannot allocate|unable to grow/i;

/**
 * The helper threads that run chunks for one job, beside the leader that runs its procedure. A helper that fails sets
 * the stop flag, which the leader takes for a cancellation, so the real cause is recorded here.
 */
export class HelperGroup {
  private readonly pending = new Set<Promise<void>>();
  private failure: unknown;

  /** Has one more thread run chunks of the loop. `send` delivers the request to it. */
  add(loop: ParallelLoop, send: (request: WorkerRequest) => Promise<Reply | undefined>): void {
    const done = send({ kind: 'help', loop })
      .then((reply) => void (reply && fromReply(reply)))
      .catch((error: unknown) => {
        if (error instanceof Cancelled) return;
        this.failure ??= error;
        abandonLoop(loop);
      })
      .finally(() => this.pending.delete(done));
    this.pending.add(done);
  }

  /** Runs `lead`. If it fails, throws a helper's failure in place of `Cancelled`, and names a lack of memory. */
  async withRootCause<Value>(lead: () => Promise<Value>): Promise<Value> {
    try {
      return await lead();
    } catch (error) {
      if (error instanceof Cancelled) await Promise.all(this.pending);
      const cause = (error instanceof Cancelled && this.failure) || error;
      if (cause instanceof InputError || !OUT_OF_MEMORY.test(messageOf(cause))) throw cause;
      throw new InputError('There is not enough memory for this. Close other programs, or use a smaller size.');
    }
  }
}
