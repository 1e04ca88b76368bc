import { intersect, type Box } from '#core/numeric/box';

/** Says that a picture equals the file `base` everywhere outside `box`. */
export interface DirtyRect {
  base: string;
  box: Box;
}

/** Which picture each was made from, and where they differ, so that the window fetches only the tiles that changed. */
export class DirtyRects {
  private readonly byFile = new Map<string, DirtyRect>();
  private readonly known = new Set<string>();

  add(file: string, dirty: DirtyRect): void {
    this.known.add(dirty.base);
    // Only a new file gets a base. Otherwise painting and then erasing one spot would make a cycle.
    if (!this.known.has(file)) this.byFile.set(file, dirty);
    this.known.add(file);
  }

  /** The oldest ancestor of `file` that equals it inside `box`, or else `file` itself. */
  oldestEqualIn(file: string, box: Box): string {
    for (let dirty; (dirty = this.byFile.get(file)) && !intersect(dirty.box, box);) file = dirty.base;
    return file;
  }
}
