import { execFile } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { messageOf } from '#core/runtime/errors';

const DOWNLOAD_LIMIT_MS = 5 * 60_000;

/** The folder of the `electron` package, which is never imported here: under Node that starts a download. */
export function electronPackage(): string | undefined {
  try {
    return dirname(createRequire(import.meta.url).resolve('electron/package.json'));
  } catch {
    return undefined;
  }
}

/** The program, if the package's installer has put the right version in place. */
export function findBinary(folder: string, env: NodeJS.ProcessEnv): string | undefined {
  const read = (name: string) =>
    existsSync(join(folder, name)) ? readFileSync(join(folder, name), 'utf8').trim() : '';
  const override = env.ELECTRON_OVERRIDE_DIST_PATH;
  const { version } = JSON.parse(read('package.json')) as { version: string };
  // The installer writes path.txt last, so a download that was cut short has none.
  if (!override && !(read('path.txt') && read('dist/version').replace(/^v/, '') === version)) return undefined;
  const path = join(override || join(folder, 'dist'), read('path.txt') || 'electron');
  return existsSync(path) ? path : undefined;
}

/** One attempt by the package's own installer. Gives the cause if it fails. */
export async function downloadBinary(folder: string, limit = DOWNLOAD_LIMIT_MS): Promise<string | undefined> {
  try {
    await promisify(execFile)(process.execPath, [join(folder, 'install.js')], { timeout: limit });
    return undefined;
  } catch (error) {
    const { killed, stderr } = error as { killed?: boolean; stderr?: string };
    if (killed) return 'it took too long';
    return /^\w*Error\b.*?: (.+)$/m.exec(stderr ?? '')?.[1] ?? messageOf(error).split('\n')[0];
  }
}
