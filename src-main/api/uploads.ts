import { z } from 'zod';
import { UsageError } from '#core/runtime/errors';
import { decodeFile, readPictureFile, type DecodedFile } from '../files/pictures';
import type { Runner } from '../jobs/runner';
import { pathSchema } from './validate';

/**
 * The files of one request. The desktop names them by path. A browser sends their bytes one after another as the
 * body, as multipart forms are unreliable through Electron's protocol handler.
 */
const listSchema = z.array(
  z.union([z.strictObject({ path: pathSchema }), z.strictObject({ name: z.string(), size: z.int().min(0) })]),
);

export type Upload = z.infer<typeof listSchema>[number];

/** The body is a line of JSON with the list, and then the bytes. Gives a reader for each file. */
export async function readUploads(request: Request, runner: Runner): Promise<(() => Promise<DecodedFile>)[]> {
  const body = Buffer.from(await request.arrayBuffer());
  let at = body.indexOf('\n') + 1;
  let uploads: Upload[];
  try {
    uploads = listSchema.parse(JSON.parse(body.subarray(0, at).toString()));
  } catch {
    throw new UsageError('That request does not start with a list of files.');
  }
  return uploads.map((upload) => {
    if ('path' in upload) return () => readPictureFile(runner, upload.path);
    // A copy, or sending one file to a worker would send the whole body.
    const bytes = new Uint8Array(body.subarray(at, (at += upload.size)));
    return () => decodeFile(runner, upload.name, bytes);
  });
}
