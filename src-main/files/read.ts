import fs from 'node:fs/promises';
import { InputError } from '#core/runtime/errors';

/** Node reads no file of 2 GiB in one call. */
export const MAX_PICTURE_BYTES = 2047 * 2 ** 20;
export const MAX_TEXT_BYTES = 128 * 2 ** 20;

/** A whole file, or all that a pipe gives. One of more than `limit` bytes is refused before it fills the memory. */
export async function readWhole(path: string, limit: number): Promise<Buffer> {
  const check = (size: number) => {
    if (size > limit)
      throw new InputError(`Cannot read ${path}: it is over the limit of ${limit / 2 ** 20} MiB. Use a smaller file.`);
  };
  const file = await fs.open(path);
  try {
    const stats = await file.stat();
    check(stats.size);
    if (stats.isFile()) return await file.readFile();
    const buffers: Buffer[] = [];
    let size = 0;
    for await (const buffer of file.createReadStream({ autoClose: false }) as AsyncIterable<Buffer>) {
      check((size += buffer.length));
      buffers.push(buffer);
    }
    return Buffer.concat(buffers);
  } finally {
    await file.close();
  }
}
