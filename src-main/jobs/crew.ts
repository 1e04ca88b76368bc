import { Cancelled, InputError, messageOf } from '#core/work/errors';

const OUT_OF_MEMORY = /allocation failed|could not allocate|out of memory/i;

/** The helpers of one job. One that fails stops the leader as if cancelled, so the real cause has to be found here. */
export class Crew {
  private readonly failures: Promise<unknown>[] = [];

  add(helping: Promise<void>): void {
    this.failures.push(helping.catch((error: unknown) => error));
  }

  async explain<Value>(lead: () => Promise<Value>): Promise<Value> {
    try {
      return await lead();
    } catch (error) {
      const cause = (error instanceof Cancelled && (await Promise.all(this.failures)).find(Boolean)) || error;
      if (cause instanceof InputError || !OUT_OF_MEMORY.test(messageOf(cause))) throw cause;
      throw new InputError('There is not enough memory for this. Close other programs, or use a smaller size.');
    }
  }
}
