import { MEMO_CACHE_BYTES } from '#core/runtime/budgets';
import { LruCache } from '#core/runtime/lru-cache';
import type { JobHost } from './work';

/**
 * A value expires when this many jobs have stored new values without using it. Otherwise a moving slider, whose every
 * job stores values that are never used again, would fill the budget.
 */
const MAX_IDLE_JOBS = 24;

/** The values of `Work.memoize`, kept on the main thread between jobs. */
export class MemoCache {
  /** For each recent job that stored a value, the keys that it used. The latest job is first. */
  private readonly keysByJob: Set<string>[] = [];
  /** The last two jobs' values are pinned, or a job larger than the budget would evict its own at every edit. */
  private readonly values = new LruCache<unknown>(MEMO_CACHE_BYTES, {
    pinned: () => this.keysByJob.slice(0, 2).flatMap((keys) => [...keys]),
  });

  forJob(): Pick<JobHost, 'getMemo' | 'setMemo'> {
    const used = new Set<string>();
    return {
      getMemo: (key) => {
        // A hit also counts for the latest listed job, as this one is not listed unless it stores a value.
        if (this.values.has(key)) for (const keys of [used, this.keysByJob[0]]) keys.add(key);
        return this.values.get(key);
      },
      setMemo: (key, value) => {
        used.add(key);
        if (!this.keysByJob.includes(used)) this.addJob(used);
        this.values.set(key, value);
      },
    };
  }

  private addJob(used: Set<string>): void {
    this.keysByJob.unshift(used);
    for (const key of this.keysByJob.splice(MAX_IDLE_JOBS)[0] ?? []) {
      if (!this.keysByJob.some((keys) => keys.has(key))) this.values.delete(key);
    }
  }
}
