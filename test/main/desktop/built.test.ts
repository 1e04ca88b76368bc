import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { client, temporaryFolder } from '../../support/hosts';
import { fakeElectron } from './fake-electron';

test("the package's built entry opens a window under a fake Electron, works, and saves as it quits", async () => {
  const require = createRequire(new URL('../../../', import.meta.url));
  const { electron, computer } = fakeElectron({ switches: { threads: '1' } });
  // In the cache, so that no part of the build can reach the real package, which would start a download.
  require.cache[require.resolve('electron')] = { loaded: true, exports: electron } as never;
  const home = temporaryFolder();
  vi.stubEnv('MOTTLE_HOME', home);
  process.argv = ['mottle'];
  require(`./${require('./package.json').main}`);
  electron.app.becomeReady();
  await expect.poll(() => computer.windows[0]?.visible, { timeout: 30_000 }).toBe(true);

  const [{ page }] = computer.windows;
  const project = await client((path, init) => page.fetch(path, init)).createProject(join(home, 'Wall'));
  await project.rename('Bricks');
  electron.app.quit();
  await expect.poll(() => electron.app.exitCode, { timeout: 30_000 }).toBe(0);
  expect(project.savedName()).toBe('Bricks');
});
