import { PassThrough } from 'node:stream';
import { onTestFinished, vi } from 'vitest';
import { Studio } from '#main/api/studio';
import { runShell } from '#main/desktop/shell';
import { client, temporaryFolder } from '../../support/hosts';
import { fakeElectron } from './fake-electron';

/** The real shell, handler, pool and disk under a fake Electron. */
export async function startShell({
  home = temporaryFolder(),
  argv = ['mottle'],
  platform = 'linux',
  env = {},
  beforeReady = undefined,
  ...fake
} = {}) {
  const { electron, computer } = fakeElectron({ switches: { threads: '1' }, ...fake });
  const [stdout, stderr] = [new PassThrough(), new PassThrough()];
  const start = vi.spyOn(Studio.prototype, 'start');
  const process = { argv, platform, stdout, stderr, cwd: () => home, env: { MOTTLE_HOME: home, ...env } };
  const running = runShell(electron, process);
  beforeReady?.(electron);
  electron.app.becomeReady();
  await running;
  const [studio] = start.mock.contexts;
  start.mockRestore();
  onTestFinished(async () => {
    vi.useRealTimers();
    await studio?.close({ discard: true });
  });

  const [window] = computer.windows;
  const page = window?.page;
  const api = client((path, init) => page.fetch(path, init));
  const menuItems = (items = electron.Menu.setApplicationMenu.mock.lastCall[0].items) =>
    items.flatMap((item) => [item, ...menuItems(item.submenu ?? [])]);
  const menuItem = (label) => menuItems().find((item) => item.label === label);
  return { ...electron, computer, home, studio, window, page, api, menuItems, menuItem, stdout, stderr };
}
