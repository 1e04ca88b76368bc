// Takes the manual's screenshots, of the sample project in a browser: npx tsx scripts/pictures/screenshots.ts
import { chromium } from '@playwright/test';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import sharp from 'sharp';
import { BOTTLE_CAP } from '#core/generators/samples/boardwalk';
import config from '../../playwright.config.js';
import { Studio } from '../../test/e2e/support/studio';

const home = mkdtempSync(join(tmpdir(), 'mottle-screenshots-'));
const browser = await chromium.launch(config.use?.launchOptions);
const page = await browser.newPage({ viewport: { width: 1440, height: 860 } });
const studio = new Studio(page, home);
const pathOf = (name: string) => fileURLToPath(new URL(`../../docs/pictures/${name}.webp`, import.meta.url));

async function shoot(name: string): Promise<void> {
  await page.mouse.move(400, 20);
  await studio.idle();
  // Thumbnails wait for a result to settle.
  await page.waitForTimeout(1500);
  await sharp(await page.screenshot())
    .webp({ quality: 82 })
    .toFile(pathOf(`window-${name}`));
}

async function keep(name: string, part?: sharp.Region): Promise<void> {
  const { bytes } = await studio.export(async () => {
    if (!part) await studio.choose('Content', 'The main map alone');
  });
  await (part ? sharp(bytes).extract(part) : sharp(bytes)).resize(400).webp({ quality: 82 }).toFile(pathOf(name));
}

try {
  await studio.start();
  await studio.button('Try the sample project').click();
  await page.getByTestId('figure-shares').waitFor({ timeout: 120_000 });
  await studio.type('Result width', 1024);
  await studio.type('Result height', 768);
  await shoot('mix');

  const around = { left: BOTTLE_CAP.x - 200, top: BOTTLE_CAP.y - 150, width: 400, height: 300 };
  await studio.item('Boardwalk').click();
  await keep('readme-before', around);
  await studio.item('Remove the cap').click();
  await studio.draw();
  await keep('readme-after', around);
  await studio.item('Mossy stones').click();
  await keep('readme-mix');
  await studio.item('Remove the cap').click();
  await studio.pick('Compare');
  await studio.click('Variations');
  await shoot('heal');

  await studio.item('Bricks').click();
  await studio.workspace('Grow');
  await studio.choose('Tile', 'Both ways');
  await studio.draw();
  await studio.choose('Map to show', 'Lit');
  await shoot('grow');

  await studio.workspace('Pattern');
  await page.getByRole('searchbox').waitFor();
  await shoot('pattern');
} finally {
  await browser.close();
  await studio.host?.kill();
  rmSync(home, { recursive: true, force: true });
}
