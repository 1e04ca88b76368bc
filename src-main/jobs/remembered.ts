import { Cache } from '#core/runtime/lru-cache';
import type { Link } from './work';

const BYTES = 768 * 2 ** 20;
/** What so many jobs that made new values have not asked for is forgotten, or a moving slider would fill the budget. */
const JOBS = 24;

/** What `Work.remember` keeps between jobs. */
export class Remembered {
  /** The keys that each of the last such jobs used, the latest first. */
  private readonly uses: Set<string>[] = [];
  /** A job that needs more than the budget would otherwise push out its own values, and make them again at each edit. */
  private readonly values = new Cache<unknown>(BYTES, () => this.uses.slice(0, 2).flatMap((keys) => [...keys]));

  forJob(): Pick<Link, 'recall' | 'keep'> {
    const used = new Set<string>();
    return {
      recall: (key) => {
        if (this.values.has(key)) for (const keys of [used, this.uses[0]]) keys.add(key);
        return this.values.get(key);
      },
      keep: (key, value) => {
        used.add(key);
        if (!this.uses.includes(used)) this.enter(used);
        this.values.set(key, value);
      },
    };
  }

  private enter(used: Set<string>): void {
    this.uses.unshift(used);
    for (const key of this.uses.splice(JOBS)[0] ?? []) {
      if (!this.uses.some((keys) => keys.has(key))) this.values.delete(key);
    }
  }
}
