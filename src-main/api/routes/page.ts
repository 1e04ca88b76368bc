import fs from 'node:fs/promises';
import type { Context } from 'hono';
import { getMimeType } from 'hono/utils/mime';
import { ignoreMissing } from '../../files/errors';
import { packagePath } from '../../locations';

/** The names that the build gives: nothing that could lead out of its folder. */
const BUILT_FILE = /^\/(assets\/)?[\w-][\w.-]*$/;

export async function servePage(c: Context): Promise<Response> {
  const path = c.req.path === '/' ? '/index.html' : c.req.path;
  const type = BUILT_FILE.test(path) && getMimeType(path);
  const bytes = type && (await fs.readFile(packagePath('dist', 'renderer', path)).catch(ignoreMissing));
  return type && bytes ? new Response(new Uint8Array(bytes), { headers: { 'Content-Type': type } }) : c.notFound();
}
