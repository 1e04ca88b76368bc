import { expect } from '@playwright/test';
import { execFileSync } from 'node:child_process';
import { readFileSync, renameSync, rmSync } from 'node:fs';
import { countDifferences } from '../support/pictures';
import { CLI } from './support/host';
import { readPixels, test } from './support/studio';
import { shareOf, texture } from './support/subjects';

test('heal a photo, mix at 70/30, restart, reopen the moved project and export', async ({ studio, page }, info) => {
  const photo = await texture('green', { width: 400, height: 300, spots: [[200, 150, 14]], name: 'lawn.png' });
  const [red, blue] = [await texture('red'), await texture('blue')];

  await studio.supply([photo.path], () => studio.button('Open a picture…').click());
  await studio.drag([195, 150], [205, 150]);
  await studio.draw();
  await studio.workspace('Mix');
  await studio.import(red.path, blue.path);
  await studio.type('Share of red', 70);
  await expect(page.getByRole('textbox', { name: 'Share of blue' })).toHaveValue('30');
  await expect(page.getByTestId('figure-shares')).toContainText('70%, 30%');

  const { path } = (await studio.state()).project;
  await studio.restart();
  const moved = info.outputPath('Gärten & 苔 (moved)');
  renameSync(path, moved);
  rmSync(info.outputPath('files'), { recursive: true });
  await studio.button('Open a project…').click();
  await page.getByRole('textbox', { name: 'Folder' }).fill(moved);
  await page.keyboard.press('Enter');

  await studio.item('Heal').click();
  const healed = await studio.exportPixels();
  expect(shareOf('green', healed)).toBe(100);
  expect(countDifferences(healed, photo, (x, y) => Math.hypot(x - 200, y - 150) > 27)).toBe(0);

  await studio.item('Mix').click();
  const mixed = await studio.exportPixels();
  expect(Math.abs(shareOf('red', mixed) - 70)).toBeLessThan(0.5);
  expect(Math.abs(shareOf('blue', mixed) - 30)).toBeLessThan(0.5);

  await studio.host.stop();
  execFileSync(process.execPath, [CLI, 'run', moved, '-o', info.outputPath('again.png')]);
  expect(countDifferences(await readPixels(readFileSync(info.outputPath('again.png'))), mixed)).toBe(0);
});

test('the sample project has a finished mix, and a heal that is one click away', async ({ studio, page }) => {
  await studio.button('Try the sample project').click();
  await expect(page.getByTestId('figure-shares')).toContainText('60%, 40%', { timeout: 90_000 });
  await studio.item('Boardwalk').click();
  const before = await studio.exportPixels();
  await studio.item('Remove the cap').click();
  await studio.draw();
  expect(countDifferences(await studio.exportPixels(), before)).toBeGreaterThan(500);
});
