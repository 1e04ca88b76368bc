import type * as electron from 'electron';

/** What the shell uses of Electron. Only the entry imports it, so the rest runs, and is tested, under plain Node. */
export type ElectronApi = Pick<
  typeof electron,
  'app' | 'BrowserWindow' | 'dialog' | 'ipcMain' | 'Menu' | 'nativeTheme' | 'protocol' | 'session'
>;

/** The parts of `process` that the shell reads. */
export type ShellProcess = Pick<NodeJS.Process, 'argv' | 'cwd' | 'env' | 'platform' | 'stdout' | 'stderr'>;
