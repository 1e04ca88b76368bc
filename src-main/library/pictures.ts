import { createHash, randomUUID } from 'node:crypto';
import type { Picture } from '#core/image/picture';
import { UsageError } from '#core/runtime/errors';
import { EXPORT_FORMATS, formatOfPath } from '../codecs/formats';
import { writeExport } from '../files/export';
import { decodeFile, readPictureFile } from '../files/pictures';
import type { Runner } from '../jobs/runner';
import type { Format, Result } from './types';

/** Each result's pixels. They are hidden from the caller, so that how they are stored can change. */
const pixelsOf = new WeakMap<object, Picture>();

/** `label` names a source that has no path. */
export async function readSource(runner: Runner, source: unknown, label: string, notices: string[]): Promise<Picture> {
  const earlier = pixelsOf.get(source as object);
  if (earlier) return earlier;
  if (typeof source !== 'string' && !(source instanceof Uint8Array)) {
    throw new UsageError(`Give ${label} as a path, as the bytes of a file, or as an earlier result.`);
  }
  const file = await (typeof source === 'string' ? readPictureFile(runner, source) : decodeFile(runner, label, source));
  notices.push(...file.notices);
  // By content, as a file may change between two calls.
  return { ...file.raster, key: createHash('sha256').update(file.bytes).digest('hex') };
}

export function createResult(runner: Runner, picture: Picture, figures: Result['figures'], notices: string[]): Result {
  async function encode(format: Format | undefined, quality: number | undefined, what: string): Promise<Uint8Array> {
    if (!format || !EXPORT_FORMATS.includes(format)) {
      throw new UsageError(`${what} is not a format that Mottle writes. Use one of ${EXPORT_FORMATS.join(', ')}.`);
    }
    const encoded = await runner.run('encode', { raster: picture, format, quality });
    notices.push(...encoded.notices.filter((notice) => !notices.includes(notice)));
    return encoded.bytes;
  }

  const result: Result = {
    width: picture.width,
    height: picture.height,
    figures,
    notices,
    encode: (format = 'png', { quality } = {}) => encode(format, quality, `"${format}"`),
    async save(path, { quality } = {}) {
      await writeExport(path, await encode(formatOfPath(path), quality, `The ending of ${path}`));
    },
  };
  pixelsOf.set(result, { ...picture, key: randomUUID() });
  return result;
}
