import type { BrowserWindow, Session, WebContents } from 'electron';
import { packagePath } from '../locations';
import type { ElectronApi } from './electron';
import { isOwnUrl } from './scheme';

const NETWORK_URLS = ['http://*/*', 'https://*/*', 'ws://*/*', 'wss://*/*'];

/** Hidden until its first paint, so that it never flashes white. The caller loads the page. */
export function createWindow({ BrowserWindow, Menu, session }: ElectronApi): BrowserWindow {
  confineSession(session.defaultSession);
  const window = new BrowserWindow({
    title: 'Mottle',
    icon: packagePath('assets', 'icon.png'),
    width: 1440,
    height: 900,
    minWidth: 1024,
    minHeight: 640,
    backgroundColor: '#1e1e1e',
    show: false,
    webPreferences: {
      preload: packagePath('dist', 'preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  confinePage(window.webContents);
  window.webContents.on('context-menu', (_event, { isEditable }) => {
    const roles = ['cut', 'copy', 'paste', 'selectAll'] as const;
    if (isEditable) Menu.buildFromTemplate(roles.map((role) => ({ role }))).popup({ window });
  });
  return window;
}

export function reveal(window: BrowserWindow): void {
  if (window.isDestroyed()) return;
  if (window.isMinimized()) window.restore();
  window.show();
}

/** No network, and no permission but to copy. Electron grants every one unless told otherwise. */
function confineSession(session: Session): void {
  const isAllowed = (permission: string) => permission === 'clipboard-sanitized-write';
  session.setPermissionCheckHandler((_page, permission) => isAllowed(permission));
  session.setPermissionRequestHandler((_page, permission, reply) => reply(isAllowed(permission)));
  session.webRequest.onBeforeRequest({ urls: NETWORK_URLS }, (_details, reply) => reply({ cancel: true }));
  // Otherwise Chromium downloads a dictionary.
  session.setSpellCheckerLanguages([]);
  session.setSpellCheckerEnabled(false);
}

/** A file that is dropped beside its target would otherwise take the page's place. */
function confinePage(page: WebContents): void {
  page.setWindowOpenHandler(() => ({ action: 'deny' }));
  page.on('will-attach-webview', (event) => event.preventDefault());
  page.on('will-frame-navigate', (event) => {
    if (!event.isMainFrame || !isOwnUrl(event.url)) event.preventDefault();
  });
}
