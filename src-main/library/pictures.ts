import { createHash, randomUUID } from 'node:crypto';
import type { Picture } from '#core/image/picture';
import { UsageError } from '#core/runtime/errors';
import { EXPORT_FORMATS, formatOfPath } from '../codecs/formats';
import type { Original } from '../codecs/write/options';
import { writeExport } from '../files/export';
import { checkNothingLost, isStoredAt, originalOf } from '../files/originals';
import { decodeFile, readPictureFile } from '../files/pictures';
import type { Runner } from '../jobs/runner';
import type { EncodeOptions, Format, Result } from './types';

/** Each result's pixels. They are hidden from the caller, so that how they are stored can change. */
const pixelsOf = new WeakMap<object, Picture>();

/** The file that each picture goes back to, through first pictures. A mix has others too. */
const originsOf = new WeakMap<Picture, { original: Original; isOnly: boolean }>();

const REMEDY = 'Save it under another name, or pass allowLoss to replace it anyway.';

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
  const picture = { ...file.raster, key: createHash('sha256').update(file.bytes).digest('hex') };
  // The caller may reuse its own bytes.
  const bytes = typeof source === 'string' ? file.bytes : new Uint8Array(source);
  originsOf.set(picture, { original: originalOf({ ...file, bytes }), isOnly: true });
  return picture;
}

/** `sources` are the pictures that it was made from. */
export function createResult(
  runner: Runner,
  picture: Picture,
  sources: Picture[],
  figures: Result['figures'],
  notices: string[],
): Result {
  const first = originsOf.get(sources[0]);
  const origin = first && { original: first.original, isOnly: first.isOnly && sources.length === 1 };

  async function encode(format: Format, { quality, keepLocation, stripMetadata }: EncodeOptions, inPlace = false) {
    const original = inPlace || origin?.isOnly ? origin?.original : undefined;
    const encoded = await runner.run('encode', {
      raster: picture,
      format,
      quality,
      original,
      keepLocation,
      stripMetadata,
      replacesOriginal: inPlace,
    });
    notices.push(...encoded.notices.filter((notice) => !notices.includes(notice)));
    return encoded.bytes;
  }

  const result: Result = {
    width: picture.width,
    height: picture.height,
    figures,
    notices,
    encode: async (format = 'png', options = {}) => encode(checkFormat(format, `"${format}"`), options),
    async save(path, options = {}) {
      const format = checkFormat(formatOfPath(path), `The ending of ${path}`);
      const inPlace = origin && (await isStoredAt(origin.original, path));
      if (inPlace && !options.allowLoss)
        await checkNothingLost(runner, origin.original, { ...options, path, format }, REMEDY);
      await writeExport(path, await encode(format, options, inPlace));
    },
  };
  const pixels = { ...picture, key: randomUUID() };
  pixelsOf.set(result, pixels);
  if (origin) originsOf.set(pixels, origin);
  return result;
}

function checkFormat(format: Format | undefined, what: string): Format {
  if (format && EXPORT_FORMATS.includes(format)) return format;
  throw new UsageError(`${what} is not a format that Mottle writes. Use one of ${EXPORT_FORMATS.join(', ')}.`);
}
