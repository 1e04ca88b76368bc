import { messageOf } from '#core/runtime/errors';

export type SaveState = { status: 'saved' | 'saving' } | { status: 'failed'; message: string };

const DELAY_MS = 400;
const RETRY_MS = 5000;

/** Saves soon after each change, one save at a time, and keeps trying after a failure. */
export class Autosave {
  state: SaveState = { status: 'saved' };
  private dirty = false;
  private abandoned = false;
  private timer: NodeJS.Timeout | undefined;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly save: () => Promise<void>,
    private readonly onState: () => void,
  ) {}

  /** Further changes do not restart the delay, so steady painting is saved as it goes. */
  changed(): void {
    this.dirty = true;
    if (this.state.status === 'saved') this.state = { status: 'saving' };
    this.schedule(DELAY_MS);
  }

  /** Resolves once everything up to now is on disk, and rejects with the cause if it cannot be. */
  flush(): Promise<void> {
    return this.exclusively(async () => {
      this.stop();
      if (!this.dirty || this.abandoned) return;
      this.dirty = false;
      try {
        await this.save();
        this.state = { status: this.dirty ? 'saving' : 'saved' };
      } catch (error) {
        this.dirty = true;
        this.state = { status: 'failed', message: messageOf(error) };
        this.schedule(RETRY_MS);
        throw error;
      } finally {
        this.onState();
      }
    });
  }

  /** Saves until nothing is left, and then no more. Rejects, and goes on as before, if it cannot. */
  async finish(): Promise<void> {
    do await this.flush();
    while (this.dirty && !this.abandoned);
    this.abandon();
  }

  /** Runs `action` while no save does. */
  exclusively<Value>(action: () => Promise<Value>): Promise<Value> {
    const done = this.queue.then(action);
    this.queue = done.catch(() => {});
    return done;
  }

  /** Saves nothing more, whatever changes. */
  abandon(): void {
    this.abandoned = true;
    this.stop();
  }

  private stop(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  private schedule(delay: number): void {
    if (this.abandoned) return;
    // A failure shows in `state`.
    this.timer ??= setTimeout(() => this.flush().catch(() => {}), delay).unref();
  }
}
