import { createHash } from 'node:crypto';
import { safeFileName, stemOf } from '../files/names';
import type { DecodedFile } from '../files/pictures';

/** Where an imported file goes: under the name that the user knows, with a digest of its bytes. */
export function inputFileName({ name, bytes, format }: DecodedFile): string {
  const digest = createHash('sha256').update(bytes).digest('hex').slice(0, 12);
  return `inputs/${safeFileName(stemOf(name), 'picture')}-${digest}.${format}`;
}

export function holdSameBytes(a: string, b: string): boolean {
  const [first, second] = [a, b].map((file) => /^inputs\/[^.].*-([0-9a-f]{12})\.\w+$/s.exec(file)?.[1]);
  return first !== undefined && first === second;
}
