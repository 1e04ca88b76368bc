// Finds, or gets, the browser that the end-to-end tests drive.
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import { run, say } from './commands.js';

const COMMANDS = ['google-chrome-stable', 'google-chrome', 'chromium', 'chromium-browser'];
const STEP_LIMIT_MS = 10 * 60_000;

const PLAYWRIGHT = {
  name: "Playwright's Chromium",
  steps: [[process.execPath, 'node_modules/@playwright/test/cli.js', 'install', 'chromium', '--no-shell']],
};
const APT = {
  name: "Debian's Chromium, with apt",
  steps: [
    ['apt-get', 'update'],
    ['apt-get', 'install', '--yes', '--no-install-recommends', 'chromium', 'fonts-liberation'],
  ],
};

/** The path of a browser. If there is none it installs one, and says so. */
export async function provideChrome({ find = findChrome, runStep = runBounded, useApt = canUseApt() } = {}) {
  let path = await find();
  for (const { name, steps } of useApt ? [PLAYWRIGHT, APT] : [PLAYWRIGHT]) {
    if (path) break;
    say(`The end-to-end tests need Chrome or Chromium. Installing ${name}.`);
    for (const step of steps) runStep(step);
    path = await find();
  }
  if (!path)
    throw new Error('No browser could be installed. Install Chrome or Chromium, or name one in MOTTLE_CHROME.');
  say(`The end-to-end tests use ${path}.`);
  return path;
}

/** `MOTTLE_CHROME`, or an installed Chrome or Chromium, or the one that Playwright has downloaded. */
export async function findChrome(env = process.env, platform = process.platform) {
  if (env.MOTTLE_CHROME) {
    if (existsSync(env.MOTTLE_CHROME)) return env.MOTTLE_CHROME;
    throw new Error(`MOTTLE_CHROME names ${env.MOTTLE_CHROME}, which does not exist. Correct it, or unset it.`);
  }
  const { chromium } = await import('@playwright/test');
  return [...usualPlaces(env, platform), chromium.executablePath()].find((path) => existsSync(path));
}

function usualPlaces(env, platform) {
  if (platform === 'win32') {
    return [env.PROGRAMFILES, env['PROGRAMFILES(X86)'], env.LOCALAPPDATA]
      .filter(Boolean)
      .flatMap((folder) => ['Google/Chrome', 'Chromium'].map((name) => join(folder, name, 'Application/chrome.exe')));
  }
  if (platform === 'darwin') {
    return ['/Applications', join(homedir(), 'Applications')].flatMap((folder) =>
      ['Google Chrome', 'Chromium'].map((name) => join(folder, `${name}.app`, 'Contents/MacOS', name)),
    );
  }
  const folders = (env.PATH ?? '').split(delimiter).filter(Boolean);
  return COMMANDS.flatMap((command) => folders.map((folder) => join(folder, command)));
}

function canUseApt() {
  return process.getuid?.() === 0 && existsSync('/etc/debian_version');
}

function runBounded([program, ...words]) {
  run(program, words, { timeout: STEP_LIMIT_MS, env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } });
}
