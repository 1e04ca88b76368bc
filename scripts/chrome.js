// Finds the browser that the end-to-end tests drive.
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';

const COMMANDS = ['google-chrome-stable', 'google-chrome', 'chromium', 'chromium-browser'];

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
