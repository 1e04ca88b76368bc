import type { Size } from '#core/numeric/box';
import type { Watcher } from './runner';

/** Something that takes long enough to show, with progress and Cancel. */
export interface Job {
  id: number;
  title: string;
  progress: number;
  /** The step whose result it draws. */
  step?: string;
  preview?: Size & { file: string };
}

interface Running {
  job: Job;
  controller: AbortController;
  startedAt: number;
  isOutdated?: () => boolean;
}

/** An outdated job may finish if it is quick: otherwise a slider that keeps moving would never see a picture. */
const GRACE_MS = 120;

/** Why a job was aborted, when the user did not ask for it. */
export const OUTDATED = Symbol('outdated');

/** The jobs that are running, for the window to list and cancel. */
export class JobTracker {
  private readonly running = new Set<Running>();
  private lastId = 0;

  constructor(private readonly onChange: () => void) {}

  get list(): Job[] {
    return [...this.running].map(({ job }) => job);
  }

  async run<Value>(
    { isOutdated, ...about }: Pick<Job, 'title' | 'step'> & Pick<Running, 'isOutdated'>,
    action: (watcher: Required<Omit<Watcher, 'onPreview'>>, job: Job) => Promise<Value>,
  ): Promise<Value> {
    const job: Job = { ...about, id: ++this.lastId, progress: 0 };
    const entry = { job, controller: new AbortController(), startedAt: performance.now(), isOutdated };
    const onProgress = (fraction: number) => {
      job.progress = fraction;
      this.onChange();
    };
    this.running.add(entry);
    this.onChange();
    try {
      return await action({ signal: entry.controller.signal, onProgress }, job);
    } finally {
      this.running.delete(entry);
      this.onChange();
    }
  }

  /** Call it after every edit. */
  abortOutdated(): void {
    for (const { controller, startedAt, isOutdated } of this.running) {
      if (!isOutdated?.()) continue;
      const drop = () => isOutdated() && controller.abort(OUTDATED);
      setTimeout(drop, Math.max(0, startedAt + GRACE_MS - performance.now())).unref();
    }
  }

  cancelAll(): void {
    for (const { controller } of this.running) controller.abort();
  }
}
