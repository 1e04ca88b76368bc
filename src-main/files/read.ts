import fs from 'node:fs/promises';
import { InputError } from '#core/work/errors';

/** A whole file, or all that a pipe gives. One of more than `limit` bytes is refused before it fills the memory. */
export async function readWhole(path: string, limit: number): Promise<Buffer> {
  const check = (size: number) => {
    if (size > limit) throw new InputError(`Cannot read ${path}: it is over the limit of ${limit / 2 ** 20} MiB.`);
  };
  const file = await fs.open(path);
  try {
    const stats = await file.stat();
    check(stats.size);
    if (stats.isFile()) return await file.readFile();
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of file.createReadStream({ autoClose: false }) as AsyncIterable<Buffer>) {
      check((size += chunk.length));
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  } finally {
    await file.close();
  }
}
