import { Cancelled } from '#core/work/errors';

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
      if (!(error instanceof Cancelled)) throw error;
      throw (await Promise.all(this.failures)).find(Boolean) ?? error;
    }
  }
}
