import type { BrowserWindow } from 'electron';
import { messageOf } from '#core/runtime/errors';
import type { Studio } from '../api/studio';
import type { ElectronApi } from './electron';
import type { PageIpc } from './page-ipc';

const PAGE_WAIT_MS = 5000;
const DISK_WAIT_MS = 15_000;
const WORKER_WAIT_MS = 3000;

const CHOICES = { stay: 'Keep Working', saveAs: 'Save Elsewhere…', discard: 'Discard Edits and Close' };

/** The window closes, and Mottle ends, only when the edits are on disk or the user has given them up. */
export function saveBeforeClosing(electron: ElectronApi, window: BrowserWindow, page: PageIpc, studio: Studio): void {
  async function close(): Promise<void> {
    try {
      // A page that hangs can send nothing more, and must not keep the window open.
      await endsWithin(PAGE_WAIT_MS, page.collectEdits());
      // Flush before `close`: after a timeout, `close` would still finish, even if the user chose to keep working.
      const flushed = studio.inTurn(() => studio.flush());
      if (!(await endsWithin(DISK_WAIT_MS, flushed))) throw new Error('Saving is taking too long. Check the disk.');
      await endsWithin(WORKER_WAIT_MS, studio.close());
    } catch (error) {
      const choice = await askAboutUnsaved(electron, window, messageOf(error));
      if (choice === CHOICES.saveAs) page.send('command', 'saveAs');
      if (choice !== CHOICES.discard) return;
      await endsWithin(WORKER_WAIT_MS, studio.close({ discard: true })).catch(console.error);
    }
    window.destroy();
    electron.app.quit();
  }

  let closing: Promise<void> | undefined;
  const deferClose = (event: { preventDefault(): void }) => {
    event.preventDefault();
    closing ??= close().finally(() => (closing = undefined));
  };
  window.on('close', deferClose);
  // Windows shuts down without closing its windows.
  window.on('query-session-end', (event) => {
    if (studio.state.project) deferClose(event);
  });
}

async function askAboutUnsaved({ dialog }: ElectronApi, window: BrowserWindow, detail: string): Promise<string> {
  const buttons = Object.values(CHOICES);
  const { response } = await dialog.showMessageBox(window, {
    type: 'warning',
    message: 'Your last edits are not saved.',
    detail,
    buttons,
    defaultId: 0,
    cancelId: 0,
    noLink: true,
  });
  return buttons[response];
}

/** Gives true if `work` resolves in time, and false at the timeout. A rejection before then is passed on. */
function endsWithin(milliseconds: number, work: Promise<unknown>): Promise<boolean> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, milliseconds, false);
    work.then(() => resolve(true), reject).finally(() => clearTimeout(timer));
  });
}
