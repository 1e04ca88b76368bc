import { filesOfSet, type RoledFile } from '../image/materials';
import type { ProjectInput } from './document';

/** In place of a role: the file leaves its material, and becomes an input by itself. */
export const OWN_PICTURE = 'own';

/** The files that an input was imported from, with what each holds. */
export function originalsOf({ originals, file, role, maps = {} }: ProjectInput): RoledFile<string>[] {
  return originals ?? filesOfSet({ lead: file, role, maps });
}

/** `inputs/wall_arm-0123456789ab.jpg` was imported as `wall_arm`. */
export function importedName(file: string): string {
  return file.replace(/^inputs\/|(-[0-9a-f]{12})?\.\w+$/g, '').trim() || 'Picture';
}
