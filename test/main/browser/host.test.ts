import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { describe, expect, onTestFinished, test } from 'vitest';
import { CLI } from '../../e2e/support/host';
import { client, temporaryFolder } from '../../support/hosts';

const SOON = { timeout: 30_000 };

/** The built command, until it prints its address or ends. */
async function mottle(words, home = temporaryFolder(), env = {}) {
  const child = spawn(process.execPath, [CLI, '--threads', '1', ...words], {
    cwd: home,
    env: { ...process.env, MOTTLE_HOME: home, ...env },
  });
  let errors = '';
  child.stderr.on('data', (text) => (errors += text));
  const code = once(child, 'close').then(([code]) => code);
  onTestFinished(() => (child.kill('SIGKILL'), code));
  const [url] = await Promise.race([once(createInterface(child.stdout), 'line'), code.then(() => [])]);
  return { child, url, code, home, errors: () => errors, api: client((path, init) => fetch(url + path, init)) };
}

test.each([
  [['hael', 'x.png', '-o', 'y.png'], 2, "no command or project 'hael'. Did you mean heal?"],
  [['Mix', 'a.png'], 2, 'Did you mean mix?'],
  [['frobnicate'], 2, 'Add --help'],
  [['My wall', '--no-open'], 1, 'Cannot open My wall: it does not exist'],
  [['.', '.'], 2, 'one project'],
  [['--brwser'], 2, "no option '--brwser'"],
  [['--port', '70000'], 2, 'from 0 to 65535'],
])('%j is refused with %i', async (words, expected, message) => {
  const { code, errors } = await mottle(words);
  expect([await code, errors()]).toEqual([expected, expect.stringContaining(message)]);
});

test('a port in use is named', async () => {
  const { port } = new URL((await mottle(['--no-open'])).url);
  const { code, errors } = await mottle(['--no-open', '--port', port]);
  expect([await code, errors()]).toEqual([1, expect.stringContaining(`port ${port}: another program is using it`)]);
});

test('a damaged project opens the studio, which explains it', async () => {
  const home = temporaryFolder();
  mkdirSync(join(home, 'Wall'));
  writeFileSync(join(home, 'Wall/project.mottle'), '{"formatV');
  const { api } = await mottle(['Wall', '--no-open'], home);
  expect((await api.state()).problem.message).toContain(join(home, 'Wall/project.mottle'));
});

describe.runIf(process.platform === 'linux')('with no display', () => {
  test('plain `mottle` says so, and hands its address to the browser', async () => {
    const home = temporaryFolder();
    writeFileSync(join(home, 'xdg-open'), '#!/bin/sh\nprintf %s "$1" > opened\n', { mode: 0o755 });
    const { url, errors } = await mottle([], home, { PATH: home, DISPLAY: '', WAYLAND_DISPLAY: '' });
    const opened = join(home, 'opened');
    await expect.poll(() => existsSync(opened) && readFileSync(opened, 'utf8'), SOON).toBe(url);
    expect(errors()).toMatch(/^mottle: There is no display, so the studio opens in a browser\.\n/);
  });

  test('a missing browser is no failure', async () => {
    const { api, errors } = await mottle(['--browser'], undefined, { PATH: temporaryFolder() });
    await expect.poll(errors, SOON).toContain('No browser could be started');
    expect((await api.state()).jobs).toEqual([]);
  });
});

describe.skipIf(process.platform === 'win32')('a signal', () => {
  test.each(['SIGINT', 'SIGTERM', 'SIGHUP'])(
    '%s saves the last edit, with the page still connected',
    async (signal) => {
      const { api, home, child, code, url } = await mottle(['--no-open']);
      const project = await api.createProject(join(home, 'Wall'));
      await fetch(`${url}api/events`);
      await project.rename('Last');
      child.kill(signal);
      expect([await code, project.savedName()]).toEqual([0, 'Last']);
    },
  );

  async function withFailingSave() {
    const host = await mottle(['--no-open']);
    const project = await host.api.createProject(join(host.home, 'Wall'));
    rmSync(join(project.path, 'project.mottle'));
    await project.rename('Last');
    return { ...host, project };
  }

  test('reports a last save that fails', async () => {
    const { child, code, errors } = await withFailingSave();
    child.kill('SIGTERM');
    expect([await code, errors()]).toEqual([1, expect.stringMatching(/not saved.*Wall was moved or deleted/)]);
  });

  test('from Ctrl+C leaves the chance to save elsewhere', async () => {
    const { child, code, errors, api, home, project } = await withFailingSave();
    child.kill('SIGINT');
    await expect.poll(errors, SOON).toContain('Save As');
    await api.post('project/save-as', { path: join(home, 'Rescued') });
    child.kill('SIGTERM');
    expect([await code, project.savedName(join(home, 'Rescued'))]).toEqual([0, 'Last']);
  });
});
