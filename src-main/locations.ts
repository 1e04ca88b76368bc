import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { askForDocuments, type System } from './documents-folder';

/** A file of the installed package. This module lies one folder below its root, in the source and in the build. */
export function packagePath(...parts: string[]): string {
  return join(fileURLToPath(import.meta.url), '..', '..', ...parts);
}

export interface UserFolders {
  settings: string;
  /** Where a project goes unless the user chooses a place. */
  projects: string;
}

/** `MOTTLE_HOME` puts both in one folder, for a portable installation or a test. */
export function userFolders(
  { platform = process.platform, env = process.env, home = homedir() }: Partial<System> = {},
  findDocuments: (system: System) => string | undefined = askForDocuments,
): UserFolders {
  if (env.MOTTLE_HOME) return { settings: resolve(env.MOTTLE_HOME), projects: resolve(env.MOTTLE_HOME, 'Projects') };
  const settings =
    platform === 'win32'
      ? join(env.APPDATA ?? join(home, 'AppData', 'Roaming'), 'Mottle')
      : platform === 'darwin'
        ? join(home, 'Library', 'Application Support', 'Mottle')
        : join(env.XDG_CONFIG_HOME || join(home, '.config'), 'Mottle');
  const usual = join(home, 'Documents', 'Mottle');
  // Version 0.1 always used this place, and new projects stay with those that are there.
  if (existsSync(usual)) return { settings, projects: usual };
  try {
    const documents = findDocuments({ platform, env, home });
    return { settings, projects: documents ? join(documents, 'Mottle') : usual };
  } catch {
    // A system that cannot say is no reason not to start.
    return { settings, projects: usual };
  }
}
