import type { App } from 'electron';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '#core/runtime/errors';
import { productName, version } from '../../package.json';
import { userFolders } from '../locations';
import { isCommandLine, runCommandLine } from './command-line';
import type { ElectronApi, ShellProcess } from './electron';
import { FAILURE_PREFIX, LAUNCHED_VARIABLE, WINDOW_OPEN_LINE } from './handshake';
import { OpenRequests } from './open-requests';
import { registerScheme } from './scheme';

/** Starts the desktop application. All before the first `await` must happen before Electron is ready. */
export async function runShell(electron: ElectronApi, process: ShellProcess): Promise<void> {
  const { app, dialog, protocol } = electron;
  if (isCommandLine(process)) return runCommandLine(app, process);
  const launched = Boolean(process.env[LAUNCHED_VARIABLE]);
  // The window may outlive the terminal that it was started from.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
  try {
    const folders = userFolders(process, () => app.getPath('documents'));
    keepDataIn(app, join(folders.settings, 'Window'));
    const openRequests = OpenRequests.claim(app, process);
    if (!openRequests) return app.quit();
    registerScheme(protocol);
    // On Linux, About shows only what is set here.
    app.setAboutPanelOptions({ applicationName: productName, applicationVersion: version });

    await app.whenReady();
    const { openStudioWindow } = await import('./studio-window');
    const threads = Number(app.commandLine.getSwitchValue('threads')) || undefined;
    await openStudioWindow(electron, openRequests, { folders, threads, platform: process.platform });
    if (launched) process.stdout.write(`${WINDOW_OPEN_LINE}\n`);
  } catch (error) {
    if (launched) process.stderr.write(`${FAILURE_PREFIX}${messageOf(error)}\n`);
    else dialog.showErrorBox('Mottle cannot start', messageOf(error));
    app.exit(1);
  }
}

/** Chromium's own files. The single-instance lock goes by this folder, so each `MOTTLE_HOME` has a window of its own. */
function keepDataIn(app: App, folder: string): void {
  mkdirSync(folder, { recursive: true });
  app.setPath('userData', folder);
}
