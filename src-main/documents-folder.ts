import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { posix, win32 } from 'node:path';

/** The parts of the operating system that say where a user's folders are. */
export interface System {
  platform: NodeJS.Platform;
  home: string;
  env: NodeJS.ProcessEnv;
}

const ASK_WINDOWS = "[Console]::OutputEncoding = [Text.Encoding]::UTF8; [Environment]::GetFolderPath('MyDocuments')";
const ASK_LIMIT_MS = 5000;

/** Where the system keeps documents, if it says. OneDrive moves that folder, and Linux desktops translate its name. */
export function askForDocuments(system: System): string | undefined {
  if (system.platform === 'darwin') return undefined;
  return system.platform === 'win32' ? askWindows(system) : readUserDirs(system);
}

/** The registry has it too, but `reg` prints names in a code page that loses letters. */
function askWindows({ env }: System): string | undefined {
  const shell = win32.join(env.SystemRoot ?? 'C:\\Windows', 'System32/WindowsPowerShell/v1.0/powershell.exe');
  const options = { encoding: 'utf8', stdio: 'pipe', timeout: ASK_LIMIT_MS, windowsHide: true } as const;
  const path = execFileSync(shell, ['-NoProfile', '-NonInteractive', '-Command', ASK_WINDOWS], options).trim();
  return win32.isAbsolute(path) ? path : undefined;
}

/** The file of xdg-user-dirs. A folder that is set to the home itself is switched off. */
function readUserDirs({ env, home }: System): string | undefined {
  const text = readFileSync(posix.join(env.XDG_CONFIG_HOME || posix.join(home, '.config'), 'user-dirs.dirs'), 'utf8');
  const [, inHome, path] = /^[ \t]*XDG_DOCUMENTS_DIR="(\$HOME)?(\/(?:[^"\\\n]|\\.)+)"/m.exec(text) ?? [];
  return path && posix.join(inHome ? home : '/', path.replace(/\\(.)/g, '$1'));
}
