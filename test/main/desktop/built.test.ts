import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { PassThrough } from 'node:stream';
import { compileFunction } from 'node:vm';
import { expect, test } from 'vitest';
import { client, temporaryFolder } from '../../support/hosts';
import { fakeElectron } from './fake-electron';

test("the package's built entry opens a window under a fake Electron, works, and saves as it quits", async () => {
  const entry = resolve(JSON.parse(readFileSync('package.json', 'utf8')).main);
  const { electron, computer } = fakeElectron({ switches: { threads: '1' } });
  const require = (name) => (name === 'electron' ? electron : createRequire(entry)(name));
  const [home, stdout] = [temporaryFolder(), new PassThrough()];
  const env = { MOTTLE_HOME: home, MOTTLE_LAUNCHED: '1' };
  const process = { argv: ['mottle'], platform: 'linux', stdout, stderr: stdout, cwd: () => home, env };
  compileFunction(readFileSync(entry, 'utf8'), ['exports', 'require', 'process'])({}, require, process);
  electron.app.becomeReady();
  await expect.poll(() => String(stdout.read()), { timeout: 30_000 }).toBe('mottle: the window is open\n');

  const [{ page }] = computer.windows;
  const project = await client((path, init) => page.fetch(path, init)).createProject(join(home, 'Wall'));
  await project.rename('Bricks');
  electron.app.quit();
  await expect.poll(() => electron.app.exitCode, { timeout: 30_000 }).toBe(0);
  expect(project.savedName()).toBe('Bricks');
});
