import type { ProjectDocument } from '#core/project/document';
import { filesOfItem, inputIdsOf } from '#core/project/items';
import { UNDO_CACHE_BYTES } from '#core/runtime/budgets';

/** The eviction policy for pictures that edits have superseded, which only undo or redo can show again. */
export class UndoEviction {
  private current = new Set<string>();
  /** The files that each edit superseded, the latest first. */
  private recent: string[][] = [];
  private readonly evictable = new Set<string>();

  constructor(private readonly bytesOf: (file: string) => number) {}

  /** Call it after every change. */
  update(document: ProjectDocument): void {
    const current = activeFiles(document);
    const superseded = [...this.current].filter((file) => !current.has(file));
    this.current = current;
    this.recent = [superseded, ...this.recent]
      .map((files) => files.filter((file) => !current.has(file) && this.bytesOf(file) > 0))
      .filter((files) => files.length > 0);
    let bytes = 0;
    const kept = this.recent.filter((files) => {
      for (const file of files) bytes += this.bytesOf(file);
      return bytes <= UNDO_CACHE_BYTES;
    });
    // The latest stay whatever their size, as the window may still be fetching them.
    for (const file of this.recent.splice(Math.max(1, kept.length)).flat()) this.evictable.add(file);
  }

  /** Calls `drop` for each evictable file. One for which it returns false is offered again next time. */
  evict(drop: (file: string) => boolean): void {
    for (const file of this.evictable) if (this.current.has(file) || drop(file)) this.evictable.delete(file);
  }
}

/** The files that the window may show or edit. Of a run of spots, that is only the last. */
function activeFiles({ inputs, steps }: ProjectDocument): Set<string> {
  const covered = new Set(steps.filter(({ spot }) => spot).map((step) => inputIdsOf(step)[0]));
  return new Set([...inputs, ...steps.filter(({ id, spot }) => !spot || !covered.has(id))].flatMap(filesOfItem));
}
