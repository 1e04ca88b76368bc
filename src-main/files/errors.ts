import { InputError, messageOf } from '#core/runtime/errors';

const CAUSES: Record<string, string> = {
  ENOENT: 'it does not exist. Check the name.',
  ENOTDIR: 'a part of its path is a file, not a folder. Check the name.',
  EEXIST: 'a file of that name is in the way. Choose another name.',
  EISDIR: 'it is a folder. Name a file.',
  EACCES: 'permission is denied. Change its permissions, or choose another place.',
  EPERM: 'permission is denied. Change its permissions, or choose another place.',
  EROFS: 'the disk is read-only. Choose another place.',
  ENOSPC: 'the disk is full. Free some space, or choose another place.',
  EDQUOT: 'the disk quota is used up. Free some space, or choose another place.',
  EBUSY: 'another program is using it. Close it there and try again.',
  EIO: 'the disk reported an error. Check that it is connected, or choose another place.',
  ELOOP: 'its links lead in a circle. Name the file itself.',
  ENAMETOOLONG: 'the name is too long. Choose a shorter one.',
  EFBIG: 'the file would be too large for this disk. Choose another place.',
  EMFILE: 'too many files are open. Close other programs and try again.',
};

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Runs a file operation, and turns its failure into a sentence that names the file, the cause and the remedy. */
export async function explaining<Value>(verb: string, path: string, action: () => Promise<Value>): Promise<Value> {
  try {
    return await action();
  } catch (cause) {
    if (cause instanceof InputError) throw cause;
    const nowhere = codeOf(cause) === 'ENOENT' && verb.startsWith('write');
    const reason = nowhere ? 'there is no such place to write to. Choose another.' : CAUSES[codeOf(cause) ?? ''];
    throw new InputError(`Cannot ${verb} ${path}: ${reason ?? messageOf(cause)}`, { cause });
  }
}

/** For `catch`: a file that is not there gives undefined. */
export function ignoreMissing(error: unknown): undefined {
  if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR') return undefined;
  throw error;
}
