import { gunzipSync } from 'node:zlib';
import { InputError } from '#core/runtime/errors';
import { codeOf, explaining } from './errors';
import { MAX_TEXT_BYTES, readWhole } from './read';

/** Files that people take for a pattern or a rule. They are recognised so that the error can name them. */
const NOT_TEXT: Record<string, RegExp> = {
  'a zip archive. Unpack it, and choose a file from it': /^PK\p{Cc}{2}/u,
  'an archive. Unpack it, and choose a file from it': /^(7z\xbc\xaf|Rar!|BZh\d1AY|\xfd7zXZ|.{257}ustar)/s,
  'a picture, not text': /^(\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF.{4}WEBP|II\*\0|MM\0\*|BM.{4}\0{4})/s,
  'a PDF or RTF document. Save it as plain text': /^(%PDF-|\{\\rtf)/,
};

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
 * Also takes gzip, and Windows' Western code page, in which older patterns name their authors. Projects and settings do not:
 * they are written back, so a wrong guess would garble their names for good.
 */
export function decodeImportedText(file: Uint8Array): string {
  const bytes = file[0] === 0x1f && file[1] === 0x8b ? gunzip(file) : file;
  const start = String.fromCharCode(...bytes.subarray(0, 512));
  const [what] = Object.entries(NOT_TEXT).find(([, signature]) => signature.test(start)) ?? [];
  if (what) throw new InputError(`It is ${what}.`);
  try {
    return decodeText(bytes);
  } catch (error) {
    if (bytes.includes(0)) throw error;
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

function gunzip(bytes: Uint8Array): Uint8Array {
  try {
    return gunzipSync(bytes, { maxOutputLength: MAX_TEXT_BYTES });
  } catch (cause) {
    const message =
      codeOf(cause) === 'ERR_BUFFER_TOO_LARGE'
        ? `Unpacked, it is over the limit of ${MAX_TEXT_BYTES / 2 ** 20} MiB. Use a smaller file.`
        : 'It is a damaged or incomplete gzip file. Copy or download it again.';
    throw new InputError(message, { cause });
  }
}
