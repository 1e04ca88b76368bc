import { chromium, type Page } from '@playwright/test';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import sharp from 'sharp';
import { drawSample } from '#core/generators/samples/index';
import config from '../../playwright.config.js';
import { Studio } from '../e2e/support/studio';

export const quantile = (values: number[], share: number) =>
  values.toSorted((a, b) => a - b)[Math.floor(share * values.length)];

/** Gives `use` a studio that is not started yet, and a function that saves a sample as a file of some size. */
export async function withWindow(use: (studio: Studio, save) => Promise<void>) {
  const folder = mkdtempSync(join(tmpdir(), 'mottle-window-'));
  const browser = await chromium.launch(config.use.launchOptions);
  const page = await browser.newPage({ viewport: config.use.viewport });
  // tsx wraps named functions in a helper, also those that are sent to the page.
  await page.addInitScript('window.__name = (inner) => inner');
  const studio = new Studio(page, join(folder, 'home'));
  const save = async (name, file: string, size: number[]) => {
    const { samples, width, height, channels } = drawSample(name);
    await sharp(Buffer.from(samples), { raw: { width, height, channels } })
      .resize(...size)
      .toFile(join(folder, file));
    return join(folder, file);
  };
  try {
    await use(studio, save);
  } finally {
    await browser.close();
    await studio.host?.kill();
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Moves the browser's own pointer with its button down. It reports every 8 ms as a mouse does, and waits for nothing. */
export async function movePointer(page: Page, count: number, placeAt: (i: number) => { x: number; y: number }) {
  // Playwright's own moves run a script in the page for each, to look out for drag and drop.
  const session = await page.context().newCDPSession(page);
  const moves = [];
  for (let i = 0; i < count; i++) {
    moves.push(
      session.send('Input.dispatchMouseEvent', { type: 'mouseMoved', button: 'left', buttons: 1, ...placeAt(i) }),
    );
    await sleep(8);
  }
  await Promise.all(moves);
}
