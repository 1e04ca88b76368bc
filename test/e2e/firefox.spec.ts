// The main jobs in a stock Firefox. Puppeteer drives it: Playwright needs a patched build, or commands that ESR lacks.
import { expect, test } from '@playwright/test';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, delimiter, join } from 'node:path';
import type { Browser, Page } from 'puppeteer-core';
import { countDifferences } from '../support/pictures';
import { startHost, type Host } from './support/host';
import { readPixels } from './support/studio';
import { shareOf, texture } from './support/subjects';

const folders = (process.env.PATH ?? '').split(delimiter);
const places = ['firefox-esr', 'firefox'].flatMap((name) => folders.map((folder) => join(folder, name)));
const executablePath = process.env.MOTTLE_FIREFOX ?? places.find((path) => existsSync(path));

let host: Host;
let browser: Browser;
let page: Page;
let downloads: string;

const click = (name: string, within = '') =>
  test.step(`Click ${name}`, () => page.locator(`${within} ::-p-aria([name="${name}"][role="button"])`.trim()).click());
const textOf = (id: string) => page.$$eval(`[data-testid=${id}]`, (all) => all[0]?.textContent.trim());
const view = () => page.$eval('[data-testid=viewport]', (viewport) => viewport.dataset.view.split(' ').map(Number));

async function idle() {
  await page.evaluate(async () => {
    for (let idleFrames = 0; idleFrames < 4;) {
      await new Promise(requestAnimationFrame);
      idleFrames = document.querySelector('[aria-busy=true]') ? 0 : idleFrames + 1;
    }
  });
}

/** Stands in for the system's file dialog, which a Firefox without a screen cannot show. */
async function supply(paths: string[], action: () => Promise<unknown>) {
  await page.evaluate(() => {
    HTMLInputElement.prototype.click = function () {
      document.body.append(this);
    };
  });
  await action();
  const input = await page.waitForSelector('body > input[type=file]');
  await input.uploadFile(...paths);
  await input.evaluate((element) => element.remove());
  await page.waitForSelector(`::-p-text(${basename(paths.at(-1), '.png')})`);
  await idle();
}

async function moveTo(x: number, y: number) {
  const box = await (await page.$('[data-testid=viewport]')).boundingBox();
  const [left, top, zoom] = await view();
  await page.mouse.move(Math.round(box.x + left + x * zoom), Math.round(box.y + top + y * zoom), { steps: 2 });
}

async function drawn() {
  await expect.poll(() => textOf('step-state'), { timeout: 90_000 }).toBe('Up to date');
  await idle();
}

async function exported() {
  rmSync(downloads, { recursive: true, force: true });
  mkdirSync(downloads);
  await click('Export');
  await click('Export', 'dialog[open]');
  // Firefox makes an empty file first, and fills a .part beside it.
  const bytes = () =>
    readdirSync(downloads).map((name) => (name.endsWith('.png') ? readFileSync(join(downloads, name)) : ''));
  await expect.poll(() => bytes().map(({ length }) => length > 0)).toEqual([true]);
  await page.waitForSelector('dialog[open]', { hidden: true });
  return readPixels(bytes()[0] as Buffer);
}

test.afterEach(async () => {
  if (test.info().errors.length > 0) await page?.screenshot({ path: test.info().outputPath('failure.png') });
  await browser?.close();
  await host?.kill();
});

test(`Firefox heals, zooms, mixes, grows, draws a pattern and exports${executablePath ? '' : ' (skipped: none is installed)'}`, async () => {
  test.skip(!executablePath);
  test.slow();
  downloads = test.info().outputPath('downloads');
  host = await startHost({ home: test.info().outputPath('home') });
  const { launch } = await import('puppeteer-core');
  const extraPrefsFirefox = { 'browser.download.folderList': 2, 'browser.download.dir': downloads };
  browser = await launch({
    browser: 'firefox',
    executablePath,
    extraPrefsFirefox,
    defaultViewport: { width: 1280, height: 720 },
  });
  page = await browser.newPage();
  const faults = [];
  page.on('pageerror', (error) => faults.push(String(error)));
  await page.goto(host.url);
  expect(await page.$eval('.old-browser', (notice) => notice.checkVisibility())).toBe(false);

  const photo = await texture('green', { width: 200, height: 150, spots: [[100, 75, 8]], name: 'lawn.png' });
  await supply([photo.path], () => click('Open a picture…'));
  await moveTo(96, 75);
  await page.mouse.down();
  await moveTo(104, 75);
  await page.mouse.up();
  await idle();
  await page.locator('[data-testid=draw]').click();
  await drawn();
  const healed = await exported();
  expect(shareOf('green', healed)).toBe(100);
  expect(countDifferences(healed, photo, (x, y) => Math.hypot(x - 100, y - 75) > 27)).toBe(0);

  // Firefox passes a driver's scrolling on in pixels, as it does a trackpad's.
  const [, top, zoom] = await view();
  await moveTo(100, 75);
  await page.mouse.wheel({ deltaY: 30 });
  await expect.poll(async () => (await view())[1]).toBeLessThan(top);
  await page.keyboard.down('Control');
  await page.mouse.wheel({ deltaY: 30 });
  await page.keyboard.up('Control');
  await expect.poll(async () => (await view())[2]).toBeLessThan(zoom);

  await click('Grow', 'nav');
  await page.locator('[data-testid=draw]').click();
  await drawn();
  expect((await exported()).width).toBe(1024);

  await click('Mix', 'nav');
  await supply([(await texture('red')).path, (await texture('blue')).path], async () => {
    await page.keyboard.down('Control');
    await page.keyboard.press('i');
    await page.keyboard.up('Control');
  });
  await page.locator('::-p-aria([name="Share of red"][role="textbox"])').click({ count: 3 });
  await page.keyboard.type('70\n');
  await expect.poll(() => textOf('figure-shares')).toContain('70%');
  await idle();
  expect(Math.abs(shareOf('red', await exported()) - 70)).toBeLessThan(0.5);

  await click('Pattern', 'nav');
  await click('Clouds');
  await drawn();
  expect(new Set((await exported()).samples).size).toBeGreaterThan(1);
  expect(faults).toEqual([]);
});
