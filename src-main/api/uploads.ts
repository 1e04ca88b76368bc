import fs from 'node:fs/promises';
import { z } from 'zod';
import { InputError, UsageError } from '#core/runtime/errors';
import { isZip, picturesUnder } from '../files/bundles';
import { explaining } from '../files/errors';
import { decodeFile, readPictureFile } from '../files/pictures';
import { MAX_PICTURE_BYTES, readWhole } from '../files/read';
import type { Runner } from '../jobs/runner';
import type { ImportedFile } from '../materials/gather';
import { pathSchema } from './validate';

/**
 * The files of one request. The desktop names them by path. A browser sends their bytes one after another as the
 * body, as multipart forms are unreliable through Electron's protocol handler.
 */
const listSchema = z.array(
  z.union([z.strictObject({ path: pathSchema }), z.strictObject({ name: z.string(), size: z.int().min(0) })]),
);

export type Upload = z.infer<typeof listSchema>[number];

/** A file that is yet to be decoded. */
type Reader = () => Promise<ImportedFile>;

/** Gives a reader for each file. */
export async function readUploads(request: Request, runner: Runner): Promise<Reader[]> {
  return (await parseUploads(request)).map((upload) => readerOf(runner, upload));
}

/** The same, with a reader for each picture of a folder or a zip. One that cannot be opened gives a reader that fails. */
export async function readUploadsAndBundles(request: Request, runner: Runner): Promise<Reader[]> {
  const expand = async (upload: Received): Promise<Reader[]> => {
    const { name } = upload;
    const inBundle = (bundle: string) => (file: Received) => async () => ({
      ...(await readerOf(runner, file)()),
      bundle,
    });
    if (!upload.bytes && (await fs.stat(name).catch(() => undefined))?.isDirectory()) {
      return (await picturesUnder(name)).map((path) => inBundle(name)({ name: path }));
    }
    if (isZip(name)) {
      const bytes = upload.bytes ?? (await explaining('read', name, () => readWhole(name, MAX_PICTURE_BYTES)));
      return (await runner.run('unzip', { name, bytes })).map(inBundle(name));
    }
    // A browser sends a folder as its files, named from the folder down.
    if (upload.bytes && name.endsWith('/')) throw new InputError(`There are no pictures in ${name.slice(0, -1)}.`);
    return [upload.bytes && name.includes('/') ? inBundle(name.split('/')[0])(upload) : readerOf(runner, upload)];
  };
  const readers: Reader[] = [];
  for (const upload of await parseUploads(request)) {
    readers.push(...(await expand(upload).catch((error: unknown) => [() => Promise.reject(error)])));
  }
  return readers;
}

/** Without bytes, its name is a path. */
interface Received {
  name: string;
  bytes?: Uint8Array;
}

function readerOf(runner: Runner, { name, bytes }: Received): Reader {
  return () => (bytes ? decodeFile(runner, name, bytes) : readPictureFile(runner, name));
}

/** The body is a line of JSON with the list, and then the bytes. */
async function parseUploads(request: Request): Promise<Received[]> {
  const body = Buffer.from(await request.arrayBuffer());
  let at = body.indexOf('\n') + 1;
  let uploads: Upload[];
  try {
    uploads = listSchema.parse(JSON.parse(body.subarray(0, at).toString()));
  } catch {
    throw new UsageError('That request does not start with a list of files.');
  }
  return uploads.map((upload) => {
    if ('path' in upload) return { name: upload.path };
    // A copy, or sending one file to a worker would send the whole body.
    return { name: upload.name, bytes: new Uint8Array(body.subarray(at, (at += upload.size))) };
  });
}
