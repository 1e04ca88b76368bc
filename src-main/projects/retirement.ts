import type { ProjectDocument } from '#core/project/document';
import { filesOfItem, inputIdsOf } from '#core/project/items';

/** Enough for the last few steps of undo to be instant. */
const GRACE_BYTES = 96 * 2 ** 20;

/** Tells which pictures edits have left so far behind that they need not stay in memory. */
export class Retirement {
  private current = new Set<string>();
  /** The files that each edit retired, the latest first. */
  private recent: string[][] = [];
  private readonly overdue = new Set<string>();

  constructor(private readonly bytesOf: (file: string) => number) {}

  /** Call it after every change. */
  follow(document: ProjectDocument): void {
    const current = filesInSight(document);
    const retired = [...this.current].filter((file) => !current.has(file));
    this.current = current;
    this.recent = [retired, ...this.recent]
      .map((files) => files.filter((file) => !current.has(file) && this.bytesOf(file) > 0))
      .filter((files) => files.length > 0);
    let bytes = 0;
    const kept = this.recent.filter((files) => {
      for (const file of files) bytes += this.bytesOf(file);
      return bytes <= GRACE_BYTES;
    });
    // The latest stay whatever their size, as the window may still be fetching them.
    for (const file of this.recent.splice(Math.max(1, kept.length)).flat()) this.overdue.add(file);
  }

  /** Offers each overdue file to `drop`, until that has taken it. */
  release(drop: (file: string) => boolean): void {
    for (const file of this.overdue) if (this.current.has(file) || drop(file)) this.overdue.delete(file);
  }
}

/** Of a run of spots, only the last is ever shown or worked on. */
function filesInSight({ inputs, steps }: ProjectDocument): Set<string> {
  const covered = new Set(steps.filter(({ spot }) => spot).map((step) => inputIdsOf(step)[0]));
  return new Set([...inputs, ...steps.filter(({ id, spot }) => !spot || !covered.has(id))].flatMap(filesOfItem));
}
