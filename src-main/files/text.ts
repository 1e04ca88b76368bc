import { InputError } from '#core/runtime/errors';
import { explaining } from './errors';
import { MAX_TEXT_BYTES, readWhole } from './read';

/** Reads a text file with `parse`, and puts the file's name before whatever that finds wrong. */
export async function readTextFile<Value>(path: string, parse: (text: string) => Value): Promise<Awaited<Value>> {
  const bytes = await explaining('read', path, () => readWhole(path, MAX_TEXT_BYTES));
  try {
    return await parse(decodeImportedText(bytes));
  } catch (cause) {
    throw cause instanceof InputError ? new InputError(`Cannot read ${path}. ${cause.message}`, { cause }) : cause;
  }
}

/** Text as editors save it: UTF-8 or UTF-16, with or without a byte-order mark. */
export function decodeText(bytes: Uint8Array): string {
  const [first, second] = bytes;
  const littleEndian = (first === 0xff && second === 0xfe) || (first > 0 && second === 0);
  const bigEndian = (first === 0xfe && second === 0xff) || (first === 0 && second > 0);
  try {
    return new TextDecoder(littleEndian ? 'utf-16le' : bigEndian ? 'utf-16be' : 'utf-8', { fatal: true }).decode(bytes);
  } catch {
    throw new InputError('It is not UTF-8 or UTF-16 text. If it was edited, save it as UTF-8.');
  }
}

/**
 * Also takes Windows' Western code page, in which older patterns name their authors. Projects and settings do not:
 * they are written back, so a wrong guess would garble their names for good.
 */
export function decodeImportedText(bytes: Uint8Array): string {
  try {
    return decodeText(bytes);
  } catch (error) {
    if (bytes.includes(0)) throw error;
    return new TextDecoder('windows-1252').decode(bytes);
  }
}
