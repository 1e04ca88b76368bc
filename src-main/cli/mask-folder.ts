import { basename, dirname } from 'node:path';
import { InputError } from '#core/runtime/errors';
import { stemOf } from '../files/names';
import { isFolder, picturesIn } from './inputs';
import { identityOf } from './output';

/** How other tools name a photo's mask, when not as the photo: `one_mask`, `one-mask001` or `mask_one`. */
const MASK_WORD = /[-_. ]mask\d*$|^mask[-_. ]/;

/** The file that a mask's flag means for this photo. */
export async function maskFor(photo: string, path: string): Promise<string> {
  return (await isFolder(path)) ? (await MaskFolder.read(path, dirname(photo))).maskFor(photo) : path;
}

/** The masks of a folder, paired with photos by name. */
export class MaskFolder {
  private readonly byName = new Map<string, string[]>();

  private constructor(private readonly path: string) {}

  /** Where the masks lie among the photos, only the files that are named as masks count. */
  static async read(path: string, photoFolder: string): Promise<MaskFolder> {
    const folder = new MaskFolder(path);
    const isShared = (await identityOf(path)) === (await identityOf(photoFolder));
    for (const file of await picturesIn(path)) {
      const stem = comparable(stemOf(file));
      const names = new Set([stem, stem.replace(MASK_WORD, '')]);
      if (isShared) names.delete(stem);
      for (const name of names) folder.byName.set(name, [...(folder.byName.get(name) ?? []), file]);
    }
    return folder;
  }

  get files(): string[] {
    return [...new Set([...this.byName.values()].flat())];
  }

  /** `one.jpg.png` goes before `one.png`, as it tells `one.jpg` from `one.tif`. */
  maskFor(photo: string): string {
    const found = this.byName.get(comparable(basename(photo))) ?? this.byName.get(comparable(stemOf(photo))) ?? [];
    if (found.length === 1) return found[0];
    throw new InputError(
      found.length === 0
        ? `${this.path} has no mask for ${basename(photo)}. Name one ${stemOf(photo)}_mask.png.`
        : `${found.join(' and ')} could each be the mask for ${basename(photo)}. Keep one of them.`,
    );
  }
}

/** macOS may spell an accent as a separate character, and many file systems ignore case. */
function comparable(name: string): string {
  return name.normalize().toLowerCase();
}
