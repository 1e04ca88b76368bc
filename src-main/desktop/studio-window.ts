import type { BrowserWindow } from 'electron';
import { launchStudio, type LaunchOptions } from '../api/launch';
import { saveBeforeClosing } from './closing';
import { Dialogs } from './dialogs';
import type { ElectronApi } from './electron';
import { showMenu } from './menu';
import type { OpenRequests } from './open-requests';
import { PageIpc } from './page-ipc';
import { PAGE_URL, serveScheme } from './scheme';
import { createWindow, reveal } from './window';

/** Joins a studio to its window. Resolves once the page has loaded. */
export async function openStudioWindow(
  electron: ElectronApi,
  openRequests: OpenRequests,
  { platform, ...launch }: LaunchOptions & { platform: NodeJS.Platform },
): Promise<void> {
  const { studio, handle } = await launchStudio(launch);
  serveScheme(electron.protocol, handle);
  const followTheme = () => {
    const { theme } = studio.settings.values;
    if (electron.nativeTheme.themeSource !== theme) electron.nativeTheme.themeSource = theme;
  };
  studio.on('change', followTheme);
  followTheme();

  const window = createWindow(electron);
  const page = new PageIpc(electron.ipcMain, window.webContents);
  const dialogs = new Dialogs(electron, window, studio, platform);
  for (const name of ['pickPictures', 'pickProject', 'pickProjectPlace', 'pickExportPath'] as const) {
    page.handle(name, (options) => dialogs[name](options));
  }
  page.handle('takePaths', () => openRequests.take());
  openRequests.on('requested', () => {
    page.send('pathsWaiting');
    reveal(window);
  });
  showMenu(electron, studio, platform, {
    send: (command) => page.send('command', command),
    open: (path) => openRequests.add([path]),
  });
  saveBeforeClosing(electron, window, page, studio);

  window.once('ready-to-show', () => reveal(window));
  await window.loadURL(PAGE_URL).catch((error: unknown) => {
    // A window that the user closed while it loaded has not failed.
    if (!window.isDestroyed()) throw error;
  });
  if (window.isDestroyed()) return;
  // Under some Wayland compositors a hidden window is never painted, and so never ready.
  if (!window.isVisible()) reveal(window);
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason !== 'clean-exit') void offerReload(electron, window, reason);
  });
}

/** The project lives in this process, so it outlasts the page. */
async function offerReload({ dialog }: ElectronApi, window: BrowserWindow, reason: string): Promise<void> {
  const { response } = await dialog.showMessageBox(window, {
    type: 'error',
    message: reason === 'oom' ? 'The window ran out of memory.' : 'The window stopped working.',
    detail: 'Your project is still open.',
    buttons: ['Reload', 'Close'],
    defaultId: 0,
    cancelId: 0,
    noLink: true,
  });
  if (window.isDestroyed()) return;
  if (response === 0) window.webContents.reload();
  else window.close();
}
