import { homedir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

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
export function userFolders(env = process.env): UserFolders {
  if (env.MOTTLE_HOME) return { settings: env.MOTTLE_HOME, projects: join(env.MOTTLE_HOME, 'Projects') };
  const home = homedir();
  const settings =
    process.platform === 'win32'
      ? join(env.APPDATA ?? join(home, 'AppData', 'Roaming'), 'Mottle')
      : process.platform === 'darwin'
        ? join(home, 'Library', 'Application Support', 'Mottle')
        : join(env.XDG_CONFIG_HOME || join(home, '.config'), 'Mottle');
  return { settings, projects: join(home, 'Documents', 'Mottle') };
}
