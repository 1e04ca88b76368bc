import { intersect, type Box } from '#core/numeric/box';

/** Says that a picture equals `file` outside a box. */
export interface Likeness {
  file: string;
  except: Box;
}

/** What pictures have in common, so that after a stroke the window fetches only the tiles that it touched. */
export class Likenesses {
  private readonly parents = new Map<string, Likeness>();
  private readonly known = new Set<string>();

  add(file: string, like: Likeness): void {
    this.known.add(like.file);
    // Only a newcomer gets a parent, or painting and erasing one spot would close a circle.
    if (!this.known.has(file)) this.parents.set(file, like);
    this.known.add(file);
  }

  /** The oldest picture that looks the same as `file` inside `box`. */
  firstAlike(file: string, box: Box): string {
    for (let like; (like = this.parents.get(file)) && !intersect(like.except, box);) file = like.file;
    return file;
  }
}
