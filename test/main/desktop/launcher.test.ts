import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { downloadBinary, findBinary } from '#main/desktop/launcher/binary';
import { runWindow } from '#main/desktop/launcher/launch';
import { temporaryFolder } from '../../support/hosts';

/** An `electron` package whose program and installer are the given scripts. */
function fakePackage({ program = '', installer = '', installed = true, version = '45.0.0' } = {}) {
  const folder = temporaryFolder();
  mkdirSync(join(folder, 'dist'));
  writeFileSync(join(folder, 'package.json'), '{"version": "45.0.0"}');
  writeFileSync(join(folder, 'install.js'), `process.chdir(__dirname); const fs = require('fs'); ${installer}`);
  writeFileSync(join(folder, 'dist/version'), `v${version}`);
  writeFileSync(join(folder, 'dist/electron'), `#!${process.execPath}\n${program}`, { mode: 0o755 });
  if (installed) writeFileSync(join(folder, 'path.txt'), 'electron');
  return folder;
}

async function launch(electronFolder, request = {}, machine = {}) {
  const say = vi.fn();
  const outcome = await runWindow(
    { mayDownload: false, say, ...request },
    { platform: 'linux', env: { DISPLAY: ':0' }, isRoot: false, electronFolder, ...machine },
  );
  return { ...outcome, said: say.mock.calls.flat() };
}

const OPENS = "console.log('mottle: the window is open');";
const INSTALLS = "fs.writeFileSync('path.txt', 'electron')";

test('only a whole installation of the right version counts', () => {
  const [whole, cutShort] = [fakePackage(), fakePackage({ installed: false })];
  expect(findBinary(whole, {})).toBe(join(whole, 'dist/electron'));
  expect(findBinary(cutShort, {})).toBeUndefined();
  expect(findBinary(fakePackage({ version: '44.0.0' }), {})).toBeUndefined();
  expect(findBinary(cutShort, { ELECTRON_OVERRIDE_DIST_PATH: join(whole, 'dist') })).toBe(join(whole, 'dist/electron'));
});

test.each([
  ['no display', { mayDownload: true }, { env: {} }],
  ['root', { mayDownload: true }, { isRoot: true }],
  ['not installed', { mayDownload: true }, { electronFolder: undefined }],
  ['npm start', { mayDownload: false }, {}],
])('"%s" is said without a download', async (words, request, machine) => {
  const folder = fakePackage({ installed: false, installer: INSTALLS });
  expect((await launch(folder, request, machine)).obstacle).toContain(words);
  expect(existsSync(join(folder, 'path.txt'))).toBe(false);
});

test('a download that fails or hangs gives its cause', async () => {
  const offline = fakePackage({ installed: false, installer: "throw new TypeError('fetch failed')" });
  expect((await launch(offline, { mayDownload: true })).obstacle).toBe(
    'Electron could not be downloaded (fetch failed)',
  );
  expect(await downloadBinary(fakePackage({ installer: 'setInterval(() => {}, 1000)' }), 50)).toBe('it took too long');
});

// The stand-in for Electron is a script with a #! line.
describe.skipIf(process.platform === 'win32')('Electron', () => {
  test('is downloaded, then runs the package with its sandbox on', async () => {
    const record = "[process.argv.slice(2), process.env.ELECTRON_RUN_AS_NODE ?? 'unset']";
    const program = `${OPENS} require('fs').writeFileSync(__dirname + '/record', JSON.stringify(${record}))`;
    const folder = fakePackage({ installed: false, installer: INSTALLS, program });
    const env = { WAYLAND_DISPLAY: 'wayland-0', ELECTRON_RUN_AS_NODE: '1' };
    const outcome = await launch(folder, { mayDownload: true, project: '/a/My wall', threads: 2 }, { env });
    expect(outcome).toEqual({ code: 0, said: [expect.stringContaining('Downloading')] });
    expect(JSON.parse(readFileSync(join(folder, 'dist/record'), 'utf8'))).toEqual([
      [resolve('.'), '--threads=2', '/a/My wall'],
      'unset',
    ]);
  });

  test.each([
    ['[1:2:FATAL:host.cc(163)] The SUID sandbox helper binary was found', /AppArmor.*chrome-sandbox owned by root/],
    ['[1:2:ERROR:x11.cc(2)] Missing X server or $DISPLAY\nExiting.', /start \(Missing X server or \$DISPLAY\)$/],
    ['electron: error while loading shared libraries: libnss3.so', /libnss3/],
    ['mottle: the window failed: No GPU\n[1:2:ERROR:a.cc] noise', /start \(No GPU\)$/],
    ['', /start \(exit code 1\)$/],
  ])('that fails with %j is explained in one line', async (errors, expected) => {
    const { obstacle } = await launch(
      fakePackage({ program: `console.error(${JSON.stringify(errors)});process.exit(1)` }),
    );
    expect(obstacle).toMatch(expected);
    expect(obstacle).not.toContain('\n');
  });

  test('that crashes later, or hands over to an open window, starts no browser', async () => {
    const crashing = fakePackage({ program: `${OPENS} process.kill(process.pid, 'SIGKILL')` });
    expect(await launch(crashing)).toEqual({ code: 1, said: ['The window ended with SIGKILL.'] });
    expect(await launch(fakePackage())).toEqual({ code: 0, said: [expect.stringContaining('open already')] });
  });
});
