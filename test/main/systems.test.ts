// What Windows, macOS and Linux desktops do differently, with that behaviour passed in.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join, resolve } from 'node:path';
import { Command } from 'commander';
import { afterEach, expect, test, vi } from 'vitest';
import { defineFractal } from '#main/cli/fractal';
import { defineTask } from '#main/cli/task';
import { expandWildcards } from '#main/cli/wildcards';
import { isCommandLine } from '#main/desktop/command-line';
import { writeAtomically } from '#main/files/atomic';
import { packagePath, userFolders } from '#main/locations';
import { ProjectFolder } from '#main/projects/folder';
import { withSwallowedFlags } from '../../scripts/npm-flags.js';
import { mottle, picture, put, report, workIn } from '../support/command';
import { temporaryFolder } from '../support/hosts';
import { noise } from '../support/pictures';
import { startShell } from './desktop/start-shell';

vi.mock('node:child_process', { spy: true });
afterEach(() => vi.restoreAllMocks());

test("a file and a project can be saved to a drive's root, where mkdir fails", async () => {
  const root = temporaryFolder();
  vi.spyOn(fs.promises, 'mkdir').mockRejectedValue(Object.assign(new Error('not permitted'), { code: 'EPERM' }));
  await ProjectFolder.at(root).create();
  await writeAtomically(join(root, 'a.txt'), 'saved');
  expect(fs.readFileSync(join(root, 'a.txt'), 'utf8')).toBe('saved');
});

test('lists are read as PowerShell passes them', async () => {
  await workIn({ 'a.png': noise(16, 16), 'b.png': noise(16, 16, 2) });
  const mixed = await report(['mix', 'a.png', 'b.png', '--ratios', '60 40', '--size', '24 x 16']);
  expect(mixed.parameters).toMatchObject({ ratios: [60, 40], size: { width: 24, height: 16 } });
  const { parameters } = await report(['fractal', 'sierpinski', '--depth', '1', '--ramp', '000 c84@0.3 fff']);
  expect(parameters.ramp.map(({ at }) => at)).toEqual([0, 0.3, 1]);
  expect((await mottle(['mix', 'a.png', 'b.png', '--ratios', '60,,40', '--json'])).code).toBe(2);
});

test('wildcards are expanded on Windows, in the names of inputs only', async () => {
  await workIn({ 'set/Bricks (2)_color.png': '', 'set/bricks (2)_normal.png': '', 'set/moss.png': '', '12': '' });
  const [heal, fractal] = [new Command(), new Command()];
  await defineTask(heal, 'heal');
  defineFractal(fractal);
  const words = ['heal', 'set/mos?.png', '--maps', 'set/bricks (2)_*', '-o', 'set/*', '--mask', 'none/*'];
  const maps = ['set/Bricks (2)_color.png', 'set/bricks (2)_normal.png'];
  expect(expandWildcards(heal, words, 'win32')).toEqual(['heal', 'set/moss.png', '--maps', ...maps, ...words.slice(4)]);
  expect(expandWildcards(heal, words, 'linux')).toEqual(words);
  expect(expandWildcards(fractal, ['fractal', '--regex', '1*'], 'win32')).toContain('1*');
});

test('projects go into the Documents folder that the system names, unless older ones lie elsewhere', async () => {
  const home = temporaryFolder();
  const projects = (platform) => userFolders({ platform, home, env: {} }).projects;
  const usual = join(home, 'Documents', 'Mottle');
  expect([projects('linux'), projects('darwin')]).toEqual([usual, usual]);

  await put(
    join(home, '.config/user-dirs.dirs'),
    '# Written by the desktop\nXDG_DOCUMENTS_DIR="$HOME/Tài \\"liệu\\""\n',
  );
  expect(projects('linux')).toBe(join(home, 'Tài "liệu"', 'Mottle'));
  await put(join(home, '.config/user-dirs.dirs'), 'XDG_DOCUMENTS_DIR="$HOME/"\n');
  expect(projects('linux')).toBe(usual);

  vi.mocked(execFileSync).mockReturnValueOnce('\uFEFFC:\\Users\\Zoë\\OneDrive\\Dokumente\r\n');
  expect(projects('win32')).toBe(join('C:\\Users\\Zoë\\OneDrive\\Dokumente', 'Mottle'));
  fs.mkdirSync(usual, { recursive: true });
  expect(userFolders({ platform: 'win32', home, env: {} }, () => 'D:\\Documents').projects).toBe(usual);
});

test('a relative MOTTLE_HOME is resolved', () => {
  expect(userFolders({ env: { MOTTLE_HOME: 'portable' } }).settings).toBe(resolve('portable'));
});

test("npm start gets back the flags that npm swallowed, and ignores npm's own choice of a browser", () => {
  expect(withSwallowedFlags([], { npm_config_browser: 'true', npm_config_open: '' })).toEqual([
    '--browser',
    '--no-open',
  ]);
  expect(withSwallowedFlags(['--browser'], { npm_config_browser: 'true' })).toEqual(['--browser']);
  expect(withSwallowedFlags(['Wall'], { npm_config_browser: 'firefox' })).toEqual(['Wall']);
});

test('the installed app runs a command without a window', async () => {
  const folder = await workIn();
  // This Electron can do nothing that a window needs.
  const script = `const load = require('node:module')._load;
    require('node:module')._load = (name, ...rest) =>
      name === 'electron' ? { app: { disableHardwareAcceleration() {} } } : load(name, ...rest);
    process.argv = ['mottle', 'fractal', 'cantor-carpet', '--depth', '2', '-o', 'carpet.png'];
    require(${JSON.stringify(packagePath('dist', 'desktop.cjs'))});`;
  execFileSync(process.execPath, ['-e', script], { cwd: folder });
  expect((await picture('carpet.png')).width).toBe(9);
  const asks = (...words) => isCommandLine({ argv: ['mottle', ...words] } as never);
  expect([asks('--version'), asks('Wall', '--browser'), asks(), asks('Wall', '--threads=2')]).toEqual([
    true,
    true,
    false,
    false,
  ]);
});

test('About gives the version', async () => {
  const { app } = await startShell();
  const { version } = JSON.parse(fs.readFileSync(packagePath('package.json'), 'utf8'));
  expect(app.setAboutPanelOptions).toHaveBeenCalledWith({ applicationName: 'Mottle', applicationVersion: version });
});
